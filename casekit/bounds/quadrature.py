"""Many integrals at once, each of a function with one peak on the real line, held as logarithms.

The peak may be a sliver anywhere, so it is located first. The trapezoid rule then converges geometrically on most
integrands; the rest go to adaptive Gauss rules. Each result comes with an estimate of its error.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from casekit.bounds.curve import Array

Rows = NDArray[np.intp]
ROUNDING = 2e-15  # of a sum of logarithms, relative to its size


class Estimate(NamedTuple):
    """Logarithms, and how far each may be out."""

    log: Array
    error: Array | float = 0.0


class Peaks(NamedTuple):
    centre: Array
    width: Array
    height: Array

    @property
    def log_area(self) -> Array:
        """Laplace's approximation."""
        area: Array = self.height + np.log(self.width * np.sqrt(2 * np.pi))
        return area


Integrand = Callable[[Rows, Array], Estimate]
"""For some of the integrals, and a row of points for each: the integrand there."""

_PROBES = 2 * np.sinh(np.linspace(-2.4, 2.4, 11))
_MOST_PROBINGS = 40

_STEP = 0.34
_STEPS = _STEP * np.arange(-18, 19)
_NODES, _LOG_WEIGHTS = 2 * np.sinh(_STEPS / 2), np.log(_STEP * np.cosh(_STEPS / 2))
_ALTERNATING = (-1.0) ** np.arange(len(_STEPS))

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(12)
# The last two Legendre coefficients of the polynomial through the nodes. The rule is exact to twice that degree.
_LAST_TERMS = np.polynomial.legendre.legvander(_GAUSS_NODES, 11)[:, -2:] * _GAUSS_WEIGHTS[:, None]
_FIRST_EDGES = np.array([-19.0, -9, -4.5, -2, 0, 2, 4.5, 9, 19])
_MOST_HALVINGS = 12


def locate(log_function: Callable[[Rows, Array], Array], centre: Array, width: Array) -> Peaks:
    """From any first guess, probe around the highest point seen until the probes resolve the peak."""
    centre, width, height = centre.copy(), width.copy(), np.empty(len(centre))
    rows = np.arange(len(centre))
    for _ in range(_MOST_PROBINGS):
        points = centre[rows, None] + width[rows, None] * _PROBES
        values = log_function(rows, points)
        best, each = values.argmax(axis=1), np.arange(len(rows))
        middle = np.clip(best, 1, len(_PROBES) - 2)
        (z0, z1, z2), (g0, g1, g2) = ([of[each, middle + side] for side in (-1, 0, 1)] for of in (points, values))
        rise, fall = (g1 - g0) / (z1 - z0), (g1 - g2) / (z2 - z1)
        bend = np.maximum(2 * (rise + fall) / (z2 - z0), 1e-14)
        inside = best == middle
        drop = g1 - np.minimum(g0, g2)
        found = inside & (drop < 3 + 10 * ROUNDING * np.abs(g1))
        vertex = np.clip((z0 + z1) / 2 + rise / bend, z0, z2)
        spread = np.clip(bend**-0.5, (z2 - z0) / 16, np.maximum(z2 - z0, 1.5))
        height[rows] = values[each, best]
        centre[rows] = np.where(inside, vertex, points[each, best])
        width[rows] = np.where(inside, spread, 3 * width[rows])
        rows = rows[~found & (width[rows] > 1e-11)]
        if not len(rows):
            break
    return Peaks(centre, width, height)


def integrate(integrand: Integrand, peaks: Peaks, tolerance: Array) -> Estimate:
    """Each integral, to its relative tolerance where that can be reached."""
    values, errors = integrand(np.arange(len(tolerance)), peaks.centre[:, None] + peaks.width[:, None] * _NODES)
    values = values + _LOG_WEIGHTS
    top = values.max(axis=1)
    terms = np.exp(values - top[:, None])
    total = terms.sum(axis=1)
    # The alternating sum is the error of the rule with half the nodes, which is near the square root of this one's.
    own = np.abs(terms @ _ALTERNATING) / 10 + _beyond(terms[:, 0], terms[:, 1]) + _beyond(terms[:, -1], terms[:, -2])
    inherited = (terms * errors).sum(axis=1) if np.ndim(errors) else 0.0
    log, error = top + np.log(total * peaks.width), (own + inherited) / total
    tolerance = tolerance + ROUNDING * np.abs(top)
    hard = np.flatnonzero(own > tolerance * total)
    if len(hard):
        log[hard], error[hard] = _by_halving(integrand, hard, peaks, log[hard], tolerance[hard])
    return Estimate(log, error)


def _beyond(last: Array, before: Array) -> Array:
    """The sum of the terms past the last, if they go on falling at least as fast."""
    rest: Array = last * last / np.maximum(before - last, 1e-6 * last + 1e-300)
    return rest


def _by_halving(integrand: Integrand, rows: Rows, peaks: Peaks, scale: Array, tolerance: Array) -> tuple[Array, Array]:
    """Gauss rules in t, for the point centre + width·sinh t, on panels that are halved until they are smooth."""
    count = len(rows)
    owner = np.repeat(np.arange(count), len(_FIRST_EDGES) - 1)
    half = np.tile(np.diff(_FIRST_EDGES) / 2, count)
    middle = np.tile(_FIRST_EDGES[:-1], count) + half
    total, error = np.zeros(count), np.zeros(count)
    for remaining in reversed(range(_MOST_HALVINGS)):
        t, at = middle[:, None] + half[:, None] * _GAUSS_NODES, rows[owner]
        values, errors = integrand(at, peaks.centre[at, None] + peaks.width[at, None] * np.sinh(t))
        terms = np.exp(np.minimum(values - scale[owner, None], 600)) * np.cosh(t) * (peaks.width[at] * half)[:, None]
        areas, own = terms @ _GAUSS_WEIGHTS, np.abs(terms @ _LAST_TERMS).sum(axis=1)
        inherited = (terms * errors) @ _GAUSS_WEIGHTS
        allowed = tolerance * (total + np.bincount(owner, areas, count)) / 3
        done = (own <= allowed[owner] + inherited) | (not remaining or len(owner) > 40 * count)
        total += np.bincount(owner, areas * done, count)
        error += np.bincount(owner, (own + inherited) * done, count)
        if done.all():
            break
        owner, half = np.repeat(owner[~done], 2), np.repeat(half[~done] / 2, 2)
        middle = np.repeat(middle[~done], 2) + half * np.resize([-1, 1], len(half))
    total = np.maximum(total, 1e-300)
    return scale + np.log(total), error / total


def log_add(first: Array | float, second: Array | float) -> Array:
    """numpy's `logaddexp`, several times faster. One of the two must be finite."""
    total: Array = np.maximum(first, second) + np.log1p(np.exp(-np.minimum(np.abs(first - second), 700)))
    return total


def log_fractions(z: Array) -> tuple[Array, Array]:
    """ln p and ln(1 − p), where z = ln(p/(1 − p)). This variable turns a singular end into a smooth tail."""
    shared = np.log1p(np.exp(-np.minimum(np.abs(z), 700)))
    return np.minimum(z, 0) - shared, np.minimum(-z, 0) - shared
