"""A claim's evidence in a few words. It goes mostly by the shape of the data, so any method will do."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from casekit.model.case import Claim
from casekit.model.figures import counted, stated, stated_percent

_MOST_VALUES = 3  # a group with more is left out


def _plain(value: Any) -> Any:
    """A model as a map of the fields that were given."""
    if not isinstance(value, BaseModel):
        return value
    given = [key for key in type(value).model_fields if key in value.model_fields_set]
    return {key: getattr(value, key) for key in given if getattr(value, key) is not None}


def _is_campaign(value: Any) -> bool:
    return isinstance(value, Mapping) and all(isinstance(value.get(key), int) for key in ("demands", "failures"))


def _is_percentile(value: Any) -> bool:
    return isinstance(value, Mapping) and set(value) == {"below", "doubt"}


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _of_counts(key: str, group: Mapping[str, Any]) -> list[str] | None:
    """The tables of counts that have a wording of their own."""
    if key == "component_tests":
        failures = sum(_plain(tests).get("failures", 0) for tests in group.values() if not _is_number(tests))
        return [f"tests of {counted(len(group), 'component')}", counted(failures, "failure")]
    if key == "outcomes" and set(group) == {"demands", "both", "a_only", "b_only"}:
        alone = f"{group['a_only']:,} and {group['b_only']:,} single failures"
        return [counted(group["demands"], "demand"), counted(group["both"], "joint failure"), alone]
    return None


def _phrases(key: str, value: Any, depth: int = 0) -> list[str]:
    """Nothing for an input with too many parts to state; the claim's section of the report has those."""
    name, value = key.replace("_", " "), _plain(value)
    if _is_number(value):
        return [f"{name} {stated_percent(value) if key.endswith('doubt') else stated(value)}"]
    if isinstance(value, bool):
        return [name if value else f"no {name}"]
    if key == "structure" or not value or not isinstance(value, Mapping | list | tuple):
        return [f"{name} {value}"] if isinstance(value, str) else []
    members: list[Any] = [value] if isinstance(value, Mapping) else [_plain(member) for member in value]
    if all(map(_is_campaign, members)):
        return [counted(sum(member[f"{noun}s"] for member in members), noun) for noun in ("demand", "failure")]
    if len(members) <= _MOST_VALUES and all(map(_is_number, members)):
        return [f"{name} {', '.join(map(stated, members))}"]
    if len(members) <= _MOST_VALUES and all(map(_is_percentile, members)):
        return [f"≤\u00a0{stated(each['below'])} at {stated_percent(each['doubt'])}\u00a0doubt" for each in members]
    if not isinstance(value, Mapping):
        return [f"{len(members):,} {name}" if len(members) > 1 else f"{name}: 1"]
    if counts := _of_counts(key, value):
        return counts
    if depth or len(value) > _MOST_VALUES:
        return []
    parts = [_phrases(str(part), member, depth + 1) for part, member in value.items()]
    inner = [phrase for part in parts for phrase in part]
    return [f"{name}: {', '.join(inner)}"] if all(parts) and len(inner) <= _MOST_VALUES else []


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
