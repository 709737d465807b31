import pytest

from tests.exchange.gsn.samples import GSN2X
from tests.support import write_case


def test_import_says_what_it_made_and_kept(casekit, workdir):
    (workdir / "a.gsn.yaml").write_text(GSN2X.replace("[G2, G3]", "[G2, G3, G4]"), encoding="utf-8")
    ran = casekit("import", "a.gsn.yaml", "-o", "a.case.yaml")
    assert ran.status == 0 and "8 claims, 1 undeveloped, 0 open defeaters" in ran.out
    assert "x-gsn2x: reviewer (on Sn2)" in ran.out
    assert ran.err.startswith("a.gsn.yaml:10:3: warning[not-in-files]: 'G4'")
    assert casekit("check", "a.case.yaml").status == 1


def test_import_overwrites_nothing_and_writes_nothing_on_error(casekit, workdir):
    (workdir / "a.gsn.yaml").write_text("G1: {}")
    (workdir / "a.case.yaml").write_text("mine")
    assert "file-exists" in casekit("import", "a.gsn.yaml", "-o", "a.case.yaml").err
    assert (workdir / "a.case.yaml").read_text() == "mine"
    assert casekit("import", "a.gsn.yaml", "gone.json", "-o", "b.case.yaml").status == 2
    assert not (workdir / "b.case.yaml").exists()


def test_import_warns_of_a_source_that_the_new_case_cannot_reach(casekit):
    casekit("export", write_case({"a": {"sources": [{"file": "r.pdf"}]}}), "--to", "gsn2x", "-o", "a.gsn.yaml")
    ran = casekit("import", "a.gsn.yaml", "-o", "inner/a.case.yaml")
    assert ran.status == 0 and "warning[outside-root]: '../r.pdf'" in ran.err


@pytest.mark.parametrize(("form", "start"), [("gsn2x", "module:"), ("svg", "<?xml"), ("mermaid", "flowchart")])
def test_export_succeeds_on_an_unsupported_case(casekit, workdir, form, start):
    case = write_case({"a": {}})
    assert casekit("export", case, "--to", form, "-o", "out").status == 0
    text = (workdir / "out").read_text(encoding="utf-8")
    assert text.startswith(start) and "undeveloped" in text
    assert casekit("export", case, "--to", form).out == text


def test_export_overwrites_no_case(casekit):
    for output in (write_case({"a": {}}, "a.yaml"), write_case({"b": {}}, "b.case.yaml")):
        assert "file-exists" in casekit("export", "a.yaml", "--to", "gsn2x", "-o", output).err


@pytest.mark.parametrize("form", ["gsn2x", "svg", "mermaid"])
def test_an_export_with_overrides_says_so(casekit, form):
    case = write_case({"a": {"evidence": {"doubt": 0.5}}})
    assert "--set" not in casekit("export", case, "--to", form).out
    assert "--set" in casekit("export", case, "--to", form, "--set", "a:evidence.doubt=0").out
