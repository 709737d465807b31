"""Breaking text into lines of known width."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from casekit.report.fonts import text_width

LEADING = 9.0
SMALL, NORMAL = 7.0, 7.5
INK, MUTED = "#1b2430", "#4d5866"

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\xad\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SPACES = re.compile(r"[^\S\u00a0]+")
_IDEOGRAPH = "\u2e80-\u9fff\uf900-\ufaff"
_BREAK = re.compile(rf"(?<= )|(?<=[^\W\d][-/_])(?=[^\W\d])|(?<=[{_IDEOGRAPH}])(?![ 、。，）」])")
_JOINT = re.compile(r"(?<=[-/_.\\=&?])|(?<=[a-z])(?=[A-Z])")


class Paragraph(NamedTuple):
    text: str
    size: float = NORMAL
    bold: bool = False
    colour: str = INK
    most: int | None = None
    """The number of lines after which it is cut short."""


def printable(text: str) -> str:
    """On one line, and without the characters that XML forbids or that reorder their neighbours."""
    return _UNPRINTABLE.sub("", _SPACES.sub(" ", unicodedata.normalize("NFC", text))).strip()


@lru_cache(maxsize=1 << 16)
def _ems(text: str, bold: bool) -> float:
    return text_width(text, 1.0, bold=bold)


def width_of(line: Paragraph) -> float:
    return _ems(line.text, line.bold) * line.size


@lru_cache(maxsize=1 << 10)
def _words(text: str) -> list[str]:
    return [word for word in _BREAK.split(printable(text)) if word]


def _pieces(paragraph: Paragraph, widest: float) -> Iterator[str]:
    """Words; one that is too wide for any line comes apart at its punctuation, and failing that anywhere."""
    limit = widest / paragraph.size
    for word in _words(paragraph.text):
        if _ems(word.rstrip(" "), paragraph.bold) <= limit:
            yield word
        else:
            for part in filter(None, _JOINT.split(word)):
                yield from [part] if _ems(part, paragraph.bold) <= limit else part


def _broken(paragraph: Paragraph, room: Callable[[int], float], widest: float) -> list[str]:
    """Lines with their trailing spaces, so that they can be joined again."""
    lines: list[str] = []
    line, used, limit = "", 0.0, room(0) / paragraph.size
    for piece in _pieces(paragraph, widest):
        visible = _ems(piece.rstrip(" "), paragraph.bold)
        if line and visible and used + visible > limit:
            if len(lines) + 1 == paragraph.most:
                while line and _ems(line.rstrip(" ") + "…", paragraph.bold) > limit:
                    line = line.rstrip(" ").rpartition(" ")[0] or line[:-1]
                return [*lines, line.rstrip(" ,.;:") + "…"]
            lines.append(line)
            line, used, limit = "", 0.0, room(len(lines)) / paragraph.size
        line += piece
        used += _ems(piece, paragraph.bold)
    return [*lines, line]


def wrapped(paragraph: Paragraph, room: Callable[[int], float], widest: float) -> list[Paragraph]:
    """Its lines, where line i has `room(i)`. A piece up to `widest` stays whole, even on a line with less room."""
    _, size, bold, colour, _ = paragraph
    lines = (line.strip(" ") for line in _broken(paragraph, room, widest))
    return [Paragraph(line, size, bold, colour) for line in lines if line]


def clipped(paragraph: Paragraph, width: float) -> Paragraph:
    """As much of it as is shown at this width, to be wrapped again with no further loss."""
    return paragraph._replace(text="".join(_broken(paragraph, lambda _: width, width)).strip(" "), most=None)
