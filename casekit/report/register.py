"""The evidence register: what was read, what is relied on, and how to make the report again."""

import hashlib
import json
import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from casekit.model.case import Case
from casekit.model.entries import Source
from casekit.model.results import Result
from casekit.reading.files import MEGABYTE, Root
from casekit.reading.lock_file import lock_path
from casekit.reading.sources import source_digest
from casekit.report.links import file_name

MAX_ATTACHED_BYTES = 25 * MEGABYTE
_STATES = {
    "source-missing": "missing",
    "source-changed": "changed",
    "source-expired": "expired",
    "source-expiring": "expiring",
    "unpinned-source": "not pinned",
}


@dataclass(frozen=True)
class InputFile:
    name: str
    role: str
    sha256: str
    content: bytes | None
    """None for evidence that is too large to attach, or that has changed since it was read."""


@dataclass
class SourceEntry:
    source: Source
    sha256: str | None
    claims: list[str] = field(default_factory=list)
    states: dict[str, None] = field(default_factory=dict)


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() and path.stat().st_size <= MAX_ATTACHED_BYTES else None
    except OSError:
        return None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _assessor_files(case: Case) -> list[Path]:
    return list(dict.fromkeys(Path(override.location.file) for override in case.overrides if override.assessor))


def input_files(case: Case) -> Iterator[InputFile]:
    for file in case.files:
        yield InputFile(file_name(file.path, case), "case", _digest(file.content), file.content)
    locks = [lock for file in case.files if (lock := lock_path(file.path)).resolve().is_relative_to(case.root)]
    for role, paths in (("pins", locks), ("assessor", _assessor_files(case))):
        for path in paths:
            if (content := _content(path)) is not None:
                yield InputFile(file_name(path, case), role, _digest(content), content)
    for path, sha256 in {file.path: file.sha256 for claim in case.claims.values() for file in claim.files}.items():
        content = _content(path)
        is_same = content is not None and _digest(content) == sha256
        yield InputFile(file_name(path, case), "evidence", sha256, content if is_same else None)


def sources_of(result: Result) -> list[SourceEntry]:
    """Each source once, with the claims that cite it."""
    case = result.case
    states: dict[object, list[str]] = {}
    for finding in result.findings:
        if finding.code in _STATES:
            states.setdefault((finding.claim, finding.location), []).append(_STATES[finding.code])
    entries: dict[object, SourceEntry] = {}
    for claim in case.claims.values():
        for index, source in enumerate(claim.sources):
            path = claim.folder / source.file.replace("\\", "/") if source.file else None
            if (key := (source.label, source.expires, path)) not in entries:
                entries[key] = SourceEntry(source, source_digest(path, case.root) if path else None)
            entries[key].claims.append(claim.id)
            if states:
                entries[key].states.update(dict.fromkeys(states.get((claim.id, claim.locate(("sources", index))), ())))
    return list(entries.values())


def command_for(result: Result, form: str, paper: str, own_templates: bool) -> str:
    """To be run in the case's folder. It does not depend on the name of the output, so neither does the report."""
    case = result.case
    words = ["casekit", "report", file_name(case.path, case)]
    for path in _assessor_files(case):
        words += ["--assessor", file_name(path, case)]
    for override in case.overrides:
        if not override.assessor:
            value = override.value if isinstance(override.value, str) else json.dumps(override.value, default=str)
            words += ["--set", f"{override.address}={value}"]
    if Root.of(case.path, None).folder != case.root:
        words += ["--root", file_name(case.root, case)]
    words += ["--as-of", result.as_of.isoformat()]
    words += ["--paper", paper] * (paper != "a4") + ["--templates", "TEMPLATES"] * own_templates
    return shlex.join([*words, "-o", f"report.{form}"])
