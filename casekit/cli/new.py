"""`casekit new`."""

import os
from pathlib import Path

import click

from casekit.cli.options import PATH
from casekit.cli.terminal import inert, table
from casekit.exchange.patterns import DEFAULT_PATTERN, pattern_text, pattern_titles
from casekit.reading.discovery import CASE_SUFFIXES
from casekit.writing import write_file

_SCHEMA_FILE = "casekit.schema.json"


def _names(context: click.Context, parameter: click.Parameter, start: str) -> list[str]:
    return [name for name in pattern_titles() if name.startswith(start)]


def _write(text: str, output: Path) -> None:
    from casekit.exchange.json_schema import schema_text

    write_file(output, f"# yaml-language-server: $schema=./{_SCHEMA_FILE}\n{text}", replace=False)
    click.echo(inert(f"Wrote {output}. Fill in each place marked FILL IN, then run: casekit check {output}"))
    if not os.path.lexists(schema := output.parent / _SCHEMA_FILE):
        write_file(schema, schema_text() + "\n", replace=False)
        click.echo(inert(f"Wrote {schema}, from which editors complete keys."))
    if not output.name.lower().endswith(CASE_SUFFIXES):
        click.echo("A check of the whole folder will miss it, because its name does not end in .case.yaml.", err=True)


@click.command("new", short_help="Start a case from a pattern.")
@click.argument("pattern", required=False, shell_complete=_names)
@click.option("-o", "--output", type=PATH, metavar="FILE", help="The new case. It is never overwritten.")
@click.option("--prefix", default="", metavar="TEXT", help="Start every id with this, to use a pattern twice.")
def command(pattern: str | None, output: Path | None, prefix: str) -> None:
    """List the patterns, print one, or copy one to a new file.

    \b
    Examples:
      casekit new
      casekit new -o channel.case.yaml
      casekit new nwti --prefix isolation -o isolation.case.yaml
    """
    if output is not None:
        _write(pattern_text(pattern or DEFAULT_PATTERN, prefix), output)
    elif pattern is not None:
        click.echo(pattern_text(pattern, prefix), nl=False)
    else:
        click.echo("\n".join(table(list(pattern_titles().items()))))
        click.echo(f"\nCopy one with: casekit new PATTERN -o NAME.case.yaml   (the default is {DEFAULT_PATTERN})")
