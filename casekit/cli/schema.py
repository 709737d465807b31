"""`casekit schema`."""

from pathlib import Path

import click

from casekit.cli.options import PATH, emit
from casekit.exchange.json_schema import schema_text


@click.command("schema", short_help="Print the JSON Schema of a case file, for editors.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write to this file instead.")
def command(output: Path | None) -> None:
    """Print the JSON Schema of a case file, with every installed method in it.

    \b
    Example:
      casekit schema -o casekit.schema.json
    """
    emit(schema_text(), output)
