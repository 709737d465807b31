import codecs
import random
import re
from pathlib import Path

import pytest

from casekit.exchange.gsn.gsn2x_writer import gsn2x_text
from casekit.exchange.gsn.importing import import_case
from casekit.model.problems import CaseError
from tests.exchange.gsn.samples import GSN2X, TEA, TEA_2024
from tests.support import evaluated, rounds

pytestmark = pytest.mark.usefixtures("workdir")
_TOKEN = re.compile(r'"[^"\n]*"|[\w.%-]+|\s+|.', re.DOTALL)
_ODD = ["[]", "{}", "null", "true", '""', "7", "[[1]]", '{"a": 1}', '"\\u0000"', '"\\ud800"', "<<", "->", "é", "\x00"]


def _exported():
    claims = """
        top: {text: Top, supported_by: [a], assuming: [b, c], context: [Cold], rationale: Why}
        a:
          text: A
          target: {pfd: 1e-3, doubt: 1%}
          evidence: {tests: {demands: 5000, failures: 0}}
          sources: [{file: a.pdf}]
          defeaters: [{text: One, status: resolved, response: Done}, {text: Two, status: accepted, doubt: 0.1%}]
        b: {text: B, granted: true}
        c: {text: C, assuming: [d]}
        d: {text: D}
        other: {text: Other}
    """
    return gsn2x_text(evaluated(claims), Path())


def _mutated(text, rng):
    tokens = _TOKEN.findall(text)
    words = [index for index, token in enumerate(tokens) if len(token.strip()) > 1]
    for _ in range(rng.choice([1, 1, 2, 4])):
        index = rng.choice(words) if rng.random() < 0.8 else rng.randrange(len(tokens))
        tokens[index] = rng.choice([tokens[rng.choice(words)], tokens[rng.choice(words)], rng.choice(_ODD), ""])
    lines = "".join(tokens).split("\n")
    if rng.random() < 0.3:
        lines[rng.randrange(len(lines))] = rng.choice([*lines, ""])
    return "\n".join(lines)


@pytest.mark.parametrize("name", ["gsn2x.yaml", "exported.yaml", "tea.json", "2024.json"])
def test_a_damaged_file_gives_a_case_or_a_located_error(name):
    text = {"gsn2x.yaml": GSN2X, "tea.json": TEA, "2024.json": TEA_2024}.get(name) or _exported()
    refused = 0
    for seed in range(count := rounds(120)):
        Path(name).write_text(_mutated(text, random.Random(seed)), encoding="utf-8")
        try:
            assert import_case([Path(name)], Path("out.case.yaml")).claims
        except CaseError as error:
            refused += 1
            assert all(problem.location.file == name for problem in error.problems), seed
    assert 0 < refused < count


@pytest.mark.parametrize(("name", "text"), [("a.gsn.yaml", GSN2X), ("a.json", TEA)], ids=["gsn2x", "tea"])
def test_a_file_saved_on_windows_reads_the_same(name, text):
    made = set()
    windows = text.replace("\n", "\r\n")
    for data in (text.encode(), codecs.BOM_UTF8 + windows.encode(), windows.encode("utf-16"), windows.encode("cp1252")):
        Path(name).write_bytes(data)
        made.add(import_case([Path(name)], Path("out.case.yaml")).text)
    assert len(made) == 1


def test_a_guess_at_the_encoding_is_reported():
    for encoding, codes in (("utf-8", []), ("utf-16", []), ("cp1251", ["assumed-encoding"])):
        Path("a.yaml").write_bytes("G1: {text: Насос}".encode(encoding))
        assert [warning.code for warning in import_case([Path("a.yaml")], Path("out.case.yaml")).warnings] == codes


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"goals": [],}', "comma before"), ('// Ours\n{"goals": []}', "no comments"), ('{"goals": [', "cut short")],
)
def test_common_slips_in_json_are_named(text, cause):
    Path("a.json").write_text(text)
    with pytest.raises(CaseError, match=cause):
        import_case([Path("a.json")], Path("out.case.yaml"))
