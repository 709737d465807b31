import random
import re
from pathlib import Path

import pytest

from casekit.model.problems import CaseError
from casekit.reading.open_psa import definitions
from tests.reading.trees import case, events, gate, model, tree
from tests.support import PROJECT, evaluated, problems, rounds

pytestmark = pytest.mark.usefixtures("workdir")
A, ABC, TO_G = events("a"), events("abc"), '<gate name="g"/>'


def only(formula):
    return model(tree(gate("top", formula)))


@pytest.mark.parametrize(
    ("content", "code", "line", "words"),
    [
        (
            model(tree(gate("top", TO_G), gate("g", '<gate name="top"/>'), gate("spare", A))),
            "cycle",
            4,
            "top → g → top",
        ),
        (model(tree(gate("top", '<gate name="pumps"/>'), gate("pump", A))), "undefined-event", 3, "mean 'pump'"),
        (model(tree(gate("top", TO_G)), tree(gate("g", A, 'role="private"'), name="U")), "undefined-event", 3, "'U.g'"),
        (only('<house-event name="h"/>'), "undefined-event", 3, "house event 'h'"),
        (only(f'<atleast min="4">{ABC}</atleast>'), "bad-gate", 3, "4 out of 3"),
        (only(f'<atleast min="two">{ABC}</atleast>'), "bad-gate", 3, "whole number"),
        (only(f'<cardinality min="2" max="1">{ABC}</cardinality>'), "bad-gate", 3, "at most 1"),
        (only(f"<not>{ABC}</not>"), "bad-gate", 3, "exactly 1"),
        (only("<or/>"), "bad-gate", 3, "at least 1"),
        (only(ABC), "bad-gate", 3, "3 formulas"),
        (only(""), "bad-gate", 3, "0 formulas"),
        (only(f"<or>{A} b</or>"), "bad-gate", 3, "text 'b'"),
        (only(f"{A} or b"), "bad-gate", 3, "text 'or b'"),
        (model(tree(gate("top", events("g")), gate("g", A))), "bad-gate", 3, "defines it as a gate"),
        (only(f"<pand>{ABC}</pand>"), "unsupported-construct", 3, "<pand>"),
        (only('<basic-event name="a" negated="true"/>'), "unsupported-construct", 3, "'negated'"),
        (model("<define-gates/>"), "unsupported-construct", 2, "mean 'define-gate'"),
        (
            model(tree(gate("top", A)), f'<define-substitution name="swap"><source>{A}</source></define-substitution>'),
            "unsupported-construct",
            5,
            "substitution 'swap'",
        ),
        (model(tree(gate("top", A), gate("top", A))), "duplicate-event", 4, "tree.xml:3"),
        (only('<constant value="maybe"/>'), "bad-tree", 3, "neither true nor false"),
        (model(tree(gate("top", A, 'role="secret"'))), "bad-tree", 3, "'secret'"),
        ("<testsuite/>", "bad-tree", 1, "<testsuite>"),
        (model('<include file="../tree.xml"/>'), "outside-root", 2, "root"),
        (model('<include file="absent.xml"/>'), "missing-file", 2, "absent.xml"),
        (only(A)[:-30], "bad-xml", 4, "not well-formed"),
        ("", "bad-xml", 1, "not well-formed"),
        ('<!DOCTYPE opsa-mef [<!ENTITY a "aa">]>' + only(A), "bad-xml", 1, "entities"),
        ('<!DOCTYPE opsa-mef [<!ENTITY a SYSTEM "tree.xml">]>' + only("&a;"), "bad-xml", 1, "entities"),
        ('<!DOCTYPE opsa-mef SYSTEM "absent.dtd">' + only(f"<or>{A}&more;</or>"), "bad-xml", 3, "entities"),
        (only("<not>" * 10_000), "too-large", 3, "nests"),
        (model('<define-component name="c">' * 51 + "</define-component>" * 51), "too-large", 2, "nest"),
        (f'<!DOCTYPE x [<!ATTLIST a b CDATA "{"c" * 999}">]>' + model("<a/>" * 9), "too-large", 2, "default"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_names_its_line_in_the_tree(content, code, line, words):
    (problem,) = problems(case(content))
    assert (problem.code, problem.location.file, problem.location.line) == (code, "tree.xml", line)
    assert words in problem.message


def test_every_error_is_given_in_one_run():
    content = model(tree(gate("top", f'<or>{TO_G}<gate name="x"/></or>'), gate("g", "<and/>"), gate("h", "<not/>")))
    assert sorted(problem.location.line for problem in problems(case(content))) == [3, 4, 5]


@pytest.mark.parametrize(
    ("entry", "words"),
    [({}, "2 top gates: 'first' and 'T.second'"), ({"top": "second"}, "write 'T.second'"), ({"top": "T"}, "'first'")],
)
def test_the_top_gate_is_never_guessed(entry, words):
    (problem,) = problems(case(model(tree(gate("first", A), gate("second", A, 'role="private"'))), **entry))
    assert (problem.code, problem.location.file) == ("no-top", "test.case.yaml") and words in problem.message


def test_a_name_with_two_meanings_is_refused():
    inner = f'<define-component name="C">{gate("top", TO_G)}</define-component>'
    content = model(tree(gate("g", A, 'role="private"'), inner), tree(gate("g", A), name="U"))
    assert "could mean 'T.g' or 'U.g'" in problems(case(content, top="top"))[0].message


def test_a_house_event_with_two_values_is_refused():
    house = '<define-house-event name="h"><constant value="{}"/></define-house-event>'
    assert problems(case(model(house.format("true"), house.format("false"))))[0].code == "duplicate-event"


@pytest.mark.parametrize(("limit", "value"), [("MAX_TAGS", 8), ("MAX_FILES", 1), ("MAX_BYTES", 200)])
def test_limits(monkeypatch, limit, value):
    monkeypatch.setattr(definitions, limit, value)
    Path("other.xml").write_text(model(" " * 100))
    assert problems(case(only(A), file=["tree.xml", "other.xml"]))[0].code == "too-large"


def test_any_damage_gives_a_result_or_a_located_error():
    rng = random.Random(1)
    sample = (PROJECT / "examples/voted-trip/low-flow-trip.xml").read_text()
    words = ["and", "not", "xor", "iff", "imply", "cardinality", "event", "gate", "house-event", "constant", "include"]
    words += ["define-component", "define-CCF-group", "define-substitution", "define-gate", "define-house-event"]
    values = [
        "",
        "0",
        "-1",
        "9" * 5000,
        "²",
        "nan",
        "no-trip",
        "vote-lost",
        "low-flow-trip.no-trip",
        ".",
        "\x00",
        "&#0;",
    ]
    outcomes = set()
    for _ in range(rounds(300)):
        text = sample
        for _ in range(rng.randint(1, 3)):
            lines, at = text.splitlines(keepends=True), rng.randrange(len(text))
            tag, value = rng.choice(re.findall(r"<([a-z-]+)", sample)), rng.choice(re.findall(r'"[^"]*"', sample))
            lines[rng.randrange(len(lines))] = rng.choice(["", *lines])
            text = rng.choice([
                "".join(lines),
                re.sub(rf"(</?){tag}\b(?!-)", rf"\g<1>{rng.choice(words)}", text),
                text.replace(value, f'"{rng.choice(values)}"', 1),
                text[:at] + chr(rng.randrange(0x250)) + text[at + rng.randrange(3) :],
            ])  # fmt: skip
        try:
            outcomes.add(evaluated(case(text)).verdict)
        except CaseError as error:
            assert all(problem.location for problem in error.problems)
            outcomes.update(problem.code for problem in error.problems)
    assert outcomes >= {"unsupported", "bad-xml", "bad-gate", "bad-tree", "undefined-event", "unsupported-construct"}
