"""The search for the best split of a doubt among the leaves of a combined curve.

It tabulates the leaves, combines the tables, and tabulates again around the winner. The leaves are then
evaluated exactly at the split found, so soundness never depends on the search.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from casekit.bounds.curve import STEP_SLACK, Array, Curve
from casekit.bounds.fronts import Choice, Effort, Node, Pair, Point, undominated
from casekit.bounds.pool import Pool

_FRACTIONS = np.concatenate(
    [np.geomspace(1e-9, 1e-2, 20, endpoint=False), np.geomspace(1e-2, 1, 70), 1 - np.geomspace(1e-5, 0.04, 6)]
)
WIDE_GRID = np.exp(-np.geomspace(1e-2, 680, 120))
_WINDOW = np.linspace(-1, 1, 25)
_MOST_PASSES = 24


class Leaf(Node):
    """One curve, or a pool of them. Its doubt counts `weight` times."""

    def __init__(self, curves: Sequence[Curve], weight: int) -> None:
        self.pool, self.weight = Pool(curves), weight
        self.smooth = not curves[0].stepped
        self._fixed = np.array([0.0, *(curves[0].corners() if len(curves) == 1 else ())])
        self.grid: Array = np.zeros(0)
        self.chosen = 0.0
        self.width = 0.0

    def tabulate(self, effort: Effort) -> None:
        own = np.concatenate([self._fixed, self.grid / self.weight]) if self.smooth else self._fixed
        own = own[own * self.weight <= effort.budget]
        bounds = self.pool.bounds(own)
        kept = undominated(own * self.weight, bounds, effort._replace(rows=len(own)))
        self._own, self.doubts, self.bounds = own[kept], own[kept] * self.weight, bounds[kept]

    def choose(self, row: int) -> None:
        self.chosen = float(self._own[row])

    def points(self) -> list[Point]:
        """Each curve, evaluated exactly at its share of the chosen doubt."""
        shares = self.pool.shares(np.array([self.chosen]))[:, 0].tolist()
        return [
            Point(curve.bound(share), share * self.weight, share * self.weight * curve.classical)
            for curve, share in zip(self.pool.curves, shares, strict=True)
        ]

    def narrow(self, budget: float) -> None:
        """Centre the grid on the chosen doubt. It narrows unless the choice lay at its edge."""
        centre = self.chosen * self.weight
        if centre <= 0:
            self.grid, self.width = np.zeros(0), 0.0
            return
        if not self.width:
            self.width = 0.3 if centre > budget / 100 else 1.2
        elif abs(math.log(centre / self.grid[len(_WINDOW) // 2])) < 0.8 * self.width:
            self.width /= 5
        self.grid = centre * np.exp(_WINDOW * self.width)


class Search:
    """Leaves the best split that it finds in the `chosen` of each leaf and each choice."""

    def __init__(self, root: Node, leaves: Sequence[Leaf], choices: Sequence[Choice]) -> None:
        self.root = root
        self._choosers: list[Leaf | Choice] = [*leaves, *choices]
        self._smooth = [leaf for leaf in leaves if leaf.smooth]
        self._rows = 200 if self._smooth else 1000

    def table(self, grid: Array, effort: Effort) -> tuple[Array, Array]:
        self._spread(grid)
        self.root.tabulate(effort)
        return self.root.doubts, self.root.bounds

    def least_bound(self, doubt: float) -> None:
        root = self.root
        if isinstance(root, Leaf) and root.smooth:
            root.chosen = doubt / root.weight
            return
        last = root.right if isinstance(root, Pair) else None
        filler = last if isinstance(last, Leaf) and last.smooth else None
        self._spread(doubt * _FRACTIONS)
        # With a leaf to take up exactly what the others leave, the error is of second order in the grid.
        moving = [leaf for leaf in self._smooth if leaf is not filler]
        self._refine(lambda: self._spend(doubt, filler), moving, doubt, 2e-3 if filler else 1e-7)

    def least_doubt(self, bound: float) -> bool:
        """False if no split reaches `bound`."""
        self._spread(WIDE_GRID)
        budget = self._reach(bound, 1.0)
        if math.isinf(budget):
            return False
        if self._smooth and budget > 0:
            first = [chooser.chosen for chooser in self._choosers]
            for leaf in self._smooth:
                leaf.grid = np.append(budget * _FRACTIONS, leaf.chosen * leaf.weight)
            self._refine(lambda: self._reach(bound, min(1.0, 2 * budget)), self._smooth, budget, 1e-7, (budget, first))
        return True

    def _spread(self, grid: Array) -> None:
        for leaf in self._smooth:
            leaf.grid, leaf.width = grid, 0.0

    def _refine(
        self,
        attempt: Callable[[], float],
        moving: Sequence[Leaf],
        budget: float,
        precision: float,
        best: tuple[float, Sequence[float]] = (math.inf, ()),
    ) -> None:
        for _ in range(_MOST_PASSES):
            if (score := attempt()) < best[0]:
                best = (score, [chooser.chosen for chooser in self._choosers])
            for chooser, chosen in zip(self._choosers, best[1], strict=True):
                chooser.chosen = chosen
            if all(leaf.chosen == 0 or 0 < leaf.width < precision for leaf in moving):
                return
            for leaf in moving:
                leaf.narrow(budget)

    def _spend(self, doubt: float, filler: Leaf | None) -> float:
        """Choose the row with the least bound within `doubt`, and return that bound."""
        root, effort = self.root, Effort(doubt * STEP_SLACK, self._rows)
        if not isinstance(root, Pair):
            root.tabulate(effort)
            root.choose(len(root.doubts) - 1)
            return float(root.bounds[-1])
        root.left.tabulate(effort)
        if filler:
            filler.grid = np.maximum(0.0, doubt - root.left.doubts)
        root.right.tabulate(effort)
        partners = np.searchsorted(root.right.doubts, effort.budget - root.left.doubts, side="right") - 1
        bounds = root.join(root.left.bounds, root.right.bounds[partners])
        row = int(np.argmin(bounds))
        root.left.choose(row)
        root.right.choose(int(partners[row]))
        return float(bounds[row])

    def _reach(self, bound: float, budget: float) -> float:
        """Choose the row with the least doubt that reaches `bound`, and return that doubt."""
        self.root.tabulate(Effort(budget, 100_000) if isinstance(self.root, Leaf) else Effort(budget, self._rows))
        reaching = np.flatnonzero(self.root.bounds <= bound * STEP_SLACK)
        if not len(reaching):
            return math.inf
        self.root.choose(int(reaching[0]))
        return float(self.root.doubts[reaching[0]])
