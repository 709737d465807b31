"""The tables of docs/validation.md: each published figure beside casekit's."""

import re
from decimal import Decimal

from tests.validation import component_tests, nwti, possibly_perfect, white_box

PAPERS = (nwti, possibly_perfect, component_tests, white_box)
_TABLES = re.compile(r"(?<=<!-- tables -->\n).*(?=<!-- end of tables -->)", re.DOTALL)


def _like(figure, value):
    """The value with one digit more than the figure has."""
    if isinstance(value, int):
        return str(value)
    digits = len(Decimal(figure).as_tuple().digits)
    return f"{value:.{digits}e}".replace("e-0", "e-") if "e" in figure else f"{value:#.{digits + 1}g}"


def _row(published):
    expected, values = published.correct or published.printed, published.computed()
    ours = ", ".join(_like(figure, value) for figure, value in zip(expected.split(), values, strict=True))
    remark = published.why or "Agrees."
    if not published.matches(expected, values):
        remark = f"**casekit is wrong:** expected {expected}."
    return f"| {published.place} | {published.what} | {', '.join(published.printed.split())} | {ours} | {remark} |\n"


def tables():
    heading = "| Place | Figure | The paper | casekit | Remark |\n|---|---|---|---|---|\n"
    return "".join(f"\n### {paper.TITLE}\n\n{heading}{''.join(map(_row, paper.FIGURES))}" for paper in PAPERS) + "\n"


def with_tables(page, new):
    return _TABLES.sub(lambda _: new, page)
