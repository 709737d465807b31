import json

import pytest

from casekit.model.problems import CaseError
from tests.exchange.gsn.samples import TEA, TEA_2024, imported, node, old, shown_text, statuses, tea

pytestmark = pytest.mark.usefixtures("workdir")
EVIDENCE = node("E1", "EVIDENCE")


def test_the_current_form():
    _, result = imported(TEA)
    claims = result.case.claims
    assert (result.case.title, result.case.about["description"]) == ("Pump", "Standby")
    assert claims["G1"].context == ("Cold weather", "Limit: Lowest temperature = 5")
    assert claims["G1"].rationale == "It is the only pump"
    assert claims[claims["G1"].assuming[0]].text == "The tank is full"
    assert claims["E1"].sources[0].url == "https://example.org/e"
    assert [defeater.text for defeater in claims["P2"].defeaters] == ["CP1: About CP1"]
    assert (result.claims["S1"].status, result.claims["G1"].status) == ("supported", "unsupported")


def test_the_form_of_2024():
    made, result = imported(TEA_2024)
    assert (result.verdict, made.warnings, made.kept) == ("supported", [], {})
    assert result.case.claims["G1"].context == ("C1: About C1",)
    assert result.case.claims["P1"].text == "About P1"


@pytest.mark.parametrize(
    ("child", "status"),
    [
        (node("P1", "PROPERTY_CLAIM", EVIDENCE), "supported"),
        (node("P1", "PROPERTY_CLAIM"), "unsupported"),
        (node("P1", "PROPERTY_CLAIM", url="https://example.org"), "unsupported"),
        (node("P1", "PROPERTY_CLAIM", assertionStatus="ASSUMED"), "unsupported"),
        (node("P1", "PROPERTY_CLAIM", EVIDENCE, assertionStatus="NEEDS_SUPPORT"), "unsupported"),
        (node("P1", "PROPERTY_CLAIM", EVIDENCE, assertionStatus="DEFEATED"), "unsupported"),
        (node("E2", "EVIDENCE", description=""), "unsupported"),
        (node("E2", "EVIDENCE", inSandbox=True), "unsupported"),
        (node("E2", "EVIDENCE", isPlaceholder=True), "unsupported"),
        (node("M1", "MODULE"), "unsupported"),
        (node("M1", "CONTRACT", EVIDENCE), "unsupported"),
        (node("AG1", "AWAY_GOAL", citedElementId="id-elsewhere"), "unsupported"),
        (node("CP1", "PROPERTY_CLAIM", isDefeater=True), "defeated"),
        (node("CE1", "EVIDENCE", isDefeater=True, defeatsElementId="id-E1"), "unsupported"),
        (node("CP1", "PROPERTY_CLAIM", isDefeater=True, defeatsElementId="id-gone"), "defeated"),
        (node("C1", "CONTEXT", node("CG1", "GOAL", isDefeater=True, defeatsElementId="id-C1")), "defeated"),
        (node("C1", "CONTEXT", node("P1", "PROPERTY_CLAIM")), "unsupported"),
    ],
)
def test_nothing_is_better_supported_than_in_its_source(child, status):
    assert statuses(tea(node("G1", "GOAL", EVIDENCE, child)))["G1"] == status


def test_an_away_goal_rests_on_the_goal_that_it_cites():
    citing = tea(node("G1", "GOAL", node("AG1", "AWAY_GOAL", citedElementId="id-G2")))
    assert statuses(citing, tea(node("G2", "GOAL", EVIDENCE)))["G1"] == "supported"
    assert statuses(citing, tea(node("G2", "GOAL")))["G1"] == "unsupported"


def test_shared_evidence_is_one_claim_and_a_challenge_under_any_copy_counts():
    challenged = node("E1", "EVIDENCE", node("CG1", "GOAL", isDefeater=True))
    tree = node("G1", "GOAL", node("P1", "PROPERTY_CLAIM", EVIDENCE), node("P2", "PROPERTY_CLAIM", challenged))
    assert statuses(tea(tree)) == {"G1": "unsupported", "P1": "unsupported", "E1": "defeated", "P2": "unsupported"}


def test_names_are_made_unique_and_usable():
    names = ["P1", "P1", None, "a: b", "<<", "P1-2", "no", "1.10", "line\nbreak", "cut \ud83d"]
    children = [node(f"n{n}", "PROPERTY_CLAIM", name=name) for n, name in enumerate(names)]
    case = imported(tea(node("G1", "GOAL", *children)))[1].case
    assert [case.claims[id].text for id in case.claims["G1"].supported_by] == [f"About n{n}" for n in range(len(names))]
    assert case.claims["P1-2"].text == "About n5" and {"no", "1.10"} < set(case.claims)


def test_in_2024_names_repeat_and_only_identical_evidence_is_shared():
    claims = [old("P1", evidence=[old("E1")]), old("P1", evidence=[old("E1"), old("E1", long_description="Other")])]
    case = imported(json.dumps({"goals": [old("G1", property_claims=claims)]}))[1].case
    assert (case.claims["P1"].supported_by, case.claims["P1-2"].supported_by) == (("E1",), ("E1", "E1-2"))
    assert "Other" in shown_text(case)


def test_an_older_kind_of_claim_is_not_mere_data():
    goal = old("G1", evidence=[old("E1")], arguments=[old("A1")])
    assert statuses(json.dumps({"goals": [goal]}))["G1"] == "unsupported"


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ('"STRATEGY",', '"STRATEGY" "', "bad-json"),
        ('"STRATEGY"', '"STRATGY"', "bad-import"),
        ('"version": "1.0"', '"version": "2.0"', "bad-import"),
        ('"isDefeater": true', '"isDefeater": "maybe"', "bad-import"),
        ('"isDefeater": true', '"isDefeater": true, "isDefeater": false', "repeated-key"),
        ('"isDefeater": true', '"assertionStatus": "RETRACTED"', "bad-import"),
        ('"id": "id-P1"', '"id": "id-S1"', "bad-import"),
        ('"About S1"', '["About S1"]', "bad-import"),
        ('"About S1"', "[" * 100_000, "too-large"),
    ],
    ids=lambda value: value[:30],
)
def test_a_broken_file_gets_an_error_at_the_place(before, after, code):
    with pytest.raises(CaseError) as refused:
        imported(TEA.replace(before, after))
    line = TEA[: TEA.index(before)].count("\n") + 1
    assert [(problem.code, problem.location.line) for problem in refused.value.problems] == [(code, line)]
