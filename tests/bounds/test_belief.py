import random

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import linprog

from casekit.bounds.belief import VACUOUS, BeliefCurve
from tests.bounds.oracles import log_uniform
from tests.support import assert_above, rounds


def most(gain, points, percentiles, mean):
    """The greatest expected gain over distributions on these points that fit the beliefs: a linear program."""
    rows = [points > below for below, _ in percentiles] + [points / mean]
    limits = [doubt for _, doubt in percentiles] + [1]
    return -linprog(-gain, A_ub=rows, b_ub=limits, A_eq=[np.ones(len(points))], b_eq=[1]).fun


def test_the_curve_is_the_worst_distribution_that_fits():
    draw = random.Random(4)
    for _ in range(rounds(40)):
        belows, doubts = (sorted(log_uniform(draw, 1e-3, 0.5) for _ in range(2)) for _ in range(2))
        percentiles = list(zip(belows, doubts[::-1], strict=True))
        at_most, mean, bound = draw.uniform(0.5, 1), log_uniform(draw, 1e-3, 0.4), log_uniform(draw, 1e-3, 0.5)
        curve = BeliefCurve(percentiles, at_most, mean)
        points = np.array([0, *belows, bound * (1 + 1e-9), at_most])
        assert_above(curve.doubt(bound), most(1.0 * (points > bound), points, percentiles, mean), 1e-6, noise=1e-9)
        assert_above(curve.mean, most(points, points, percentiles, mean), 1e-3, noise=1e-9)


def test_cantelli_is_attained_by_two_points():
    mean, sd, bound = 1e-3, 5e-4, 4e-3
    doubt = BeliefCurve(mean=mean, sd=sd).doubt(bound)
    low = (mean - doubt * bound) / (1 - doubt)
    assert doubt * (bound - mean) ** 2 + (1 - doubt) * (low - mean) ** 2 == pytest.approx(sd**2)


@pytest.mark.parametrize(
    "curve",
    [
        BeliefCurve([(1e-4, 0.1), (1e-2, 0.01)], 0.5),
        BeliefCurve([(1e-4, 0.1)], mean=1e-4),
        BeliefCurve(mean=1e-3, sd=2e-3),
        BeliefCurve(mean=1e-3, sd=0),
    ],
)
def test_the_bound_is_the_least_with_that_doubt(curve):
    for doubt in (0, 1e-4, 0.01, 0.05, 0.1, 0.6):
        bound = curve.bound(doubt)
        assert curve.doubt(bound) <= doubt * (1 + 1e-12) < curve.doubt(bound * (1 - 1e-9))


def test_a_percentile_and_a_spread_together_give_a_lower_mean_than_either():
    area = quad(lambda t: min(0.02, 1e-4 / (1e-4 + max(0, t - 0.01) ** 2)), 0, 1, points=[0.08])[0]
    assert_above(BeliefCurve([(0, 0.02)], mean=0.01, sd=0.01).mean, area, 1e-3)


def test_a_mean_of_zero_is_certain_perfection():
    curve = BeliefCurve(mean=0)
    assert (curve.doubt(0), curve.bound(0), curve.mean) == (0, 0, 0)


def test_no_belief_bounds_nothing():
    assert (VACUOUS.doubt(0.999), VACUOUS.bound(0.999), VACUOUS.mean) == (1, 1, 1)
