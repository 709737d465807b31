"""The innermost integral of white-box inference: over the pfd of the less reliable channel."""

import numpy as np

from casekit.bounds.curve import Array
from casekit.bounds.quadrature import Budget, Estimate, Peaks, Rows, integrate, log_add, log_fractions

_MOST_STEPS = 60
_MOST_LOG = 300.0  # past this, a ratio is too near the ends of a float's range to be added directly


class WorseChannel:
    """∫ (d₁ + x)^k₁ (d₂ + x)^k₂ (e₁ − x)^j₁ (e₂ − x)^j₂ dx from 0 to min(e₁, e₂), for rows of d and e.

    Each factor is a power and the logarithm of its d or e. x is the amount by which this channel's pfd exceeds the
    other's. With the change to log-odds the integrand is log-concave in x, so it has one peak.
    """

    def __init__(self, rising: list[tuple[float, Array]], falling: list[tuple[float, Array]], budget: Budget) -> None:
        self._budget = budget
        (j1, e1), (j2, e2) = falling
        width = np.minimum(e1, e2)
        self._rising = [(k, d - width) for k, d in rising if k]
        self._near, self._far = np.where(e1 <= e2, j1, j2) + 1, np.where(e1 <= e2, j2, j1)
        self._reach = np.minimum(np.exp(-np.abs(e1 - e2)), 1 - 1e-15)
        self._constant = j1 * e1 + j2 * e2 + width
        self._constant += sum(k * (np.maximum(ratio - _MOST_LOG, 0) + width) for k, ratio in self._rising)
        self._offsets = [(k, np.exp(np.clip(ratio, -_MOST_LOG, _MOST_LOG))) for k, ratio in self._rising]
        self._direct = all(ratio.min() > -_MOST_LOG for _, ratio in self._rising)

    def _log(self, rows: Rows, z: Array) -> Estimate:
        self._budget.spend(z.size + 4 * len(z))
        if self._direct and np.abs(z[:, [0, -1]]).max() < 2 * _MOST_LOG:  # the same as below, at half the cost
            fraction = np.exp(z)
            log = z - (self._near[rows, None] + 1) * np.log1p(fraction)
            fraction /= 1 + fraction
            for k, offset in self._offsets:
                log += k * np.log(offset[rows, None] + fraction)
        else:
            left, right = log_fractions(z)
            fraction, log = np.exp(np.maximum(left, -2 * _MOST_LOG)), left + self._near[rows, None] * right
            for k, ratio in self._rising:
                log += k * log_add(np.minimum(ratio[rows, None], _MOST_LOG), left)
        log += self._far[rows, None] * np.log1p(-self._reach[rows, None] * fraction)
        return Estimate(log + self._constant[rows, None])

    def peaks(self) -> Peaks:
        """The slope is zero where z = ln(up/down), in the terms below. Newton's method, kept within a bracket."""
        near, far, reach = self._near, self._far, self._reach
        least, most = (1 + sum(pick(k, 0) for k, _ in self._rising) for pick in (min, max))
        low = np.log(least / (near + np.maximum(far, 0) * reach)) - 1e-9
        high = np.log(most / (near + np.minimum(far, 0) * reach)) + 1e-9
        z = np.clip(self._first_guess(most), low, high)
        centre, bends, rows = np.empty(len(z)), np.empty(len(z)), np.arange(len(z))
        for _ in range(_MOST_STEPS):
            odds = np.exp(z)
            rest = 1 / (1 + odds)
            fraction = odds * rest
            up, up_slope = np.ones(len(z)), np.zeros(len(z))
            for k, offset in self._offsets:
                part = fraction / (offset[rows] + fraction)
                up += k * part
                up_slope += k * part * (1 - part)
            part = reach * rest / (1 - reach + reach * rest)
            down = near + far * part
            excess = np.log(up / down) - z
            steepness = np.maximum(1 - rest * up_slope / up - fraction * far * part * (1 - part) / down, 1e-15)
            step, bend = excess / steepness, rest * up * steepness
            low, high = np.where(excess > 0, z, low), np.where(excess > 0, high, z)
            centre[rows], bends[rows] = z, bend
            going = np.flatnonzero((step * step * np.maximum(bend, 1) > 0.03) & (high - low > 1e-8))
            if not len(going):
                break
            rows = rows[going]
            z, low, high, near, far, reach = (of[going] for of in (z + step, low, high, near, far, reach))
            z = np.where((z > low) & (z < high), z, (low + high) / 2)
        height = self._log(np.arange(len(centre)), centre[:, None]).log[:, 0]
        return Peaks(centre, np.minimum(1 / np.sqrt(bends), 3), height)

    def _first_guess(self, most: float) -> Array:
        """The peak if the rising factors were one, and so were the falling ones: a root of a quadratic."""
        rate = self._near + self._far * self._reach
        offset = sum(max(k, 0) * np.minimum(offset, 1e20) for k, offset in self._offsets) / max(most - 1, 1e-9)
        linear, square = (rate - 1) * offset - most, rate * (1 + offset)
        root = np.sqrt(linear * linear + 4 * square * offset)
        odds: Array = np.where(linear > 0, 2 * offset / (root + np.abs(linear)), (root - linear) / (2 * square))
        return np.log(odds)

    def integral(self, peaks: Peaks, tolerance: Array) -> Estimate:
        return integrate(self._log, peaks, tolerance)
