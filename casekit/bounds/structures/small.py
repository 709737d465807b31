"""The minimal failing states of a small structure, from its truth table."""

from functools import lru_cache

import numpy as np

from casekit.bounds.structures.logic import Logic, State

MOST_COMPONENTS = 12
_MOST_GATES = 2000


@lru_cache(maxsize=256)
def minimal_states(logic: Logic) -> tuple[State, ...] | None:
    """The failing states that contain no other, smallest first; None if the structure is not small."""
    size = len(logic.names)
    if size > MOST_COMPONENTS or len(logic.gates) > _MOST_GATES:
        return None
    states = np.arange(1 << size)
    failed = [(states >> index) & 1 == 1 for index in range(size)]
    values = [*failed, *(~column for column in failed)]
    for need, inputs in logic.gates:
        values.append(sum((values[node] for node in inputs), np.zeros_like(states)) >= need)
    fails = values[-1]
    contains_one = np.zeros_like(fails)
    for index, column in enumerate(failed):
        contains_one |= column & (fails | contains_one)[states ^ (1 << index)]
    found = [[index for index in range(size) if state >> index & 1] for state in states[fails & ~contains_one].tolist()]
    return tuple(map(frozenset, sorted(found, key=lambda members: (len(members), members))))
