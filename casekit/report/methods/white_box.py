"""The plot of the white-box posterior against the black-box one."""

from typing import Any

from markupsafe import Markup

from casekit.methods.white_box import counterparts
from casekit.report.axes import Axis
from casekit.report.curve_plots import curve_points
from casekit.report.plots import line, mark, plot
from casekit.report.sections import Section


def _plot(section: Section) -> Markup:
    own, doubt = section.result.outcome.curve, section.doubt
    assert own is not None
    black_box = counterparts(section.evidence, own).get("black_box")
    least = min(1e-3, (doubt or 1) / 20)
    if black_box is None or not own.bound(0.5) < own.limit:
        return Markup()
    curves = {"White box": own} if black_box is own else {"White box": own, "Black box": black_box}
    high = max(curve.bound(least) for curve in curves.values())
    low = max(min(curve.bound(max(0.9, doubt or 0)) for curve in curves.values()), high / 1e6)
    claimed = section.bound and doubt and mark(section.bound, doubt, f"{section.bound_text} at {section.doubt_text}")
    return plot(
        "The posterior doubt in each pfd, before premises. The black box has the same prior, but sees only whether "
        "the system failed" + (", and with this prior its curve is the same." if black_box is own else "."),
        *(line(curve_points(curve, least), label) for label, curve in curves.items()),
        claimed or None,
        x=Axis("System pfd", log=high > 10 * low, low=low / 1.2, high=min(1.0, high * 1.2)),
        y=Axis("Doubt", log=True, percent=True, low=least, high=1.0),
    )


def view(section: Section) -> dict[str, Any]:
    return {"comparison_plot": _plot(section) if section.detailed else Markup()}
