"""Values put in from outside the author's files: `--set` and `--assessor`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from casekit.methods.registry import all_methods
from casekit.model.case import Override, address
from casekit.model.entries import ClaimEntry
from casekit.model.fields import Key, KeyPath, models_in, with_value
from casekit.model.problems import CaseError, Location, Problem, nearest, refusal
from casekit.reading.evidence_files import names_file
from casekit.reading.files import read_text, shown
from casekit.reading.yaml_tree import MAX_DEPTH, MAX_YAML_BYTES, locate, parse_yaml

_FILE_KEYS = frozenset({"file", "sheet", "columns", "where", "results", "top"})
_OTHER_FORM = {"doubt": "confidence", "confidence": "doubt"}


def override_at(typed: str, value: Any, location: Location, assessor: str | None = None) -> Override:
    claim, _, path = typed.partition(":")
    steps = tuple(path.strip().split("."))
    if not claim or not all(steps) or len(steps) > MAX_DEPTH:
        message = f"'{typed}' is not an address. Write CLAIM:PATH, such as trip:evidence.tests.demands."
        raise refusal("bad-address", message, location)
    return Override(claim.strip(), steps, value, location, assessor)


def read_setting(setting: str, number: int = 1, flag: str = "--set") -> Override:
    """One `ADDRESS=VALUE`. Its location is the flag and its number on the command line."""
    where = Location(flag, number)
    claim, colon, rest = setting.partition(":")
    path, equals, value = rest.partition("=")
    if not equals:
        message = f"'{setting}' is not ADDRESS=VALUE. Write it like trip:evidence.tests.demands=5000."
        raise refusal("bad-address", message, where)
    return override_at(
        claim + colon + path, parse_yaml(value, flag) if value.strip()[:1] in "[{" else value.strip(), where
    )


def read_assessor(path: Path) -> list[Override]:
    start = Location(shown(path))
    tree = parse_yaml(read_text(path, MAX_YAML_BYTES), start.file)
    if not isinstance(tree, dict) or not isinstance(tree.get("name"), str) or not tree["name"].strip():
        message = "An assessor file is a map with a 'name', then one 'CLAIM:PATH: value' a line. Add the name."
        raise refusal("missing-key", message, start)
    overrides: list[Override] = []
    problems: list[Problem] = []
    for key, value in tree.items():
        if key != "name" and (":" in key or not key.startswith("x-")):
            try:
                overrides.append(override_at(key, value, locate(tree, (key,), start, key=True), tree["name"].strip()))
            except CaseError as error:
                problems.extend(error.problems)
    if problems:
        raise CaseError(*problems)
    if not overrides:
        raise refusal("missing-key", "The assessor file changes nothing. Add a 'CLAIM:PATH: value' line.", start)
    return overrides


def adjusts_evidence(override: Override, entry: Mapping[str, Any]) -> bool:
    """Whether it changes a figure in evidence as read, files included, rather than the entry as typed."""
    if override.path[0] != "evidence" or len(override.path) < 2 or isinstance(override.value, dict | list):
        return False
    current: Any = entry.get("evidence")
    for step in override.path[1:]:
        if names_file(current) and step in _FILE_KEYS:
            return False
        indexed = isinstance(current, list) and step.isdecimal() and int(step) < len(current)
        current = current.get(step) if isinstance(current, dict) else current[int(step)] if indexed else None
    return bool(entry.get("evidence"))


def _field_names(model: type[BaseModel], seen: set[type[BaseModel]]) -> Iterator[str]:
    seen.add(model)
    for name, field in model.model_fields.items():
        yield name
        for inner in models_in(field.annotation):
            if inner not in seen:
                yield from _field_names(inner, seen)


@cache
def _known_keys() -> frozenset[str]:
    models: list[type[BaseModel]] = [ClaimEntry, *(method.Evidence for method in all_methods().values())]
    return frozenset({name for model in models for name in _field_names(model, set())} | {"confidence", *_FILE_KEYS})


def _resolved(data: Any, override: Override) -> tuple[KeyPath, Any]:
    """The keys that the address means, and the value there now. Names may have dots in them."""
    steps, path = list(override.path), list[Key]()
    while steps:
        if isinstance(data, list) and steps[0].isdecimal() and int(steps[0]) < len(data):
            path.append(index := int(steps.pop(0)))
            data = data[index]
            continue
        if data is None or isinstance(data, dict):
            present = data or {}
            length = next((n for n in range(len(steps), 0, -1) if ".".join(steps[:n]) in present), 0)
            if length or steps[0] in _known_keys():
                path.append(".".join(steps[: length or 1]))
                data, steps = present.get(path[-1]), steps[length or 1 :]
                continue
        raise _wrong_address(override, tuple(path), steps, data)
    return tuple(path), data


def _wrong_address(override: Override, path: KeyPath, steps: list[str], data: Any) -> CaseError:
    if isinstance(data, list):
        right: KeyPath = (*path, 0, *steps[steps[0].isdecimal() :]) if data else path
    elif isinstance(data, dict) or data is None:
        near = nearest(steps[0], data or ()) or nearest(steps[0], _known_keys()) or next(iter(data or ()), None)
        right = (*path, near, *steps[1:]) if near else path
    else:
        right = path
    message = f"There is no input at '{override.address}'. Did you mean '{address(override.claim, right)}'?"
    return refusal("bad-address", message, override.location)


def applied(data: Mapping[str, Any], override: Override) -> tuple[Any, Override]:
    """A claim's entry with the override in place, and the override with the value that it replaced."""
    path, replaced = _resolved(data, override)
    changed = with_value(data, path, override.value)
    holder = changed
    for step in path[:-1]:
        holder = holder[step]
    if (other := _OTHER_FORM.get(str(path[-1]))) and other in holder:
        replaced = f"{other} {holder.pop(other)}"
    return changed, replace(override, replaced=replaced)
