"""What every command that evaluates a case shares: its options, and where its output goes."""

import datetime
import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from casekit.evaluation.evaluator import evaluate
from casekit.model.case import Case, Override
from casekit.model.entries import read_date
from casekit.model.results import Result
from casekit.reading.case_file import read_case
from casekit.reading.overrides import read_assessor, read_setting
from casekit.writing import write_file

PATH = click.Path(path_type=Path)


@dataclass(frozen=True)
class CaseOptions:
    settings: Sequence[str] = ()
    assessor: Path | None = None
    as_of: datetime.date | None = None
    root: Path | None = None

    def overrides(self) -> list[Override]:
        """The assessor's, then those of `--set`, which therefore win."""
        settings = [read_setting(setting, number) for number, setting in enumerate(self.settings, 1)]
        return [*(read_assessor(self.assessor) if self.assessor else []), *settings]

    def read(self, path: Path) -> Case:
        return read_case(path, self.root, self.overrides())

    def evaluate(self, path: Path) -> Result:
        return evaluate(self.read(path), self.as_of)


def case_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the four options, and pass them to the command as `options`."""

    @click.option("--set", "settings", multiple=True, metavar="ADDRESS=VALUE", help="Change one input for this run.")
    @click.option("--assessor", type=PATH, metavar="FILE", help="Use an assessor's values in place of the author's.")
    @click.option("--as-of", type=read_date, metavar="DATE", help="Judge expiries on this day. [default: today]")
    @click.option("--root", type=PATH, metavar="DIR", help="The folder that the case may read from.")
    @functools.wraps(command)
    def with_options(
        settings: Sequence[str], assessor: Path | None, as_of: datetime.date | None, root: Path | None, **rest: Any
    ) -> Any:
        return command(options=CaseOptions(settings, assessor, as_of, root), **rest)

    return with_options


def emit(text: str, output: Path | None, inputs: Iterable[Path] = ()) -> None:
    """Write to the file of `-o`, or else to standard output."""
    if output is None:
        click.echo(text)
    else:
        write_file(output, text + "\n", inputs=inputs)
