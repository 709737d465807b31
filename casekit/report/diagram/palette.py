"""The diagram's colours. None of them is the only sign of anything."""

from typing import NamedTuple

from casekit.report.diagram.text import INK, MUTED

EDGE = "#4d5866"


class Tone(NamedTuple):
    ink: str
    outline: str
    tint: str
    weight: float = 0.7


_FAILING = Tone("#a11d1d", "#b3261e", "#fce9e7", 1.3)
_CAUTION = Tone("#7d4e00", "#b07400", "#fff3d6", 1.0)

TONES = {
    "plain": Tone(INK, "#6b7685", "#f5f7f9"),
    "supported": Tone("#17603a", "#2f7d54", "#e7f4ec"),
    "assumed": Tone("#1d4f8c", "#3d6ba5", "#e9f0fa"),
    "undeveloped": _CAUTION,
    "stale": _CAUTION,
    "unsupported": _FAILING,
    "defeated": _FAILING,
    "open": _FAILING,
    "accepted": _CAUTION,
    "resolved": Tone(MUTED, "#98a1ad", "#f5f7f9"),
}
