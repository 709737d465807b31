"""A claim's evidence in a few words, for its solution. It goes by the shape of the data, so any method will do."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from casekit.model.case import Claim
from casekit.model.figures import counted, stated, stated_percent

_MOST_VALUES = 3  # a group with more is only named


def _plain(value: Any) -> Any:
    """A model as a map of the fields that were given."""
    if not isinstance(value, BaseModel):
        return value
    given = [key for key in type(value).model_fields if key in value.model_fields_set]
    return {key: getattr(value, key) for key in given if getattr(value, key) is not None}


def _is_campaign(value: Any) -> bool:
    return isinstance(value, Mapping) and all(isinstance(value.get(key), int) for key in ("demands", "failures"))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _phrases(key: str, value: Any, depth: int = 0) -> list[str]:
    name, value = key.replace("_", " "), _plain(value)
    if _is_number(value):
        return [f"{name} {stated_percent(value) if key.endswith('doubt') else stated(value)}"]
    if isinstance(value, bool):
        return [name if value else f"no {name}"]
    if isinstance(value, str):
        return [f"{name} {value}"]
    if not isinstance(value, Mapping | list | tuple):
        return [name]
    members: list[Any] = [value] if isinstance(value, Mapping) else [_plain(member) for member in value]
    if not value:
        return []
    if all(map(_is_campaign, members)):
        return [counted(sum(member[f"{noun}s"] for member in members), noun) for noun in ("demand", "failure")]
    if len(members) <= _MOST_VALUES and all(map(_is_number, members)):
        return [f"{name} {', '.join(map(stated, members))}"]
    if len(members) > 1:
        return [f"{len(members):,} {name}"]
    group = members[0]
    if isinstance(group, Mapping) and set(group) == {"below", "doubt"}:
        return [f"≤ {stated(group['below'])} at {stated_percent(group['doubt'])} doubt"]
    if isinstance(group, Mapping) and depth < 2:
        if all(_is_campaign(_plain(member)) for member in group.values()):
            failures = sum(_plain(member)["failures"] for member in group.values())
            return [f"{len(group):,} {name}", counted(failures, "failure")]
        if all(map(_is_number, group.values())) and "demands" in group:
            return [phrase for inner, number in group.items() for phrase in _phrases(inner, number)]
        inner = [phrase for part, member in group.items() for phrase in _phrases(str(part), member, depth + 1)]
        if 0 < len(inner) <= _MOST_VALUES - 1:
            return inner if depth else [f"{name}: {', '.join(inner)}"]
    return [name]


def evidence_phrases(claim: Claim) -> list[str]:
    """'50,000 demands', '0 failures'."""
    given = _plain(claim.evidence) or {}
    return [phrase for key, value in given.items() for phrase in _phrases(key, value)]


def source_names(claim: Claim) -> list[str]:
    """Its evidence files and sources, each by its shortest name."""
    names = [file.path.name for file in claim.files]
    for source in claim.sources:
        file = (source.file or "").replace("\\", "/").rstrip("/").rpartition("/")[2]
        names.append(source.ref or file or source.label.split("://")[-1])
    return list(dict.fromkeys(names))
