"""GSN elements, each sized so that its text fits inside its shape."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from casekit.report.diagram.text import LEADING, Paragraph, width_of, wrapped

Shape = Literal["goal", "strategy", "solution", "context", "assumption", "justification", "defeater", "pointer"]
ROUND = ("solution", "assumption", "justification")
PADDING = 4.0
SLANT = 8.0
CORNER = 11.0
DECORATOR = 11.0
"""The height of the undeveloped diamond and of the off-diagram box."""
POINTER_WIDTH = 66.0


class Part(NamedTuple):
    """Where a claim is drawn. One with too much around it for a page has several parts."""

    claim: str
    number: int = 0


@dataclass(slots=True)
class Node:
    shape: Shape
    width: float
    height: float
    """Of the shape, without any decorator."""
    lines: Sequence[Paragraph] = ()
    footer: int = 0
    """How many of the lines, at the end, are figures and status. A goal has them in a band."""
    tone: str = "plain"
    """A claim's status, or the like. It chooses the colours."""
    claim: str | None = None
    """The claim that it links to."""
    hint: str = ""
    """The full statement, where the lines may not give it."""
    part: Part | None = None
    """What it draws in full."""
    leads_to: Part | None = None
    """What it stands in for. It then has the off-diagram decorator."""

    @property
    def is_undeveloped(self) -> bool:
        return self.tone == "undeveloped" and self.leads_to is None

    @property
    def full_height(self) -> float:
        return self.height + DECORATOR * (self.is_undeveloped or self.leads_to is not None)

    @property
    def has_band(self) -> bool:
        return self.footer > 0 and self.shape in ("goal", "defeater")

    def line_top(self, index: int) -> float:
        if self.has_band:
            return PADDING + index * LEADING + PADDING * 1.5 * (index >= len(self.lines) - self.footer)
        return (self.height - len(self.lines) * LEADING) / 2 + index * LEADING

    def inset(self, y: float, side: int) -> float:
        """How far the outline lies inside the bounding box at height y, on the right (1) or the left (-1)."""
        if self.shape in ROUND:
            return self.width / 2 * (1 - math.sqrt(max(0.0, 1 - (2 * y / self.height - 1) ** 2)))
        if self.shape == "strategy":
            return SLANT * (y / self.height if side > 0 else 1 - y / self.height)
        return 0.0


def fitted(shape: Shape, width: float, body: Sequence[Paragraph], footer: Sequence[Paragraph] = ()) -> Node:
    """The least node of this shape that holds the text. Only a solution's width may differ from `width`."""
    if shape in ROUND:
        return _round(shape, width, [*body, *footer])
    room = width - 2 * (PADDING + {"strategy": SLANT - 1, "context": 2.0}.get(shape, 0.0))
    upper, lower = (
        [line for text in texts for line in wrapped(text, lambda _: room, room)] for texts in (body, footer)
    )
    node = Node(shape, width, (len(upper) + len(lower)) * LEADING + 2 * PADDING, upper + lower, len(lower))
    if node.has_band:
        node.height += PADDING
    elif shape == "context":
        node.height = max(node.height, 2 * CORNER)
    return node


def _round(shape: Shape, width: float, paragraphs: Sequence[Paragraph]) -> Node:
    """Lines follow the curve. Try ever more of them; a circle grows as far as `width`, and is then drawn out."""
    rough = [line for text in paragraphs for line in wrapped(text, lambda _: width * 0.9, width * 0.9)]
    count = len(rough)
    while True:
        text_height = count * LEADING
        for height in (text_height * 1.14 + spare for spare in (10, 16, 22, 30, 40)):
            across = min(width, max(height, 46.0)) if shape == "solution" else width
            node = Node(shape, across, max(height, across) if shape == "solution" else height)
            if lines := _within(node, paragraphs, count, width * 0.72):
                node.lines = lines
                return node
        count += 1 + count // 12


def _within(node: Node, paragraphs: Sequence[Paragraph], count: int, widest: float) -> list[Paragraph] | None:
    def chord(index: int, of: int) -> float:
        reach = (abs(index + 0.5 - of / 2) + 0.45) * LEADING
        return node.width * math.sqrt(max(0.0, 1 - (2 * reach / node.height) ** 2)) - 1.5 * PADDING

    lines: list[Paragraph] = []
    for paragraph in paragraphs:
        lines.extend(wrapped(paragraph, lambda index: chord(len(lines) + index, count), widest))
        if len(lines) > count:
            return None
    return lines if all(width_of(line) <= chord(index, len(lines)) for index, line in enumerate(lines)) else None


def pointer(to: Part) -> Node:
    """The off-diagram box alone, where a claim's links go on in another figure."""
    return Node("pointer", POINTER_WIDTH, 0.0, leads_to=to)
