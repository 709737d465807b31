"""The paper's q_s (equation 12): the largest system pfd at which every test would pass with probability α."""

import math
from collections.abc import Sequence

import numpy as np

from casekit.bounds.curve import Array
from casekit.bounds.roots import bracket
from casekit.bounds.structures.logic import State

_AIM, _ENOUGH = 1e-8, 1e-5
_MOST_STEPS = 2000


def single_state_pfd(fewest: int, doubt: float) -> float:
    """1 − α^(1/Nmin), which q_s is never below (equation 18)."""
    return -math.expm1(math.log(doubt) / fewest) + 0.0 if fewest and doubt else 1.0


def _surprise(tests: Array, pfds: Array) -> float:
    """−ln of the probability that every test passes."""
    return math.inf if pfds.max() >= 1 else float(-tests @ np.log1p(-pfds))


def exact_pfd(states: Sequence[State], weights: Sequence[int], doubt: float) -> float | None:
    """q_s from above, to 10⁻⁵, given the minimal failing states; None if the search does not get that close.

    The problem is convex. Each step moves probability from the state that the tests would notice most to the one
    they would notice least (pairwise Frank–Wolfe), and the tangent there gives a certain upper limit.
    """
    tested = [index for index, weight in enumerate(weights) if weight]
    tests = np.array([weights[index] for index in tested], dtype=float)
    members = np.array([[index in state for index in tested] for state in states], dtype=float)
    totals = members @ tests
    pfd = single_state_pfd(int(totals.min()), doubt)
    if not 0 < pfd < 1 - _AIM:
        return float(pfd > 0)
    allowed = -math.log(doubt)
    shares = (totals == totals.min()) / np.sum(totals == totals.min())
    upper = 1.0
    for _ in range(_MOST_STEPS):
        marginals = shares @ members
        pfd = _largest_pfd(tests, marginals, allowed)
        pfds = pfd * marginals
        slopes = tests / (1 - pfds)
        noticed = members @ slopes
        least, most = int(noticed.argmin()), int(np.where(shares > 0, noticed, -np.inf).argmax())
        upper = min(upper, float((allowed - _surprise(tests, pfds) + slopes @ pfds) / noticed[least]))
        if upper <= pfd * (1 + _AIM) or noticed[most] <= noticed[least]:
            break
        change = pfd * (members[least] - members[most])
        newton = pfd * (noticed[most] - noticed[least]) / (slopes / (1 - pfds) @ change**2)
        room = np.min((1 - pfds)[change > 0], initial=math.inf) / (2 * pfd)
        moved = min(newton, room, shares[most])
        shares[least] += moved
        shares[most] -= moved
    return upper if upper <= pfd * (1 + _ENOUGH) else None


def _largest_pfd(tests: Array, marginals: Array, allowed: float) -> float:
    """The largest system pfd when each component fails in this share of the system's failures."""

    def excess(pfd: float) -> float:
        return _surprise(tests, pfd * marginals) - allowed

    high = min(1.0, allowed / float(tests @ marginals))
    low = -math.expm1(-allowed / float(tests @ marginals)) * (1 - _AIM)
    return high if excess(high) <= 0 else bracket(excess, (low, excess(low)), (high, excess(high)))[0]
