"""One challenge to the author."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from markupsafe import Markup, escape


class Urgency(IntEnum):
    FAILS = 0
    """It keeps a top claim from holding now."""
    MARGIN = 1
    UNARGUED = 2
    """The case takes it on trust, or has a weakness that the verdict does not show."""
    GENERAL = 3


@dataclass(frozen=True)
class Challenge:
    id: str
    """Made from what it is about and never from its place, so that it survives a revision of the case."""
    title: Markup
    tag: str
    """Its margin, or its kind."""
    claim: str | None
    belief: Markup
    """What must be believed to accept the claim."""
    question: str
    urgency: Urgency
    rank: float = 0.0
    """Within its urgency, lowest first."""
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    note: str = ""
    gist: Markup | None = None
    """For page one, if that is not its title followed by its belief."""
    concerns: Sequence[str] = ()
    """The claims that it is about, if there are several."""


def sentence(form: str, *values: object) -> Markup:
    """`form` is markup; the values are put in as text, unless they are markup too."""
    return Markup(form).format(*values)


def prose(message: str) -> Markup:
    """A message written for a terminal, with its `commands` set as such."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(message))))
