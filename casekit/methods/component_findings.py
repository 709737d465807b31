"""What a reader should be told about a `component-tests` claim."""

from collections.abc import Iterator

from casekit.bounds.structures.weakest import credit
from casekit.methods.component_evidence import ComponentEvidence
from casekit.model.case import Claim
from casekit.model.figures import counted, stated
from casekit.model.problems import Finding, Severity, did_you_mean, listed

_MOST_NAMED = 10


def _quoted(names: list[str]) -> str:
    return listed(f"'{name}'" for name in names)


def on_names(evidence: ComponentEvidence, claim: Claim) -> Iterator[Finding]:
    untested = [name for name in evidence.software if name not in evidence.component_tests]
    if untested:
        message = (
            f"No tests are given for {_quoted(untested)}, which {'counts' if len(untested) == 1 else 'count'} as "
            "having none. Give a count under 'component_tests', even 0, or a probability under 'other_events'."
        )
        yield Finding("untested-component", "warning", message, location=claim.locate(("evidence", "component_tests")))
    known = set(evidence.tree.components)
    unknown: list[tuple[str, tuple[str | int, ...]]] = [
        (name, (key, name)) for key in ("component_tests", "other_events") for name in getattr(evidence, key)
    ]
    unknown += [
        (name, ("identical", group, place))
        for group, names in enumerate(evidence.identical)
        for place, name in enumerate(names)
    ]
    unknown = sorted((entry for entry in unknown if entry[0] not in known), key=lambda e: -evidence.counts(e[0])[1])
    for name, path in unknown[:_MOST_NAMED]:
        failures = evidence.counts(name)[1]
        effect = {
            "component_tests": "its tests earn no credit"
            + f", but {counted(failures, 'failure')} will count" * bool(failures),
            "other_events": "its probability is added for nothing",
            "identical": "it is left out of its group",
        }[str(path[0])]
        hint = did_you_mean(name, untested) or did_you_mean(name, evidence.tree.components) or " Check the name."
        message = f"The structure has no component '{name}', so {effect}.{hint}"
        yield Finding("unknown-component", "warning", message, location=claim.locate(("evidence", *path)))
    if rest := [name for name, _ in unknown[_MOST_NAMED:]]:
        message = f"The structure also lacks {_quoted(rest)}. Their tests earn no credit, and their failures count."
        yield Finding("unknown-component", "warning", message)


def on_probabilities(evidence: ComponentEvidence, claim: Claim) -> Iterator[Finding]:
    in_file = evidence.tree.probabilities
    if lower := [name for name, given in evidence.other_events.items() if given < in_file.get(name, 0.0)]:
        first = lower[0]
        message = (
            f"'other_events' gives {_quoted(lower)} a lower probability than the fault tree does: for '{first}', "
            f"{stated(evidence.other_events[first], plain=True)} against {stated(in_file[first], plain=True)}. "
            "The bound uses the case's figure. Make the two agree."
        )
        yield Finding("lower-than-tree", "warning", message, location=claim.locate(("evidence", "other_events", first)))


def on_logic(evidence: ComponentEvidence) -> Iterator[Finding]:
    fewest, state, exact = evidence.weakest
    severity: Severity
    if fewest is None and not evidence.other_probability:
        message = (
            "No failure of components can fail this structure, so its pfd comes out as 0 whatever the tests. "
            "Check the top gate, the house events, and any other event with a probability of 0."
        )
        yield Finding("cannot-fail", "warning", message)
    elif fewest is None:
        message = "The system cannot fail unless one of the other events occurs, so the tests add nothing to the bound."
        yield Finding("cannot-fail", "note", message)
    elif evidence.system.logic.fails(()):
        message = (
            "The structure fails even when every component works, so no test can bound it. "
            "Check the top gate, the house events and any 'not' gate."
        )
        yield Finding("always-fails", "warning", message)
    elif not exact:
        weights = evidence.weights
        found = None if state is None else credit((weights[unit] for unit in state), evidence.independent_demands)
        severity = "note" if found is not None and found <= fewest * (1 + 1e-6) else "warning"
        best = "" if found is None else f" The least-tested one that it found has {found:,}."
        message = (
            f"The solver reached its limit of time or precision. It proved that every cut set has at least "
            f"{counted(fewest, 'test')}, and the bound uses that, so it is safe but may be loose.{best}"
        )
        yield Finding("solver-limit", severity, message)
