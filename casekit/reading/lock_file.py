"""`NAME.case.lock`: what a case's sources and evidence files were when it was last pinned."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from casekit.model.problems import CaseError, Location, refusal
from casekit.reading.digests import LOCK_SUFFIX, Digest, portable
from casekit.reading.files import MEGABYTE, Root, read_text, shown

LOCK_FORMAT = 1
MAX_LOCK_BYTES = 256 * MEGABYTE
_Sha256 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]


class _Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, defer_build=True)


class EvidencePin(_Stored):
    """An evidence file, and what one claim counted in it."""

    sha256: _Sha256
    demands: int = Field(ge=0)
    failures: int = Field(ge=0)


class LostFailures(_Stored):
    """Failures that were pinned once and had gone at a later pin. Every later lock keeps the record."""

    claim: str
    file: str
    failures: int = Field(ge=1)
    was: EvidencePin
    noticed: str = Field(pattern=r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$")
    reason: Annotated[str, Field(pattern=r"\S")] | None


class _Content(_Stored):
    casekit_lock: int = Field(ge=LOCK_FORMAT, le=LOCK_FORMAT)
    sources: dict[str, _Sha256 | dict[str, _Sha256]]
    evidence: dict[str, dict[str, EvidencePin]]
    lost_failures: list[LostFailures]


@dataclass(frozen=True)
class Lock:
    path: Path
    sources: dict[str, Digest] = field(default_factory=dict)
    """By `name_in` the lock."""
    evidence: dict[str, dict[str, EvidencePin]] = field(default_factory=dict)
    """By claim, then by `name_in` the lock."""
    lost_failures: list[LostFailures] = field(default_factory=list)

    def text(self) -> str:
        """One digest a line, in a fixed order, so that a change to the lock can be reviewed."""
        evidence = {
            claim: {name: pin.model_dump() for name, pin in sorted(pins.items())}
            for claim, pins in sorted(self.evidence.items())
        }
        content = {
            "casekit_lock": LOCK_FORMAT,
            "sources": dict(sorted(self.sources.items())),
            "evidence": evidence,
            "lost_failures": [record.model_dump() for record in self.lost_failures],
        }
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def lock_path(case_file: Path) -> Path:
    name = case_file.stem if case_file.suffix.lower() in (".yaml", ".yml") else case_file.name
    return case_file.parent.resolve() / (name.removesuffix(".case") + LOCK_SUFFIX)


def name_in(lock: Path, path: Path) -> str:
    """`path` as a lock names it: relative to the lock's folder, in forward slashes."""
    return portable(Path(os.path.relpath(path, lock.parent)).as_posix())


def read_lock(case_file: Path, root: Root) -> Lock | None:
    """None only if there is no lock at all. To take a damaged one for none would make stale claims hold."""
    path = lock_path(case_file)
    if not os.path.lexists(path):
        return None
    if path.is_symlink():
        root.resolve(path.name, path.parent, Location(shown(path)))
    try:
        data = json.loads(read_text(path, MAX_LOCK_BYTES), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if "\n<<<<<<<" in f"\n{error.doc}":
            message = (
                "The lock has an unresolved merge conflict. Keep the side that records more failures, "
                "then run `casekit check` to see what differs from it."
            )
            raise refusal("bad-lock", message, Location(shown(path), error.lineno)) from None
        raise _damaged(path, "it is cut short or is not JSON", error.lineno, error.colno) from None
    except (ValueError, RecursionError):
        raise _damaged(path, "it repeats a name, or has a value that no lock has") from None
    version = data.get("casekit_lock") if isinstance(data, dict) else None
    if isinstance(version, int) and version > LOCK_FORMAT:
        message = f"The lock is in format {version}, which is newer: this casekit reads {LOCK_FORMAT}. Upgrade casekit."
        raise refusal("bad-lock", message, Location(shown(path)))
    try:
        content = _Content.model_validate(data)
    except ValidationError as error:
        place = " → ".join(map(str, error.errors()[0]["loc"][:2]))
        raise _damaged(path, f"'{place}' is not as casekit writes it" if place else "it is not a map") from None
    return Lock(path, dict(content.sources), content.evidence, content.lost_failures)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(entries := dict(pairs)) < len(pairs):
        raise ValueError("repeated name")
    return entries


def _damaged(path: Path, cause: str, line: int = 1, column: int = 1) -> CaseError:
    message = (
        f"The lock is damaged: {cause}. Restore it from version control; "
        "a lock made afresh cannot show what has changed, or which failures have gone."
    )
    return refusal("bad-lock", message, Location(shown(path), line, column))
