"""`casekit check`."""

from collections.abc import Sequence
from pathlib import Path

import click

from casekit.cli.options import PATH, CaseOptions, case_options, emit
from casekit.cli.terminal import print_problems, wants_colour
from casekit.cli.tree_text import tree_text
from casekit.evaluation.result_json import json_line, result_data
from casekit.model.problems import CaseError, Problem
from casekit.model.results import Result
from casekit.reading.discovery import cases_in
from casekit.writing import inputs_of


def _formatted(results: Sequence[Result], form: str, colour: bool) -> str:
    if form == "json":
        return "\n".join(json_line(result_data(result)) for result in results)
    return "\n\n".join(tree_text(result, colour) for result in results)


@click.command("check", short_help="Evaluate cases; exit 1 if one is not supported.")
@click.argument("paths", metavar="CASE...", nargs=-1, required=True, type=PATH)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="[default: text]")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write to this file instead.")
@click.option("--strict", is_flag=True, help="Also fail on warnings.")
@case_options
def command(paths: Sequence[Path], form: str, output: Path | None, strict: bool, options: CaseOptions) -> int:
    """Evaluate case files, or every *.case.yaml in a folder that no other includes.

    \b
    Examples:
      casekit check trip.case.yaml
      casekit check safety/ --strict --format json
      casekit check trip.case.yaml --set primary:evidence.tests.failures=1
    """
    results: list[Result] = []
    problems: list[Problem] = []
    for path in cases_in(paths):
        try:
            results.append(options.evaluate(path))
        except CaseError as error:
            problems.extend(error.problems)
    if results:
        inputs = (path for result in results for path in inputs_of(result.case))
        emit(_formatted(results, form, wants_colour() and output is None), output, inputs)
    if problems:
        print_problems(list(dict.fromkeys(problems)))
        return 2
    return int(any(result.verdict != "supported" or (strict and result.warnings) for result in results))
