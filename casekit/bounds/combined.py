"""Curves made of other curves: a sum, a product, the best of several, and a rising function of one."""

import math
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from casekit.bounds.curve import STEP_SLACK, Array, Curve, fine_doubts
from casekit.bounds.fronts import Choice, Effort, Image, Node, Pair, Point, balanced
from casekit.bounds.split import WIDE_GRID, Leaf, Search

# Past these, a part is replaced by a table of itself. That costs a little sharpness, and keeps the work linear
# and the recursion shallow however deep the case is, and however many paths its shared branches have.
_MOST_DEPTH = 24
_MOST_COST = 8192


class Split(NamedTuple):
    """A point on a combined curve, and the point on each part that it comes from. Unused parts are None."""

    whole: Point
    parts: Sequence[Point | None]


class _Plan(NamedTuple):
    """A node for the search, and how to read the exact result off it afterwards."""

    node: Node
    read: Callable[[], Split]


class _Planner:
    def __init__(self) -> None:
        self.leaves: list[Leaf] = []
        self.choices: list[Choice] = []

    def leaf(self, curves: Sequence[Curve], weight: int) -> Leaf:
        self.leaves.append(Leaf(curves, weight if curves[0].classical else 1))
        return self.leaves[-1]

    def plan(self, curve: Curve, weight: int) -> _Plan:
        if isinstance(curve, Combined):
            return curve.plan(self, weight)
        leaf = self.leaf([curve], weight)
        return _Plan(leaf, lambda: Split(leaf.points()[0], ()))


def _total(bound: float, points: Sequence[Point]) -> Point:
    return Point(min(1.0, bound), math.fsum(p.doubt for p in points), math.fsum(p.classical for p in points))


def _added(points: Sequence[Point]) -> Point:
    return _total(math.fsum(point.bound for point in points), points)


def point_within(curve: Curve, doubt: float, weight: int = 1) -> Point:
    """The least bound at this doubt, when classical doubt counts `weight` times."""
    if isinstance(curve, Combined):
        return curve.split_within(doubt, weight).whole
    return Point(curve.bound(doubt / weight if curve.classical else doubt), doubt, doubt * curve.classical)


def point_reaching(curve: Curve, bound: float, weight: int = 1) -> Point:
    """The least doubt in this bound, when classical doubt counts `weight` times."""
    if isinstance(curve, Combined):
        return curve.point_reaching(bound, weight)
    doubt = min(1.0, curve.doubt(bound) * (weight if curve.classical else 1))
    return Point(bound, doubt, doubt * curve.classical)


def _cost(curve: Curve) -> int:
    if isinstance(curve, Combined):
        return curve.cost
    return 128 if isinstance(curve, _Table) else 1 if curve.convex else 8


def _rank(curve: Curve) -> float:
    """An order for the parts of a search, so that its result does not depend on how they were listed."""
    return math.fsum(map(_rank, curve.parts)) if isinstance(curve, Combined) else curve.bound(0.0123)


