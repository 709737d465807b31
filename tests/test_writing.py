import os
from pathlib import Path

import pytest

from casekit.model.problems import CaseError
from casekit.writing import write_file
from tests.support import write_case


@pytest.mark.parametrize(
    ("trouble", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, ""), CaseError)]
)
def test_an_interrupted_write_leaves_the_old_file_whole(trouble, raised, workdir, monkeypatch):
    def interrupt(_):
        raise trouble

    Path("out").write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(raised):
        write_file(Path("out"), "new")
    assert {path.name: path.read_text() for path in workdir.iterdir()} == {"out": "old"}


def test_a_link_and_a_mode_survive(workdir):
    Path("real").write_text("old")
    Path("real").chmod(0o600)
    Path("link").symlink_to("real")
    write_file(Path("link"), "new")
    assert (Path("link").is_symlink(), Path("real").read_text(), Path("real").stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


@pytest.mark.parametrize("command", [["check"], ["challenge"], ["export", "--to", "mermaid"]])
def test_an_output_never_replaces_an_input(command, casekit):
    name = write_case({"top": {"evidence": {"doubt": 0}}})
    before = Path(name).read_bytes()
    assert casekit(*command, name, "-o", name).status == 2
    assert Path(name).read_bytes() == before
