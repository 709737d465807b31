"""From counter-elements to defeaters. Whether a rebuttal succeeds is for a person to say, so they stay open."""

from typing import Any

from casekit.exchange.gsn.argument import Argument, Element


class Objections:
    def __init__(self, argument: Argument, in_argument: set[str]) -> None:
        self.elements, self.in_argument = argument.elements, in_argument
        self.challengers = argument.challengers()
        self.told: set[str] = set()
        """Elements whose statements are in some defeater. Later ones only name them, which keeps the case small."""
        self._stories: dict[str, str] = {}

    def to(self, element: Element, owner: Element) -> tuple[list[dict[str, Any]], list[Element]]:
        """The defeaters that `element` brings to its owner, which may be itself; and the elements newly told."""
        counters = [*self.challengers[element.key], *(self.elements[key] for key in element.links)]
        newly_told: list[Element] = []
        defeaters = []
        for counter in dict.fromkeys(counter for counter in counters if counter.kind == "counter"):
            defeater = self.defeater(counter, newly_told)
            if far_end := counter.challenges.get(element.key):
                defeater["text"] += f"\nIt challenges the link from {element.name} to {far_end}."
            elif element is not owner:
                defeater["text"] += f"\nIt challenges {element.name or 'the ' + element.kind}."
            defeaters.append(defeater)
        name = element.name or f"The {element.kind}"
        if element.defeated and all("status" in defeater for defeater in defeaters):
            defeaters.append({"text": f"{name} was marked as defeated."})
        defeaters += [
            {"text": f"The link from {name} to {to} was marked as defeated."} for to in element.defeated_links
        ]
        return defeaters, newly_told

    def defeater(self, counter: Element, newly_told: list[Element]) -> dict[str, Any]:
        if counter.key not in self._stories:
            self._stories[counter.key] = self._story(counter, newly_told)
        own = dict(counter.own or {})
        if "reply" in own and own.get("status") != "resolved":
            own["response"] = own.pop("reply")
        is_as_exported = not (counter.links or self.challengers[counter.key] or len(counter.challenges) != 1)
        if not is_as_exported or own.get("status") == "open" or (own.get("status") == "resolved") > ("response" in own):
            own.pop("status", None)
        return {"text": self._stories[counter.key], **{key: value for key, value in own.items() if key != "text"}}

    def _story(self, counter: Element, newly_told: list[Element]) -> str:
        """Its statement, then a line for each element that supports it, qualifies it or answers it."""
        lines = []
        pending = [("", counter)]
        while pending:
            lead, element = pending.pop()
            if lead and (element.key in self.told or element.key in self.in_argument):
                lines.append(f"{lead}{element.name or element.statement}, which is stated elsewhere.")
                continue
            self.told.add(element.key)
            newly_told.append(element)
            marks = [element.url, "marked as defeated" * element.defeated, "undeveloped" * element.undeveloped]
            marks += [f"its link to {to} marked as defeated" for to in element.defeated_links]
            lines.append(lead + element.statement + f" ({'; '.join(filter(None, marks))})" * any(marks))
            name = element.name or "It"
            related = [(f"{name} is supported by ", self.elements[key]) for key in element.supported_by]
            related += [(f"{name} is in the context of ", self.elements[key]) for key in element.in_context_of]
            related += [(f"{name} is challenged by ", other) for other in self.challengers[element.key]]
            pending += reversed(related)
        return "\n".join(lines)
