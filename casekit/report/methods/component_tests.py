"""The tests of each component, the weakest cut set, and the block diagram."""

from typing import Any, NamedTuple

from markupsafe import Markup

from casekit.bounds.structures.poisson import system_curve
from casekit.methods.component_evidence import ComponentEvidence
from casekit.model.figures import counted, stated
from casekit.report.block_diagram import MOST_BLOCKS, Block, block_diagram
from casekit.report.sections import Section

_MOST_ROWS = 24


class Row(NamedTuple):
    name: str
    label: str
    demands: int
    failures: int
    weakest: bool


def _diagram(evidence: ComponentEvidence, rows: list[Row]) -> Markup:
    logic = evidence.tree.logic
    if len(logic.names) > MOST_BLOCKS:
        return Markup()
    blocks = {row.name: Block(counted(row.demands, "test"), "weakest" if row.weakest else "tested") for row in rows}
    others = {name: Block(stated(value), "other") for name, value in evidence.other_events.items()}
    return block_diagram(logic, blocks | others)


def _pooled(evidence: ComponentEvidence, rows: list[Row], doubt: float | None) -> float | None:
    """The bound if every test had been a test of the whole system."""
    if doubt is None or evidence.weakest.fewest is None:
        return None
    return system_curve(sum(row.demands for row in rows), evidence.failures, evidence.other_probability).bound(doubt)


def view(section: Section) -> dict[str, Any]:
    evidence: ComponentEvidence = section.evidence
    labels, weakest = evidence.tree.labels, set(section.details["cut_set"] or ())
    rows = [Row(name, labels.get(name, ""), *evidence.counts(name), name in weakest) for name in evidence.software]
    shown = rows
    if len(rows) > _MOST_ROWS:
        shown = sorted(rows, key=lambda row: (not row.weakest, not row.failures, row.demands))[:_MOST_ROWS]
    others = sorted(evidence.other_events.items(), key=lambda item: -item[1])
    return {
        "rows": rows,
        "shown": shown,
        "cut_tests": [row.demands for row in rows if row.weakest],
        "others": [(name, labels.get(name, ""), probability) for name, probability in others[:_MOST_ROWS]],
        "groups": [names for names in evidence.system.members if len(names) > 1],
        "pooled": _pooled(evidence, rows, section.doubt),
        "diagram": _diagram(evidence, rows) if section.detailed else Markup(),
    }
