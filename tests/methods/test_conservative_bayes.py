import numpy as np
import pytest

from tests.support import codes, evaluated, problems

pytestmark = pytest.mark.usefixtures("workdir")
PERCENTILES = [{"below": 1e-4, "doubt": 0.4}, {"below": 1e-3, "doubt": 0.1}]


def case(failures=0, **prior):
    evidence = {"tests": {"demands": 2000, "failures": failures}, "prior": {"percentiles": PERCENTILES, **prior}}
    return {"top": {"target": {"expected_pfd": 1e-3}, "evidence": evidence}}


@pytest.mark.parametrize("prior", [{"at_least": 5e-4}, {"perfect": 0.7}])
def test_a_prior_that_contradicts_its_lowest_percentile_is_refused(prior):
    assert [problem.code for problem in problems(case(**prior))] == ["contradictory-belief"]


@pytest.mark.parametrize(
    ("failures", "prior", "expected"),
    [
        (0, {}, []),
        (5, {}, ["bound-collapsed"]),
        (5, {"at_least": 1e-5}, []),
        (9, {"at_least": 1e-5, "at_most": 1e-3}, ["contradicted"]),
    ],
)
def test_failures_refute_only_a_certain_limit_and_collapse_only_a_prior_with_no_floor(failures, prior, expected):
    assert codes(evaluated(case(failures, **prior))) == expected


def test_the_worst_prior_in_the_details_gives_the_bound():
    top = evaluated(case()).claims["top"]
    pfds = [point["pfd"] for point in top.details["worst_prior"]]
    weights = [point["mass"] * (1 - point["pfd"]) ** 2000 for point in top.details["worst_prior"]]
    assert np.average(pfds, weights=weights) == pytest.approx(top.bound)
