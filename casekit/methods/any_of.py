"""Legs of argument of which one is enough."""

from collections.abc import Iterable, Sequence
from typing import Any

from casekit.model.case import Claim
from casekit.model.entries import Target
from casekit.model.fields import Invalid
from casekit.model.method import Method, NoEvidence, Outcome
from casekit.model.problems import Finding
from casekit.model.results import ClaimResult


def _comparisons(legs: Iterable[Claim]) -> int:
    return max(1, sum(leg.classical for leg in legs))


class AnyOf(Method[NoEvidence]):
    name = "any"
    summary = "Legs of argument of which one is enough: the least doubtful leg that holds is taken."
    applies = "Each sub-claim alone would establish the statement."
    example = "target: {doubt: 5%}\nmethod: any\nsupported_by: [by-proof, by-test]"
    citation = "Fréchet's bound, with Bonferroni's correction for picking the best of several test results."
    yields = None
    takes = "claims"
    checked = ("The leg taken holds.", "Every leg with classical evidence counts as a comparison, holding or not.")

    def check(self, evidence: NoEvidence, parts: Sequence[Claim], target: Target | None) -> None:
        if target is None and _comparisons(parts) > 1:
            message = (
                "Picking the best of several test results adds doubt, so this claim needs a target; with none, enough "
                "tries would always pass. Add one, such as 'target: {doubt: 5%}'."
            )
            raise Invalid(message, code="no-target")

    def evaluate(self, evidence: NoEvidence, parts: Sequence[ClaimResult]) -> Outcome:
        holding = [part for part in parts if part.holds]
        if not holding:
            return Outcome(doubt=1.0)
        others = _comparisons(part.claim for part in parts) - 1

        def penalty(leg: ClaimResult) -> float:
            return others * leg.as_claim.sum.classical

        best = min(holding, key=lambda leg: (leg.total_doubt + penalty(leg), leg.as_claim.sum.classical, leg.id))
        return Outcome(doubt=min(1.0, penalty(best)), uses=[best])

    def details(self, evidence: NoEvidence, result: ClaimResult, doubt: float | None) -> dict[str, Any]:
        chosen = result.outcome.uses
        return {"leg": chosen[0].id if chosen else None, "comparisons": _comparisons(p.claim for p in result.parts)}

    def findings(self, evidence: NoEvidence, result: ClaimResult) -> Iterable[Finding]:
        for leg in result.parts:
            if not leg.holds:
                message = f"The leg '{leg.id}' is {leg.status}. Say why that casts no doubt on the others, or mend it."
                yield Finding("failed-leg", "warning", message)