class Combined(Curve):
    """Product of claims, sum of doubts, and its relatives. No independence between beliefs is assumed."""

    def __init__(self, parts: Sequence[Curve]) -> None:
        nested = [part for part in parts if isinstance(part, Combined)]
        costly = sum(part.cost for part in nested) > _MOST_COST
        self.parts: tuple[Curve, ...] = tuple(
            part.table if isinstance(part, Combined) and (costly or part.depth >= _MOST_DEPTH) else part
            for part in parts
        )
        self.cost: int = 1 + sum(map(_cost, self.parts))
        self.depth: int = max(
            (part.depth + (not self._absorbs(part)) for part in self.parts if isinstance(part, Combined)), default=0
        )
        self.classical = any(part.classical for part in parts)
        self.stepped = all(part.stepped for part in self.parts)

    def _absorbs(self, part: Curve) -> bool:
        return False

    @abstractmethod
    def plan(self, planner: _Planner, weight: int) -> _Plan: ...

    def _search(self, weight: int) -> tuple[Search, Callable[[], Split]]:
        planner = _Planner()
        plan = self.plan(planner, weight)
        return Search(plan.node, planner.leaves, planner.choices), plan.read

    def split_within(self, doubt: float, weight: int = 1) -> Split:
        search, read = self._search(weight)
        search.least_bound(doubt)
        return read()

    def point_reaching(self, bound: float, weight: int = 1) -> Point:
        search, read = self._search(weight)
        if not search.least_doubt(bound):
            return Point(bound, 1.0, float(self.classical))
        found = read().whole
        return Point(bound, min(1.0, found.doubt), min(1.0, found.classical))

    def bound(self, doubt: float) -> float:
        return self.split_within(doubt).whole.bound

    def doubt(self, bound: float) -> float:
        return self.point_reaching(bound).doubt

    def bounds(self, doubts: Array) -> Array:
        edges, bounds = self.profile
        return bounds[np.searchsorted(edges, doubts * STEP_SLACK, side="right") - 1]

    def corners(self) -> Sequence[float]:
        return [float(doubt) for doubt in self.profile[0]] if self.stepped else ()

    @cached_property
    def profile(self) -> tuple[Array, Array]:
        return self._search(1)[0].table(fine_doubts(), Effort(1.0, 20_000))

    @cached_property
    def table(self) -> Curve:
        grid = np.concatenate([WIDE_GRID[::4], np.geomspace(1e-8, 1, 120)])
        return _Table(self, *self._search(1)[0].table(grid, Effort(1.0, 300)))


class _Table(Curve):
    """Some points of a combined curve, standing in for it."""

    stepped = True

    def __init__(self, source: Curve, doubts: Array, bounds: Array) -> None:
        self._doubts, self._bounds = doubts, bounds
        self.classical = source.classical
        self.mean = source.mean

    def doubt(self, bound: float) -> float:
        return float(self._doubts[self._bounds <= bound * STEP_SLACK].min(initial=1.0))

    def bound(self, doubt: float) -> float:
        return float(self.bounds(np.array([doubt]))[0])

    def bounds(self, doubts: Array) -> Array:
        return self._bounds[np.searchsorted(self._doubts, doubts * STEP_SLACK, side="right") - 1]

    def corners(self) -> Sequence[float]:
        return [float(doubt) for doubt in self._doubts]


class Sum(Combined):
    """X ≤ ΣXᵢ."""

    def _absorbs(self, part: Curve) -> bool:
        return isinstance(part, Sum)

    def _terms(self) -> Iterator[tuple[int, Curve]]:
        """The curves added, with nested sums opened, each with the index of the part that it belongs to."""
        pending = list(enumerate(self.parts))
        while pending:
            owner, curve = pending.pop()
            if isinstance(curve, Sum):
                pending.extend((owner, part) for part in curve.parts)
            else:
                yield owner, curve

    def plan(self, planner: _Planner, weight: int) -> _Plan:
        pooled: dict[bool, list[tuple[int, Curve]]] = defaultdict(list)
        apart: list[tuple[int, Curve]] = []
        for owner, curve in self._terms():
            (pooled[curve.classical and weight > 1] if curve.convex else apart).append((owner, curve))
        if len(apart) > 1:
            apart.sort(key=lambda term: (not term[1].stepped, _rank(term[1])))
        single = [(owner, planner.plan(curve, weight)) for owner, curve in apart]
        groups = (pooled[multiplied] for multiplied in sorted(pooled))
        pools = [(planner.leaf([c for _, c in terms], weight), [o for o, _ in terms]) for terms in groups]
        *rest, last = [plan.node for _, plan in single] + [leaf for leaf, _ in pools]

        def read() -> Split:
            owned: list[list[Point]] = [[] for _ in self.parts]
            for owner, plan in single:
                owned[owner].append(plan.read().whole)
            for leaf, owners in pools:
                for owner, point in zip(owners, leaf.points(), strict=True):
                    owned[owner].append(point)
            parts = [points[0] if len(points) == 1 else _added(points) for points in owned]
            return Split(_added(parts), parts)

        return _Plan(Pair(np.add, balanced(np.add, rest), last) if rest else last, read)

    @cached_property
    def mean(self) -> float | None:
        return None if self.classical else min(1.0, math.fsum(mean_of(curve) for _, curve in self._terms()))


