"""What the methods that take sub-claims have in common."""

from collections.abc import Sequence
from typing import Any

from casekit.bounds.belief import VACUOUS
from casekit.bounds.combined import Combined
from casekit.bounds.curve import Curve
from casekit.model.case import Claim
from casekit.model.fields import Invalid
from casekit.model.results import ClaimResult


def curve_of(part: ClaimResult) -> Curve:
    """A sub-claim with no figure bounds nothing."""
    return part.curve or VACUOUS


def is_blank(part: Claim) -> bool:
    """It has no figure and no target, so it could yet become a claim of any kind."""
    return part.is_placeholder and part.target is None


def require_pfds(parts: Sequence[Claim], method: str) -> None:
    for index, part in enumerate(parts):
        if part.quantity != "pfd" and not is_blank(part):
            remedy = "Use 'possibly-perfect' for a pnp." if part.quantity else "List it under 'assuming'."
            message = f"'{method}' takes claims about a pfd, but '{part.id}' yields a {part.quantity or 'doubt'}."
            raise Invalid(f"{message} {remedy}", "supported_by", index, code="wrong-parts")


def split_details(curve: Curve | None, parts: Sequence[ClaimResult], doubt: float | None) -> dict[str, Any]:
    """The certificate of a combined bound: the bound and the doubt that each sub-claim contributes."""
    if doubt is None or not isinstance(curve, Combined):
        return {}
    points = zip(parts, curve.split_within(doubt).parts, strict=True)
    return {"split": {part.id: {"bound": point.bound, "doubt": point.doubt} for part, point in points if point}}
