"""A doubt curve from a density that has no closed form. The estimated error of integration is added to it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from casekit.bounds.beta import TINY
from casekit.bounds.curve import Array, Curve
from casekit.bounds.quadrature import ROUNDING, Estimate, Peaks, locate, log_add, log_fractions

_TOLERANCE = 2e-5  # in the logarithm of the density, near its peak
_DEPTH_ABOVE = 75.0  # the density is followed until it has fallen by e⁷⁵, so doubts are resolved to about 10⁻³⁰
_DEPTH_BELOW = 16.0  # leaving out mass at low values can only raise a doubt
_SCAN = np.concatenate([1.5 ** np.arange(1, 11), 60 * 4.0 ** np.arange(1, 13)])
_MOST_HALVINGS = 10
_MOST_PANELS = 60

_DEGREE = 10
_NODES = -np.cos(np.pi * (np.arange(_DEGREE + 1) + 0.5) / (_DEGREE + 1))
_TO_TERMS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_CELLS = 192  # to a panel, in the table
_CELL_EDGES = np.linspace(-1, 1, _CELLS + 1)
_CELL_POINTS = (_CELL_EDGES[:-1, None] + (1 + np.array([-1, 1]) / math.sqrt(3)) / _CELLS).ravel()  # Gauss's two
_TO_CELLS = chebyshev.chebvander(_CELL_POINTS, _DEGREE).T


def log_plus(constant: float, log: Array) -> Array:
    """ln(constant + x), from ln x."""
    return log_add(math.log(constant), log) if constant > 0 else log


def log_rest(x: Array, near_one: Array) -> Array:
    """ln(1 − x), to be raised to a huge power. `near_one` is the same from a sum that is precise only for large x."""
    return np.where(x < 0.5, np.log1p(-np.minimum(x, 0.5)), near_one)


class Place(NamedTuple):
    """Values in a range, as logarithms that keep their precision at both ends."""

    value: Array
    above_low: Array
    below_top: Array


class Density(ABC):
    """An unnormalised density on (`low`, `top`) with one peak, as a function of the log-odds z of that range."""

    low: float
    top: float
    guess: float
    """A value near the peak. It only saves time."""

    def place(self, z: Array) -> Place:
        above, below = (fraction + math.log(self.top - self.low) for fraction in log_fractions(z))
        return Place(log_plus(self.low, above), above, below)

    def log_stretch(self, place: Place) -> Array:
        """ln d(value)/dz."""
        return place.above_low + place.below_top - math.log(self.top - self.low)

    @abstractmethod
    def log(self, z: Array, tolerance: Array) -> Estimate:
        """The logarithm of the density per unit of z."""

    def roughly(self, z: Array) -> Array:
        """The same to within a few units, where that is quicker."""
        return self.log(z, np.ones(len(z))).log


class _Panels(NamedTuple):
    """Chebyshev series for a density's logarithm."""

    middle: Array
    half: Array
    terms: Array
    error: Array


def _peak(density: Density) -> Peaks:
    fraction = min(max((density.guess - density.low) / (density.top - density.low), 1e-30), 0.5)
    start = np.array([math.log(fraction / (1 - fraction))])
    return locate(lambda _, z: density.roughly(z[0])[None], start, np.ones(1))


def _first_edges(density: Density, peak: Peaks) -> Array:
    """Panels that widen away from the peak, as far as there is mass that matters."""
    steps = peak.width * _SCAN
    for count in (8, len(steps)):
        z = peak.centre + np.outer([-1, 1], steps[:count])
        fall = peak.height - density.roughly(z.ravel()).reshape(z.shape) - np.log(_SCAN[:count])
        past = fall > np.array([[_DEPTH_BELOW], [_DEPTH_ABOVE]])
        if past.any(axis=1).all():
            break
    past[:, -1] = True
    below, above = (
        np.append(side[1 : max(0, end - 1) : 3], side[end]) for side, end in zip(z, past.argmax(axis=1), strict=True)
    )
    return np.concatenate([below[::-1], peak.centre, above])


def _fitted(density: Density, peak: Peaks) -> _Panels:
    edges = _first_edges(density, peak)
    half = np.diff(edges) / 2
    middle, fall = edges[:-1] + half, np.zeros(len(half))
    kept: list[_Panels] = []
    for remaining in reversed(range(_MOST_HALVINGS)):
        z = middle[:, None] + half[:, None] * _NODES
        values, errors = density.log(z.ravel(), np.full(z.size, _TOLERANCE))
        values = values.reshape(z.shape)
        inherited = np.broadcast_to(errors, z.size).reshape(z.shape).mean(axis=1) + ROUNDING * np.abs(values).max(
            axis=1
        )
        terms = (values - peak.height) @ _TO_TERMS
        own = np.abs(terms[:, -1]) + np.abs(terms[:, -2]) / 2
        fall = np.maximum(0, peak.height - values.max(axis=1) - np.log1p(half / peak.width))
        # Far below the peak only the mass matters. Far above it, an error in the doubt barely moves the bound.
        slack = np.where(middle < peak.centre, np.exp(np.minimum(fall / 2, 7)), 1 + fall / 4)
        done = (own <= _TOLERANCE * slack + inherited) | (fall > _DEPTH_ABOVE + 10) & (own < 1)
        done |= not remaining or len(half) + sum(len(each.half) for each in kept) > _MOST_PANELS
        kept.append(_Panels(middle[done], half[done], terms[done], (own + inherited)[done]))
        if done.all():
            break
        half = np.repeat(half[~done] / 2, 2)
        middle = np.repeat(middle[~done], 2) + half * np.resize([-1, 1], len(half))
    panels = _Panels(*map(np.concatenate, zip(*kept, strict=True)))
    return _Panels(*(column[np.argsort(panels.middle)] for column in panels))


