"""The search for the best split of a doubt among the leaves of a combined curve.

It tabulates the leaves, combines the tables, and tabulates again around the winner. The leaves are then
evaluated exactly at the split found, so soundness never depends on the search.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from casekit.bounds.curve import STEP_SLACK, Array, Curve
from casekit.bounds.fronts import Choice, Effort, Node, Pair, Point, undominated
from casekit.bounds.pool import Pool

_FRACTIONS = np.concatenate(
    [np.geomspace(1e-9, 1e-2, 20, endpoint=False), np.geomspace(1e-2, 1, 70), 1 - np.geomspace(1e-5, 0.04, 6)]
)
WIDE_GRID = np.exp(-np.geomspace(1e-2, 680, 120))
_REACH = 12
_WINDOW = np.arange(-_REACH, _REACH + 1)
_TOWARDS_ZERO = np.geomspace(0.03, 0.8, 6)
_FIRST_STEP = 0.015
_NARROWING = 6
_MOST_PASSES = 24
_MOST_RESTARTS = 4
_TIED = 1 + 1e-14


class _Found(NamedTuple):
    """A bound or a doubt, and the choices that give it."""

    score: float
    chosen: Sequence[float]


_NOTHING = _Found(math.inf, ())


class Leaf(Node):
    """One curve, or a pool of them. Its doubt counts `weight` times."""

    def __init__(self, curves: Sequence[Curve], weight: int) -> None:
        self.pool, self.weight = Pool(curves), weight
        self.smooth = not curves[0].stepped
        self._fixed = np.array([0.0, *(curves[0].corners() if len(curves) == 1 else ())])
        self.grid: Array = np.zeros(0)
        self.chosen = 0.0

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

    @property
    def spent(self) -> float:
        return self.chosen * self.weight

    def centre_on(self, doubt: float, step: float) -> None:
        grid = np.concatenate([doubt + step * _WINDOW, doubt * _TOWARDS_ZERO if doubt < step * _REACH else []])
        self.grid = grid[grid > 0]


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
        if isinstance(self.root, Leaf) and self.root.smooth:
            self.root.chosen = doubt / self.root.weight
        else:
            self._least_bound(doubt)

    def _least_bound(self, doubt: float) -> float:
        root = self.root
        last = root.right if isinstance(root, Pair) else None
        filler = last if isinstance(last, Leaf) and last.smooth else None
        self._spread(doubt * _FRACTIONS)
        # With a leaf to take up exactly what the others leave, the error is of second order in the grid.
        moving = [leaf for leaf in self._smooth if leaf is not filler]
        return self._refine(lambda: self._spend(doubt, filler), moving, doubt, 2e-4 if filler else 5e-6).score

    def least_doubt(self, bound: float) -> bool:
        """False if no split reaches `bound`."""
        self._spread(WIDE_GRID)
        budget = self._reach(bound, 1.0)
        if math.isinf(budget) or not (self._smooth and budget):
            return math.isfinite(budget)
        best = self._found(budget)
        for _ in range(_MOST_RESTARTS):
            budget = best.score
            for leaf in self._smooth:
                leaf.grid = np.append(budget * _FRACTIONS, leaf.spent)
            best = self._refine(partial(self._reach, bound, min(1.0, 1.2 * budget)), self._smooth, budget, 5e-6, best)
            # Coarse tables can favour the wrong steps. The search for a bound sees through that, so it is a check.
            lower = best.score * (1 - 3e-4)
            if len(self._choosers) == 1 or self._least_bound(lower) > bound:
                break
            best = self._found(lower * STEP_SLACK)
        self._restore(best)
        return True

    def _found(self, score: float) -> _Found:
        return _Found(score, [chooser.chosen for chooser in self._choosers])

    def _restore(self, found: _Found) -> None:
        for chooser, chosen in zip(self._choosers, found.chosen, strict=True):
            chooser.chosen = chosen

    def _spread(self, grid: Array) -> None:
        for leaf in self._smooth:
            leaf.grid = grid

    def _refine(
        self,
        attempt: Callable[[], float],
        moving: Sequence[Leaf],
        budget: float,
        precision: float,
        best: _Found = _NOTHING,
    ) -> _Found:
        """Search ever finer grids around the best split so far.

        All the leaves have the same step, so doubt can pass from one to another with none left unspent.
        """
        step, centres = budget * _FIRST_STEP, dict[Leaf, float]()
        for _ in range(_MOST_PASSES):
            if (score := attempt()) <= best.score * _TIED:
                best = self._found(score)
            self._restore(best)
            if centres and all(abs(leaf.spent - centre) < step * (_REACH - 1.5) for leaf, centre in centres.items()):
                step /= _NARROWING  # no choice lay at the edge of its grid
            centres = {leaf: leaf.spent for leaf in moving if leaf.chosen}
            if not centres or step < budget * precision:
                break
            for leaf in moving:
                leaf.grid = np.zeros(0)
            for leaf, centre in centres.items():
                leaf.centre_on(centre, step)
        return best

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
        root, effort = self.root, Effort(budget, self._rows)
        # The root's own table is passed over, since thinning it would put a first-order error in the doubt.
        sides = (root.left, root.right) if isinstance(root, Pair) else (root,)
        for side in sides:
            side.tabulate(effort)
        doubts, bounds = sides[0].doubts, sides[0].bounds
        if isinstance(root, Pair):
            doubts = np.add.outer(doubts, root.right.doubts)
            bounds = np.minimum(1.0, root.join(bounds[:, None], root.right.bounds[None, :]))
        doubts = np.where((bounds <= bound * STEP_SLACK) & (doubts <= budget), doubts, math.inf)
        # Many splits have the least doubt on the grid. The one with the least bound is nearest to the true best.
        best = np.unravel_index(np.argmin(np.where(doubts <= doubts.min() * _TIED, bounds, 2.0)), doubts.shape)
        for side, row in zip(sides, best, strict=True):
            side.choose(int(row))
        return float(doubts[best])
