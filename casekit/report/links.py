"""Links within the report, and the names by which it calls files."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from markupsafe import Markup, escape

from casekit.model.case import Case
from casekit.model.problems import listed

_NOT_PLAIN = re.compile("[^A-Za-z0-9-]")


def anchor(id: str) -> str:
    """An HTML id for a claim's section. Distinct claims get distinct ones, whatever characters they use."""
    return "claim-" + _NOT_PLAIN.sub(lambda match: f"_{ord(match[0]):x}_", id)


def link(id: str) -> Markup:
    return Markup(f'<a class="id" href="#{anchor(id)}">{escape(id)}</a>')


def links(ids: Iterable[str], most: int = 12) -> Markup:
    return Markup(listed(map(link, ids), most=most))


def file_name(path: Path | str, case: Case) -> str:
    """Relative to the case's folder, so that the report does not depend on where it was made."""
    real = Path(os.path.realpath(path))
    if not real.is_relative_to(case.root):
        return real.name
    return Path(os.path.relpath(real, case.path.parent.resolve())).as_posix()
