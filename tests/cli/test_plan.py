import pytest

from tests.support import PROJECT, one, write_case

VOTED = {"series": [{"vote": 2, "of": ["a", "b", "c"]}, "voter"]}
RUN = {"a": 3000, "b": 400, "c": 900, "voter": 1000}


def claim(evidence=None, **more):
    evidence = {"structure": VOTED, "independent_demands": True, **(evidence or {})}
    return {"target": {"pfd": 0.001, "confidence": "95%"}, "evidence": evidence, **more}


def premise(doubt):
    return [{"text": "The profile may be wrong.", "status": "accepted", "doubt": doubt}]


@pytest.fixture
def plan(casekit):
    return lambda top, *options: casekit("plan", write_case({"top": top}), "--claim", "top", *options)


def test_a_budget_beats_both_heuristics(plan):
    found = plan(claim(), "--budget", "3,000", "--format", "json").json
    assert found["plan"] == {"a": 600, "b": 600, "c": 600, "voter": 1200}
    assert (found["total"], found["fewest_tests"], found["optimal"], found["more"]) == (3000, 1200, True, None)
    assert found["heuristics"] == {"single_path": 1000, "balanced": 1000}
    assert found["bound"] == one(**claim({"component_tests": found["plan"]})).bound


@pytest.mark.parametrize(
    ("evidence", "more"),
    [
        ({}, {}),
        ({}, {"defeaters": premise(0.02), "claim_limit": 0.001}),
        ({"identical": [["a", "b", "c"]]}, {}),
        ({"other_events": {"voter": 0.0004}}, {}),
    ],
)
def test_the_plan_meets_the_target_and_no_test_is_spare(plan, evidence, more):
    tests = plan(claim(evidence, **more), "--format", "json").json["plan"]
    assert one(**claim({**evidence, "component_tests": tests}, **more)).status == "supported"
    for name in filter(tests.get, tests):
        fewer = tests | {name: tests[name] - 1}
        assert one(**claim({**evidence, "component_tests": fewer}, **more)).status == "unsupported"


@pytest.mark.parametrize("failures", [0, 2])
@pytest.mark.parametrize("identical", [[], [["b", "c"]]])
@pytest.mark.parametrize("independent", [True, False])
def test_the_further_tests_meet_the_target_with_those_already_run(plan, failures, identical, independent):
    def with_tests(extra):
        tests = {
            name: {"demands": RUN[name] + extra.get(name, 0), "failures": failures * (name == "a")} for name in RUN
        }
        return claim({"component_tests": tests, "identical": identical, "independent_demands": independent})

    more = plan(with_tests({}), "--format", "json").json["more"]["plan"]
    assert one(**with_tests(more)).status == "supported"
    assert all(one(**with_tests(more | {name: more[name] - 1})).status == "unsupported" for name in more if more[name])


@pytest.mark.parametrize(
    ("top", "words"),
    [
        (claim(defeaters=premise(0.05)), "premises alone"),
        (claim(claim_limit=0.01), "claim limit"),
        (claim({"other_events": {"voter": 0.001}}), "other events"),
        (claim(target={"pfd": 1e-15, "doubt": 0.01}), "more than"),
        (claim(target={"pfd": 0.1, "doubt": 0}), "no doubt"),
    ],
)
def test_where_no_testing_will_do_there_is_no_plan(plan, top, words):
    ran = plan(top, "--format", "json")
    assert (ran.status, ran.json["plan"], ran.json["total"]) == (0, None, None)
    assert words in ran.json["reason"] and ran.json["reason"] in plan(top).out
    assert "misses the target" in plan(top, "--budget", "100").out


def test_a_system_that_only_other_events_can_fail_needs_no_tests(plan):
    top = claim({"structure": {"parallel": ["a", "relay"]}, "other_events": {"relay": 1e-4}})
    found = plan(top, "--format", "json").json
    assert (found["plan"], found["fewest_tests"], found["bound"]) == ({"a": 0}, None, 1e-4)


def test_a_budget_needs_no_target(plan):
    top = claim(target={"expected_pfd": 0.001})
    assert plan(top, "--budget", "5", "--format", "json").json["bound"] is None
    assert "error[no-target]" in plan(top).err


def test_bad_usage(casekit, plan):
    assert plan(claim(), "--budget", "-3").status == plan(claim(), "--budget", "2.5").status == 2
    ran = casekit("plan", write_case({"top": claim(), "other": {"evidence": {"doubt": 0.1}}}), "--claim", "other")
    assert ran.status == 2 and "error[cannot-plan]" in ran.err and "Name 'top'" in ran.err


def test_the_text_for_the_example(casekit):
    example = PROJECT / "examples/voted-trip/low-flow.case.yaml"
    ran = casekit("plan", example, "--claim", "trip", "--set", "trip:target.pfd=5e-4")
    assert ["total", "43,253", "30,000", "13,253"] in [line.split() for line in ran.out.splitlines()]
    assert "That meets the target." in ran.out and "note[override]" in ran.out
