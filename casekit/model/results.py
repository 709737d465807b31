"""What the evidence gives for each claim. Figures are worked out when first asked for."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from casekit.bounds.combined import point_reaching
from casekit.bounds.curve import Curve
from casekit.model.case import Case, Claim
from casekit.model.ledger import Doubt, Ledger, merged
from casekit.model.method import Outcome
from casekit.model.problems import Finding

Status = Literal["defeated", "stale", "assumed", "undeveloped", "unsupported", "supported"]
Basis = Literal["classical", "bayesian", "mixed"]

FORGIVEN = 1 + 1e-12  # comparisons forgive this much rounding, and nothing more


def _tidy(total: float) -> float:
    """A sum without the noise of its last digit: 0.45, not 0.45000000000000007."""
    return min(1.0, float(f"{total:.15g}"))


def _ratio(figure: float, allowed: float) -> float:
    return figure / allowed if allowed else (math.inf if figure else 1.0)


@dataclass(eq=False, repr=False)
class ClaimResult:
    claim: Claim
    outcome: Outcome
    curve: Curve | None
    """The curve that a parent sees, with any claim limit applied."""
    parts: Sequence[ClaimResult]
    used: Sequence[ClaimResult]
    """Those of `parts` that it rests on."""
    premises: Sequence[ClaimResult]
    """Its own `assuming` claims."""
    ledger: Ledger
    """The doubt in everything it rests on, apart from its own curve or judgement."""
    shared: bool
    """Several claims link to it."""
    classical: bool
    bayesian: bool
    stale: bool

    def __post_init__(self) -> None:
        # These are settled at once, so that asking for them never recurses down a chain of claims.
        rests_on = (*self.used, *self.premises)
        self.met = self.load <= FORGIVEN
        """Its own target is met, or it has none."""
        self.status = self._status(all(other.holds for other in rests_on))
        self.holds: bool = self.status in ("supported", "assumed") and all(other.holds for other in self.premises)
        own_load = math.inf if self.outcome.contradicted else self.load
        self.worst_load: float = max([own_load, *(other.worst_load for other in rests_on)])
        """The greatest `load` among it and all that it rests on."""

    def __repr__(self) -> str:
        return f"<ClaimResult {self.id!r}: {self.status}, bound={self.bound}, doubt={self.doubt}>"

    def _status(self, supports_hold: bool) -> Status:
        claim = self.claim
        if self.outcome.contradicted or any(defeater.status == "open" for defeater in claim.defeaters):
            return "defeated"
        if self.stale:
            return "stale"
        if claim.granted:
            return "assumed"
        if claim.is_undeveloped:
            return "undeveloped"
        return "supported" if self.met and supports_hold else "unsupported"

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def method(self) -> str:
        return self.claim.method.name

    @property
    def basis(self) -> Basis:
        return ("mixed" if self.bayesian else "classical") if self.classical else "bayesian"

    @property
    def premise_doubt(self) -> float:
        total = self.ledger.sum.total
        return _tidy(total) if total else 0.0

    @cached_property
    def allowance(self) -> float | None:
        """For a pfd or pnp target at a stated doubt: what the premises leave of that doubt. It may be negative."""
        target = self.claim.target
        if target is None or target.quantity is None or target.doubt is None:
            return None
        spent = self.premise_doubt
        if not spent:
            return target.doubt
        left = float(Decimal(repr(target.doubt)) - Decimal(repr(spent)))
        return 0.0 if abs(left) <= target.doubt * (FORGIVEN - 1) else left

    @cached_property
    def _figure(self) -> float | None:
        target, curve = self.claim.target, self.curve
        if target is None or curve is None or target.value is None:
            return None
        if self.allowance is not None:
            return 1.0 if self.allowance < 0 else curve.bound(self.allowance)
        if curve.mean is None:
            return None
        return curve.mean if target.premise_doubt is not None else min(1.0, curve.mean + self.premise_doubt)

    @property
    def bound(self) -> float | None:
        """The figure to set beside the target's pfd or pnp. An undeveloped claim has none."""
        return None if self.claim.is_undeveloped else self._figure

    @cached_property
    def load(self) -> float:
        """The figure over its target: above 1 the target is missed. It is 0 where there is nothing to compare."""
        target = self.claim.target
        if target is None or self.claim.granted or self.claim.is_undeveloped:
            return 0.0
        if target.value is None:
            return _ratio(self.total_doubt, target.doubt or 0.0)
        if self._figure is None:
            return math.inf
        load = _ratio(self._figure, target.value)
        if target.premise_doubt is not None or (self.allowance or 0) < 0:
            return max(load, _ratio(self.premise_doubt, target.allowed_doubt or 0.0))
        return load

    @cached_property
    def own_doubt(self) -> Doubt:
        """Its judgement, or the doubt that its curve leaves in its target. A mean has none."""
        target, curve, allowance = self.claim.target, self.curve, self.allowance
        if curve is None:
            return Doubt(self.outcome.doubt, self.outcome.doubt if self.used and self.classical else 0.0)
        if target is None or target.value is None or allowance is None:
            return Doubt(1.0 if self.outcome.contradicted else 0.0)
        _, doubt, classical = point_reaching(curve, target.value)
        if not self.claim.is_placeholder and allowance >= 0:
            # The searches for a bound and for a doubt stop at slightly different points; the bound decides.
            agreed = min(doubt, allowance) if self.load <= FORGIVEN else max(doubt, allowance * (1 + 1e-9))
            doubt, classical = agreed, agreed if classical >= min(doubt, agreed) and classical else classical
        return Doubt(doubt, classical)

    @property
    def total_doubt(self) -> float:
        """The doubt that it brings as a premise, or under `all` or `any`."""
        return _tidy(self.own_doubt.total + self.ledger.sum.total)

    @property
    def doubt(self) -> float | None:
        """The figure to set beside the target's doubt. None for a pfd or pnp with no target."""
        if self.curve is not None and self.claim.target is None:
            return None
        return 1.0 if self.claim.is_undeveloped else self.total_doubt

    @cached_property
    def as_curve(self) -> Ledger:
        """What it adds to the ledger of a claim that takes its curve."""
        return self.ledger.under((self.id, "premises")) if self.shared else self.ledger

    @cached_property
    def as_claim(self) -> Ledger:
        """What it adds to the ledger of a claim that takes it as true."""
        own = Ledger(self.own_doubt)
        return merged([self.as_curve, own.under((self.id, "own")) if self.shared else own])

    def details_at(self, doubt: float | None) -> dict[str, Any]:
        evidence = self.claim.evidence
        return {} if evidence is None else self.claim.method.details(evidence, self, doubt)

    @cached_property
    def details(self) -> dict[str, Any]:
        """The method's working."""
        return self.details_at(None if self.allowance is None else max(0.0, self.allowance))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    case: Case
    as_of: datetime.date
    claims: Mapping[str, ClaimResult]
    """In the order written."""
    findings: tuple[Finding, ...]

    def __repr__(self) -> str:
        return f"<Result {self.case.title!r}: {self.verdict}>"

    @property
    def verdict(self) -> Literal["supported", "unsupported"]:
        return "supported" if all(self.claims[top].status == "supported" for top in self.case.tops) else "unsupported"

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]
