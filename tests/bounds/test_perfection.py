import random

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.optimize import linprog

from casekit.bounds import beta
from casekit.bounds.belief import BeliefCurve
from casekit.bounds.beta import BetaCurve
from casekit.bounds.perfection import PerfectionCurve
from tests.bounds.oracles import log_uniform
from tests.support import assert_above, rounds


def belief(draw, with_moments):
    below, at_most = log_uniform(draw, 0.02, 0.3), draw.choice([1, 0.5])
    mean = log_uniform(draw, 0.02, 0.3) if with_moments else None
    sd = draw.choice([None, mean * draw.uniform(0.3, 3)]) if with_moments else None
    return BeliefCurve([(below, log_uniform(draw, 0.01, 0.5))], at_most, mean, sd)


def worst_mean_product(*curves):
    """A linear program over every joint distribution on a grid that fits both beliefs."""
    axes = [np.union1d(np.linspace(0, curve.limit, 25), [curve.percentiles[0][0]]) for curve in curves]
    values = [grid.ravel() for grid in np.meshgrid(*axes)]
    rows, limits = [], []
    for curve, value in zip(curves, values, strict=True):
        ((below, doubt),) = curve.percentiles
        rows.append(value > below)
        limits.append(doubt)
        if curve.stated_mean:
            rows.append(value)
            limits.append(curve.stated_mean)
        if curve.sd:
            rows.append((value - curve.stated_mean) ** 2)
            limits.append(curve.sd**2)
    found = linprog(-values[0] * values[1], A_ub=rows, b_ub=limits, A_eq=[np.ones(len(values[0]))], b_eq=[1])
    return -found.fun if found.success else 0.0


@pytest.mark.parametrize("with_moments", [False, True])
def test_no_joint_belief_beats_any_mean_bound(with_moments):
    draw = random.Random(10)
    for _ in range(rounds(20)):
        parts = belief(draw, with_moments), belief(draw, with_moments)
        curve, worst = PerfectionCurve(*parts, same_premises=True), worst_mean_product(*parts)
        assert all(bound >= worst * (1 - 1e-7) for bound in curve.mean_bounds.values())
        assert curve.mean == min(curve.mean_bounds.values())
        assert curve.bounding_distribution() >= curve.mean_bounds["coupling"] * (1 - 1e-12)
        if not with_moments:
            assert curve.mean == pytest.approx(worst, rel=1e-7)


def test_each_closed_form():
    a, b = BeliefCurve(at_most=0.01, mean=3e-5, sd=4e-5), BeliefCurve(at_most=0.5, mean=5e-3, sd=12e-3)
    bounds = PerfectionCurve(a, b, True, 1e-6).mean_bounds
    expected = {
        "moments": 5e-5 * 13e-3,
        "mean_plus_sd": 7e-5 * 17e-3,
        "covariance": 1.5e-7 + 4.8e-7,
        "limits": 1.5e-5,
        "dependence_doubt": 1.15e-6,
    }
    assert {key: bounds[key] for key in expected} == pytest.approx(expected)
    assert "covariance" not in PerfectionCurve(a, b, False).mean_bounds


def test_the_limits_bound_takes_the_channels_in_either_order():
    parts = BeliefCurve(at_most=0.01, mean=3e-5), BeliefCurve(at_most=0.5, mean=1e-4)
    for ordered in (parts, parts[::-1]):
        assert PerfectionCurve(*ordered, True).mean_bounds["limits"] == pytest.approx(1e-6)


def test_the_bounding_distribution_of_steps_beside_a_beta():
    def least(doubt):
        return min(
            step * stats.beta.isf(doubt - used, 2, 50) for step, used in ((0.5, 0), (0.01, 0.1)) if used <= doubt
        )

    curve = PerfectionCurve(BetaCurve(2, 50), BeliefCurve([(0.01, 0.1)], 0.5), True)
    assert curve.bounding_distribution() == pytest.approx(integrate.quad(least, 0, 1, points=[0.1])[0], rel=5e-3)


def test_theorem_4_is_shown_only_where_its_conditions_hold():
    def figure(*percentiles, mean=1e-3):
        pnp = BeliefCurve([(1e-2, 0.04)], mean=1e-2)
        found = PerfectionCurve(BeliefCurve(percentiles, mean=mean), pnp, True).false_bound()
        return found and found.value

    assert figure((1e-3, 0.25), (1e-2, 0.01)) == pytest.approx(1e-4)
    assert figure((1e-4, 0.25)) is figure((1e-2, 0)) is figure((1e-3, 0.25), mean=None) is None


@pytest.mark.parametrize(
    ("belief", "chance"),
    [
        (BeliefCurve(at_most=0.5, mean=0.01), 0.02),
        (BeliefCurve([(0.001, 0.005)], 0.5, 0.01), 0.005),
        (BeliefCurve(at_most=0.5, mean=0.01, sd=0.02), 0.0016),
        (BeliefCurve([(0, 0.003), (0.9, 0)], 0.5, 0.01), 0.003),
    ],
)
def test_the_counter_example_keeps_to_whichever_belief_binds(belief, chance):
    found = PerfectionCurve(belief, BeliefCurve(mean=0.9), True).counter_example()
    assert found == pytest.approx((0.5, 1, chance))


def test_the_coupling_of_two_betas():
    truth = integrate.quad(lambda v: stats.beta.isf(v, 1.5, 3150) * stats.beta.isf(v, 1.5, 315), 0, 1)[0]
    assert_above(PerfectionCurve(BetaCurve(1.5, 3150), BetaCurve(1.5, 315), True).mean_bounds["coupling"], truth, 1e-3)


def test_tests_alone_give_no_mean():
    curve = PerfectionCurve(beta.tested(100, 0), BeliefCurve(mean=0.01), True, 0.0)
    assert (curve.mean, curve.mean_bounds) == (None, {})


def test_theorem_4_has_a_counter_example():
    curve = PerfectionCurve(BeliefCurve([(1e-5, 0.05)], mean=1e-5), BeliefCurve([(1e-2, 0.05)], mean=1e-2), True)
    pfd, pnp, chance = curve.counter_example()
    assert chance <= 0.05 and pfd * chance <= 1e-5 and pnp * chance <= 1e-2
    assert curve.false_bound().value == pytest.approx(2e-6)
    assert curve.false_bound().value < pfd * pnp * chance <= curve.mean
