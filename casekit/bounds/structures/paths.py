"""Shortest success paths, on which the paper's two test plans are built (Appendix B)."""

import math
from collections import Counter
from collections.abc import Sequence

from casekit.bounds.structures.failing import FailingStates
from casekit.bounds.structures.logic import Logic, State
from casekit.bounds.structures.small import minimal_states
from casekit.bounds.structures.weakest import least_total

MOST_PATHS = 500


def cheapest_path(logic: Logic, costs: Sequence[int], deadline: float) -> tuple[State, bool]:
    """Components that keep the system working, and whether none cost less. It must work when they all do."""
    dual = logic.dual
    index_of = {name: index for index, name in enumerate(logic.names)}
    places = [index_of[name] for name in dual.names]
    _, state, exact = least_total(dual, [costs[place] for place in places], deadline)
    # Under negation a path must hold whatever the other components do, which can ask for more than is needed.
    return frozenset(places[index] for index in state or ()), exact and logic.is_coherent


def path_counts(logic: Logic, deadline: float) -> list[int] | None:
    """How many shortest paths each component lies on (equation B.7); None if there are too many to list."""
    dual = logic.dual
    paths = minimal_states(dual) or _listed(dual, deadline)
    if not paths:
        return None
    counts = Counter(dual.names[index] for path in paths if len(path) == len(paths[0]) for index in path)
    return [counts[name] for name in logic.names]


def _listed(dual: Logic, deadline: float) -> Sequence[State] | None:
    program, ones = FailingStates(dual), [1] * len(dual.names)
    paths: dict[State, None] = {}
    length = math.inf
    while len(paths) <= MOST_PATHS:
        path, floor, finished = program.lightest(ones, deadline)
        if floor > length:
            return list(paths)
        if path is None or not finished:
            return None
        length, pending = len(path), [path]
        paths[path] = None
        # Most paths differ from another in one component, and trying that is much faster than the solver.
        while pending and len(paths) <= MOST_PATHS:
            program.exclude(current := pending.pop())
            for other in dual.exchanges(current, deadline):
                if other not in paths:
                    paths[other] = None
                    pending.append(other)
    return None
