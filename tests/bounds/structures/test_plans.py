import math
import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from casekit.bounds.structures import paths, plans, small
from casekit.bounds.structures.plans import Planner, spread
from tests.bounds.structures.formulas import fewest, logic_of, random_structure, ring, vote
from tests.support import rounds


def structures(seed, count, largest=5):
    rng = random.Random(seed)
    while count:
        logic, states = random_structure(rng, rng.randint(2, largest), negation=count % 3 == 0)
        if states and frozenset() not in states:
            count -= 1
            yield rng, logic, states


def best_by_enumeration(states, budget, done, combined=np.sum):
    size = len(done)
    splits = combinations(range(budget + size - 1), size - 1)
    every = np.array([[b - a - 1 for a, b in pairwise((-1, *bars, budget + size - 1))] for bars in splits]) + done
    return np.min([combined(every[:, sorted(state)], axis=1) for state in states], axis=0).max()


def test_the_best_use_of_a_budget_equals_enumeration():
    for rng, logic, states in structures(1, rounds(60)):
        budget = rng.randrange(14)
        plan = Planner(logic).best_use(budget)
        assert sum(plan.tests) == budget and min(plan.tests) >= 0 and plan.optimal
        assert plan.fewest == fewest(states, plan.tests) == best_by_enumeration(states, budget, [0] * len(logic.names))


@pytest.mark.parametrize("some_done", [False, True])
def test_one_test_fewer_than_the_plan_is_never_enough(some_done):
    for rng, logic, states in structures(2, rounds(50)):
        need, done = rng.randint(1, 5), tuple(rng.randrange(4) * some_done for _ in logic.names)
        plan = Planner(logic).fewest_for(need, done)
        assert plan.optimal and min(plan.tests) >= 0
        assert plan.fewest == fewest(states, np.add(done, plan.tests)) >= need
        assert not any(plan.tests) or best_by_enumeration(states, sum(plan.tests) - 1, done) < need


def test_topping_up_a_replayed_list():
    for rng, logic, states in structures(3, rounds(40)):
        need, done = rng.randint(1, 4), tuple(rng.randrange(4) for _ in logic.names)
        plan = Planner(logic).replayed_for(need, done)
        assert plan.fewest == fewest(states, np.add(done, plan.tests), max) >= need
        if plan.optimal and any(plan.tests):
            assert best_by_enumeration(states, sum(plan.tests) - 1, done, np.max) < need


@pytest.mark.parametrize("most_small", [12, -1])
def test_shortest_paths_equal_enumeration(monkeypatch, most_small):
    monkeypatch.setattr(small, "MOST_COMPONENTS", most_small)
    for _, logic, states in structures(4, rounds(40), largest=7):
        if logic.is_coherent:
            everything = range(len(logic.names))
            sets = [set(each) for size in range(1, 8) for each in combinations(everything, size)]
            working = [each for each in sets if all(each & state for state in states)]
            shortest = [path for path in working if len(path) == len(working[0])]
            assert paths.path_counts(logic, math.inf) == [sum(i in path for path in shortest) for i in everything]
            assert Planner(logic).single_path(840).fewest == 840 // len(shortest[0])


@pytest.mark.parametrize(("must_work", "size", "scale"), [(1, 2, 1), (2, 3, 3 / 2), (2, 4, 4 / 3), (3, 4, 2)])
def test_table_9(must_work, size, scale):
    planner = Planner(vote(must_work, size))
    assert planner.best_use(3000)[:2] == planner.balanced(3000)[:2] == ((3000 // size,) * size, round(3000 / scale))


def test_figures_6_and_7():
    pair = [(1, False), (2, False)]
    assert Planner(logic_of(3, [(2, pair), (1, [(0, False), (3, False)])])).best_use(3000).tests == (1500, 750, 750)
    assert Planner(logic_of(3, [(1, pair), (2, [(0, False), (3, False)])])).best_use(3000).tests == (3000, 0, 0)


@pytest.mark.parametrize("budget", [21_000, 10**12 + 17])
def test_an_odd_ring_beats_the_single_path(budget):
    planner = Planner(ring(21))
    plan = planner.best_use(budget)
    assert sum(plan.tests) == budget
    assert 2 * budget // 21 * (1 - 1e-6) <= plan.fewest <= min(map(sum, pairwise((*plan.tests, plan.tests[0]))))
    assert plan.limit == 2 * budget // 21 > planner.single_path(budget).fewest


@pytest.mark.parametrize("need", [2999, 10**12 + 1])
def test_the_fewest_tests_for_a_ring(need):
    plan = Planner(ring(21)).fewest_for(need)
    assert min(map(sum, pairwise((*plan.tests, plan.tests[0])))) >= plan.fewest >= need
    assert plan.limit == -(-21 * need // 2) >= sum(plan.tests) - 21


def test_too_many_shortest_paths_are_not_listed():
    assert Planner(vote(8, 16)).balanced(1000) is None


def test_out_of_time_a_heuristic_is_returned_and_not_called_optimal(monkeypatch):
    monkeypatch.setattr(plans, "SEARCH_SECONDS", 0)
    planner = Planner(ring(21))
    assert planner.best_use(2100)[1:] == (200, 2100, False)
    assert planner.fewest_for(200) == ((100,) * 21, 200, 0, False)


def test_the_remainder_goes_to_the_largest_fractions():
    assert spread(10, [1, 2, 4, 0]) == (1, 3, 6, 0)
