import random

import numpy as np
import pytest

from casekit.bounds import beta
from casekit.bounds.beta import BetaCurve, chance_of_at_least
from tests.bounds.oracles import beta_tail, binomial_cdf, log_uniform
from tests.support import assert_above, rounds


def campaigns(seed, count):
    draw = random.Random(seed)
    for _ in range(rounds(count)):
        demands = round(log_uniform(draw, 2, 1e15))
        yield demands, min(demands - 1, draw.choice([0, 0, 1, 2, 7, 60, 900])), log_uniform(draw, 1e-15, 0.9)


def test_the_classical_bound_is_safe_and_within_a_part_in_a_billion():
    for demands, failures, doubt in campaigns(1, 150):
        bound = beta.tested(demands, failures).bound(doubt)
        if bound < 1:
            assert binomial_cdf(failures, demands, bound) <= doubt, (demands, failures, doubt)
        assert binomial_cdf(failures, demands, bound * (1 - 2e-9)) > doubt, (demands, failures, doubt)


def test_the_classical_doubt_is_never_below_the_binomial_tail():
    for demands, failures, doubt in campaigns(2, 150):
        curve = beta.tested(demands, failures)
        if (pfd := curve.bound(doubt)) < 1:
            assert_above(curve.doubt(pfd), float(binomial_cdf(failures, demands, pfd)), 1e-9, noise=3e-16)


def test_the_rule_of_thumb_is_not_used():
    assert beta.tested(46_000, 0).bound(0.01) > 1e-4
    assert beta.tested(46_049, 0).bound(0.01) > 1e-4 >= beta.tested(46_050, 0).bound(0.01)


@pytest.mark.parametrize(("demands", "failures"), [(0, 0), (5, 5)])
def test_no_successes_bound_nothing(demands, failures):
    curve = beta.tested(demands, failures)
    assert (curve.bound(0.99), curve.doubt(0.999), curve.doubt(1), curve.mean) == (1, 1, 0, None)


@pytest.mark.parametrize("failures", [0, 3])
def test_tests_never_give_certainty(failures):
    curve = beta.tested(10**9, failures)
    assert curve.doubt(0.5) > 0
    assert curve.bound(0) == curve.limit == 1
    assert (curve.doubt(1), curve.bound(1), curve.mean, curve.sd) == (0, 0, None, None)


def test_a_beta_belief_against_mpmath():
    draw = random.Random(3)
    for _ in range(rounds(40)):
        a, b, scale = log_uniform(draw, 0.05, 30), log_uniform(draw, 0.5, 3000), draw.choice([1, 1e-3])
        curve, doubt = BetaCurve(a, b, scale), log_uniform(draw, 1e-6, 0.5)
        bound = curve.bound(doubt)
        assert beta_tail(a, b, bound / scale) <= doubt < beta_tail(a, b, bound / scale * (1 - 1e-8))
        assert curve.bounds(np.array([0, doubt, 1])).tolist() == [scale, bound, 0]


@pytest.mark.parametrize("a", [1, 2.5])
def test_a_scaled_beta_is_safe_in_both_directions(a):
    curve, doubts = BetaCurve(a, 40, 1e-3), np.geomspace(1e-9, 0.9, 50)
    assert_above(curve.doubt(1e-4), float(beta_tail(a, 40, 0.1)), 1e-9)
    for doubt, bound in zip(doubts, BetaCurve(a, 40).bounds(doubts), strict=True):
        assert beta_tail(a, 40, bound) <= doubt


def test_a_beta_belief_has_its_moments():
    curve = BetaCurve(2, 6, 0.5)
    assert (curve.mean, curve.sd) == pytest.approx((0.125, 0.5 * (12 / (64 * 9)) ** 0.5))
    assert curve.doubt(0.5) == 0


def test_the_chance_of_so_many_failures():
    assert chance_of_at_least(0, 10, 0) == 1
    assert chance_of_at_least(3, 1000, 1e-3) == pytest.approx(float(1 - binomial_cdf(2, 1000, 1e-3)), rel=1e-9)
