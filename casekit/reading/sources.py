"""Whether what each claim rests on is still there, unchanged and in date."""

import datetime
from collections.abc import Iterator, Sequence
from pathlib import Path

from casekit.model.case import Case, Claim
from casekit.model.entries import Source
from casekit.model.figures import counted
from casekit.model.problems import CaseError, Finding, Location, Problem
from casekit.reading.digests import as_one, digest_of
from casekit.reading.files import Root, shown
from casekit.reading.lock_file import Lock, lock_path, name_in, read_lock
from casekit.reading.pins import Survey, evidence_changes, folder_changes

STALE_CODES = frozenset({"source-expired", "source-missing", "source-changed"})
"""A finding with one of these codes makes its claim stale."""
NOTICE_DAYS = 30


def source_digest(path: Path, root: Path) -> str | None:
    """The SHA-256 by which a file or folder is pinned; None if it is missing, unreadable or outside the root."""
    inside = Root(root.resolve())
    try:
        digest = digest_of(inside.resolve(str(path), Path.cwd(), None), inside)
    except CaseError:
        return None
    return as_one(digest) if digest else None


def audit_sources(case: Case, as_of: datetime.date) -> Iterator[Finding]:
    audit = _Audit(case)
    problems: list[Problem] = []
    for claim in case.claims.values():
        for index, source in enumerate(claim.sources):
            where = claim.locate(("sources", index))
            yield from _expiry(source, as_of, claim.id, where)
            try:
                if source.file and (found := audit.source(source.file, claim.folder, where)):
                    yield Finding(found[0], "warning", found[1], claim.id, where)
            except CaseError as error:
                problems.extend(error.problems)
        yield from audit.evidence(claim)
    if problems:
        raise CaseError(*problems)
    yield from audit.left_over()


def _expiry(source: Source, as_of: datetime.date, claim: str, where: Location) -> Iterator[Finding]:
    if source.expires is None:
        return
    days = (source.expires - as_of).days
    if days < 0:
        message = f"'{source.label}' expired on {source.expires}. Renew it."
        yield Finding("source-expired", "warning", message, claim, where)
    elif days <= NOTICE_DAYS:  # a note, since the source is still valid and a strict gate must pass
        left = f"in {counted(days, 'day')}" if days else "today"
        message = f"'{source.label}' expires {left}, on {source.expires}. After that the claim is stale."
        yield Finding("source-expiring", "note", message, claim, where)


class _Audit:
    """The case's own lock decides. Where it is silent a fragment's lock can show a change, but never clear one."""

    def __init__(self, case: Case) -> None:
        self.case, self.survey = case, Survey(case.root)
        self.own = read_lock(case.path, self.survey.root)
        fragments = (read_lock(file.path, self.survey.root) for file in case.files[1:])
        self.locks: Sequence[Lock] = [lock for lock in (self.own, *fragments) if lock]
        self.named: set[str] = set()
        self._found: dict[tuple[Path, str], tuple[str, str] | None] = {}

    def source(self, typed: str, folder: Path, where: Location) -> tuple[str, str] | None:
        """The code and message of what is wrong with a file source, if anything."""
        if (folder, typed) not in self._found:
            self._found[folder, typed] = self._source(typed, folder, where)
        return self._found[folder, typed]

    def _source(self, typed: str, folder: Path, where: Location) -> tuple[str, str] | None:
        file = self.survey.file(typed, folder, where)
        if self.own:
            self.named.add(name_in(self.own.path, file.named))
        if not file.exists:
            return "source-missing", f"'{typed}' is missing. Restore it, or correct the path."
        for lock in self.locks:
            pin = lock.sources.get(name_in(lock.path, file.named))
            if pin is not None and pin != (now := self.survey.digest(file.real, where)):
                return "source-changed", (
                    f"'{typed}' has changed since it was pinned in {lock.path.name}{folder_changes(pin, now)}. "
                    "Renew the evidence that rests on it, then run `casekit pin`."
                )
            if pin is not None and lock is self.own:
                return None
        return "unpinned-source", (
            f"'{typed}' is not pinned in {lock_path(self.case.path).name}, so a change to it would go unnoticed. "
            "Run `casekit pin`."
        )

    def evidence(self, claim: Claim) -> Iterator[Finding]:
        lock = next((lock for lock in self.locks if claim.id in lock.evidence), self.own if claim.files else None)
        if lock is None:
            return
        places = {name_in(lock.path, file.path): file.location for file in claim.files}
        for change in evidence_changes(lock.evidence.get(claim.id, {}), self.survey.evidence(claim, lock.path)):
            remedy = "Find out why before you pin again." if change.failures_gone else "Review it; run `casekit pin`."
            where = places.get(change.name) or claim.locate(("evidence",))
            yield Finding("evidence-changed", "warning", f"{change.sentence} {remedy}", claim.id, where)

    def left_over(self) -> Iterator[Finding]:
        """What was pinned and has since been taken out of the case, which would otherwise clear its findings."""
        if self.own is None:
            return
        where = Location(shown(self.own.path))
        for name in self.own.sources:
            if name not in self.named:
                message = f"'{name}' was pinned, but no claim names it now. Restore it, or run `casekit pin`."
                yield Finding("source-removed", "warning", message, None, where)
        for id, pins in self.own.evidence.items():
            for change in evidence_changes(pins, {}) if id not in self.case.claims else ():
                message = f"The claim '{id}' has gone. {change.sentence} Review that; run `casekit pin`."
                yield Finding("evidence-changed", "warning", message, None, where)
