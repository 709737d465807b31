"""Taking the values out of one map in another tool's file, so that what is left over can be kept."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from casekit.exchange.gsn.argument import Argument
from casekit.model.problems import Location

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@lru_cache(maxsize=1 << 10)
def _misspelling_of(key: str, known: tuple[str, ...]) -> str | None:
    spellings = {name.casefold(): name for name in known}
    near = get_close_matches(key.casefold()[:40], spellings, n=1, cutoff=0.85)
    return spellings[near[0]] if near and key not in known else None


class Fields:
    """A value of the wrong type is recorded as a problem, and read as if it were absent."""

    def __init__(self, values: Mapping[str, Any], locate: Callable[[str], Location], argument: Argument) -> None:
        self._left, self.locate, self._argument = dict(values), locate, argument

    def refuse(self, key: str, expected: str) -> None:
        self._argument.refuse(f"'{key}' must be {expected}.", self.locate(key))

    def take(self, key: str) -> Any:
        return self._left.pop(key, None)

    def text(self, key: str) -> str:
        value = self.take(key)
        if isinstance(value, dict | list):
            self.refuse(key, "text. If the text has a colon or a bracket in it, put it in quotes")
            return ""
        return "" if value is None else "\n".join(line.rstrip() for line in str(value).strip().splitlines())

    def flag(self, key: str) -> bool:
        value = self.take(key)
        flag = False if value is None else _FLAGS.get(str(value).strip().lower())
        if flag is None:
            self.refuse(key, "true or false. Write one of those")
        return bool(flag)

    def items(self, key: str) -> list[Any]:
        """One item may be written without brackets."""
        value = self.take(key)
        return [] if value in (None, "") else list(value) if isinstance(value, list) else [value]

    def names(self, key: str) -> list[str]:
        items = self.items(key)
        if not all(isinstance(item, str) and item.strip() for item in items):
            self.refuse(key, "a name, or a list of names. Write it like [G1, G2]")
            return []
        return list(dict.fromkeys(item.strip() for item in items))

    def rest(self, known: Iterable[str] = ()) -> dict[str, Any]:
        """Whatever was not taken and says something. A misspelt `known` key could hide a challenge, so it is named."""
        known = tuple(known)
        for key in self._left if known else ():
            if meant := _misspelling_of(key, known):
                message = (
                    f"'{key}' means nothing to the tool that wrote this, so it has no effect. Did you mean '{meant}'?"
                )
                self._argument.warn("misspelt-key", message, self.locate(key))
        return {key: value for key, value in self._left.items() if value not in (None, "", [], {})}
