"""`casekit pin`."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from casekit.cli.options import PATH
from casekit.cli.terminal import inert
from casekit.model.figures import counted
from casekit.model.problems import CaseError, Problem
from casekit.reading.case_file import read_case
from casekit.reading.discovery import cases_in
from casekit.reading.files import Root, shown
from casekit.reading.lock_file import Lock, read_lock
from casekit.reading.pins import evidence_changes, folder_changes, pinned
from casekit.writing import write_file


def _changes(old: Lock, new: Lock) -> Iterator[tuple[str, bool]]:
    """A line for each difference, and whether failures have gone with it."""
    for name in sorted({*old.sources, *new.sources}):
        before, after = old.sources.get(name), new.sources.get(name)
        if before is None or after is None:
            yield f"{'added  ' if before is None else 'removed'}  source {name}", False
        elif before != after:
            yield f"changed  source {name}{folder_changes(before, after)}", False
    for claim in sorted({*old.evidence, *new.evidence}):
        earlier = old.evidence.get(claim, {})
        for change in evidence_changes(earlier, new.evidence.get(claim, {})):
            if change.name in earlier:
                yield f"changed  evidence of {claim}: {change.sentence}", change.failures_gone > 0
            else:
                yield f"added    evidence of {claim}: {change.name}", False


def _write(old: Lock | None, new: Lock) -> None:
    files = {name for pins in new.evidence.values() for name in pins}
    content = f"{counted(len(new.sources), 'source')} and {counted(len(files), 'evidence file')}"
    if old == new:
        click.echo(inert(f"{shown(new.path)} is up to date: {content}."))
        return
    write_file(new.path, new.text())
    click.echo(inert(f"Pinned {content} in {shown(new.path)}."))
    changes = list(_changes(old or Lock(new.path, {}, {}), new))
    for line, _ in changes:
        click.echo(f"  {inert(line)}")
    if any(failures_gone for _, failures_gone in changes):
        message = (
            f"{shown(new.path)}: warning[evidence-changed]: FAILURES HAVE GONE from the evidence, and `check` will no "
            "longer say so. Unless the system was changed and tested afresh, restore them and the old lock."
        )
        click.secho(inert(message), err=True, fg="red", bold=True)


@click.command("pin", short_help="Record the hashes of sources and evidence files.")
@click.argument("paths", metavar="CASE...", nargs=-1, required=True, type=PATH)
@click.option("--root", type=PATH, metavar="DIR", help="The folder that the case may read from.")
def command(paths: Sequence[Path], root: Path | None) -> int:
    """Record the sources and evidence files of each case in NAME.case.lock, and say what changed.

    Pinning states that the evidence applies to the sources as they are now. Commit the lock with the case; a claim
    is stale once one of its sources differs from it.

    \b
    Examples:
      casekit pin trip.case.yaml
      casekit pin safety/
    """
    locks: list[tuple[Lock | None, Lock]] = []
    problems: list[Problem] = []
    for path in cases_in(paths):
        try:
            case = read_case(path, root)
            locks.append((read_lock(path, Root(case.root)), pinned(case)))
        except CaseError as error:
            problems.extend(error.problems)
    if problems:
        raise CaseError(*problems)
    for old, new in locks:
        _write(old, new)
    return 0
