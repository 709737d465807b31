"""Claims that must all be true."""

from collections.abc import Sequence

from casekit.model.method import Method, NoEvidence, Outcome
from casekit.model.results import ClaimResult


class AllOf(Method[NoEvidence]):
    name = "all"
    summary = "Claims that must all be true: the doubts in the distinct claims beneath it add."
    applies = "The statement follows from its sub-claims together. It is the default for a claim with sub-claims."
    example = "supported_by: [requirements, design, installation]"
    citation = "Boole's inequality."
    yields = None
    takes = "claims"
    associative = True
    checked = ("A claim that several paths lead to is counted once.",)

    def evaluate(self, evidence: NoEvidence, parts: Sequence[ClaimResult]) -> Outcome:
        return Outcome()  # the evaluator adds the doubt in each sub-claim that is used
