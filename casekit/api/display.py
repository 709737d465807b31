"""Tables for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape


def html_table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[str | None]]) -> str:
    def row(tag: str, cells: Sequence[str | None]) -> str:
        return (
            "<tr>" + "".join(f'<{tag} style="text-align:left">{escape(cell or "")}</{tag}>' for cell in cells) + "</tr>"
        )

    body = "".join(row("td", cells) for cells in rows)
    return (
        f"<table><caption>{escape(caption)}</caption><thead>{row('th', headings)}</thead><tbody>{body}</tbody></table>"
    )
