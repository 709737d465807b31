"""Tables of (doubt, bound) pairs that can each be claimed, and how they combine.

Every row of every table is sound by construction. Dropping rows can only lose sharpness.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from casekit.bounds.curve import Array

Rows = NDArray[np.intp]
Join = Callable[[Array, Array], Array]
_MOST_PAIRS = 1_000_000


class Point(NamedTuple):
    """X ≤ bound, with this doubt. `classical` is the part of the doubt that is a test's confidence level."""

    bound: float
    doubt: float
    classical: float = 0.0


class Effort(NamedTuple):
    """Rows with more doubt than `budget` are of no use; a table keeps about `rows` of the others."""

    budget: float
    rows: int


def undominated(doubts: Array, bounds: Array, effort: Effort) -> Rows:
    """The rows worth keeping, by rising doubt and falling bound."""
    affordable = np.flatnonzero(doubts <= effort.budget)
    order = affordable[np.argsort(doubts[affordable], kind="stable")]
    lowest = np.minimum.accumulate(bounds[order])
    order = order[np.concatenate([[True], lowest[1:] < lowest[:-1]])]
    order = order[np.concatenate([doubts[order[1:]] > doubts[order[:-1]], [True]])]
    kept: Rows = order[thinned(doubts[order], effort.rows)]
    return kept


def thinned(doubts: Array, rows: int) -> Rows:
    """About `rows` of these rising doubts, closest together at the top, where most of a budget goes.

    Some more are taken by position, which keeps the detail wherever a search has tabulated finely.
    """
    if len(doubts) <= rows:
        return np.arange(len(doubts))
    depth = np.log1p(np.log(doubts[-1] / doubts[1:]) * 2)
    bins = np.ceil(depth * (rows / depth[0]))
    kept = np.concatenate([[True, True], bins[2:] != bins[1:-1], [True]])
    kept[:: math.ceil(len(doubts) / rows)] = True
    return np.flatnonzero(kept)


class Node(ABC):
    """One step in combining tables. Row 0 of each table has doubt 0."""

    doubts: Array
    bounds: Array

    @abstractmethod
    def tabulate(self, effort: Effort) -> None:
        """Fill `doubts` and `bounds` from the nodes beneath."""

    @abstractmethod
    def choose(self, row: int) -> None:
        """Pass the choice of a row down to the leaves."""


class Pair(Node):
    """Doubts add, and bounds join: a sum for parts in series, a product for a possibly perfect pair."""

    def __init__(self, join: Join, left: Node, right: Node) -> None:
        self.join, self.left, self.right = join, left, right

    def tabulate(self, effort: Effort) -> None:
        self.left.tabulate(effort)
        self.right.tabulate(effort)
        crowded = len(self.left.doubts) * len(self.right.doubts) > _MOST_PAIRS
        left, right = (thinned(side.doubts, 1000 if crowded else effort.rows * 9) for side in (self.left, self.right))
        doubts = np.add.outer(self.left.doubts[left], self.right.doubts[right]).ravel()
        bounds = np.minimum(1.0, self.join(self.left.bounds[left, None], self.right.bounds[None, right])).ravel()
        kept = undominated(doubts, bounds, effort)
        self.doubts, self.bounds = doubts[kept], bounds[kept]
        self._rows = left[kept // len(right)], right[kept % len(right)]

    def choose(self, row: int) -> None:
        self.left.choose(int(self._rows[0][row]))
        self.right.choose(int(self._rows[1][row]))


class Choice(Node):
    """The best of several tables."""

    def __init__(self, options: Sequence[Node]) -> None:
        self.options = options
        self.chosen = 0

    def tabulate(self, effort: Effort) -> None:
        for option in self.options:
            option.tabulate(effort)
        doubts = np.concatenate([option.doubts for option in self.options])
        bounds = np.concatenate([option.bounds for option in self.options])
        self._kept = undominated(doubts, bounds, effort)
        self.doubts, self.bounds = doubts[self._kept], bounds[self._kept]

    def choose(self, row: int) -> None:
        row = int(self._kept[row])
        for index, option in enumerate(self.options):
            inside = 0 <= row < len(option.doubts)
            option.choose(row if inside else 0)
            self.chosen = index if inside else self.chosen
            row -= len(option.doubts)


class Image(Node):
    """A table with its bounds put through a rising function."""

    def __init__(self, function: Callable[[Array], Array], source: Node) -> None:
        self.function, self.source = function, source

    def tabulate(self, effort: Effort) -> None:
        self.source.tabulate(effort)
        bounds = self.function(self.source.bounds)
        self._kept = np.flatnonzero(np.concatenate([[True], bounds[1:] < bounds[:-1]]))
        self.doubts, self.bounds = self.source.doubts[self._kept], bounds[self._kept]

    def choose(self, row: int) -> None:
        self.source.choose(int(self._kept[row]))


def balanced(join: Join, nodes: Sequence[Node]) -> Node:
    """Join many nodes in pairs, so that the depth is the logarithm of their number."""
    if len(nodes) == 1:
        return nodes[0]
    half = (len(nodes) + 1) // 2
    return Pair(join, balanced(join, nodes[:half]), balanced(join, nodes[half:]))
