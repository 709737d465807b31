"""The innermost integral of white-box inference: over the pfd of the less reliable channel."""

import numpy as np

from casekit.bounds.curve import Array
from casekit.bounds.quadrature import Estimate, Peaks, Rows, integrate, log_add, log_fractions

_MOST_STEPS = 60
_LEAST_LOG = -500.0  # below this a ratio is too near underflow to be added directly


class WorseChannel:
    """∫ (d₁ + x)^k₁ (d₂ + x)^k₂ (e₁ − x)^j₁ (e₂ − x)^j₂ dx from 0 to min(e₁, e₂), for rows of d and e.

    Each factor is a power and the logarithm of its d or e. x is the amount by which this channel's pfd exceeds the
    other's. With the change to log-odds the integrand is log-concave in x, so it has one peak.
    """

    def __init__(self, rising: list[tuple[float, Array]], falling: list[tuple[float, Array]]) -> None:
        (j1, e1), (j2, e2) = falling
        width = np.minimum(e1, e2)
        self._rising = [(k, d - width) for k, d in rising if k]
        self._near, self._far = np.where(e1 <= e2, j1, j2) + 1, np.where(e1 <= e2, j2, j1)
        self._reach = np.minimum(np.exp(-np.abs(e1 - e2)), 1 - 1e-15)
        self._constant = j1 * e1 + j2 * e2 + width
        self._ratios = []
        for k, ratio in self._rising:
            self._constant += k * (np.maximum(ratio, 0) + width)
            self._ratios.append((np.exp(np.clip(ratio, _LEAST_LOG, 0)), np.exp(np.clip(-ratio, _LEAST_LOG, 0))))
        self._direct = all(ratio.min() > _LEAST_LOG for _, ratio in self._rising)

    def _log(self, rows: Rows, z: Array) -> Estimate:
        left, right = log_fractions(z)
        fraction = np.exp(np.maximum(left, -600))
        log = left + self._near[rows, None] * right + self._constant[rows, None]
        log += self._far[rows, None] * np.log1p(-self._reach[rows, None] * fraction)
        for (k, ratio), (start, slope) in zip(self._rising, self._ratios, strict=True):
            if self._direct:
                log += k * np.log(start[rows, None] + slope[rows, None] * fraction)
            else:
                log += k * (log_add(ratio[rows, None], left) - np.maximum(ratio[rows, None], 0))
        return Estimate(log)

    def peaks(self) -> Peaks:
        """The slope is zero where z = ln(up/down), in the terms below. Newton's method, kept within a bracket."""
        near, far, reach = self._near, self._far, self._reach
        least, most = (1 + sum(pick(k, 0) for k, _ in self._rising) for pick in (min, max))
        low = np.log(least / (near + np.maximum(far, 0) * reach)) - 1e-9
        high = np.log(most / (near + np.minimum(far, 0) * reach)) + 1e-9
        z = np.log(most / (near + far * reach))
        for _ in range(_MOST_STEPS):
            odds = np.exp(z)
            rest = 1 / (1 + odds)
            fraction = odds * rest
            up, up_slope = np.ones(len(z)), np.zeros(len(z))
            for (k, _), (start, slope) in zip(self._rising, self._ratios, strict=True):
                part = slope * fraction
                part /= start + part
                up += k * part
                up_slope += k * part * (1 - part)
            part = reach * rest / (1 - reach + reach * rest)
            down = near + far * part
            excess = np.log(up / down) - z
            steepness = np.maximum(1 - rest * up_slope / up - fraction * far * part * (1 - part) / down, 1e-15)
            step, bend = excess / steepness, rest * up * steepness
            settled = (step * step * np.maximum(bend, 1) < 0.02) | (high - low < 1e-8)
            if settled.all():
                break
            low, high = np.where(excess > 0, z, low), np.where(excess > 0, high, z)
            z = np.where(settled, z, np.where((z + step > low) & (z + step < high), z + step, (low + high) / 2))
        return Peaks(z, np.minimum(bend**-0.5, 3), self._log(np.arange(len(z)), z[:, None]).log[:, 0])

    def integral(self, peaks: Peaks, tolerance: Array) -> Estimate:
        return integrate(self._log, peaks, tolerance)
