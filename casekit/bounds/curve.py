"""The doubt curve: what every pfd or pnp method yields, and what every architecture combines."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# A step in a curve is reached by anything this close to it, so that 1e-5 × 1e-2 reaches 1e-7.
# It is well inside the one part in 10¹² that the comparison with a target forgives.
STEP_SLACK = 1 + 1e-13


class Curve(ABC):
    """D(t), an upper bound on P(X > t) for a probability X, and its inverse Q(d).

    Both must err upward. A subclass needs only `doubt`; the rest have safe defaults.
    """

    classical = False
    """Some of the doubt is the confidence level of a test, so there is no mean."""
    stepped = False
    """Q changes only at `corners`."""
    convex = False
    """Q is smooth and convex at small doubts. This only guides searches; soundness never rests on it."""

    @abstractmethod
    def doubt(self, bound: float) -> float:
        """D(bound), from 0 to 1."""

    def bound(self, doubt: float) -> float:
        """Q(doubt): the least t with D(t) ≤ doubt, and 1 if there is none."""
        return least_where(lambda t: self.doubt(t) <= doubt)

    def bounds(self, doubts: Array) -> Array:
        """Q at each doubt. Searches and integrals call this on thousands, so vectorise it."""
        return np.array([self.bound(float(doubt)) for doubt in doubts])

    def corners(self) -> Sequence[float]:
        """The doubts at which Q steps down."""
        return ()

    @cached_property
    def mean(self) -> float | None:
        """An upper bound on E[X]."""
        return None if self.classical else integral(self)

    @property
    def sd(self) -> float | None:
        """An upper bound on the standard deviation of X, where one is known."""
        return None

    @property
    def limit(self) -> float:
        """A value that X is certain not to exceed."""
        return self.bound(0.0)

    @cached_property
    def profile(self) -> tuple[Array, Array]:
        """Rising doubts from 0, and Q at each: a staircase that lies on or above Q."""
        doubts = np.union1d([0.0] if self.stepped else fine_doubts(), self.corners())
        return doubts, self.bounds(doubts)


@cache
def fine_doubts() -> Array:
    """Steps of 0.15%, which put an upper sum within 0.08% of its integral, down to where mass is negligible."""
    tail = np.geomspace(1e-300, 1e-24, 70, endpoint=False)
    coarse = np.geomspace(1e-24, 1e-9, 1500, endpoint=False)
    return np.concatenate([[0.0], tail, coarse, np.geomspace(1e-9, 1.0, 13_800)])


def integral(*curves: Curve) -> float:
    """An upper sum for ∫₀¹ ∏ Q(v) dv. It is exact for stepped curves. For one curve it equals ∫ D(t) dt."""
    edges = np.unique(np.concatenate([[0.0, 1.0], *(curve.profile[0] for curve in curves)]))
    edges = edges[edges <= 1]
    heights = np.ones(len(edges) - 1)
    for curve in curves:
        doubts, bounds = curve.profile
        heights *= bounds[np.searchsorted(doubts, edges[:-1], side="right") - 1]
    return min(1.0, float(np.sum(heights * np.diff(edges))))


def least_where(holds: Callable[[float], bool], low: float = 0.0, high: float = 1.0) -> float:
    """The least float in [low, high] at which a rising condition holds; `high` if it holds nowhere below."""
    if holds(low):
        return low
    # Non-negative floats are ordered as their bit patterns are, so this ends within 64 halvings at any scale.
    below, above = (int(np.float64(end).view(np.int64)) for end in (low, high))
    while above - below > 1:
        middle = (below + above) // 2
        if holds(float(np.int64(middle).view(np.float64))):
            above = middle
        else:
            below = middle
    return float(np.int64(above).view(np.float64))


def least_where_each(holds: Callable[[Array], NDArray[np.bool_]], size: int) -> Array:
    """`least_where` over [0, 1] for `size` conditions at once."""
    below = np.full(size, -1, dtype=np.int64)
    above = np.ones(size).view(np.int64)
    for _ in range(63):
        middle = np.maximum(below + (above - below) // 2, 0)
        held = holds(middle.view(np.float64))
        above, below = np.where(held, middle, above), np.where(held, below, middle)
    return above.view(np.float64)
