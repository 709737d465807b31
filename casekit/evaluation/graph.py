"""The shape of a case, as the evaluator needs it: who uses each claim, and where paths to it meet."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from casekit.model.case import Claim


class Graph:
    def __init__(self, claims: Mapping[str, Claim], order: Sequence[str]) -> None:
        self.claims, self.order = claims, order
        self.users: dict[str, list[str]] = defaultdict(list)
        for id in order:
            for link in claims[id].links:
                self.users[link].append(id)
        self.meeting_at: dict[str, list[str]] = defaultdict(list)
        """The shared claims to which every path passes through this one: those that it immediately dominates."""
        if any(len(users) > 1 for users in self.users.values()):
            self._find_dominators()

    def is_shared(self, id: str) -> bool:
        return len(self.users.get(id, ())) > 1

    def _find_dominators(self) -> None:
        dominator: dict[str, str] = {}  # "" is a root above all the top claims
        rank = {id: index for index, id in enumerate((*self.order, ""))}
        for id in reversed(self.order):
            users = self.users.get(id) or [""]
            common = users[0]
            passed = {common}  # claims known to lie under `common`, at which later climbs can stop
            for user in users[1:]:
                while user not in passed:
                    if rank[user] < rank[common]:
                        passed.add(user)
                        user = dominator[user]
                    else:
                        common = dominator[common]
                        passed.add(common)
            dominator[id] = common
            if len(users) > 1:
                self.meeting_at[common].append(id)
