"""From GSN elements to claims. No statement is dropped, and nothing holds that did not hold in its source."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from casekit.exchange.gsn.argument import BESIDE, Argument, Element, Names, as_claim_id
from casekit.exchange.gsn.objections import Objections
from casekit.model.case import reachable
from casekit.model.entries import ClaimEntry
from casekit.model.fields import as_list
from casekit.model.problems import CaseError, Location, Problem, refusal
from casekit.reading.files import MEGABYTE
from casekit.reading.links import bottom_up
from casekit.reading.yaml_tree import MAX_YAML_BYTES

_FROM_DIAGRAM = ("id", "text", "supported_by", "assuming", "context", "rationale", "defeaters")
_KEY_ORDER = {
    key: index for index, key in enumerate(dict.fromkeys(["title", "text", "role", *ClaimEntry.model_fields]))
}


class Converted(NamedTuple):
    entry: dict[str, Any]
    where: Location


def _is_note(element: Element) -> bool:
    """It is only text for the reader. One with an argument or figures of its own is a premise instead."""
    return element.kind in ("context", "justification") and not (element.links or element.undeveloped or element.own)


def _require_acyclic(argument: Argument) -> None:
    elements = argument.elements
    _, cycles = bottom_up({key: element.links for key, element in elements.items()})
    problems = []
    for cycle in cycles:
        message = f"The argument is circular: {' → '.join(elements[key].name for key in cycle)}. Remove one link."
        problems.append(Problem("cycle", message, elements[cycle[-2]].where))
    if problems:
        raise CaseError(*problems)


class _Converter:
    def __init__(self, argument: Argument) -> None:
        self.argument, self.elements = argument, argument.elements
        users = argument.users()
        roots = [element for element in self.elements.values() if not users[element.key] and element.kind != "counter"]
        self.tops = [element for element in roots if not _is_note(element)] or roots
        self.loose_notes = [element for element in roots if _is_note(element)] if _any_claim(roots) else []
        reached = set(reachable((element.key for element in roots), self._argued))
        self.objections = Objections(argument, reached)
        tops = set(self.tops)
        self.claims = [e for e in self.elements.values() if e.key in reached and (e in tops or not _is_note(e))]
        wanted = {element.key: self._wanted_id(element) for element in self.claims}
        # Names that need no change are given out first, so that no renamed element takes another's.
        holders = {id: key for key, id in reversed(wanted.items()) if id == self.elements[key].name}
        self.names = Names(holders)
        self.ids = {key: id if holders.get(id) == key else self.names.fresh(id) for key, id in wanted.items()}
        self.converted: dict[str, Converted] = {}
        self.recorded: set[str] = set()
        self.size = 0

    def _argued(self, key: str) -> list[str]:
        return [link for link in dict.fromkeys(self.elements[key].links) if self.elements[link].kind != "counter"]

    def _wanted_id(self, element: Element) -> str:
        return as_claim_id(str((element.own or {}).get("id") or element.name)) or element.kind

    def convert(self) -> dict[str, Converted]:
        for element in self.claims:
            self._claim(element)
        loose = [element for element in self.elements.values() if element.kind == "counter"]
        for counter in sorted(loose, key=lambda element: bool(element.challenges)):
            if counter.key not in self.objections.told:
                self._loose_counter(counter)
        return self.converted

    def _add(self, id: str, entry: dict[str, Any], where: Location) -> None:
        keys = sorted((key for key in entry if entry[key]), key=lambda key: _KEY_ORDER.get(key, len(_KEY_ORDER)))
        self.converted[id] = Converted({key: entry[key] for key in keys}, where)

    def _spend(self, texts: Iterable[str], where: Location) -> None:
        """A shared context is copied to each of its owners, so a small file could make a vast case."""
        self.size += sum(map(len, texts))
        if self.size > MAX_YAML_BYTES:
            message = f"The case would be larger than {MAX_YAML_BYTES // MEGABYTE} MB. Share shorter statements."
            raise refusal("too-large", message, where)

    def _claim(self, element: Element) -> None:
        id, own = self.ids[element.key], element.own or {}
        entry = {key: value for key, value in own.items() if key not in _FROM_DIAGRAM}
        entry["text"] = element.text or element.name or id
        if element.kind in ("strategy", "solution", "justification"):
            entry.setdefault("role", element.kind)
        parts, premises = self._links(element)
        self._grounds(element, entry, bool(parts))
        gap = None
        if (
            element.undeveloped
            and not entry.get("granted")
            and (parts or entry.get("evidence") or entry.get("sources"))
        ):
            gap = self.names.fresh(f"{id}-undeveloped")
            (premises if _has_fixed_parts(own) else parts).append(gap)
        entry |= {"supported_by": parts, "assuming": premises}
        if id != element.name and element.name and "id" not in own:
            element.kept = {"name": element.name, **element.kept}
        self._annotate(element, entry)
        self._add(id, entry, element.where)
        if gap:
            self._add(gap, {"text": f"The argument for {id} is complete. It was marked as undeveloped."}, element.where)

    def _links(self, element: Element) -> tuple[list[str], list[str]]:
        own = element.own or {}
        linked = dict.fromkeys(key for key in self._argued(element.key) if key in self.ids)
        were_parts, were_premises = (self._still_linked(own.get(key), linked) for key in ("supported_by", "assuming"))
        if _has_fixed_parts(own):  # support added since the export must hold too, but the method has no place for it
            parts = were_parts
        else:
            parts = dict.fromkeys(
                key
                for key in element.supported_by
                if key in linked and key not in were_premises and self.elements[key].kind not in BESIDE
            )
        premises = were_premises | {key: None for key in linked if key not in parts}
        return [self.ids[key] for key in parts], [self.ids[key] for key in premises]

    def _still_linked(self, written: Any, linked: dict[str, None]) -> dict[str, None]:
        keys: Any = as_list(written)
        return dict.fromkeys(key for key in keys if isinstance(key, str) and key in linked)

    def _grounds(self, element: Element, entry: dict[str, Any], has_parts: bool) -> None:
        """What it rests on, apart from other claims."""
        url_is_source = False
        if element.own is not None:
            url_is_source = element.url in str(entry.get("sources"))
        elif element.kind == "assumption":
            entry["granted"] = True
        elif element.kind == "solution" and not element.undeveloped and (element.url or element.text):
            entry["sources"] = [{"url": element.url} if element.url else {"ref": " ".join(element.text.split())}]
            url_is_source = True
        if element.url and not url_is_source:
            element.kept["url"] = element.url
        if has_parts or (element.undeveloped and element.kind in BESIDE):
            entry.pop("granted", None)

    def _annotate(self, element: Element, entry: dict[str, Any]) -> None:
        """Add its context, its rationale and the defeaters of all three."""
        notes = [self.elements[key] for key in self._argued(element.key) if key not in self.ids]
        said = {note: note.statement for note in notes}
        for note in self.loose_notes if element is self.tops[0] else ():
            said[note] = f"{note.statement} (Nothing was linked to this.)"
            message = f"Nothing links to '{note.name}', so it is put on the top claim. Move it to where it belongs."
            self.argument.warn("unattached", message, note.where)
        self._spend(said.values(), element.where)
        entry["context"] = [text for note, text in said.items() if note.kind == "context"]
        entry["rationale"] = "\n\n".join(text for note, text in said.items() if note.kind != "context")
        entry["defeaters"] = []
        for subject in (element, *said):
            defeaters, told = self.objections.to(subject, element)
            self._spend((defeater["text"] for defeater in defeaters), element.where)
            entry["defeaters"] += defeaters
            self._keep([subject, *told], entry)

    def _keep(self, elements: Iterable[Element], entry: dict[str, Any]) -> None:
        for element in elements:
            if element.kept and element.key not in self.recorded:
                self.recorded.add(element.key)
                key = f"x-{element.tool}"
                earlier = entry.get(key) or {}
                kept = entry[key] = earlier if isinstance(earlier, dict) else {"earlier": earlier}
                name = self.ids.get(element.key) or as_claim_id(element.name) or element.kind
                kept[Names(kept).fresh(name) if name in kept else name] = element.kept

    def _loose_counter(self, counter: Element) -> None:
        told: list[Element] = []
        text = self.objections.defeater(counter, told)["text"]
        name = as_claim_id(counter.name) or "challenge"
        entry = {"text": f"What {name} challenges is sound.", "defeaters": [{"text": text}]}
        self._keep(told, entry)
        self._add(self.names.fresh(name), entry, counter.where)
        message = f"'{name}' challenges nothing in the argument, so it is a defeated top claim. Move its defeater."
        self.argument.warn("unattached", message, counter.where)


def _any_claim(elements: Iterable[Element]) -> bool:
    return not all(map(_is_note, elements))


def _has_fixed_parts(own: dict[str, Any]) -> bool:
    return "supported_by" in own or "evidence" in own


def claims_of(argument: Argument) -> dict[str, Converted]:
    _require_acyclic(argument)
    return _Converter(argument).convert()
