import mpmath
import numpy as np
import pytest

from casekit.bounds.log_beta import log_beta_below
from casekit.bounds.scaled_beta import updated_beta
from tests.support import assert_above, rounds


def mass_above(value, a, b, limit, successes, splits):
    """∫ p^(a − 1) (limit − p)^(b − 1) (1 − p)^successes dp, in log-odds, and relative to its height at a split."""

    def log(z):
        fraction = 1 / (1 + mpmath.exp(-z))
        return (a + b) * mpmath.log(fraction) - b * z + successes * mpmath.log1p(-limit * fraction)

    start = mpmath.log(value) - mpmath.log(limit - value) if value else -mpmath.inf
    top = max(map(log, splits))
    points = [start, *(z for z in splits if z > start), mpmath.inf]
    return mpmath.quad(lambda z: mpmath.exp(log(z) - top), points), top


@pytest.mark.parametrize("seed", range(rounds(8)))
def test_the_posterior_agrees_with_mpmath(seed):
    random = np.random.default_rng(seed)
    a, b = (float(random.choice([0.1, 0.5, 1, 3, 200])) for _ in range(2))
    limit, demands = 10 ** random.uniform(-6, -0.05), int(10 ** random.uniform(1, 10))
    failures = min(demands - 1, int(random.binomial(demands, limit * random.choice([0, 0.3]))))
    doubt = random.choice([0.5, 0.01, 1e-6, 1e-15])
    curve = updated_beta((a, b), limit, demands, failures)
    inside = np.minimum(curve.bounds(np.array([0.9999, 0.9, 0.5, 0.01, 1e-6, 1e-15, 1e-25])), limit * (1 - 1e-9))
    splits = sorted({float(np.log(value / (limit - value))) for value in inside})

    def mass(value, power=0):
        area, log_scale = mass_above(value, a + failures + power, b, limit, demands - failures, splits)
        return area * mpmath.exp(log_scale)

    with mpmath.workdps(25):
        bound, total = curve.bound(doubt), mass(0)
        assert bound == limit or mass(bound) / total <= doubt
        assert mass(bound / 1.001) / total >= doubt
        assert_above(curve.mean, float(limit * mass(0, 1) / total), 1e-3)


@pytest.mark.parametrize("shape", [(1, 1), (0.01, 1), (0.5, 0.01)])
def test_a_limit_next_to_one_gives_the_conjugate_posterior(shape):
    scaled, conjugate = (updated_beta(shape, limit, 5000, 0) for limit in (1 - 1e-13, 1.0))
    for doubt in (0.5, 0.01, 1e-12):
        bound, truth = scaled.bound(doubt), conjugate.bound(doubt)
        assert truth * (1 - 1e-9) <= bound <= max(truth * (1 + 1e-3), 1e-30)  # far below any pfd, safe is enough
    assert_above(scaled.doubt(2e-3), conjugate.doubt(2e-3), 1e-3, noise=1e-9)


def _log_below(a, b, x):
    """DLMF 8.17.8, from whichever end it converges at."""
    if x > (a + 1) / (a + b + 2):
        return mpmath.log1p(-mpmath.exp(_log_below(b, a, 1 - x)))
    term, total, index = 1, 1, 0
    while term > total * 1e-25:
        term *= x * (a + b + index) / (a + 1 + index)
        total, index = total + term, index + 1
    return a * mpmath.log(x) + b * mpmath.log1p(-x) + mpmath.log(total / a / mpmath.beta(a, b))


@pytest.mark.parametrize("a", [1e-6, 0.5, 2, 300, 1e5])
@pytest.mark.parametrize("b", [1e-6, 0.5, 1, 300, 1e5])
def test_the_log_distribution_function_holds_where_scipy_underflows(a, b):
    for odds in (-3000, -700, -100, -20, -3, 0.3, 3, 20, 100, 800):
        with mpmath.workdps(40 + max(0, odds // 2)):
            x = 1 / (1 + mpmath.exp(-odds))
            truth = float(_log_below(mpmath.mpf(a), mpmath.mpf(b), x))
            logs = np.array([float(mpmath.log(x))]), np.array([float(mpmath.log1p(-x))])
        assert log_beta_below(a, b, *logs)[0] == pytest.approx(truth, rel=1e-6 if b < 1e-3 else 1e-10, abs=1e-9)
