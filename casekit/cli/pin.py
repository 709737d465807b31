"""`casekit pin`."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import click

from casekit.cli.options import PATH
from casekit.cli.terminal import inert
from casekit.model.case import Case
from casekit.model.figures import counted
from casekit.model.problems import CaseError, Problem, listed
from casekit.reading.case_file import read_case
from casekit.reading.discovery import cases_in
from casekit.reading.evidence_history import evidence_changes, loss_text, lost_failures
from casekit.reading.files import shown
from casekit.reading.lock_file import Lock
from casekit.reading.pins import Survey, folder_changes, last_pinned, locks_of, pinned
from casekit.writing import write_file


@dataclass(frozen=True)
class _Pinning:
    case: Case
    old: Lock
    new: Lock
    is_current: bool


def _prepared(case: Case, reason: str | None) -> _Pinning:
    locks = locks_of(case)
    old, new = last_pinned(case, locks), pinned(case)
    new.lost_failures.extend(lost_failures(old, new.evidence, datetime.date.today().isoformat(), reason))
    return _Pinning(case, old, new, new in locks)


def _changes(old: Lock, new: Lock) -> Iterator[str]:
    for name in sorted({*old.sources, *new.sources}):
        before, after = old.sources.get(name), new.sources.get(name)
        if before is None or after is None:
            yield f"{'added  ' if before is None else 'removed'}  source {name}"
        elif before != after:
            yield f"changed  source {name}{folder_changes(before, after)}"
    for change in evidence_changes(old.evidence, new.evidence):
        if change.was:
            yield f"changed  evidence of {change.claim}: {change.sentence}"
        else:
            yield f"added    evidence of {change.claim}: {change.file}"


def _warnings(pinning: _Pinning) -> Iterator[str]:
    old, new, survey = pinning.old, pinning.new, Survey(pinning.case.root)
    changed = {name for name, digest in new.sources.items() if old.sources.get(name, digest) != digest}
    for id, pins in new.evidence.items():
        names = [name for name in survey.sources(pinning.case.claims[id], new.path) if name in changed]
        if names and old.evidence.get(id) == pins:
            yield (
                f"warning[evidence-not-renewed]: {id}: {listed(map(repr, names))} changed, and the evidence did not. "
                "The lock now says that the old tests apply to the new version; if they do not, restore the lock."
            )
    for record in new.lost_failures:
        if not record.reason:
            yield f"warning[failures-lost]: {record.claim}: {loss_text(record)}"


def _write(pinning: _Pinning) -> None:
    new = pinning.new
    files = {name for pins in new.evidence.values() for name in pins}
    content = f"{counted(len(new.sources), 'source')} and {counted(len(files), 'evidence file')}"
    if pinning.is_current:
        click.echo(inert(f"{shown(new.path)} is up to date: {content}."))
    else:
        write_file(new.path, new.text())
        click.echo(inert(f"Pinned {content} in {shown(new.path)}."))
        for line in _changes(pinning.old, new):
            click.echo(f"  {inert(line)}")
        for record in new.lost_failures:
            if record.reason and record not in pinning.old.lost_failures:
                click.echo(f"  {inert(f'recorded lost failures of {record.claim}: {loss_text(record)}')}")
    for warning in _warnings(pinning):
        click.echo(inert(f"{shown(new.path)}: {warning}"), err=True)


@click.command("pin", short_help="Record the hashes of sources and evidence files.")
@click.argument("paths", metavar="CASE...", nargs=-1, required=True, type=PATH)
@click.option("--reason", metavar="TEXT", help="Why failures have gone from the evidence. The lock keeps it.")
@click.option("--root", type=PATH, metavar="DIR", help="The folder that the case may read from.")
def command(paths: Sequence[Path], reason: str | None, root: Path | None) -> int:
    """Record the sources and evidence files of each case in NAME.case.lock, and say what changed.

    Pinning states that the evidence applies to the sources as they are now. Commit the lock with the case; a claim
    is stale once one of its sources differs from it.

    \b
    Examples:
      casekit pin trip.case.yaml
      casekit pin safety/ --reason "Fault 112 was mended, and the new build was tested afresh."
    """
    if reason is not None and not (reason := " ".join(reason.split())):
        raise click.BadParameter("It is blank. Say why the failures no longer count.", param_hint="--reason")
    pinnings: list[_Pinning] = []
    problems: list[Problem] = []
    for path in cases_in(paths):
        try:
            pinnings.append(_prepared(read_case(path, root), reason))
        except CaseError as error:
            problems.extend(error.problems)
    if problems:
        raise CaseError(*problems)
    if reason and all(record in each.old.lost_failures for each in pinnings for record in each.new.lost_failures):
        raise click.BadParameter("No lost failures need a reason. Pin without it.", param_hint="--reason")
    for pinning in pinnings:
        _write(pinning)
    return 0
