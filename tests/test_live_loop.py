"""The live-loop example, step by step as its README goes."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import PROJECT

CASE = "trip.case.yaml"


@pytest.fixture(autouse=True)
def _in_a_copy(workdir):
    shutil.copytree(PROJECT / "examples" / "live-loop", workdir, dirs_exist_ok=True)


def run_harness():
    # With no cached bytecode, since an edit of the same length within one second would not replace it.
    shutil.rmtree("__pycache__", ignore_errors=True)
    subprocess.run([sys.executable, "-B", "harness.py"], check=True)
    return Path("log.csv").read_text(encoding="utf-8")


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new, 1), encoding="utf-8")


def gate(casekit):
    ran = casekit("check", CASE, "--strict", "--format", "json")
    return ran.status, ran.json["claims"]["trip"]["status"]


def test_the_log_is_what_the_harness_writes():
    assert Path("log.csv").read_text(encoding="utf-8") == run_harness()


def test_a_planted_fault_fails_the_gate_as_stale_and_then_as_unsupported(casekit):
    assert gate(casekit) == (0, "supported")

    edit("trip_logic.py", "votes >= 2", "votes >= 3")
    assert gate(casekit) == (1, "stale")
    assert "trip_logic.py" in casekit("check", CASE).out

    failures = run_harness().count(",fail\n")
    assert casekit("pin", CASE).status == 0
    assert gate(casekit) == (1, "unsupported")
    assert casekit("check", CASE, "--format", "json").json["claims"]["trip"]["details"]["failures"] == failures > 0

    edit("trip_logic.py", "votes >= 3", "votes >= 2")
    run_harness()
    assert casekit("pin", CASE, "--reason", "The voting threshold was mended.").status == 0
    assert gate(casekit) == (0, "supported")


def test_a_failure_cannot_be_deleted_from_the_log_unnoticed(casekit):
    edit("trip_logic.py", "votes >= 2", "votes >= 3")
    edit("log.csv", next(line for line in run_harness().splitlines(True) if line.endswith(",fail\n")), "")
    ran = casekit("check", CASE)
    assert ran.status == 2
    assert "bad-total" in ran.err
