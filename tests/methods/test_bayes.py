import mpmath
import pytest

from tests.support import assert_above, codes, evaluated


def updated(demands, failures, **prior):
    evidence = {"tests": {"demands": demands, "failures": failures}, "prior": {"beta": [1, 1], **prior}}
    return evaluated({"top": {"target": {"pfd": 1e-3, "doubt": 0.01}, "evidence": evidence}})


@pytest.mark.parametrize(("needed", "failures"), [(4602, 0), (6635, 1), (8402, 2)])
def test_a_uniform_prior_needs_the_textbook_demands(needed, failures):
    assert [updated(count, failures).verdict for count in (needed - 1, needed)] == ["unsupported", "supported"]


@pytest.mark.parametrize("demands", [0, 1, 2000, 10**8, 10**12])
def test_a_limit_scales_the_prior(demands):
    with mpmath.workdps(40):
        cut = (1 - mpmath.mpf(1e-3)) ** (demands + 1)
        truth = float(1 - (cut + 0.01 * (1 - cut)) ** (mpmath.mpf(1) / (demands + 1)))
    result = updated(demands, 0, at_most=1e-3)
    top = result.claims["top"]
    assert_above(top.bound, truth, 2e-4)
    assert top.bound - top.details["error"] == pytest.approx(truth, rel=1e-4)
    assert codes(result) == ["prior-dependent"]


@pytest.mark.parametrize(
    ("failures", "limit", "status"),
    [(1, 1e-5, "supported"), (2, 1e-5, "defeated"), (0, 0, "supported"), (1, 0, "defeated")],
)
def test_failures_that_refute_the_limit_defeat_the_claim(failures, limit, status):
    result = updated(10_000, failures, at_most=limit)
    assert result.claims["top"].status == status
    assert ("contradicted" in codes(result)) == (status == "defeated")
