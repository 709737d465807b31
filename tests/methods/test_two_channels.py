"""`nwti` and `possibly-perfect`, apart from their papers' figures, which tests/validation has."""

import pytest

from tests.support import codes, evaluated, one, problems

pytestmark = pytest.mark.usefixtures("workdir")
MEAN = {"expected_pfd": 1e-3, "premise_doubt": 0.5}
PFD = {"evidence": {"pfd": {"mean": 1e-4, "sd": 1e-4}}}
PNP = {"evidence": {"pnp": {"mean": 1e-2, "sd": 1e-2}}}


def nwti(doubt, failures, channels=(1e-2, 1e-3)):
    tests = {"demands": 2000, "failures": failures}
    return {"target": MEAN, "evidence": {"channels": list(channels), "nwti_doubt": doubt, "tests": tests}}


def pair(**parts):
    return {"top": {"target": MEAN, "method": "possibly-perfect", "supported_by": list(parts)}, **parts}


def test_channels_alone_give_only_the_better_one():
    result = one(target=MEAN, evidence={"channels": [1e-2, 1e-3]})
    assert (result.method, result.bound, result.details["prior_bound"]) == ("nwti", 1e-3, 1e-3)


@pytest.mark.parametrize(("doubt", "failures", "left"), [(0.1, 1, 1), (0, 1, 0), (0, 0, 0), (1, 0, 1)])
def test_the_doubt_under_the_worst_prior_at_its_extremes(doubt, failures, left):
    assert one(**nwti(doubt, failures)).details["doubt_under_worst_prior"] == left


def test_a_collapse_is_noted_only_where_a_failure_caused_it():
    (finding,) = evaluated({"top": nwti(0.1, 1)}).findings
    assert finding.code == "bound-collapsed" and "10⁻³" in finding.message
    for claim in (nwti(0.1, 0), nwti(0, 1), nwti(0.1, 50)):
        assert "bound-collapsed" not in codes(evaluated({"top": claim}))


@pytest.mark.parametrize(("pfd", "pnp"), [(PFD, PNP), (PFD, {}), ({}, PNP)])
def test_the_pfd_comes_first_however_the_channels_are_listed(pfd, pnp):
    for claims in (pair(a=pfd, b=pnp), pair(b=pnp, a=pfd)):
        claims["top"]["target"] = {"pfd": 0.5, "doubt": 0.5}
        assert list(evaluated(claims).claims["top"].details["split"]) == ["a", "b"]


@pytest.mark.parametrize(
    "parts",
    [{"a": PFD}, {"a": PFD, "b": PNP, "c": {}}, {"a": PNP, "b": PNP}, {"a": PFD, "b": {"evidence": {"doubt": 0}}}],
)
def test_anything_but_a_pfd_and_a_pnp_is_refused(parts):
    assert [problem.code for problem in problems(pair(**parts))] == ["wrong-parts"]


@pytest.mark.parametrize(
    ("of_pfd", "of_pnp", "allowed"), [([], [], True), (["p"], ["p"], True), (["p"], ["q"], False), ([], ["q"], False)]
)
def test_the_covariance_bound_needs_the_same_premises(of_pfd, of_pnp, allowed):
    premises = {id: {"evidence": {"doubt": 0.01}} for id in of_pfd + of_pnp}
    claims = {**pair(a={**PFD, "assuming": of_pfd}, b={**PNP, "assuming": of_pnp}), **premises}
    assert ("covariance" in evaluated(claims).claims["top"].details["mean_bounds"]) == allowed


@pytest.mark.parametrize(("limit", "shown"), [(0.5, True), (0.004, False)])
def test_a_counter_example_is_given_only_where_it_beats_theorem_4(limit, shown):
    def belief(value, at_most):
        return {"mean": value, "percentiles": [{"below": value, "doubt": 0.05}], "at_most": at_most}

    claims = pair(
        a={"evidence": {"pfd": belief(2e-4, limit)}}, b={"evidence": {"pnp": belief(1e-2, limit * 0.4 + 0.2)}}
    )
    messages = [finding.message for finding in evaluated(claims).findings if finding.code == "unsound-bound"]
    assert any("its mean product is 8×10⁻⁵" in message for message in messages) == shown


def test_two_pfds_are_pointed_to_the_methods_that_take_them():
    assert "never multiplied" in problems(pair(a=PFD, b=PFD))[0].message
