"""Beta tails: a Beta belief, and the classical bound from a count of failures."""

import math
from functools import cached_property

import numpy as np

from casekit.bounds.curve import Array, Curve, least_where_each

TINY = 1e-300  # a doubt that underflows is not thereby zero
_CLOSED_FORM_MARGIN = 1 + 2e-15
_ACCURATE_INVERSE = 1e6  # scipy's inverse loses a digit for each power of ten in b
_LIBRARY_MARGIN = 1 + 2e-10  # covers the error of scipy's betaincc; tests/bounds checks this against mpmath


class BetaCurve(Curve):
    """X/scale follows Beta(a, b)."""

    def __init__(self, a: float, b: float, scale: float = 1.0) -> None:
        self.a, self.b, self.scale = a, b, scale
        self.convex = b >= 5 * max(a, 1) and scale > 0

    def doubt(self, bound: float) -> float:
        if bound >= self.scale:
            return 0.0
        if self.a == 1:
            return max(TINY, math.exp(self.b * math.log1p(-bound / self.scale) / _CLOSED_FORM_MARGIN))
        return float(self._tail(np.array([bound / self.scale]))[0])

    def bound(self, doubt: float) -> float:
        if self.a == 1 and TINY <= doubt < 1:
            return self.scale * min(1.0, -math.expm1(math.log(doubt) / self.b) * _CLOSED_FORM_MARGIN)
        return float(self.bounds(np.array([doubt]))[0])

    def bounds(self, doubts: Array) -> Array:
        inside = np.clip(doubts, TINY, 1.0)
        if self.a == 1:
            points = np.minimum(1.0, -np.expm1(np.log(inside) / self.b) * _CLOSED_FORM_MARGIN) + 0.0
        else:
            points = self._inverse(inside)
        return np.where(doubts < TINY, 1.0, points) * self.scale

    def _tail(self, points: Array) -> Array:
        from scipy.special import betaincc

        tail = np.nan_to_num(betaincc(self.a, self.b, points), nan=1.0)
        return np.where(points >= 1, 0.0, np.clip(tail * _LIBRARY_MARGIN, TINY, 1.0))

    def _inverse(self, doubts: Array) -> Array:
        """scipy's inverse can be out by parts in 10⁹, so each answer is checked against the tail itself."""
        from scipy.special import betainccinv

        points: Array = np.nan_to_num(betainccinv(self.a, self.b, doubts / _LIBRARY_MARGIN), nan=0.0)
        points[doubts >= 1] = 0.0
        if self.b > _ACCURATE_INVERSE:
            points = self._corrected(points, doubts)
        short = np.arange(len(points))
        for nudge in (1e-13, 1e-11, *[4e-10] * 25):
            points[short] = np.minimum(1.0, points[short] * (1 + nudge))
            short = short[self._tail(points[short]) > doubts[short]]
            if not len(short):
                return points
        points[short] = least_where_each(lambda tried: self._tail(tried) <= doubts[short], len(short))
        return points

    def _corrected(self, points: Array, doubts: Array) -> Array:
        """One small Newton step."""
        here = self._tail(points)
        with np.errstate(divide="ignore", invalid="ignore"):
            steps = np.nan_to_num((here - doubts) / (here - self._tail(points * (1 + 1e-6))))
        return points * (1 + 1e-6 * np.clip(steps, -0.1, 0.1))

    @cached_property
    def mean(self) -> float | None:
        return None if self.classical else self.scale * self.a / (self.a + self.b)

    @property
    def sd(self) -> float | None:
        total = self.a + self.b
        return None if self.classical else self.scale * math.sqrt(self.a * self.b / (total + 1)) / total


class BinomialCurve(BetaCurve):
    """D(t) = P(Binomial(demands, t) ≤ failures), the exact one-sided (Clopper–Pearson) bound."""

    classical = True

    def __init__(self, demands: int, failures: int) -> None:
        super().__init__(failures + 1, demands - failures)


class NoSuccesses(Curve):
    """Tests in which no demand succeeded, or none was run: they bound nothing."""

    classical = True
    stepped = True

    def doubt(self, bound: float) -> float:
        return float(bound < 1)

    def bound(self, doubt: float) -> float:
        return 1.0


def tested(demands: int, failures: int) -> Curve:
    return BinomialCurve(demands, failures) if demands > failures else NoSuccesses()


def chance_of_at_least(failures: int, demands: int, pfd: float) -> float:
    """P(Binomial(demands, pfd) ≥ failures)."""
    if failures == 0:
        return 1.0
    from scipy.special import betainc

    return float(betainc(failures, demands - failures + 1, pfd))
