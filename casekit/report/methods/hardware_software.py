"""The classes of demand in the order in which they fill, as a table and a plot."""

from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from markupsafe import Markup

from casekit.bounds.bin_filling import FilledCurve
from casekit.model.figures import figure
from casekit.report.axes import Axis
from casekit.report.plots import bars, guide, plot
from casekit.report.sections import Section

_MOST_ROWS = 15
_MOST_BARS = 60


class Row(NamedTuple):
    name: str
    share: float
    x: float
    y: float
    room: float
    placed: float


def _merged(rows: list[Row], software: float) -> list[tuple[float, float, float]]:
    """A bar for each class, or in a long table for each run of classes, at the height of its first."""
    edges = [0.0, *accumulate(row.room for row in rows)]
    starts = sorted({*range(0, len(rows), -(-len(rows) // _MOST_BARS)), len(rows)})
    return [(edges[first], min(software, edges[after]), rows[first].y) for first, after in pairwise(starts)]


def _plot(rows: list[Row], software: float, y_train: float) -> Markup:
    rows = [row for row in rows if row.room and row.y]
    if len(rows) < 2 or not software:
        return Markup()
    return plot(
        "The classes side by side, weakest in train Y first, each as wide as its room. The software’s pfd fills them "
        "from the left, and each unit costs the height of its class.",
        bars(_merged(rows, 1.0), "Room left"),
        bars((box for box in _merged(rows, software) if box[0] < software), f"Filled by {figure(software)}"),
        guide("Train Y’s average", y=y_train),
        x=Axis("Software pfd placed", log=True, low=max(min(software, rows[0].room), software / 1e4) / 5, high=1.0),
        y=Axis("Train Y’s pfd", log=True, low=min(rows[-1].y, y_train) / 3, high=min(1.0, rows[0].y * 2)),
    )


def view(section: Section) -> dict[str, Any]:
    curve = section.result.outcome.curve
    assert isinstance(curve, FilledCurve)
    filling, software = curve.filling, section.details.get("software_pfd", 0.0)
    classes, placed = section.evidence.demand_classes, filling.placed(software)
    ordered = ((i, filling.bins[i]) for i in filling.order)
    rows = [Row(classes[i].name, own.share, own.x, own.y, float(filling.room[i]), placed[i]) for i, own in ordered]
    return {
        "rows": rows[:_MOST_ROWS],
        "more": max(0, len(rows) - _MOST_ROWS),
        "filled": [f"“{row.name}”" for row in rows if row.placed],
        "filling_plot": _plot(rows, software, filling.y_train) if section.detailed else Markup(),
    }
