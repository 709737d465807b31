"""Finding the cases in a folder."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from casekit.model.case import reachable
from casekit.model.problems import Location, refusal
from casekit.reading.case_file import included_by

CASE_SUFFIXES = (".case.yaml", ".case.yml")


def case_files(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        if "pyvenv.cfg" in files:  # a virtual environment holds casekit's own patterns
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "node_modules")
        yield from (Path(parent, name) for name in sorted(files) if name.lower().endswith(CASE_SUFFIXES))


def files_at(paths: Sequence[Path]) -> list[Path]:
    """Files as given, and for a folder every case and fragment beneath it."""
    return [file for path in paths for file in (case_files(path) if os.path.isdir(path) else [path])]  # noqa: PTH112


def not_included(files: Sequence[Path]) -> list[Path]:
    """The files that no other includes. Of files that include each other, the first stands for them all."""
    includes = {str(file.resolve()): [str(other) for other in included_by(file)] for file in files}
    named = {other for file, others in includes.items() for other in others if other != file}
    chosen: list[Path] = []
    covered: set[str] = set()
    for file in sorted(files, key=lambda file: str(file.resolve()) in named):
        if str(file.resolve()) not in covered:
            chosen.append(file)
            covered.update(reachable([str(file.resolve())], lambda current: includes.get(current, ())))
    return chosen


def cases_in(paths: Sequence[Path]) -> list[Path]:
    """Files as given, and for a folder the cases beneath it. A folder with none is an error, not a pass."""
    cases: list[Path] = []
    for path in paths:
        found = not_included(list(case_files(path))) if os.path.isdir(path) else [path]  # noqa: PTH112
        if not found:
            message = f"There is no *.case.yaml file under '{path}'. Check the folder's name."
            raise refusal("no-claims", message, Location(str(path)))
        cases.extend(found)
    return list(dict.fromkeys(cases))
