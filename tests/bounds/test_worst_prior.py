import random

import mpmath
import numpy as np
import pytest
from scipy.integrate import quad

from casekit.bounds.curve import integral
from casekit.bounds.worst_prior import WorstPriorCurve, cells_of
from tests.bounds.oracles import log_uniform, worst_posteriors
from tests.support import assert_above, rounds


def priors(seed, count):
    draw = random.Random(seed)
    for _ in range(rounds(count)):
        size = draw.choice([1, 1, 2])
        belows = sorted(log_uniform(draw, 1e-5, 1e-2) for _ in range(size))
        doubts = sorted((draw.uniform(0.01, 0.6) for _ in range(size)), reverse=True)
        at_least, perfect = draw.choice([0, belows[0] / 10]), draw.choice([0, 0.3])
        cells = cells_of(zip(belows, doubts, strict=True), at_least, draw.choice([1, 0.03]), perfect)
        yield WorstPriorCurve(cells, draw.choice([0, 100, 3000, 40_000]), 0), draw
        yield WorstPriorCurve(cells, draw.choice([300, 3000, 40_000]), draw.choice([1, 3])), draw


def test_cells_hold_the_steps_in_doubt():
    cells = cells_of([(1e-2, 0.125), (1e-4, 0.5)], at_least=1e-6, at_most=0.1, perfect=0.25)
    assert cells == [(0, 0, 0.25), (1e-6, 1e-4, 0.25), (1e-6, 1e-2, 0.375), (1e-6, 0.1, 0.125)]


def test_no_fitting_prior_beats_the_bounds_and_one_comes_close():
    for curve, draw in priors(5, 15):
        bound = log_uniform(draw, 1e-5, 2e-2)
        points = 45 if len(curve.cells) < 3 else 12
        doubt, mean = worst_posteriors(curve.cells, curve.demands, curve.failures, bound, points)
        assert_above(curve.doubt(bound), doubt, 1e-6, noise=1e-11)
        assert curve.mean >= mean * (1 - 1e-11)


@pytest.mark.parametrize(("demands", "failures", "bound"), [(3000, 2, 1.1e-3), (300, 2, 2e-3), (20, 3, 0.05)])
def test_with_failures_and_a_lower_limit_the_bounds_are_sharp(demands, failures, bound):
    curve = WorstPriorCurve(cells_of([(bound * 0.9, 0.05)], at_least=bound / 2), demands, failures)
    doubt, mean = worst_posteriors(curve.cells, demands, failures, bound, 300)
    assert 1e-3 < doubt < 0.9
    assert_above(curve.doubt(bound), doubt, 1e-6, noise=1e-11)
    assert_above(curve.mean, mean, 1e-4, noise=1e-11)


def test_the_curve_is_stepped_only_before_tests():
    cells = cells_of([(1e-4, 0.1)], at_most=0.01)
    assert integral(WorstPriorCurve(cells, 0, 0)) == pytest.approx(1.09e-3, rel=1e-9)
    tested = WorstPriorCurve(cells, 5000, 0)
    assert_above(integral(tested), 1e-4 + quad(tested.doubt, 1e-4, 0.01)[0], 1e-3)


def test_the_reported_worst_prior_attains_the_mean():
    for curve, _ in priors(6, 40):
        points = [mpmath.mpf(point) for point in curve.worst_points(curve.mean)]
        weights = [
            cell.mass * point**curve.failures * (1 - point) ** (curve.demands - curve.failures)
            for cell, point in zip(curve.cells, points, strict=True)
        ]
        assert all(cell.low <= point <= cell.high for cell, point in zip(curve.cells, points, strict=True))
        if curve.mean < curve.limit:
            assert_above(curve.mean, float(mpmath.fdot(points, weights) / sum(weights)), 1e-6)


def test_the_bound_is_the_least_with_that_doubt():
    for curve, draw in priors(7, 40):
        doubt = log_uniform(draw, 1e-8, 0.9)
        bound = curve.bound(doubt)
        assert curve.doubt(bound) <= doubt * (1 + 1e-12)
        assert bound == 0 or curve.doubt(bound * (1 - 1e-8)) > doubt
        assert curve.bounds(np.array([doubt]))[0] == pytest.approx(bound, rel=1e-9)


def test_a_failure_with_no_lower_limit_collapses_the_bound():
    curve = WorstPriorCurve(cells_of([(1e-6, 0.01)], at_most=1e-3), 10**6, 1)
    assert (curve.mean, curve.bound(0.5), curve.doubt(9e-4)) == (1e-3, 1e-3, 1)


@pytest.mark.parametrize("demands", [10**9, 10**12, 10**15])
def test_huge_counts_reach_the_good_cell_and_no_further(demands):
    curve = WorstPriorCurve(cells_of([(1e-7, 0.1)], at_most=1e-3), demands, 0)
    assert 1e-7 <= curve.mean <= 1e-7 + 1 / demands
    assert 1e-7 <= curve.bound(0.01) <= 1e-7 + 3 / demands
