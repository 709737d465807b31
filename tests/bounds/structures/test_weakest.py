import math
import random
from itertools import pairwise

import pytest

from casekit.bounds.structures import small
from casekit.bounds.structures.highs import Answer, Program
from casekit.bounds.structures.weakest import least_greatest, least_total, weakest
from tests.bounds.structures.formulas import fewest, logic_of, random_structure, ring
from tests.support import rounds

COUNTS = {
    "small": lambda rng: rng.randrange(6),
    "usual": lambda rng: rng.randrange(50_000),
    "nearly equal": lambda rng: 99_999_990 + rng.randrange(10),
    "every scale": lambda rng: rng.randrange(10 ** rng.randint(1, 15)),
    "huge and nearly equal": lambda rng: 10**12 // 3 + rng.randrange(10),
}


@pytest.fixture(params=["truth table", "solver"])
def by_solver(request, monkeypatch):
    if request.param == "solver":
        monkeypatch.setattr(small, "MOST_COMPONENTS", -1)
    return request.param == "solver"


@pytest.mark.parametrize("counts", COUNTS)
def test_nmin_equals_enumeration(counts, by_solver):
    rng = random.Random(counts)
    for number in range(rounds(40)):
        logic, states = random_structure(rng, rng.randint(2, 9), negation=number % 2)
        weights = [COUNTS[counts](rng) for _ in logic.names]
        found, truth = least_total(logic, weights, math.inf), fewest(states, weights)
        assert found.state in states if states else found.state is None
        if found.exact:
            assert found.fewest == truth == fewest([found.state] if states else [], weights)
        else:
            assert by_solver and max(weights) > 10**8
            assert truth * (1 - 2e-6) <= found.fewest <= truth


def test_a_replayed_list_counts_the_most_tested_component(by_solver):
    rng = random.Random(2)
    for number in range(rounds(60)):
        logic, states = random_structure(rng, rng.randint(2, 8), negation=number % 2)
        weights = [rng.randrange(20) for _ in logic.names]
        found = least_greatest(logic, weights, math.inf)
        assert (found.fewest, found.exact) == (fewest(states, weights, max), True)


@pytest.mark.parametrize("independent", [True, False])
def test_varying_one_count_gives_what_solving_again_would(independent):
    rng = random.Random(3)
    for number in range(rounds(80)):
        logic, states = random_structure(rng, rng.randint(2, 7), negation=number % 2)
        start = [rng.randrange(20) for _ in logic.names]
        weakest(logic, tuple(start), independent)
        for index in range(len(start)):
            for value in (0, rng.randrange(40), 10**13):
                weights = (*start[:index], value, *start[index + 1 :])
                assert weakest(logic, weights, independent).fewest == fewest(
                    states, weights, sum if independent else max
                )


def test_equal_counts_of_any_size_are_exact():
    assert least_total(ring(40), [10**12 // 3] * 40, math.inf)[::2] == (2 * (10**12 // 3), True)


def test_a_shared_component_is_counted_once_in_a_large_structure():
    weights = random.Random(4).sample(range(1000, 9000), 300)
    assert least_total(ring(300), weights, math.inf).fewest == min(map(sum, pairwise([*weights, weights[0]])))


def test_a_deep_chain_with_shared_gates_needs_no_recursion():
    gates = [(2, [(0, False), (1, False)])]
    gates += [(2, [(2 + level, False), (2 + level, False), (level % 2, False)]) for level in range(3000)]
    assert least_total(logic_of(2, gates), [5, 7], math.inf).fewest == 12


def test_out_of_time_nothing_unproved_is_claimed():
    found = least_total(ring(20), [100] * 20, deadline=0)
    assert (found.fewest, found.exact, len(found.state)) == (0, False, 2)


@pytest.mark.parametrize(
    ("answer", "proved"),
    [
        (Answer(None, 1.0, False), 100),  # a time-out, with a floor in units of the common factor
        (Answer([1.0] * 99, 0.9999999, False), 100),
        (Answer(None, -math.inf, False), 0),  # an error
        (Answer([0.0] * 99, 2.0, True), 0),  # a state that does not fail the system
        (Answer([1.0] * 99, 3.0, True), 0),  # a floor above a state that is known to fail
        (Answer(None, math.inf, True), 0),  # "no state fails"
    ],
)
def test_the_solver_is_believed_only_where_it_can_be_right(monkeypatch, answer, proved):
    monkeypatch.setattr(Program, "minimise", lambda *_: answer)
    found = least_total(ring(20), [100] * 20, math.inf)
    assert (found.fewest, found.exact) == (proved, False)
