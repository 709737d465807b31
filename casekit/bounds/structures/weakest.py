"""Nmin: the fewest tests that bear on any one failing state (equation 16). Cut sets are never listed."""

import math
import time
from collections import deque
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from casekit.bounds.structures.failing import MOST_WEIGHT, FailingStates
from casekit.bounds.structures.logic import Logic, State, total
from casekit.bounds.structures.small import minimal_states

SOLVER_SECONDS = 30.0
_MOST_ROUNDS = 6


class Weakest(NamedTuple):
    fewest: int | None
    """Nmin, or if not `exact` a proven lower bound on it. None if the system cannot fail."""
    state: State | None
    """The least-tested failing state that was found."""
    exact: bool = True


CANNOT_FAIL = Weakest(None, None)


def least_total(logic: Logic, weights: Sequence[int], deadline: float) -> Weakest:
    """The failing state with the least total weight. `deadline` is on the clock `time.monotonic`."""
    if logic.is_tree:
        state = logic.bottom_up(weights) if logic.is_coherent else logic.guess(weights)
    elif (states := minimal_states(logic)) is not None:
        state = min(states, key=lambda state: total(state, weights), default=None)
    else:
        return _solved(logic, weights, deadline)
    return CANNOT_FAIL if state is None else Weakest(total(state, weights), state)


def _solved(logic: Logic, weights: Sequence[int], deadline: float) -> Weakest:
    """Weights too large for the solver are rounded down, which keeps its floor a floor.

    Each further round rules out the state just found, until none that is left can beat the best.
    """
    best = logic.guess(weights)
    least = math.inf if best is None else total(best, weights)
    if least == 0:
        return Weakest(0, best)
    program, proved = FailingStates(logic), 0
    for ruled_out in range(_MOST_ROUNDS):
        capped = [int(min(weight, 2 * least)) for weight in weights]  # such a component is in no better state
        unit = math.gcd(*capped) or 1
        if max(capped) > unit * MOST_WEIGHT:
            unit = 10 ** len(str(max(capped) // MOST_WEIGHT))
        units = [weight // unit for weight in capped]
        state, floor, finished = program.lightest(units, deadline)
        if not ruled_out and best is not None and floor > total(best, units):
            return Weakest(0, best, exact=False)  # the solver has missed a state that is known to fail
        if state is not None and total(state, weights) < least:
            best, least = state, total(state, weights)
        if best is None and floor == math.inf:
            return CANNOT_FAIL
        proved = max(proved, int(min(floor * unit, least)))
        if proved >= least or state is None or not finished:
            break
        program.exclude(state)
    return Weakest(int(min(proved, least)), best, proved >= least)


def least_greatest(logic: Logic, weights: Sequence[int], deadline: float) -> Weakest:
    """The failing state whose heaviest component is lightest, by bisection on that weight."""
    levels = sorted({0, *weights})
    low, high, best = 0, len(levels), None
    while low < high:
        middle = (low + high) // 2
        barred = [int(weight > levels[middle]) for weight in weights]
        hoped = logic.bottom_up(barred)
        found = CANNOT_FAIL if hoped is None or total(hoped, barred) else least_total(logic, barred, deadline)
        if found.fewest == 0:  # which it also is when the solver has proved nothing
            high, best = middle, found.state if found.state is not None else best
        else:
            low = middle + 1
    if low == len(levels):
        return CANNOT_FAIL
    if best is None:
        return Weakest(levels[low], None, exact=False)
    return Weakest(levels[low], best, max((weights[index] for index in best), default=0) == levels[low])


@lru_cache(maxsize=1024)
def _remembered(logic: Logic, weights: tuple[int, ...], independent: bool) -> Weakest:
    return (least_total if independent else least_greatest)(logic, weights, time.monotonic() + SOLVER_SECONDS)


@lru_cache(maxsize=256)
def _solved_before(logic: Logic, independent: bool) -> deque[tuple[int, ...]]:
    return deque(maxlen=8)


def credit(tests: Iterable[int], independent: bool) -> int:
    """Tests add if each component had `independent` demands. Otherwise only the most-tested one counts."""
    return sum(tests) if independent else max(tests, default=0)


def weakest(logic: Logic, weights: tuple[int, ...], independent: bool = True) -> Weakest:
    """Nmin. A break-even search changes one count many times, which costs one more run of the solver in all."""
    earlier = _solved_before(logic, independent)
    if weights not in earlier:
        for known in earlier:
            changed = [index for index, (old, new) in enumerate(zip(known, weights, strict=True)) if old != new]
            if len(changed) == 1 and (found := _along(logic, known, weights, changed[0], independent)):
                return found
        earlier.append(weights)
    return _remembered(logic, weights, independent)


def _along(
    logic: Logic, known: tuple[int, ...], weights: tuple[int, ...], index: int, independent: bool
) -> Weakest | None:
    """As one weight varies only two states matter: the best with that component, and the best without it."""
    first = _remembered(logic, known, independent)
    if not first.exact or first.state is None:
        return first if first.exact else None
    states = [first.state]
    rises = weights[index] > known[index]
    if rises == (index in first.state) or not (rises or independent):
        extreme = sum(known) + 1 if rises else 0
        second = _remembered(logic, (*known[:index], extreme, *known[index + 1 :]), independent)
        if not second.exact or second.state is None:
            return None
        states.append(second.state)
    found = (Weakest(credit((weights[member] for member in state), independent), state) for state in states)
    return min(found, key=lambda weakest: weakest.fewest or 0)
