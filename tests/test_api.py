import datetime
import inspect
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import casekit
from casekit import calculate, plugin
from tests.support import PROJECT, assert_above

EXAMPLE = PROJECT / "examples/reactor-protection"


def channel(demands, **rest):
    evidence = {"tests": {"demands": demands, "failures": 0}}
    return casekit.build(
        {"<a>": {"text": "A", "target": {"pfd": 1e-4, "confidence": "99%"}, "evidence": evidence, **rest}}
    )


def test_a_case_built_in_code():
    result = casekit.evaluate(channel(np.int64(46_049)))
    assert not result and not result.supported
    assert result.claims["<a>"].status == "unsupported" and "1.01" in result.claims["<a>"].reason
    found = casekit.challenge(result)
    assert found["<a>"]["<a>:evidence.tests.demands"] == casekit.BreakEven(46_049, 46_050)
    assert all("&lt;a&gt;" in html and "<a>" not in html for html in (result._repr_html_(), found._repr_html_()))


def test_dates():
    case = channel(10**5, sources=[{"ref": "R", "expires": datetime.date(2030, 1, 1)}])
    assert casekit.evaluate(case, as_of=datetime.datetime(2030, 1, 1, 12))
    assert not casekit.evaluate(case, as_of=datetime.date(2030, 1, 2))


def test_bad_input_raises_with_every_problem():
    with pytest.raises(casekit.CaseError) as raised:
        channel(True, role="gaol")
    assert [problem.code for problem in raised.value.problems] == ["bad-value"] * 2


def test_a_loaded_case_gives_what_the_command_prints(request):
    path, assessor = EXAMPLE / "protection.case.yaml", EXAMPLE / "regulator.yaml"
    printed = request.getfixturevalue("casekit")("check", path, "--assessor", assessor, "--format", "json").json
    assert json.loads(casekit.evaluate(casekit.load(path, assessor=assessor)).to_json()) == printed
    assert casekit.evaluate(casekit.load(path, assessor=assessor, overrides={"isolation:evidence.nwti_doubt": 0.02}))


def test_render(workdir):
    result = casekit.evaluate(channel(10**5))
    casekit.render(result, "report.html")
    assert "&lt;a&gt;" in Path("report.html").read_text("utf-8")
    with pytest.raises(ValueError, match="must end in"):
        casekit.render(result, "report.doc")


def test_the_bounds_as_functions():
    tested = calculate.statistical_test(demands=1000, failures=0)
    uniform = calculate.bayes(demands=999, failures=0, prior={"beta": [1, 1]})
    vote = calculate.component_tests(
        structure={"vote": 2, "of": ["a", "b", "c"]},
        component_tests=dict.fromkeys("abc", 500),
        independent_demands=True,
    )
    assert_above(tested.at(doubt=0.05), 1 - 0.05**0.001, 1e-9, noise=1e-12)
    assert uniform.at(doubt=0.05) == pytest.approx(tested.at(doubt=0.05))
    assert vote.doubt_in(1e-3) == pytest.approx(np.exp(-1))
    assert calculate.series(tested, tested).at(doubt=0.1) == pytest.approx(2 * tested.at(doubt=0.05))
    assert calculate.redundant(tested, tested).at(doubt=0.1) == tested.at(doubt=0.05)
    assert calculate.nwti(channels=[1e-2, 1e-3], nwti_doubt=0.1, demands=0, failures=0).mean == pytest.approx(1.09e-4)
    assert calculate.conservative_bayes(demands=0, failures=0, prior={"at_most": 0.01}).mean == 0.01
    classes = [{"name": "all", "share": 1, "x_hardware": 0, "y_hardware": 0.1}]
    assert calculate.hardware_software(demand_classes=classes, software_pfd=uniform).mean == pytest.approx(0.1 / 1001)
    outcomes, weights = {"demands": 6, "both": 0, "a_only": 1, "b_only": 1}, ("both", "a_only", "b_only", "neither")
    assert calculate.white_box(outcomes=outcomes, prior={"dirichlet": dict.fromkeys(weights, 1)}).mean == pytest.approx(
        0.1
    )
    assert "mean" in uniform._repr_html_() and "mean" not in repr(tested)


def test_a_function_refuses_what_a_case_would():
    tested = calculate.statistical_test(demands=1000, failures=0)
    with pytest.raises(casekit.CaseError, match="never multiplied"):
        calculate.possibly_perfect(tested, tested)
    with pytest.raises(casekit.CaseError, match="contradicted"):
        calculate.nwti(channels=[1e-4, 1e-4], nwti_doubt=0.1, demands=10, failures=1)


@pytest.mark.parametrize(("module", "page"), [(casekit, "api"), (calculate, "api"), (plugin, "plugins")])
def test_the_public_names_are_those_that_the_manual_offers(module, page):
    text = (PROJECT / f"docs/{page}.md").read_text("utf-8")
    for name in module.__all__:
        assert f"`{name}" in text
        if inspect.isfunction(offered := getattr(module, name)) and module is not plugin:
            line = next(line for line in text.splitlines() if line.startswith(f"| `{name}("))
            assert all(argument in line for argument in inspect.signature(offered).parameters), name


def test_importing_the_package_loads_nothing():
    script = "import casekit, sys; sys.exit(bool({'numpy', 'pydantic', 'yaml'} & sys.modules.keys()))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
