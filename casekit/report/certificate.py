"""A split of doubt among sub-claims, rounded so that it can be checked on a calculator exactly as printed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from casekit.bounds.combined import Product, Sum
from casekit.bounds.curve import Curve
from casekit.model.figures import figure, percent, rounded
from casekit.model.results import ClaimResult

_DIGITS = range(3, 9)
_AS_IT_IS = 12


@dataclass(frozen=True)
class Share:
    """P(value > bound) ≤ doubt holds for these rounded figures themselves."""

    id: str
    bound: Decimal
    doubt: Decimal

    @property
    def bound_text(self) -> str:
        return figure(float(self.bound), digits=_AS_IT_IS)

    @property
    def doubt_text(self) -> str:
        return percent(float(self.doubt), digits=_AS_IT_IS)


@dataclass(frozen=True)
class Certificate:
    shares: list[Share]
    total: Share | None
    """The sum or product of the printed bounds, and the sum of the printed doubts. None for any other combination."""


def _shares(points: Mapping[str, tuple[Curve, float, float]], allowed: float, digits: int) -> list[Share]:
    """Doubts are rounded down and the bounds found again; but a doubt at a step in its curve is rounded up."""
    at_step = {
        id: rounded(doubt, "up", digits)
        for id, (curve, bound, doubt) in points.items()
        if curve.stepped or curve.bound(float(rounded(doubt, "down", digits))) > bound * 1.02
    }
    wanted = math.fsum(doubt for id, (_, _, doubt) in points.items() if id not in at_step)
    left = max(0.0, float(Decimal(repr(allowed)) - sum(at_step.values())))
    shares = []
    for id, (curve, bound, doubt) in points.items():
        if id in at_step:
            shares.append(Share(id, rounded(bound, "up", max(digits, 6) if curve.stepped else digits), at_step[id]))
        else:
            share = rounded(doubt * min(1.0, left / wanted) if wanted else 0.0, "down", digits)
            shares.append(Share(id, rounded(curve.bound(float(share)), "up", digits), share))
    return shares


def certificate(
    result: ClaimResult, split: Mapping[str, Mapping[str, float]], allowed: float, total_digits: int
) -> Certificate:
    """`split` with the fewest digits at which it gives the claim's own printed figure, within the doubt allowed."""
    whole = result.outcome.curve
    curves = {part.id: part.curve for part in result.parts}
    points, blank = {}, []
    for id, point in split.items():
        if (curve := curves.get(id)) is None:
            blank.append(Share(id, Decimal(1), Decimal(0)))
            continue
        doubt = point["doubt"]
        if curve.stepped or curve.bound(doubt) < point["bound"] * (1 - 1e-3):
            # It needs less than it was given, or its doubt was counted several times over in choosing the best.
            doubt = min(doubt, curve.doubt(point["bound"]))
        points[id] = (curve, point["bound"], doubt)
    if not isinstance(whole, Sum | Product):
        return Certificate(_shares(points, allowed, 4) + blank, None)
    combine = math.prod if isinstance(whole, Product) else sum
    exact = min(1.0, combine(point["bound"] for point in split.values()))
    printed = rounded(exact, "up", total_digits, beside=result.claim.target.value if result.claim.target else None)
    places = {id: place for place, id in enumerate(split)}
    for digits in _DIGITS:
        shares = sorted(_shares(points, allowed, digits) + blank, key=lambda share: places[share.id])
        bound = min(Decimal(1), Decimal(combine(share.bound for share in shares)))
        doubt_spent = sum((share.doubt for share in shares), Decimal(0))
        if bound <= printed and doubt_spent <= Decimal(repr(allowed)):
            return Certificate(shares, Share(result.id, printed, doubt_spent))
    return Certificate(shares, Share(result.id, rounded(float(bound), "up", digits), doubt_spent))
