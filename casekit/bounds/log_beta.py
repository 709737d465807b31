"""The logarithm of the Beta distribution function, where the function itself would underflow."""

import math

import numpy as np

from casekit.bounds.curve import Array

_SMALLEST_TRUSTED = 1e-200
_LEAST_LOG = -600.0
_MOST_TERMS = 200


def log_beta_below(a: float, b: float, log_x: Array, log_rest: Array) -> Array:
    """ln I(x; a, b), from ln x and ln(1 − x)."""
    if b == 1:
        return a * log_x
    from scipy.special import betainc, betaincc, betaln

    upper = log_rest < math.log(1e-3)  # x itself has lost the digits of 1 − x
    plain = betainc(a, b, np.exp(np.minimum(log_x, 0)))
    plain[upper] = betaincc(b, a, np.exp(log_rest[upper]))
    lost = log_rest < _LEAST_LOG  # 1 − x underflows, yet with a small b there is still mass above x
    plain[lost] = -np.expm1(b * log_rest[lost] - math.log(b) - betaln(a, b))
    log: Array = np.log(np.maximum(plain, _SMALLEST_TRUSTED))
    deep = (log_x < _LEAST_LOG) | ~(plain > _SMALLEST_TRUSTED)
    if deep.any():
        log[deep] = a * log_x[deep] + b * log_rest[deep] - math.log(a) - betaln(a, b)
        log[deep] += np.log(_continued_fraction(a, b, np.exp(log_x[deep])))
    return log


def _continued_fraction(a: float, b: float, x: Array) -> Array:
    """DLMF 8.17.22, by Lentz's method. So far below the mean it needs few terms."""
    value, upper, lower = np.ones(len(x)), np.ones(len(x)), np.zeros(len(x))
    for index in range(1, _MOST_TERMS):
        m = index // 2
        term = x * (-(a + m) * (a + b + m) if index % 2 else m * (b - m)) / ((a + index - 1) * (a + index))
        upper, lower = 1 + term / upper, 1 / (1 + term * lower)
        value *= upper * lower
        if index % 2 and np.abs(upper * lower - 1).max() < 1e-13:
            break
    return 1 / value
