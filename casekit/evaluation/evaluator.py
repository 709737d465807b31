"""From a case to its result. The evaluator knows no method by name."""

import datetime
from collections.abc import Mapping

from casekit.bounds.belief import VACUOUS, BeliefCurve
from casekit.bounds.combined import Floored
from casekit.bounds.curve import Curve
from casekit.evaluation.findings import findings_on
from casekit.evaluation.graph import Graph
from casekit.model.case import Case, Claim
from casekit.model.ledger import Doubt, Ledger, merged
from casekit.model.method import Outcome
from casekit.model.problems import refusal
from casekit.model.results import ClaimResult, Result
from casekit.reading.case_file import collection_paused
from casekit.reading.sources import STALE_CODES, audit_sources

_NO_PREMISES = Ledger()


def evaluate(case: Case, as_of: datetime.date | None = None) -> Result:
    as_of = as_of or datetime.date.today()
    audit = list(audit_sources(case, as_of))
    stale = {finding.claim for finding in audit if finding.code in STALE_CODES}
    with collection_paused():
        graph = Graph(case.claims, case.order)
        results: dict[str, ClaimResult] = {}
        for id in case.order:
            results[id] = evaluate_claim(case.claims[id], results, graph, id in stale)
        findings = (*case.findings, *audit, *findings_on(case, results))
    return Result(case, as_of, {id: results[id] for id in case.claims}, findings)


def evaluate_claim(claim: Claim, results: Mapping[str, ClaimResult], graph: Graph, stale: bool) -> ClaimResult:
    """One claim's result, given the results of all that it links to."""
    method = claim.method
    parts = [results[id] for id in claim.supported_by]
    premises = [results[id] for id in claim.assuming]
    outcome = _stand_in(claim) if claim.evidence is None else method.evaluate(claim.evidence, parts)
    if (outcome.curve is None) != (claim.quantity is None) or not 0 <= outcome.doubt <= 1:
        message = f"The method '{method.name}' did not yield the {claim.quantity or 'doubt'} that it declares."
        raise refusal("bad-plugin", f"{message} Report this to its author.", claim.location)
    used = parts if outcome.uses is None else outcome.uses
    accepted = [defeater.doubt or 0.0 for defeater in claim.defeaters if defeater.status == "accepted"]
    if claim.target and claim.target.premise_doubt and (claim.granted or claim.is_undeveloped):
        accepted.append(claim.target.premise_doubt)
    ledgers = [part.as_curve if method.takes == "curves" else part.as_claim for part in used]
    ledgers += [premise.as_claim for premise in premises] + [Ledger(Doubt(doubt)) for doubt in accepted]
    basis = None if claim.evidence is None else method.basis_of(claim.evidence)
    rests_on = (*used, *premises)
    return ClaimResult(
        claim=claim,
        outcome=outcome,
        curve=_seen_by_parents(claim, outcome),
        parts=parts,
        used=used,
        premises=premises,
        ledger=merged(ledgers, graph.meeting_at.get(claim.id, ())) if ledgers else _NO_PREMISES,
        shared=graph.is_shared(claim.id),
        classical=basis == "classical" or any(other.classical for other in rests_on),
        bayesian=basis == "bayesian" or bool(accepted) or any(other.bayesian for other in rests_on),
        stale=stale,
    )


def _stand_in(claim: Claim) -> Outcome:
    """With nothing to compute, a granted or apportioned target is taken as met. Otherwise the doubt is 1."""
    target = claim.target
    if target is None:
        return Outcome(doubt=0.0 if claim.granted else 1.0)
    if not (claim.granted or claim.is_undeveloped):
        return Outcome(VACUOUS) if target.quantity else Outcome(doubt=1.0)
    if target.value is None:
        return Outcome(doubt=target.doubt or 0.0)
    return Outcome(
        BeliefCurve(mean=target.value) if target.doubt is None else BeliefCurve([(target.value, target.doubt)])
    )


def _seen_by_parents(claim: Claim, outcome: Outcome) -> Curve | None:
    if outcome.curve is None:
        return None
    if outcome.contradicted:  # its figure rests on a limit that the tests have refuted
        return VACUOUS
    return Floored(outcome.curve, claim.claim_limit) if claim.claim_limit else outcome.curve
