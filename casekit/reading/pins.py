"""What a case's sources and evidence files are now, and how that differs from a lock, in words."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from casekit.model.case import Case, Claim
from casekit.model.figures import counted
from casekit.model.problems import CaseError, Location, Problem, listed
from casekit.reading.digests import Digest, digest_of
from casekit.reading.files import Root
from casekit.reading.lock_file import EvidencePin, Lock, lock_path, name_in


@dataclass(frozen=True)
class SourceFile:
    named: Path
    """As the case names it. Locks go by this, so that pointing a link elsewhere is a change and not a new source."""
    real: Path
    exists: bool


class Survey:
    """Looks at each file once, however many claims name it."""

    def __init__(self, root: Path) -> None:
        self.root = Root(root)
        self._files: dict[tuple[Path, str], SourceFile] = {}
        self._digests: dict[Path, Digest] = {}

    def file(self, typed: str, folder: Path, where: Location) -> SourceFile:
        if (folder, typed) not in self._files:
            real = self.root.resolve(typed, folder, where)
            named = Path(os.path.normpath(folder / typed.replace("\\", "/")))
            if os.path.realpath(named) != str(real):  # '..' after a link
                named = real
            self._files[folder, typed] = SourceFile(named, real, os.path.exists(real))  # noqa: PTH110
        return self._files[folder, typed]

    def digest(self, real: Path, where: Location) -> Digest:
        if real not in self._digests:
            self._digests[real] = digest_of(real, self.root, where)
        return self._digests[real]

    def evidence(self, claim: Claim, lock: Path) -> dict[str, EvidencePin]:
        """The claim's evidence files. Readings of several sheets or filters of one file are added up."""
        pins: dict[str, EvidencePin] = {}
        for file in claim.files:
            name = name_in(lock, file.path)
            earlier = pins.get(name)
            pins[name] = EvidencePin(
                sha256=str(self.digest(file.path, file.location)),
                demands=file.demands + (earlier.demands if earlier else 0),
                failures=file.failures + (earlier.failures if earlier else 0),
            )
        return pins


def pinned(case: Case) -> Lock:
    """The lock that records the case as it is now, fragments included."""
    survey, lock = Survey(case.root), Lock(lock_path(case.path), {}, {})
    problems: list[Problem] = []
    for claim in case.claims.values():
        for index, source in enumerate(claim.sources):
            if source.file:
                where = claim.locate(("sources", index, "file"))
                try:
                    file = survey.file(source.file, claim.folder, where)
                    lock.sources[name_in(lock.path, file.named)] = digest = survey.digest(file.real, where)
                    if not digest:
                        message = f"The folder '{source.file}' holds no files to pin. Fill it, or correct the path."
                        problems.append(Problem("missing-file", message, where))
                except CaseError as error:
                    problems.extend(error.problems)
        if claim.files:
            lock.evidence[claim.id] = survey.evidence(claim, lock.path)
    if problems:
        raise CaseError(*problems)
    return lock


def folder_changes(old: Digest, new: Digest) -> str:
    """' (changed: a.c; added: b.c)', to follow a sentence about a source; empty for a file."""
    if isinstance(old, str) or isinstance(new, str):
        return "" if isinstance(old, str) and isinstance(new, str) else " (a file and a folder have changed places)"
    removed = [name for name in old if name not in new]
    origins = {old[name]: name for name in removed}
    renamed = {origins.pop(new[name]): name for name in new if name not in old and new[name] in origins}
    arrivals = set(renamed.values())
    groups = {
        "changed": [name for name in new if name in old and old[name] != new[name]],
        "added": [name for name in new if name not in old and name not in arrivals],
        "removed": [name for name in removed if name not in renamed],
        "renamed": [f"{before} → {after}" for before, after in renamed.items()],
    }
    return f" ({'; '.join(f'{verb}: {listed(names, most=5)}' for verb, names in groups.items() if names)})"


@dataclass(frozen=True)
class EvidenceChange:
    name: str
    sentence: str
    failures_gone: int


def _tally(pin: EvidencePin) -> str:
    return f"{counted(pin.demands, 'demand')} and {counted(pin.failures, 'failure')}"


def evidence_changes(old: Mapping[str, EvidencePin], new: Mapping[str, EvidencePin]) -> Iterator[EvidenceChange]:
    """How one claim's evidence files differ from their pins."""
    arrived = [pin for name, pin in new.items() if name not in old]
    for name in dict.fromkeys([*old, *new]):
        before, after = old.get(name), new.get(name)
        if before is None:
            yield EvidenceChange(name, f"'{name}' has been added to the evidence since it was pinned.", 0)
        elif after is None:
            gone = 0 if before in arrived else before.failures  # a file that was only renamed has lost none
            yield EvidenceChange(name, f"'{name}' was pinned as evidence, and is no longer read.{_loss(gone)}", gone)
        elif before != after:
            verb = "is read differently" if before.sha256 == after.sha256 else "has changed"
            counts = f": it gave {_tally(before)}, and now gives {_tally(after)}" * (_tally(before) != _tally(after))
            gone = max(0, before.failures - after.failures)
            yield EvidenceChange(name, f"'{name}' {verb} since it was pinned{counts}.{_loss(gone)}", gone)


def _loss(failures: int) -> str:
    return f" Failures have gone missing: {failures:,} that it recorded no longer count." if failures else ""