class _Cells(NamedTuple):
    """A density cut into thin cells. `odds` are their edges, as ln(value/(top − value))."""

    odds: Array
    values: Array
    masses: Array
    errors: Array
    beyond: float
    """The mass above the last edge, at most."""


def _cells(density: Density, peak: Peaks, log_scale: float) -> _Cells:
    middle, half, terms, error = _fitted(density, peak)
    logs = terms @ _TO_CELLS + (peak.height - log_scale)
    masses = np.exp(np.clip(logs, -600, 600)) * half[:, None] / _CELLS
    edges = density.place(np.append(middle[:, None] + half[:, None] * _CELL_EDGES[:-1], middle[-1] + half[-1]))
    values = np.exp(density.place((middle[:, None] + half[:, None] * _CELL_POINTS).ravel()).value)
    # Gauss's rule on a cell over which the logarithm changes by c is out by c⁴/4320.
    change = np.abs(logs[:, 1::2] - logs[:, ::2]).repeat(2, axis=1) * math.sqrt(3)
    errors = np.minimum(error[:, None] + np.minimum(change**4 / 4000, change), 50)
    last, before = masses[-1, -2:].sum(), masses[-1, -4:-2].sum()
    beyond = 2 * last * before / max(before - last, 1e-6 * last)
    return _Cells(edges.value - edges.below_top, values, masses.ravel(), errors.ravel(), beyond)


def _sag(x: Array, y: Array) -> Array:
    """Twice the most by which a chord that ends at each point falls below the curve through the points."""
    steps = np.maximum(np.diff(x), 1e-300)
    slopes = np.clip(np.diff(y) / steps, -1e100, 1e100)
    bend = np.maximum(0, -np.diff(slopes)) / (steps[1:] + steps[:-1])
    return np.pad(np.minimum(bend * np.maximum(steps[1:], steps[:-1]) ** 2 / 2, np.abs(y[2:] - y[:-2])), 1, "edge")


class PosteriorCurve(Curve):
    """The distribution whose density is the sum of these, which share their `top`. It is integrated when first used."""

    def __init__(self, densities: Sequence[Density], *, with_error: bool = True) -> None:
        self.densities, self.top = densities, densities[0].top
        self._lean = int(with_error)

    @cached_property
    def _cells(self) -> list[_Cells]:
        peaks = [_peak(density) for density in self.densities]
        scale = max(float(peak.log_area[0]) for peak in peaks)
        found = zip(self.densities, peaks, strict=True)
        return [_cells(density, peak, scale) for density, peak in found if peak.log_area[0] > scale - _DEPTH_ABOVE - 20]

    @cached_property
    def estimate(self) -> "PosteriorCurve":
        """The same without the allowance for error. It is not a bound."""
        plain = PosteriorCurve(self.densities, with_error=False)
        plain._cells = self._cells
        return plain

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Rising log-odds of the value, and −ln D at each."""
        odds = np.unique(np.concatenate([cells.odds for cells in self._cells]))
        above, total = np.full(len(odds), math.exp(-_DEPTH_ABOVE)), np.zeros(len(odds))
        for cells in self._cells:
            high, low = (cells.masses * np.exp(side * self._lean * cells.errors) for side in (1, -1))
            each = high[::2] + high[1::2]
            logs = np.log(np.cumsum(np.append(cells.beyond, each[::-1]))[::-1])
            above += np.exp(np.interp(odds, cells.odds, logs + self._lean * _sag(cells.odds, logs)))
            # The doubt is greatest if the mass is as high as it may be above the value, and as low below it.
            mixed = np.exp(logs) + np.append(0.0, np.cumsum(low[::2] + low[1::2]))
            total += np.interp(odds, cells.odds, mixed)
        return odds, np.minimum.accumulate(np.maximum(0.0, np.log(total / above))[::-1])[::-1]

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
        unresolved = math.exp(-self._table[1][-1]) * self.top
        return min(self.top, self._expected(np.concatenate([cells.values for cells in self._cells])) + unresolved)

    @cached_property
    def sd(self) -> float | None:
        """The root mean square distance from any point is at least the standard deviation."""
        distances = (np.concatenate([cells.values for cells in self._cells]) - (self.estimate.mean or 0.0)) / self.top
        return self.top * math.sqrt(self._expected(distances**2) * (1 + 1e-4) + math.exp(-self._table[1][-1]))
