"""Sums of doubts in which each claim counts once, however many paths lead to it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple


class Doubt(NamedTuple):
    """`classical` is the part of `total` that is the confidence level of tests."""

    total: float = 0.0
    classical: float = 0.0


def added(doubts: Sequence[Doubt]) -> Doubt:
    if len(doubts) == 1:
        return doubts[0]
    return Doubt(math.fsum(doubt.total for doubt in doubts), math.fsum(doubt.classical for doubt in doubts))


Entry = tuple[str, str]  # a claim's id, and "own" or "premises"


class Ledger(NamedTuple):
    """Doubts that only one path reaches are already summed. The others are kept by name until their paths meet."""

    settled: Doubt = Doubt()
    shared: Mapping[Entry, Doubt] = {}

    @property
    def sum(self) -> Doubt:
        return added([self.settled, *self.shared.values()]) if self.shared else self.settled

    def under(self, entry: Entry) -> "Ledger":
        """The same doubts, as seen by one of several claims that use them."""
        return Ledger(Doubt(), {**self.shared, entry: self.settled}) if self.settled.total else self


def merged(ledgers: Sequence[Ledger], meeting_here: Iterable[str] = ()) -> Ledger:
    """All the doubts in `ledgers`. No other path leads to the claims in `meeting_here`, so those are settled."""
    shared: dict[Entry, Doubt] = {}
    for ledger in ledgers:
        shared.update(ledger.shared)
    settled = [ledger.settled for ledger in ledgers]
    for claim in meeting_here:
        settled.extend(shared.pop(entry) for entry in ((claim, "own"), (claim, "premises")) if entry in shared)
    return Ledger(added(settled), shared)
