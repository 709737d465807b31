"""A JUnit XML report as a table of one row a test case. The totals that a report states are never counted."""

from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

from casekit.model.problems import CaseError, Location, refusal
from casekit.reading.files import MEGABYTE, shown
from casekit.reading.tables.header import Table
from casekit.reading.tables.source import Batch, Row, Source
from casekit.reading.tables.text import chunks
from casekit.reading.tables.words import USUAL_RESULTS, Meaning, quoted, result_key

MAX_DEPTH = 100
_MAX_PENDING = 8 * MEGABYTE
HEADINGS = ["id", "suite", "classname", "name", "result"]
_FAILURES = frozenset({"failure", "error", "flakyfailure", "flakyerror", "rerunfailure", "rerunerror", "rerun"})
_NEUTRAL = frozenset({"system-out", "system-err", "properties", "property", "attachments", "attachment"})
_STATUSES: dict[str, Meaning] = {
    **USUAL_RESULTS,
    **dict.fromkeys(("", "run", "completed"), "pass"),
    **dict.fromkeys(("notrun", "disabled", "suppressed", "ignored", "untested", "pending"), "skip"),
    **dict.fromkeys(("flaky", "timeout"), "fail"),
}
"""GoogleTest, CTest and others give a `status` or `result` attribute, at times with no element to match."""


class _Report:
    def __init__(self, name: str) -> None:
        self._name = name
        self.parser = expat.ParserCreate("utf-8")  # the text is decoded already, whatever it declares
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.blank_lines = 0
        self.lines: list[int] = []
        self.rows: list[Row] = []
        self.cases = self.failures = 0
        self.declares_failure: int | None = None
        self._open: list[str] = []
        self._suites: list[str] = []
        self._case: dict[str, str] = {}
        self._case_line = self._case_depth = 0
        self._marks: set[Meaning] = set()
        self._unclear: str | None = None
        self._last_failed = ""

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.blank_lines

    def refuse(self, message: str, line: int | None = None, code: str = "bad-junit") -> CaseError:
        return refusal(code, message, Location(self._name, line or self.line))

    def _doctype(self, name: str, _system: str | None, _public: str | None, has_subset: int) -> None:
        if has_subset:
            raise self.refuse("The report declares its own entities, which no test runner does. Remove the DOCTYPE.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2].lower()
        if not self._open and name not in ("testsuites", "testsuite"):
            raise self.refuse(
                f"The file is XML or HTML that starts with {quoted(tag)}, and JUnit starts with 'testsuites' or "
                "'testsuite'. Have the runner write JUnit XML, or save the table as CSV or xlsx."
            )
        self._open.append(name)
        if len(self._open) > MAX_DEPTH:
            raise self.refuse(f"Elements nest deeper than the limit of {MAX_DEPTH}. Flatten them.", code="too-large")
        if self._case_depth:
            self._within_case(name, attributes)
        elif name == "testcase":
            self._case, self._case_line, self._case_depth = attributes, self.line, len(self._open)
            self._marks, self._unclear = set(), None
            for key in ("status", "result"):
                if meaning := _STATUSES.get(result_key(attributes.get(key, ""))):
                    self._marks.add(meaning)
                else:
                    self._unclear = f"the {key} {quoted(attributes[key])}"
        elif name in _FAILURES:  # of a whole suite, as when its process crashes
            self._add(self.line, ["", self._suites[-1], "", "", "fail"])
        elif name in ("testsuites", "testsuite"):
            self._suites.append(attributes.get("name", ""))
            if any(attributes.get(key, "").strip("0. ") for key in ("failures", "errors")):
                self.declares_failure = self.line

    def _within_case(self, name: str, attributes: dict[str, str]) -> None:
        if name == "testcase":
            raise self.refuse("A test case lies inside another, so it is unclear which is the demand. Flatten them.")
        if name in _FAILURES or (name == "skipped" and "xfail" in attributes.get("type", "")):
            self._marks.add("fail")  # pytest writes a failure that was expected as a skip
        elif name == "skipped":
            self._marks.add("skip")
        elif name not in _NEUTRAL and len(self._open) == self._case_depth + 1:
            self._unclear = f"the element {quoted(name)}"

    def _end(self, _tag: str) -> None:
        if len(self._open) == self._case_depth:
            self._end_case()
        elif not self._case_depth and self._open[-1] in ("testsuites", "testsuite"):
            self._suites.pop()
        self._open.pop()

    def _end_case(self) -> None:
        self._case_depth = 0
        result = "fail" if "fail" in self._marks else "skip" if "skip" in self._marks else "pass"
        if self._unclear and result != "fail":
            message = (
                f"The test case has {self._unclear}, which is not clearly a pass, a failure or a skip. Correct it."
            )
            raise self.refuse(message, self._case_line, "unclear-result")
        classname, name = self._case.get("classname", ""), self._case.get("name", "")
        id = "::".join([*self._suites, self._case.get("file", ""), classname, name]) if name else ""
        if not (id and result == "fail" and id == self._last_failed):  # pytest repeats a case whose teardown fails too
            self._add(self._case_line, [id, self._suites[-1], classname, name, result])
        self._last_failed = id if result == "fail" else ""

    def _add(self, line: int, row: Row) -> None:
        self.lines.append(line)
        self.rows.append(row)
        self.cases += 1
        self.failures += row[4] == "fail"


def _batches(path: Path) -> Iterator[Batch]:
    yield [0], [HEADINGS]
    report, fed = _Report(shown(path)), 0
    try:
        for chunk in chunks(path):
            if not fed:
                start = chunk.lstrip()  # XML allows nothing before its declaration
                report.blank_lines += chunk.count("\n", 0, len(chunk) - len(start))
                chunk = start
            content = chunk.encode()
            report.parser.Parse(content)
            fed += len(content)
            if fed - report.parser.CurrentByteIndex > _MAX_PENDING:  # expat scans an unfinished tag again and again
                raise report.refuse("A tag or comment is longer than the limit of 8 MB. Shorten it.", code="too-large")
            yield report.lines, report.rows
            report.lines, report.rows = [], []
    except expat.ExpatError as error:
        message = f"The report is not well-formed XML: {expat.ErrorString(error.code)}. Have the runner write it again."
        raise report.refuse(message, error.lineno + report.blank_lines) from None
    try:
        report.parser.Parse(b"", True)
    except expat.ExpatError:
        message = "The report stops before its last tag is closed, so it is cut short. Have the runner write it again."
        raise report.refuse(message, code="cut-short") from None
    yield report.lines, report.rows
    if not report.cases:
        raise report.refuse("The report has no test cases. Run the tests, or take it out of the case.", 1, "cut-short")
    if report.declares_failure and not report.failures:
        message = "The suite states that there were failures or errors, but no test case shows one. Restore them."
        raise report.refuse(message, report.declares_failure)


def report_table(path: Path) -> Table:
    source = Source(shown(path), lambda: _batches(path), generated=True)
    return Table(source, 0, HEADINGS, {name: HEADINGS.index(name) for name in ("result", "id")}, ())
