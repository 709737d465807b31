"""Test plans in whole numbers. Every figure given for a plan is its Nmin as a case would compute it.

The system must be able to fail, and must work when all its components do.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from casekit.bounds.structures.cover import Cover, Tests
from casekit.bounds.structures.logic import Logic
from casekit.bounds.structures.paths import cheapest_path, path_counts
from casekit.bounds.structures.weakest import weakest

SEARCH_SECONDS = 20.0
PATH_SECONDS = 5.0


class Allocation(NamedTuple):
    tests: Tests
    fewest: int
    """Nmin, with any tests that were done before."""
    optimal: bool = False


def spread(budget: int, shares: Sequence[Fraction | int]) -> Tests:
    """`budget` in these proportions: rounded down, with the rest spent largest fraction first."""
    whole = sum(shares)
    exact = [Fraction(share) * budget / whole for share in shares]
    tests = [int(share) for share in exact]
    for index in sorted(range(len(tests)), key=lambda index: tests[index] - exact[index])[: budget - sum(tests)]:
        tests[index] += 1
    return tuple(tests)


class Planner:
    def __init__(self, logic: Logic, progress: Callable[[str], None] = lambda step: None) -> None:
        self._logic, self._progress = logic, progress
        self._none = (0,) * len(logic.names)
        progress("Finding the shortest success paths")
        self.path, _ = cheapest_path(logic, [1] * len(logic.names), time.monotonic() + PATH_SECONDS)
        self._on_path = [int(index in self.path) for index in range(len(logic.names))]
        self._path_counts = path_counts(logic, time.monotonic() + PATH_SECONDS)

    def _rated(self, tests: Tests, done: Tests | None = None, independent: bool = True) -> Allocation:
        weights = tuple(old + new for old, new in zip(done or self._none, tests, strict=True))
        return Allocation(tests, weakest(self._logic, weights, independent).fewest or 0)

    def _cover(self) -> Cover:
        return Cover(self._logic, time.monotonic() + SEARCH_SECONDS, self._progress)

    def single_path(self, budget: int) -> Allocation:
        """Equal tests along one shortest path (equation B.4)."""
        return self._rated(spread(budget, self._on_path))

    def balanced(self, budget: int) -> Allocation | None:
        """Tests in proportion to the shortest paths through each component (equation B.9)."""
        return None if self._path_counts is None else self._rated(spread(budget, self._path_counts))

    def best_use(self, budget: int) -> Allocation:
        """The plan with the greatest Nmin among those with this total."""
        plans = [plan for plan in (self.balanced(budget), self.single_path(budget)) if plan]
        cover = self._cover()
        shares, floor, finished = cover.shares([Fraction(0)] * len(self._none))
        if shares:
            plans.append(self._rated(spread(budget, shares)))
        best = max(plans, key=lambda plan: plan.fewest)
        ceiling = proved = int(budget / max(floor, Fraction(1)))
        while shares and finished and best.fewest < ceiling:
            need = (best.fewest + ceiling + 1) // 2
            tests, settled = cover.whole(need, self._none, shares, budget)
            if tests is not None and (plan := self._rated(spread(budget, tests))).fewest >= need:
                best = plan
            else:
                ceiling = need - 1
                proved = ceiling if tests is None and settled else proved
        return best._replace(optimal=best.fewest >= proved)

    def fewest_for(self, need: int, done: Tests | None = None) -> Allocation:
        """The plan with the least total that, with the tests already `done`, gives an Nmin of `need`."""
        done = done or self._none
        if (nothing := self._rated(self._none, done)).fewest >= need:
            return nothing._replace(optimal=True)
        cover = self._cover()
        shares, floor, finished = cover.shares([Fraction(min(tests, need), need) for tests in done])
        # A path is enough by equation B.5, even where the solver cannot confirm it.
        along_path = self._rated(self._along_path(need, done)[0], done)
        best = along_path._replace(fewest=max(need, along_path.fewest))
        for tests in self._rounded_up(need, done, shares):
            if sum(tests) <= sum(best.tests) and (plan := self._rated(tests, done)).fewest >= need:
                best = plan
        optimal = sum(best.tests) <= math.ceil(floor * need)
        if shares and finished and not optimal:
            fewer, optimal = cover.whole(need, done, shares, sum(best.tests) - 1)
            best = best if fewer is None else self._rated(fewer, done)
        return best._replace(optimal=optimal)

    def replayed_for(self, need: int, done: Tests) -> Allocation:
        """The same where tests do not add, so that every component on some path must have `need` of its own."""
        tests, optimal = self._along_path(need, done)
        return self._rated(tests, done, independent=False)._replace(optimal=optimal)

    def _along_path(self, need: int, done: Tests) -> tuple[Tests, bool]:
        short = [max(0, need - tests) for tests in done]
        path, cheapest = cheapest_path(self._logic, short, time.monotonic() + PATH_SECONDS)
        return tuple(tests * (index in path) for index, tests in enumerate(short)), cheapest

    def _rounded_up(self, need: int, done: Tests, shares: Sequence[Fraction] | None) -> Iterator[Tests]:
        """Plans that are probably enough. The later win a tie, since a plan that tests more components is preferred."""
        if shares:
            # Large counts are solved exactly only when they have a large common factor.
            for step in (math.lcm(*(share.denominator for share in shares)), 1):
                yield tuple(math.ceil(share * (need + -need % step)) for share in shares)
        if self._path_counts and (fewest := self._rated(tuple(self._path_counts)).fewest):
            wanted = (-(-count * need // fewest) for count in self._path_counts)
            yield tuple(max(0, tests - old) for tests, old in zip(wanted, done, strict=True))
