"""What a case's sources and evidence files are now, and what they were when pinned."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from casekit.model.case import Case, Claim
from casekit.model.problems import CaseError, Location, Problem, listed
from casekit.reading.digests import Digest, digest_of
from casekit.reading.files import Root
from casekit.reading.lock_file import EvidencePin, Lock, lock_path, name_in, read_lock


@dataclass(frozen=True)
class SourceFile:
    named: Path
    """As the case names it. Locks go by this, so that pointing a link elsewhere is a change and not a new source."""
    real: Path
    exists: bool


def _has_content(path: Path) -> bool:
    """An empty folder, such as a submodule that was not checked out, is as good as missing."""
    try:
        return any(path.iterdir())
    except OSError:
        return os.path.exists(path)  # noqa: PTH110 (unlike Path's, this test never raises)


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
            self._files[folder, typed] = SourceFile(named, real, _has_content(real))
        return self._files[folder, typed]

    def digest(self, real: Path, where: Location) -> Digest:
        if real not in self._digests:
            self._digests[real] = digest_of(real, self.root, where)
        return self._digests[real]

    def sources(self, claim: Claim, lock: Path) -> dict[str, SourceFile]:
        """The claim's file sources, by their names in the lock."""
        files = (self.file(source.file, claim.folder, claim.location) for source in claim.sources if source.file)
        return {name_in(lock, file.named): file for file in files}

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


def locks_of(case: Case) -> list[Lock]:
    """The case's own lock, then its fragments', of those that there are."""
    paths = [case.path, *(file.path for file in case.files[1:])]
    return [lock for path in paths if (lock := read_lock(path, Root(case.root)))]


def last_pinned(case: Case, locks: Sequence[Lock]) -> Lock:
    """The locks as one. The case's own comes first; a fragment's speaks where that is silent."""
    merged = Lock(lock_path(case.path))
    readers = {id for id, claim in case.claims.items() if claim.files}
    for lock in locks:

        def renamed(name: str, lock: Lock = lock) -> str:
            return name if lock.path == merged.path else name_in(merged.path, lock.path.parent / name)

        for name, digest in lock.sources.items():
            merged.sources.setdefault(renamed(name), digest)
        for claim, pins in lock.evidence.items():
            # Once the case has a lock, what has gone from a fragment has been accounted for there.
            if lock is locks[0] or locks[0].path != merged.path or claim in readers:
                merged.evidence.setdefault(claim, {renamed(name): pin for name, pin in pins.items()})
        known = {(record.claim, record.was) for record in merged.lost_failures}
        merged.lost_failures.extend(
            record.model_copy(update={"file": renamed(record.file)})
            for record in lock.lost_failures
            if (record.claim, record.was) not in known
        )
    return merged


def pinned(case: Case) -> Lock:
    """The lock that records the case as it is now, fragments included."""
    survey, lock = Survey(case.root), Lock(lock_path(case.path))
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
