"""The plot of the doubt that a target can bear against the number of demands."""

import math
from typing import Any

from markupsafe import Markup

from casekit.model.figures import stated, stated_percent
from casekit.report.axes import Axis
from casekit.report.plots import line, mark, plot
from casekit.report.sections import Section

_POINTS = 60


def bearable_doubt(product: float, better: float, goal: float, allowed: float | None, demands: float) -> float:
    """The largest doubt in independence that gives `goal`: as a mean, or at the doubt `allowed`."""
    if allowed is None:
        worst = min(better, 1 - (1 - goal) * demands / (demands + 1))
        odds = (goal - product) / (worst - goal)
    else:
        worst, odds = goal, allowed / (1 - allowed)
    if worst >= 1:
        return odds / (1 + odds) if not demands else 1.0
    return odds / (odds + math.exp(demands * (math.log1p(-worst) - math.log1p(-product))))


def _plot(section: Section) -> Markup:
    target, details, doubt = section.claim.target, section.details, section.evidence.nwti_doubt
    if target is None or target.value is None or details["failures"] or not 0 < doubt < 1:
        return Markup()
    product, better = math.prod(details["channels"]), min(details["channels"])
    goal = target.value - (section.result.premise_doubt if target.allowed_doubt is None else 0.0)
    if not product < goal < better or (section.claim.claim_limit or 0) > goal:
        return Markup()
    if not target.is_mean and not 0 < (section.doubt or 0) < 1:
        return Markup()
    last = max(1.5 * details["demands"], 1000.0)
    while bearable_doubt(product, better, goal, section.doubt, last) < min(0.99, 1.3 * doubt) and last < 1e13:
        last *= 1.25
    demands = [last * step / _POINTS for step in range(_POINTS + 1)]
    points = [(count, bearable_doubt(product, better, goal, section.doubt, count)) for count in demands]
    return plot(
        f"The doubt in independence that the target of {stated(target.value)} can bear, as clean demands accumulate. "
        "Points on or below the curve meet it.",
        line(points, "Most doubt that will do"),
        mark(details["demands"], doubt, f"This case: {stated_percent(doubt)}, {details['demands']:,} demands"),
        x=Axis("Clean demands on the whole system", high=last),
        y=Axis("Doubt in independence", percent=True),
    )


def view(section: Section) -> dict[str, Any]:
    return {"demands_plot": _plot(section) if section.detailed else Markup()}
