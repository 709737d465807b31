"""The installed methods. They come only from the entry point `casekit.methods`, never from a case file."""

from collections.abc import Mapping
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

from casekit.model.fields import Invalid, Model
from casekit.model.method import Method
from casekit.model.problems import CaseError, did_you_mean, listed, nearest, refusal


def _is_built_in(method: Method[Any]) -> bool:
    return type(method).__module__.startswith("casekit.")


def _broken(entry: EntryPoint, cause: str) -> CaseError:
    package = entry.dist.name if entry.dist else entry.module
    message = f"The method '{entry.name}' from the package '{package}' {cause}. Mend or uninstall that package."
    return refusal("bad-plugin", message)


def _loaded(entry: EntryPoint) -> Method[Any]:
    try:
        method = entry.load()()
    except Exception as error:
        raise _broken(entry, f"failed to load ({type(error).__name__}: {error})") from error
    if not isinstance(method, Method) or not (isinstance(method.Evidence, type) and issubclass(method.Evidence, Model)):
        raise _broken(entry, "is not a Method with a Model as its Evidence")
    if getattr(method, "name", None) != entry.name or not hasattr(method, "summary") or not hasattr(method, "applies"):
        raise _broken(entry, f"must set name = '{entry.name}', summary and applies")
    return method


@cache
def all_methods() -> Mapping[str, Method[Any]]:
    methods: dict[str, Method[Any]] = {}
    for entry in sorted(entry_points(group="casekit.methods"), key=lambda e: not e.module.startswith("casekit.")):
        if entry.name in methods:
            raise _broken(entry, "has the name of another method")
        methods[entry.name] = _loaded(entry)
    if not methods:
        raise refusal("bad-plugin", "No methods are registered. Install casekit with pip rather than copying it.")
    return methods


@cache
def assumption_keys() -> frozenset[str]:
    return frozenset(assumption.key for method in all_methods().values() for assumption in method.assumptions)


def method_named(name: str) -> Method[Any]:
    methods = all_methods()
    if name not in methods:
        hint = did_you_mean(name, methods) or f" Choose from {listed(methods, most=30)}, or install its plugin."
        raise Invalid(f"There is no method '{name}'.{hint}", "method", code="unknown-method")
    return methods[name]


@cache
def _fitting(keys: frozenset[str]) -> list[Method[Any]]:
    """The methods whose evidence these keys would complete."""
    fitting = []
    for method in all_methods().values():
        fields = method.Evidence.model_fields
        given = {"doubt" if key == "confidence" and method.Evidence.takes_confidence else key for key in keys}
        if {name for name, field in fields.items() if field.is_required()} <= given <= fields.keys():
            fitting.append(method)
    return fitting


def method_for_evidence(evidence: Mapping[str, Any]) -> Method[Any]:
    """The method that a leaf's evidence selects. Installing a plugin never changes a built-in choice."""
    fitting = [method for method in _fitting(frozenset(evidence)) if method.selected_by(evidence)]
    fitting = [method for method in fitting if _is_built_in(method)] or fitting
    if len(fitting) > 1:
        message = f"This evidence fits {listed(method.name for method in fitting)}. Choose one with 'method'."
        raise Invalid(message, "evidence", code="no-method")
    return fitting[0] if fitting else _closest(evidence)


def _closest(evidence: Mapping[str, Any]) -> Method[Any]:
    """The method that was probably meant, so that validating with it names the key that is wrong."""

    def likeness(method: Method[Any]) -> tuple[float, bool, int]:
        fields = method.Evidence.model_fields
        known = [*fields, *(["confidence"] if method.Evidence.takes_confidence else [])]
        score = sum(1 if key in known else 0.7 if nearest(key, known) else 0 for key in evidence)
        return score, method.selected_by(evidence), -len(fields)

    best = max(all_methods().values(), key=likeness)
    if not likeness(best)[0]:
        message = (
            f"No method takes the evidence {listed(map(repr, evidence))}. Test counts go under "
            "'tests: {demands, failures}'; `casekit methods` lists the rest."
        )
        raise Invalid(message, "evidence", code="no-method")
    return best
