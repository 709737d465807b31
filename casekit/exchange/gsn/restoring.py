"""Folding away the elements that an export made up. What was edited in the other tool since then wins."""

from casekit.exchange.gsn.argument import Argument, Element
from casekit.exchange.gsn.own_keys import stamp

_BOOKKEEPING = ("part", "stamp")


class _Folder:
    def __init__(self, argument: Argument) -> None:
        self.argument = argument
        self.users, self.challengers = argument.users(), argument.challengers()

    def fold(self) -> None:
        for element in list(self.argument.elements.values()):
            own = element.own or {}
            is_reworded = own.get("stamp") != stamp(element.text)
            part, _ = (own.pop(key, None) for key in _BOOKKEEPING)
            users = self.users[element.key]
            if part == "evidence":
                self._evidence(element, is_reworded)
            elif part == "response":
                self._response(element)
            elif (
                part == "gap" and not is_reworded and self._is_bare(element) and element.undeveloped and len(users) == 1
            ):
                users[0].undeveloped = True
                self._remove(element)
            elif part == "root" and not (is_reworded or users or element.in_context_of or self._is_marked(element)):
                self._remove(element)
            elif part in ("gap", "root"):
                element.own = None

    def _is_doubted(self, element: Element) -> bool:
        return bool(element.defeated or element.defeated_links or element.kept or self.challengers[element.key])

    def _is_marked(self, element: Element) -> bool:
        return element.undeveloped or bool(element.challenges) or self._is_doubted(element)

    def _is_bare(self, element: Element) -> bool:
        return not (element.links or element.challenges or self._is_doubted(element))

    def _remove(self, element: Element) -> None:
        del self.argument.elements[element.key]
        for user in self.users[element.key]:
            user.supported_by = [key for key in user.supported_by if key != element.key]
            user.in_context_of = [key for key in user.in_context_of if key != element.key]

    def _evidence(self, solution: Element, is_reworded: bool) -> None:
        users = self.users[solution.key]
        owner = users[0] if len(users) == 1 and solution.kind == "solution" and not solution.links else None
        if owner is None or owner.kind not in ("goal", "strategy") or {"evidence", "sources"} & set(owner.own or ()):
            message = (
                f"The solution '{solution.name}' holds the figures of one claim, so it must support that claim alone "
                "and have no links of its own. Restore that, or remove its 'casekit' key."
            )
            self.argument.refuse(message, solution.where)
            return
        self._remove(solution)
        owner.own = (owner.own or {}) | (solution.own or {})
        owner.undeveloped |= solution.undeveloped
        owner.defeated |= solution.defeated or bool(solution.defeated_links)
        owner.kept |= {solution.name: solution.kept} if solution.kept else {}
        owner.url = solution.url
        for challenger in self.challengers[solution.key]:
            del challenger.challenges[solution.key]
            challenger.challenges[owner.key] = solution.name
            self.challengers[owner.key].append(challenger)
        if is_reworded:
            note = Element(solution.key, solution.name, "context", solution.tool, solution.where, solution.text)
            self.argument.elements[note.key] = note
            owner.in_context_of.append(note.key)

    def _response(self, response: Element) -> None:
        if response.links or response.undeveloped or self.users[response.key] or self._is_doubted(response):
            return
        counter = self.argument.elements.get(next(iter(response.challenges))) if len(response.challenges) == 1 else None
        if counter and counter.kind == "counter" and counter.own and counter.defeated and response.text:
            is_alone = self.challengers[counter.key] == [response]
            if is_alone and counter.own.get("status") == "resolved":
                counter.own["response"], counter.defeated = response.text, False
                self._remove(response)


def fold_exported(argument: Argument) -> None:
    for element in argument.elements.values():
        if element.kind == "counter" and element.own:
            element.own.pop("response", None)  # only an answer that still stands in the diagram resolves a defeater
    _Folder(argument).fold()
