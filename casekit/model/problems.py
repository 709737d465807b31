"""What casekit tells a user about their input: errors that stop a run, and findings that do not."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["warning", "note"]


@dataclass(frozen=True, slots=True)
class Location:
    """A place in a user's file. Lines and columns count from 1; in a table the line is the row."""

    file: str
    line: int = 1
    column: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, slots=True)
class Problem:
    """One error in the input. The message gives the cause, then the remedy."""

    code: str
    message: str
    location: Location | None = None

    def __str__(self) -> str:
        return f"{self.location or 'casekit'}: error[{self.code}]: {self.message}"


class CaseError(Exception):
    """The input cannot be used. `problems` holds every error found."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(code: str, message: str, location: Location | None = None) -> CaseError:
    """A `CaseError` with a single problem."""
    return CaseError(Problem(code, message, location))


@dataclass(frozen=True, slots=True)
class Finding:
    """A `warning` is for the author to mend; a `note` comes with the method."""

    code: str
    severity: Severity
    message: str
    claim: str | None = None
    location: Location | None = None


def nearest(name: str, options: Iterable[str]) -> str | None:
    """The option that `name` is most likely a misspelling of."""
    by_folded = {option.casefold(): option for option in options}
    matches = difflib.get_close_matches(name.casefold()[:200], by_folded, n=1, cutoff=0.6)
    return by_folded[matches[0]] if matches else None


def did_you_mean(name: str, options: Iterable[str]) -> str:
    """A sentence to append to a message, with its leading space; empty when nothing is near."""
    match = nearest(name, options)
    return f" Did you mean '{match}'?" if match else ""


def listed(names: Iterable[str], conjunction: str = "and", most: int = 8) -> str:
    """Names as prose: 'a, b and c', cut short after `most`."""
    items = list(names)
    if len(items) > most:
        return f"{', '.join(items[:most])} {conjunction} {len(items) - most:,} more"
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"
