"""A doubt curve from a density that has no closed form. The estimated error of integration is added to it."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from casekit.bounds.beta import TINY
from casekit.bounds.curve import Array, Curve
from casekit.bounds.density import DEPTH_ABOVE, Cells, Density, cells_of
from casekit.bounds.quadrature import log_fractions


def _sag(x: Array, y: Array) -> Array:
    """Twice the most by which a chord that ends at each point falls below the curve through the points."""
    steps = np.maximum(np.diff(x), 1e-300)
    slopes = np.clip(np.diff(y) / steps, -1e100, 1e100)
    longer = np.maximum(steps[1:], steps[:-1])
    sag = np.maximum(0, -np.diff(slopes)) * (longer / (steps[1:] + steps[:-1])) * longer / 2
    return np.pad(np.minimum(sag, np.abs(y[2:] - y[:-2])), 1, "edge")


class PosteriorCurve(Curve):
    """The distribution whose density is the sum of these, which share their `top`. It is integrated when first used."""

    def __init__(self, densities: Sequence[Density], *, with_error: bool = True) -> None:
        self.densities, self.top = densities, densities[0].top
        self._lean = int(with_error)

    @cached_property
    def _cells(self) -> list[Cells]:
        return cells_of(self.densities)

    @property
    def resolved(self) -> bool:
        """If not, the integration failed, and nothing is claimed but the limit `top`."""
        return bool(self._cells)

    @cached_property
    def estimate(self) -> "PosteriorCurve":
        """The same without the allowance for error. It is not a bound."""
        plain = PosteriorCurve(self.densities, with_error=False)
        plain._cells = self._cells
        return plain

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Rising log-odds of the value, and −ln D at each."""
        if not self.resolved:
            return np.array([0.0, 1.0]), np.zeros(2)
        odds = np.unique(np.concatenate([cells.odds for cells in self._cells]))
        above, total = np.full(len(odds), math.exp(-DEPTH_ABOVE)), np.zeros(len(odds))
        for cells in self._cells:
            high, low = (cells.masses * np.exp(side * self._lean * cells.errors) for side in (1, -1))
            each = high[::2] + high[1::2]
            logs = np.log(np.cumsum(np.append(cells.beyond, each[::-1]))[::-1])
            above += np.exp(np.interp(odds, cells.odds, logs + self._lean * _sag(cells.odds, logs)))
            # The doubt is greatest if the mass is as high as it may be above the value, and as low below it.
            mixed = np.exp(logs) + np.append(0.0, np.cumsum(low[::2] + low[1::2]))
            total += np.interp(odds, cells.odds, mixed)
        depths = np.fmax(0.0, np.log(total / above))  # what is not a number becomes a doubt of 1
        return odds, np.minimum.accumulate(depths[::-1])[::-1]

    def doubt(self, bound: float) -> float:
        if not 0 < bound < self.top:
            return float(bound < self.top)
        odds, depths = self._table
        place = math.log(bound) - math.log(self.top - bound)
        return max(TINY, math.exp(-np.interp(place, odds, depths, left=0.0)))

    def bound(self, doubt: float) -> float:
        return float(self.bounds(np.array([doubt]))[0])

    def bounds(self, doubts: Array) -> Array:
        odds, depths = self._table
        wanted = -np.log(np.clip(doubts, TINY, 1.0))
        after = np.clip(np.searchsorted(depths, wanted), 1, len(depths) - 1)
        fraction = (wanted - depths[after - 1]) / np.maximum(depths[after] - depths[after - 1], TINY)
        place = odds[after - 1] + np.clip(fraction, 0, 1) * (odds[after] - odds[after - 1])
        values = np.clip(self.top * np.exp(log_fractions(place)[0]) * (1 + 1e-12), min(TINY, self.top), self.top)
        return np.where(doubts >= 1, 0.0, np.where(wanted > depths[-1], self.top, values))

    @property
    def limit(self) -> float:
        return self.top

    def _expected(self, heights: Array) -> float:
        """The expectation of a function with these values in the cells, each cell's error taken the worse way."""
        masses, errors = (np.concatenate([getattr(cells, of) for cells in self._cells]) for of in ("masses", "errors"))
        masses = masses * np.exp(self._lean * errors * np.sign(heights - heights @ masses / masses.sum()))
        return float(heights @ masses / masses.sum()) * (1 + 1e-6 * self._lean)

    @cached_property
    def mean(self) -> float | None:
        if not self.resolved:
            return self.top
        far_tail = math.exp(-self._table[1][-1]) * self.top
        return min(self.top, self._expected(np.concatenate([cells.values for cells in self._cells])) + far_tail)

    @cached_property
    def sd(self) -> float | None:
        """The root mean square distance from any point is at least the standard deviation."""
        if not self.resolved:
            return None
        distances = (np.concatenate([cells.values for cells in self._cells]) - (self.estimate.mean or 0.0)) / self.top
        return self.top * math.sqrt(self._expected(distances**2) * (1 + 1e-4) + math.exp(-self._table[1][-1]))