class Product(Combined):
    """X ≤ X₁·X₂ (Littlewood and Povyakalo 2012, Theorems 5 and 6)."""

    def plan(self, planner: _Planner, weight: int) -> _Plan:
        plans = [planner.plan(part, weight) for part in self.parts]
        left, right = sorted((plan.node for plan in plans), key=lambda node: isinstance(node, Leaf) and node.smooth)

        def read() -> Split:
            first, second = (plan.read().whole for plan in plans)
            return Split(_total(first.bound * second.bound, (first, second)), (first, second))

        return _Plan(Pair(np.multiply, left, right), read)


class Best(Combined):
    """X ≤ min Xᵢ. Picking the best of k classical results counts each one's doubt k times (Bonferroni)."""

    @property
    def comparisons(self) -> int:
        return max(1, sum(part.classical for part in self.parts))

    def _only(self, index: int, point: Point) -> Split:
        return Split(point, [point if place == index else None for place in range(len(self.parts))])

    def _weight(self, weight: int) -> int:
        return weight * self.comparisons

    def plan(self, planner: _Planner, weight: int) -> _Plan:
        inner = self._weight(weight)
        plans = [planner.plan(part, inner) for part in self.parts]
        choice = Choice([plan.node for plan in plans])
        planner.choices.append(choice)
        return _Plan(choice, lambda: self._only(choice.chosen, plans[choice.chosen].read().whole))

    def split_within(self, doubt: float, weight: int = 1) -> Split:
        inner = self._weight(weight)
        points = [point_within(part, doubt, inner) for part in self.parts]
        return self._only(*min(enumerate(points), key=lambda item: item[1]))

    def point_reaching(self, bound: float, weight: int = 1) -> Point:
        inner = self._weight(weight)
        return min(point_reaching(part, bound, inner) for part in self.parts)

    @cached_property
    def mean(self) -> float | None:
        return None if self.classical else min(map(mean_of, self.parts))


class Mapped(Combined):
    """X ≤ f(Y) for a rising f. The mean maps through f too, so f must be concave unless that is meant."""

    def __init__(self, source: Curve) -> None:
        super().__init__([source])

    @abstractmethod
    def forward(self, bounds: Array) -> Array:
        """f."""

    @abstractmethod
    def backward(self, bound: float) -> float | None:
        """The greatest y with f(y) ≤ bound, or None if there is none."""

    def _image(self, point: Point) -> Split:
        return Split(point._replace(bound=float(self.forward(np.array([point.bound]))[0])), [point])

    def plan(self, planner: _Planner, weight: int) -> _Plan:
        source = planner.plan(self.parts[0], weight)
        return _Plan(Image(self.forward, source.node), lambda: self._image(source.read().whole))

    def split_within(self, doubt: float, weight: int = 1) -> Split:
        return self._image(point_within(self.parts[0], doubt, weight))

    def point_reaching(self, bound: float, weight: int = 1) -> Point:
        if (needed := self.backward(bound)) is None:
            return Point(bound, 1.0, float(self.classical))
        return point_reaching(self.parts[0], needed, weight)._replace(bound=bound)

    @cached_property
    def mean(self) -> float | None:
        return None if self.classical else float(self.forward(np.array([mean_of(self.parts[0])]))[0])


class Floored(Mapped):
    """A claim limit: nothing below `floor` is claimed, as a bound or as a mean."""

    def __init__(self, source: Curve, floor: float) -> None:
        super().__init__(source)
        self.floor = floor

    def forward(self, bounds: Array) -> Array:
        return np.maximum(bounds, self.floor)

    def backward(self, bound: float) -> float | None:
        return bound if bound * STEP_SLACK >= self.floor else None

    @property
    def sd(self) -> float | None:
        return self.parts[0].sd


def mean_of(curve: Curve) -> float:
    """The mean bound, or 1 for a curve that has none."""
    return 1.0 if curve.mean is None else curve.mean
