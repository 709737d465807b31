"""Many smooth curves in series, treated as one. At the best split their slopes dQ/dd are equal."""

from collections.abc import Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from casekit.bounds.curve import Array, Curve

_LOG_DOUBTS = -np.geomspace(0.3, 680, 120)
_HALF_STEP = 1e-2
_SLOPE_RANGE = 2048.0  # wider than the logarithms of all floats
_slope_tables: WeakKeyDictionary[Curve, Array] = WeakKeyDictionary()


def _log_slopes(curve: Curve) -> Array:
    """ln(−dQ/dd) at each of `_LOG_DOUBTS`, made to rise so that it can be inverted."""
    if curve not in _slope_tables:
        fall = curve.bounds(np.exp(_LOG_DOUBTS - _HALF_STEP)) - curve.bounds(np.exp(_LOG_DOUBTS + _HALF_STEP))
        _slope_tables[curve] = np.maximum.accumulate(np.log(np.maximum(fall, 1e-300)) - _LOG_DOUBTS)
    return _slope_tables[curve]


class Pool:
    """A sum of convex curves. Any shares that add up to the doubt are sound; equal slopes make them sharp."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self.curves = curves

    @cached_property
    def _tables(self) -> tuple[Array, Array, Array]:
        """Each curve's slopes; an offset for each, which lets one interpolation serve all; and the doubts to match."""
        slopes = np.array([_log_slopes(curve) for curve in self.curves])
        offsets: Array = np.arange(len(slopes), dtype=np.float64)[:, None] * _SLOPE_RANGE
        return slopes, offsets, np.tile(_LOG_DOUBTS, len(slopes))

    def _shares_at(self, slope: Array) -> Array:
        slopes, offsets, log_doubts = self._tables
        inside = np.minimum(np.maximum(slope, slopes[:, :1]), slopes[:, -1:])
        return np.exp(np.interp(inside + offsets, (slopes + offsets).ravel(), log_doubts))

    def shares(self, doubts: Array) -> Array:
        """For each total doubt (a column), the doubt that each curve (a row) takes."""
        if len(self.curves) == 1:
            return doubts[None, :]
        wanted = np.log(np.clip(doubts, 1e-290, 1.0))
        # The common slope lies between the one at which the steepest curve takes all, and an equal share.
        steepest = self._tables[0].max(axis=0)
        low, high = (np.interp(shift - wanted, -_LOG_DOUBTS, steepest) for shift in (0, np.log(len(self.curves))))
        over, under = (np.log(self._shares_at(end).sum(axis=0)) - wanted for end in (low, high))
        for _ in range(2):  # false position
            slope = low + (high - low) * np.clip(over / np.maximum(over - under, 1e-12), 0, 1)
            shares = self._shares_at(slope)
            excess = np.log(shares.sum(axis=0)) - wanted
            low, over = np.where(excess > 0, (slope, excess), (low, over))
            high, under = np.where(excess > 0, (high, under), (slope, excess))
        result: Array = shares / shares.sum(axis=0) * doubts
        return result

    def bounds(self, doubts: Array) -> Array:
        total = np.zeros(len(doubts))
        for curve, share in zip(self.curves, self.shares(doubts), strict=True):
            total += curve.bounds(share)
        return np.minimum(1.0, total)
