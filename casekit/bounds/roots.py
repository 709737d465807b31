"""Finding where a condition stops holding. The answer is always a point at which it was seen to hold."""

import math
from collections.abc import Callable

Sample = tuple[float, float]  # a value, and the excess there


def bracket(
    excess: Callable[[float], float], good: Sample, bad: Sample, *, tolerance: float = 1e-13, whole: bool = False
) -> tuple[float, float]:
    """Narrow a change of sign to a relative `tolerance`, or to neighbouring `whole` numbers.

    Returns the end where `excess` ≤ 0, then the other. This is Chandrupatla's method in the logarithm
    of the value: it interpolates where the samples look smooth, and halves elsewhere.
    """
    shift = 1.0 if whole else 1e-300
    newest, other = good, bad
    fraction = 0.5
    for step in range(300):
        low, high = sorted((newest[0], other[0]))
        gap = 1 if whole else tolerance * high / 2
        if high - low <= (1 if whole else max(2 * gap, shift)):
            break
        span = _log_ratio(other[0] + shift, newest[0] + shift)
        value = math.exp(math.log(newest[0] + shift) + fraction * span) - shift
        if abs(span) < 1:
            value = newest[0] + (newest[0] + shift) * math.expm1(fraction * span)
        value = min(max(round(value) if whole else value, low + gap), high - gap)
        sample = (value, excess(value))
        if (sample[1] <= 0) == (newest[1] <= 0):
            dropped = newest
        else:
            dropped, other = other, newest
        newest = sample
        fraction = _interpolated(newest, other, dropped, shift) if step < 30 else 0.5
    return (newest[0], other[0]) if newest[1] <= 0 else (other[0], newest[0])


def _log_ratio(top: float, bottom: float) -> float:
    return math.log1p((top - bottom) / bottom) if 0.5 < top / bottom < 2 else math.log(top) - math.log(bottom)


def _interpolated(newest: Sample, other: Sample, dropped: Sample, shift: float) -> float:
    """How far from `newest` towards `other` inverse quadratic interpolation puts the root, if it is trustworthy."""
    a, b, c = newest[1], other[1], dropped[1]
    to_other = _log_ratio(other[0] + shift, newest[0] + shift)
    to_dropped = _log_ratio(dropped[0] + shift, newest[0] + shift)
    if not math.isfinite(a + b + c) or c in (a, b) or to_other in (0, to_dropped):
        return 0.5
    place, level = to_other / (to_other - to_dropped), (a - b) / (c - b)
    if not (level * level < place and (1 - level) * (1 - level) < 1 - place):
        return 0.5
    return a / (b - a) * c / (b - c) + to_dropped / to_other * a / (c - a) * b / (c - b)
