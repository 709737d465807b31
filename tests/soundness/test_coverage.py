"""Classical results: over every way that whole campaigns could turn out, a false claim passes no more than it may.

The chance is summed exactly over the outcomes, so there is no sampling error to allow for. Each world puts the truth
just above the target, where a false pass is likeliest, and shares it among the parts in many ways.
"""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from tests.support import evaluated, rounds

pytestmark = pytest.mark.usefixtures("workdir")
TARGET, DOUBT = 0.01, 0.1
CLAIMED = {"pfd": TARGET, "doubt": DOUBT}
FALSE = TARGET * (1 + 1e-9)


def passing_outcomes(demands, case):
    """Every tuple of failure counts at which the case is supported. More failures never help, so they are few."""
    found, pending = set(), [(0,) * len(demands)]
    seen = set(pending)
    while pending:
        counts = pending.pop()
        tested = [{"evidence": {"tests": {"demands": n, "failures": k}}} for n, k in zip(demands, counts, strict=True)]
        if evaluated(case(*tested)).verdict == "supported":
            found.add(counts)
            more = {(*counts[:i], k + 1, *counts[i + 1 :]) for i, k in enumerate(counts)} - seen
            seen |= more
            pending += more
    return found


def chance(outcomes, demands, pfds):
    return sum(math.prod(stats.binom.pmf(counts, demands, pfds)) for counts in outcomes)


def test_one_channel():
    for demands in range(230, 230 + 37 * rounds(8), 37):
        outcomes = passing_outcomes([demands], lambda top: {"top": {**top, "target": CLAIMED}})
        assert 0.01 < chance(outcomes, [demands], [FALSE]) <= DOUBT


@pytest.mark.parametrize("demands", [(900, 900), (500, 4000), (1500, 1500, 1500)])
def test_series(demands):
    def case(*parts):
        ids = [f"p{number}" for number in range(len(parts))]
        return {
            "top": {"target": CLAIMED, "method": "series", "supported_by": ids},
            **dict(zip(ids, parts, strict=True)),
        }

    outcomes = passing_outcomes(demands, case)
    shares = [np.array(cut) for cut in itertools.product(range(9), repeat=len(demands)) if sum(cut) == 8]
    assert 0 < max(chance(outcomes, demands, FALSE * share / 8) for share in shares) <= DOUBT


@pytest.mark.parametrize("method", ["redundant", "any"])
@pytest.mark.parametrize("legs", [2, 4])
def test_picking_the_best_of_several(method, legs):
    """Every leg is just as bad, and has the fewest demands at which one clean leg would pass."""

    def passes(demands, failures):
        own = {"target": CLAIMED} if method == "any" else {}
        counts = [failures, *[demands] * (legs - 1)]
        parts = {
            f"p{n}": {"evidence": {"tests": {"demands": demands, "failures": k}}, **own} for n, k in enumerate(counts)
        }
        top = {"target": {"doubt": DOUBT} if own else CLAIMED, "method": method, "supported_by": list(parts)}
        return evaluated({"top": top, **parts}).verdict == "supported"

    demands = next(count for count in range(229, 500) if passes(count, 0))
    assert not passes(demands, 1)
    assert 0.9 * DOUBT < 1 - (1 - (1 - FALSE) ** demands) ** legs <= DOUBT


@pytest.mark.parametrize("demands", [40, 130, 230, 400])
def test_possibly_perfect(demands):
    """The pnp is drawn from the worst belief that fits, and the adversary then picks the pfd that just falsifies."""
    belief = {"evidence": {"pnp": {"percentiles": [{"below": 0.1, "doubt": 0.07}, {"below": 0.4, "doubt": 0.02}]}}}
    top = {"target": CLAIMED, "method": "possibly-perfect", "supported_by": ["a", "b"]}
    outcomes = passing_outcomes([demands], lambda a: {"top": top, "a": a, "b": belief})
    pnps = {0.1: 0.93, 0.4: 0.05, 1.0: 0.02}
    assert 0 < sum(mass * chance(outcomes, [demands], [FALSE / pnp]) for pnp, mass in pnps.items()) <= DOUBT
