"""Short ways to write and read Open-PSA files in tests."""

from itertools import combinations
from pathlib import Path

from tests.support import read


def events(names):
    return "".join(f'<basic-event name="{name}"/>' for name in names)


def gate(name, formula, attributes=""):
    return f'<define-gate name="{name}" {attributes}>{formula}</define-gate>\n'


def tree(*content, name="T"):
    return f'<define-fault-tree name="{name}">\n{"".join(content)}</define-fault-tree>\n'


def model(*content):
    return f"<opsa-mef>\n{''.join(content)}</opsa-mef>\n"


def case(content, evidence=None, **entry):
    Path("tree.xml").write_bytes(content.encode() if isinstance(content, str) else content)
    evidence = {"structure": {"file": "tree.xml", **entry}, "independent_demands": True, **(evidence or {})}
    return {"top": {"target": {"pfd": 0.5, "doubt": 0.05}, "evidence": evidence}}


def loaded(content, **entry):
    return read(case(content, **entry)).claims["top"].evidence.tree


def failing(content, **entry):
    """Every set of the tree's components that fails it, each as a string of names."""
    found = loaded(content, **entry)
    names, logic = sorted(found.components), found.logic
    states = (state for size in range(len(names) + 1) for state in combinations(names, size))
    return {" ".join(s) for s in states if logic.fails([i for i, name in enumerate(logic.names) if name in s])}
