"""Writing to a terminal: users' text stays text, and colour and progress appear only where someone is watching."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

from casekit.model.problems import Problem
from casekit.model.safe_text import one_line

_MOST_PROBLEMS = 1000
STATUS_COLOURS = {
    "supported": "green",
    "assumed": "cyan",
    "undeveloped": "yellow",
    "stale": "yellow",
    "unsupported": "red",
    "defeated": "red",
}


def inert(text: str) -> str:
    """One line, with no character that a terminal would obey."""
    return text if text.isprintable() else one_line(text)


def wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR")


def print_problems(problems: Sequence[Problem]) -> None:
    for problem in problems[:_MOST_PROBLEMS]:
        click.echo(inert(str(problem)), err=True)
    if len(problems) > _MOST_PROBLEMS:
        click.echo(f"casekit: and {len(problems) - _MOST_PROBLEMS:,} more errors.", err=True)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A function that shows the current step on one line of standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda step: None
        return
    try:
        yield lambda step: click.echo(f"\r\x1b[K{inert(step)[:78]}", err=True, nl=False)
    finally:
        click.echo("\r\x1b[K", err=True, nl=False)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Lines with the cells in aligned columns."""
    cells = [[inert(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in cells]
