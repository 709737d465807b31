from pathlib import Path

import pytest

from tests.support import write_case

CLAIMS = """
    top:
      text: T
      target: {pfd: 1e-3, confidence: 95%}
      evidence: {tests: [{demands: 5000, failures: 0}]}
      assuming: [1.10]
    1.10: {text: P, evidence: {confidence: 99%}}
"""


@pytest.mark.parametrize(
    "setting",
    [
        "top:evidence.tests.0.demands=1,000",
        "top:evidence.tests.0.failures=3",
        "top:evidence.tests={demands: 10, failures: 0}",
        "top:target.doubt=1%",
        "top:claim_limit=1e-2",
        "top:defeaters=[{text: Wrong build.}]",
        "1.10:evidence.doubt=5%",
        "1.10:evidence.confidence=95%",
    ],
)
def test_an_override_changes_the_verdict_and_is_visible(setting, casekit):
    name = write_case(CLAIMS)
    assert casekit("check", name).status == 0
    ran = casekit("check", name, "--set", setting)
    assert ran.status == 1
    assert f"sets {setting.partition('=')[0]} to" in ran.out
    assert casekit("check", name, "--set", setting, "--format", "json").json["overrides"]


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("tpo:target.pfd=0.1", "Did you mean 'top:target.pfd'"),
        ("top:evidence.test.0.demands=1", "Did you mean 'top:evidence.tests.0.demands'"),
        ("top:evidence.tests.demands=1", "Did you mean 'top:evidence.tests.0.demands'"),
        ("top:target.pfd.value=1", "Did you mean 'top:target.pfd'"),
        ("top:target.pfd=2", "above 1"),
        ("top:evidence.nwti_doubt=1%", "nwti_doubt"),
        ("top=1", "not ADDRESS=VALUE"),
    ],
)
def test_a_wrong_setting_is_an_error_on_the_command_line(setting, words, casekit):
    ran = casekit("check", write_case(CLAIMS), "--set", setting)
    assert (ran.status, ran.err[:7]) == (2, "--set:1")
    assert words in ran.err


def test_an_assessor_file_applies_and_the_command_line_wins(casekit):
    Path("view.yaml").write_text("name: The regulator\nx-date: today\n1.10:evidence.doubt: 5%\n")
    arguments = "check", write_case(CLAIMS), "--assessor", "view.yaml"
    assert "The regulator sets 1.10:evidence.doubt to 5%; the author has 1%" in casekit(*arguments).out
    assert casekit(*arguments).status == 1
    assert casekit(*arguments, "--set", "1.10:evidence.doubt=2%").status == 0


@pytest.mark.parametrize(
    ("text", "place"), [("top:target.pfd: 0.1\n", ":1:"), ("name: A\n", ":1:"), ("name: A\ntop:targt.pfd: 1\n", ":2:")]
)
def test_a_wrong_assessor_file_is_an_error_in_that_file(text, place, casekit):
    Path("view.yaml").write_text(text)
    ran = casekit("check", write_case(CLAIMS), "--assessor", "view.yaml")
    assert (ran.status, ran.err[:12]) == (2, "view.yaml" + place)
