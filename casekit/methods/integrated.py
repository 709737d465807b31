"""What the methods that integrate numerically have in common."""

from collections.abc import Iterator

from casekit.bounds.curve import Curve
from casekit.bounds.posterior import PosteriorCurve
from casekit.model.figures import figure
from casekit.model.problems import Finding
from casekit.model.results import ClaimResult

_PROMISED = 1e-3


def figure_at(curve: Curve, doubt: float | None) -> float:
    """The bound at this doubt; with none, the mean."""
    return (curve.mean or 0.0) if doubt is None else curve.bound(doubt)


def error_in(curve: Curve, doubt: float | None) -> float:
    """How much of that figure is the allowance for error in integration."""
    if not isinstance(curve, PosteriorCurve):
        return 0.0
    return max(0.0, figure_at(curve, doubt) - figure_at(curve.estimate, doubt))


def imprecision(result: ClaimResult) -> Iterator[Finding]:
    curve, doubt = result.outcome.curve, result.allowance
    if not isinstance(curve, PosteriorCurve):
        return
    if not curve.resolved:
        yield Finding(
            "imprecise-integral",
            "warning",
            f"The integration failed for this prior, so only the certain limit, {figure(curve.top)}, is claimed. "
            "Use less extreme Beta parameters.",
        )
    elif (doubt is None or doubt > 0) and (error := error_in(curve, doubt)) > _PROMISED * figure_at(curve, doubt):
        yield Finding(
            "imprecise-integral",
            "note",
            f"The integration did not reach 0.1% for this prior. Its estimated error, {figure(error)}, has been added "
            "to the figure, which is therefore pessimistic.",
        )
