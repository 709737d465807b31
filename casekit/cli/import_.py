"""`casekit import`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from casekit.cli.options import PATH
from casekit.cli.terminal import inert
from casekit.model.figures import counted
from casekit.model.problems import listed
from casekit.writing import write_file

_MOST_WARNINGS = 200


def _summary(claims: Mapping[str, Mapping[str, Any]]) -> str:
    entries = claims.values()
    undeveloped = sum(not {"supported_by", "evidence", "sources", "granted"} & entry.keys() for entry in entries)
    defeaters = sum("status" not in defeater for entry in entries for defeater in entry.get("defeaters", ()))
    return f"{counted(len(claims), 'claim')}, {undeveloped:,} undeveloped, {counted(defeaters, 'open defeater')}"


@click.command("import", short_help="Make a case from gsn2x YAML or TEA JSON.")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=PATH)
@click.option("-o", "--output", type=PATH, metavar="CASE", required=True, help="The new case. It is never overwritten.")
@click.option("--root", type=PATH, metavar="DIR", help="The folder that the files may read from.")
def command(paths: Sequence[Path], output: Path, root: Path | None) -> None:
    """Make one case from gsn2x YAML files, with the modules that they use, or from TEA platform JSON.

    \b
    Examples:
      casekit import main.gsn.yaml -o main.case.yaml
      casekit import template.gsn.yaml instance.gsn.yaml -o plant.case.yaml
      casekit import tea-export.json -o fairness.case.yaml
    """
    from casekit.exchange.gsn.importing import import_case

    imported = import_case(paths, output, root)
    write_file(output, imported.text, replace=False)
    for warning in imported.warnings[:_MOST_WARNINGS]:
        click.echo(inert(f"{warning.location}: warning[{warning.code}]: {warning.message}"), err=True)
    if len(imported.warnings) > _MOST_WARNINGS:
        click.echo(f"casekit: and {len(imported.warnings) - _MOST_WARNINGS:,} more warnings.", err=True)
    click.echo(inert(f"Wrote {output}: {_summary(imported.claims)}."))
    if imported.kept:
        click.echo("These have no counterpart in a case, and are kept under x- keys:")
        for key, holders in imported.kept.items():
            click.echo("  " + inert(f"{key} (on {listed(holders, most=4)})"))
