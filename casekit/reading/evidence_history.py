"""How evidence files differ from their pins, and above all whether failures have gone from them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from casekit.model.figures import counted
from casekit.reading.lock_file import EvidencePin, Lock, LostFailures

Pins = Mapping[str, EvidencePin]
Evidence = Mapping[str, Pins]
"""By claim, then by file."""


@dataclass(frozen=True)
class EvidenceChange:
    claim: str
    file: str
    was: EvidencePin | None
    summary: str
    failures_gone: int = 0

    @property
    def sentence(self) -> str:
        loss = f" Failures have gone missing: {self.failures_gone:,} fewer than it recorded."
        return self.summary + (loss if self.failures_gone else "")


def _tally(pin: EvidencePin) -> str:
    return f"{counted(pin.demands, 'demand')} and {counted(pin.failures, 'failure')}"


def evidence_changes(old: Evidence, new: Evidence) -> Iterator[EvidenceChange]:
    """A claim that is new to the lock takes over the pins of one that has gone and read the same files."""
    old = dict(old)
    departed = {frozenset(pins): claim for claim, pins in old.items() if claim not in new}
    for claim, pins in new.items():
        if claim not in old and (former := departed.pop(frozenset(pins), None)) is not None:
            old[claim] = old.pop(former)
    for claim in dict.fromkeys([*new, *old]):
        yield from _claim_changes(claim, old.get(claim, {}), new.get(claim, {}))


def _claim_changes(claim: str, old: Pins, new: Pins) -> Iterator[EvidenceChange]:
    arrived = [pin for name, pin in new.items() if name not in old]
    for name in dict.fromkeys([*old, *new]):
        before, after = old.get(name), new.get(name)
        if before is None:
            yield EvidenceChange(claim, name, None, f"'{name}' has been added to the evidence.")
        elif after is None:
            gone = 0 if before in arrived else before.failures  # a file that was only renamed has lost none
            yield EvidenceChange(claim, name, before, f"'{name}' was pinned as evidence, and is no longer read.", gone)
        elif before != after:
            verb = "is read differently" if before.sha256 == after.sha256 else "has changed"
            counts = f": it gave {_tally(before)}, and now gives {_tally(after)}" * (_tally(before) != _tally(after))
            gone = max(0, before.failures - after.failures)
            yield EvidenceChange(claim, name, before, f"'{name}' {verb} since it was pinned{counts}.", gone)


def still_lost(lock: Lock, now: Evidence) -> list[LostFailures]:
    """The lock's records, but for those whose file is back as it was."""
    return [record for record in lock.lost_failures if record.was not in now.get(record.claim, {}).values()]


def lost_failures(old: Lock, now: Evidence, today: str, reason: str | None) -> list[LostFailures]:
    """The records for the next lock. `reason` is given to each that has none."""
    records = still_lost(old, now) + [
        LostFailures(
            claim=change.claim,
            file=change.file,
            failures=change.failures_gone,
            was=change.was,
            noticed=today,
            reason=None,
        )
        for change in evidence_changes(old.evidence, now)
        if change.was and change.failures_gone
    ]
    return [record.model_copy(update={"reason": record.reason or reason}) for record in records]


def loss_text(record: LostFailures) -> str:
    fact = (
        f"'{record.file}' once gave {_tally(record.was)}, and when it was pinned on {record.noticed} "
        f"{counted(record.failures, 'failure')} had gone."
    )
    if record.reason:
        return f"{fact} The reason given: {record.reason}"
    return f"{fact} Restore the file, or record why with `casekit pin --reason TEXT`."
