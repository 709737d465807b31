"""Input past a stated limit is refused by a process that has little memory and time to do it in."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support import write_case

resource = pytest.importorskip("resource")
MEGABYTE = 1 << 20
NAMES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
ENTITY_BOMB = f'<!DOCTYPE x [<!ENTITY e0 "x">{NAMES}]>'
ALIAS_BOMB = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


def holding(text):
    return lambda path: path.write_text(text)


def huge(path):
    with path.open("wb") as file:
        file.truncate(4096 * MEGABYTE)  # sparse, so it takes no room


def zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(300):
                sheet.write(b" " * MEGABYTE)


def checking(evidence):
    return ["check", write_case({"a": {"target": {"pfd": 0.1, "doubt": 0.1}, "evidence": evidence}})]


COMMANDS = {
    "case": lambda name: ["check", name],
    "import": lambda name: ["import", name, "-o", "new.case.yaml"],
    "tests": lambda name: checking({"tests": {"file": name}}),
    "tree": lambda name: checking({"structure": {"file": name}, "component_tests": {}, "independent_demands": True}),
}


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (250 * MEGABYTE, 250 * MEGABYTE))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.mark.parametrize(
    ("reader", "name", "write", "code"),
    [
        ("case", "a.yaml", huge, "too-large"),
        ("case", "a.yaml", holding("[" * 10**6), "too-large"),
        ("case", "a.yaml", holding(ALIAS_BOMB), "too-large"),
        ("import", "a.json", huge, "too-large"),
        ("import", "a.json", holding('{"a":' * 10**6), "too-large"),
        ("import", "a.yaml", holding(ALIAS_BOMB), "too-large"),
        ("tests", "a.csv", huge, "too-large"),
        ("tests", "a.csv", holding("id,result\n1," + "x" * 10**7), "too-large"),
        ("tests", "a.xlsx", zip_bomb, "too-large"),
        ("tests", "a.xml", holding("<testsuite>" * 10**6), "too-large"),
        ("tests", "a.xml", holding(ENTITY_BOMB + "<testsuite>&e12;</testsuite>"), "bad-junit"),
        ("tree", "a.xml", huge, "too-large"),
        ("tree", "a.xml", holding("<opsa-mef>" + "<not>" * 10**6), "too-large"),
        ("tree", "a.xml", holding(ENTITY_BOMB + "<opsa-mef>&e12;</opsa-mef>"), "bad-xml"),
    ],
)
def test_it_is_refused_under_a_cap(reader, name, write, code, workdir):
    write(Path(name))
    command = [sys.executable, "-m", "casekit", *COMMANDS[reader](name)]
    one_thread = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # each reserves memory, so the need would vary by machine
    ran = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, env=one_thread, check=False)
    Path(name).unlink()
    assert (ran.returncode, f"error[{code}]" in ran.stderr) == (2, True), ran.stderr
