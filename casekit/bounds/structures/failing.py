"""The 0/1 program whose points are a structure's failing states."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from casekit.bounds.structures.highs import Program
from casekit.bounds.structures.logic import Logic, State

MOST_WEIGHT = 10**8  # HiGHS's tolerances are absolute, at 1e-7, so it cannot tell much larger totals apart


class Lightest(NamedTuple):
    state: State | None
    """A state that has been checked to fail the system."""
    floor: float
    """A whole number that no failing state is lighter than; infinite if none is left."""
    finished: bool


class FailingStates:
    """A variable for each component, then one for each gate, which may be 1 only if that gate is true."""

    def __init__(self, logic: Logic) -> None:
        self._logic = logic
        size = len(logic.names)
        count = size + len(logic.gates)
        self._program = Program([0] * (count - 1) + [1], [1] * count, whole=True)
        for index, (need, inputs) in enumerate(logic.gates):
            # One row for each input of an AND gate is much tighter than one for their sum.
            rows = [(1, [node]) for node in inputs] if need == len(inputs) else [(need, list(inputs))]
            for needed, nodes in rows:
                terms, working = Counter({size + index: -needed}), 0
                for node in nodes:
                    negated = size <= node < 2 * size
                    terms[node if node < size else node - size] += -1 if negated else 1
                    working += negated
                self._program.require(terms, least=-working)

    def exclude(self, state: State) -> None:
        """Rule out this state and all that contain it."""
        self._program.require(dict.fromkeys(state, 1), most=len(state) - 1)

    def lightest(self, weights: Sequence[int], deadline: float) -> Lightest:
        """No weight may exceed `MOST_WEIGHT`."""
        values, floor, finished = self._program.minimise(weights, deadline)
        if floor == math.inf:
            return Lightest(None, floor, True)
        # Totals are whole, so a floor can be rounded to the nearest, which absorbs the solver's tolerances.
        floor = round(max(floor, 0.0))
        if values is None:
            return Lightest(None, floor, False)
        state = frozenset(index for index in range(len(weights)) if values[index] > 0.5)
        if not self._logic.fails(state):
            return Lightest(None, 0, False)
        return Lightest(self._logic.trimmed(state, weights), floor, finished)
