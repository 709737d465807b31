"""A channel with a pfd beside one that is possibly perfect (Littlewood and Povyakalo 2012)."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from casekit.bounds.belief import BeliefCurve
from casekit.bounds.combined import Product, mean_of
from casekit.bounds.curve import STEP_SLACK, Array, Curve, integral


class FalseBound(NamedTuple):
    """Theorem 4's figure, and the percentiles (below, doubt) from which it comes."""

    value: float
    first: tuple[float, float]
    second: tuple[float, float]


class PerfectionCurve(Product):
    """pfd ≤ pfd_A·pnp_B (equation 3)."""

    def __init__(self, pfd: Curve, pnp: Curve, same_premises: bool, dependence_doubt: float | None = None) -> None:
        super().__init__([pfd, pnp])
        self.same_premises, self.dependence_doubt = same_premises, dependence_doubt

    @cached_property
    def mean_bounds(self) -> dict[str, float]:
        """Each sound bound on E[pfd_A·pnp_B] whose inputs exist."""
        if self.classical:
            return {}
        a, b = self.parts
        mean_a, mean_b = mean_of(a), mean_of(b)
        bounds = {"coupling": integral(a, b), "limits": min(mean_a * b.limit, mean_b * a.limit)}
        if a.sd is not None and b.sd is not None:
            bounds["moments"] = math.hypot(mean_a, a.sd) * math.hypot(mean_b, b.sd)  # Theorem 3
            bounds["mean_plus_sd"] = (mean_a + a.sd) * (mean_b + b.sd)
            if self.same_premises:
                bounds["covariance"] = mean_a * mean_b + a.sd * b.sd
        if self.dependence_doubt is not None:
            bounds["dependence_doubt"] = self.dependence_doubt + mean_a * mean_b  # equation 8
        return {name: min(1.0, value) for name, value in bounds.items()}

    @cached_property
    def mean(self) -> float | None:
        return min(self.mean_bounds.values(), default=None)

    def bounding_distribution(self) -> float:
        """∫ D(t) dt of the system's curve (Example 8). It is never below the coupling bound, so it is only shown."""
        if self.stepped:
            return integral(self)
        first, second = self.parts
        totals = np.concatenate([np.geomspace(1e-24, 1e-3, 1500, endpoint=False), np.geomspace(1e-3, 1, 3000)])
        fractions = 1 / (1 + np.exp(np.concatenate([[-40, -12, -7], np.linspace(-4, 4, 41), [7, 12, 40]])))
        least = np.ones(len(totals))
        for one, other in ((first, second), (second, first)):
            for corner in (0.0, *one.corners()):
                product = one.bound(corner) * _interpolated(other, np.maximum(0.0, totals - corner))
                least = np.where(totals >= corner, np.minimum(least, product), least)
        for fraction in fractions:
            product = _interpolated(first, totals * fraction) * _interpolated(second, totals * (1 - fraction))
            least = np.minimum(least, product)
        return max(float(np.trapezoid(least, totals)) + totals[0] * least[0], self.mean_bounds["coupling"])

    def false_bound(self) -> FalseBound | None:
        """The least figure that Theorem 4 would give, where its conditions hold. The theorem is false."""
        a, b = self.parts
        if not (isinstance(a, BeliefCurve) and isinstance(b, BeliefCurve)):
            return None
        if a.stated_mean is None or b.stated_mean is None:
            return None
        options = [
            FalseBound(a.stated_mean * b.stated_mean / math.sqrt(first[1]) / math.sqrt(second[1]), first, second)
            for first in a.percentiles
            for second in b.percentiles
            if a.stated_mean <= first[0] * STEP_SLACK and b.stated_mean <= second[0] * STEP_SLACK
            if first[1] > 0 and second[1] > 0
        ]
        return min(options, default=None)

    def counter_example(self) -> tuple[float, float, float]:
        """Values of the two parameters, and a probability, such that 'both there, or else both 0' fits all beliefs.

        Of the points tried, it is the one with the greatest mean product.
        """
        best = (0.0, 0.0, 0.0)
        sides = [(part, [part.limit, *(below for below, _ in _percentiles(part))]) for part in self.parts]
        for first in sides[0][1]:
            for second in sides[1][1]:
                chance = min(_most_mass(sides[0][0], first), _most_mass(sides[1][0], second))
                best = max(best, (first, second, chance), key=math.prod)
        return best


def _percentiles(curve: Curve) -> list[tuple[float, float]]:
    return curve.percentiles if isinstance(curve, BeliefCurve) else []


def _most_mass(curve: Curve, value: float) -> float:
    """The most probability that can sit at `value`, with the rest at 0."""
    if not 0 < value <= curve.limit:
        return 0.0
    mass = min([1.0, mean_of(curve) / value, *(doubt for below, doubt in _percentiles(curve) if below < value)])
    return mass if curve.sd is None else min(mass, (curve.sd / value) ** 2)


def _interpolated(curve: Curve, doubts: Array) -> Array:
    edges, bounds = curve.profile
    return curve.bounds(doubts) if curve.stepped else np.interp(doubts, edges, bounds)
