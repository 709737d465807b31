import math
import random

import mpmath
import numpy as np
import pytest
from scipy.optimize import brentq, minimize

from casekit.bounds.structures.exact import exact_pfd, single_state_pfd
from casekit.bounds.structures.poisson import system_curve
from casekit.bounds.structures.small import minimal_states
from tests.bounds.structures.formulas import fewest, random_structure
from tests.support import assert_above, rounds


@pytest.mark.parametrize("tests", [40_000, 10**12, 10**15])
@pytest.mark.parametrize("failures", [0, 1, 7, 300, 20_000])
@pytest.mark.parametrize("doubt", [0.3, 0.01, 1e-12])
def test_the_curve_against_mpmath(tests, failures, doubt):
    curve = system_curve(tests, failures, 0.0)
    bound = curve.bound(doubt)
    with mpmath.workdps(40):

        def tail(pfd):
            return mpmath.gammainc(failures + 1, tests * mpmath.mpf(pfd), mpmath.inf, regularized=True)

        assert tail(bound) <= doubt < tail(bound * (1 - 1e-9))
        assert_above(curve.doubt(bound), tail(bound), 1e-9)


def test_nothing_is_claimed_where_the_poisson_tail_is_no_bound():
    curve = system_curve(1000, 2, 0.0)
    assert curve.doubt(0.00299) == 1
    assert_above(curve.bound(0.9), 0.003, 1e-9)


def test_other_events_shift_the_curve():
    curve = system_curve(1000, 0, 0.01)
    assert curve.doubt(0.0099) == 1
    assert_above(curve.bound(0.05), 0.01 + math.log(20) / 1000, 1e-12)
    assert system_curve(1000, 0, 1.5).bound(0.05) == system_curve(0, 0, 0.0).bound(0.05) == 1


def test_an_inverse_that_falls_short_is_put_right(monkeypatch):
    doubts = np.array([0.3, 1e-3])
    expected = system_curve(1000, 2, 0.0).bounds(doubts)
    monkeypatch.setattr("scipy.special.gammainccinv", lambda *_: expected * [1000, 990])
    assert system_curve(1000, 2, 0.0).bounds(doubts) == pytest.approx(expected, rel=1e-12)


def test_without_failures_the_doubt_is_never_rounded_down():
    for bound in np.geomspace(1e-3, 0.5, 50):
        assert system_curve(1000, 0, 0.0).doubt(bound) >= mpmath.exp(-1000 * mpmath.mpf(bound))


def test_where_the_tests_do_not_matter_the_curve_is_one_step():
    curve = system_curve(None, 0, 0.1 + 0.2)
    assert (curve.doubt(0.29), curve.doubt(0.3)) == (1, 0)
    assert system_curve(0, 0, 0.0).stepped


def optimised(states, weights, doubt):
    """Equation 12 by a general optimiser, over every failing state."""
    members = np.array([[index in state for index in range(len(weights))] for state in states], dtype=float)
    unit = 1 / fewest(states, weights)

    def room(x):
        return np.dot(weights, np.log1p(-np.minimum(unit * x @ members, 0.999))) - math.log(doubt)

    limits = {"bounds": [(0, 10)] * len(states), "constraints": {"type": "ineq", "fun": room}}

    def reached(start):
        x = minimize(lambda x: -x.sum(), np.full(len(states), start), method="SLSQP", tol=1e-10, **limits).x
        # SLSQP can stop outside the constraint, so its point is scaled to lie on it.
        return unit * x.sum() * brentq(lambda scale: room(scale * x), 0, 100, xtol=1e-15)

    return max(map(reached, (0.0, 0.01)))


def test_the_exact_bound_against_an_optimiser_and_its_two_limits():
    rng = random.Random(1)
    for number in range(rounds(25)):
        logic, states = random_structure(rng, rng.randint(2, 5), negation=number % 2)
        weights = [rng.choice([20, 20, 21, 40, 500]) for _ in logic.names]
        if least := fewest(states, weights):
            exact = exact_pfd(minimal_states(logic), weights, 0.05)
            assert_above(exact, optimised(states, weights, 0.05), 1e-5, noise=1e-12)
            assert single_state_pfd(least, 0.05) * (1 - 1e-12) <= exact < math.log(20) / least
