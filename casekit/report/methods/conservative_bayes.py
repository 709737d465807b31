"""The prior that attains a conservative Bayesian bound."""

import math
from typing import Any, NamedTuple

from casekit.bounds.curve import STEP_SLACK
from casekit.bounds.worst_prior import Cell, WorstPriorCurve
from casekit.report.sections import Section


class Atom(NamedTuple):
    mass: float
    pfd: float
    above: bool
    """It counts against the bound."""
    posterior: float


def _atoms(curve: WorstPriorCurve, bound: float | None) -> list[Atom]:
    """The worst prior for this bound, or with none for the mean. Empty if the tests rule all of it out."""
    passes, failures = curve.demands - curve.failures, curve.failures

    def log_likelihood(pfd: float) -> float:
        if (failures and pfd <= 0) or (passes and pfd >= 1):
            return -math.inf
        return (failures and failures * math.log(pfd)) + (passes and passes * math.log1p(-pfd))

    def placed(cell: Cell, bound: float) -> tuple[float, bool]:
        if cell.high > bound * STEP_SLACK:
            return min(max(bound, failures / max(curve.demands, 1), cell.low), cell.high), True
        return min((cell.high, cell.low), key=log_likelihood), False

    if bound is None:
        places = [(point, False) for point in curve.worst_points(curve.mean or 0.0)]
    else:
        places = [placed(cell, bound) for cell in curve.cells]
    logs = [math.log(cell.mass) + log_likelihood(pfd) for cell, (pfd, _) in zip(curve.cells, places, strict=True)]
    if math.isinf(largest := max(logs)):
        return []
    weights = [math.exp(log - largest) for log in logs]
    return [
        Atom(cell.mass, pfd, above, weight / sum(weights))
        for cell, (pfd, above), weight in zip(curve.cells, places, weights, strict=True)
    ]


def view(section: Section) -> dict[str, Any]:
    curve = section.result.outcome.curve
    assert isinstance(curve, WorstPriorCurve)
    return {"atoms": _atoms(curve, section.bound)}
