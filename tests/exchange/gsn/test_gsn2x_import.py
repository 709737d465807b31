import random

import pytest

from casekit.model.problems import CaseError
from tests.exchange.gsn.samples import GSN2X, imported, shown_text, statuses
from tests.support import rounds

pytestmark = pytest.mark.usefixtures("workdir")
SOUND = "G1: {supportedBy: Sn1, inContextOf: [C1, A1, J1]}\nSn1: {text: Test}\nC1: {}\nA1: {}\nJ1: {}\n"


def test_each_kind_of_element_finds_its_place():
    made, result = imported(GSN2X)
    claims = result.case.claims
    assert (result.case.title, result.verdict, list(result.case.tops)) == ("Pump", "supported", ["G1"])
    assert claims["G1"].context == ("C1: Loss of main feed",)
    assert claims["G1"].assuming == ("A1",) and claims["A1"].granted
    assert (claims["S1"].role, claims["S1"].rationale) == ("strategy", "J1: The parts are in series")
    assert claims["Sn1"].sources[0].url == "https://example.org/start"
    assert claims["Sn2"].sources[0].ref == "Stroke test, done yearly"
    assert claims["Sn2"].written["x-gsn2x"] == {"Sn2": {"reviewer": "Operations"}}
    assert made.kept == {"x-gsn2x: horizontalIndex": ["G2"], "x-gsn2x: reviewer": ["Sn2"]}


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("G1: {undeveloped: true}", "undeveloped"),
        ("G1:", "undeveloped"),
        ("G1: {url: 'https://example.org'}", "undeveloped"),
        ("G1: {inContextOf: A1}\nA1: {}", "undeveloped"),
        ("G1: {supportedBy: Sn1}\nSn1: {}", "unsupported"),
        ("G1: {supportedBy: Sn1}\nSn1: {text: Test, undeveloped: true}", "unsupported"),
        ("G1: {supportedBy: Sn1, undeveloped: true}\nSn1: {text: Test}", "unsupported"),
        ("G1: {supportedBy: [Sn1, G9]}\nSn1: {text: Test}", "unsupported"),
        ("G1: {supportedBy: Sn1, inContextOf: A9}\nSn1: {text: Test}", "unsupported"),
        ("G1: {supportedBy: Sn1, inContextOf: A1}\nSn1: {text: Test}\nA1: {undeveloped: yes}", "unsupported"),
        ("G1: {supportedBy: Sn1, defeated: true}\nSn1: {text: Test}", "defeated"),
        ("G1: {supportedBy: Sn1, defeatedRelation: Sn1}\nSn1: {text: Test}", "defeated"),
        ("G1: {supportedBy: Sn1, inContextOf: C1}\nSn1: {text: Test}\nC1: {defeated: true}", "defeated"),
        ("G1: {supportedBy: [Sn1, CG1]}\nSn1: {text: Test}\nCG1: {}", "defeated"),
        (SOUND, "supported"),
        (SOUND + "CG1: {challenges: G1}", "defeated"),
        (SOUND + "CG1: {challenges: C1}", "defeated"),
        (SOUND + "CSn1: {challenges: J1}", "defeated"),
        (SOUND + "CG1: {challenges: A1}", "unsupported"),
        (SOUND + "CG1: {challenges: Sn1}", "unsupported"),
        (SOUND + "CG1: {challenges: G1 -> Sn1}", "defeated"),
        (SOUND + "G2: {challenges: G1}", "defeated"),
        (SOUND + "CG1: {challenges: G1, defeated: true}\nCG2: {challenges: CG1}", "defeated"),
    ],
)
def test_nothing_is_better_supported_than_in_its_source(text, status):
    assert statuses(text)["G1"] == status


@pytest.mark.parametrize(
    "extra", ["CG1: {}", "CG1: {challenges: G7}", "CG1: {challenges: CG2}\nCG2: {challenges: CG1}"]
)
def test_a_challenge_to_nothing_still_fails_the_case(extra):
    made, result = imported(SOUND + extra)
    assert result.verdict == "unsupported" and made.warnings


def test_a_defeater_tells_the_whole_counter_argument():
    _, result = imported(
        SOUND + "CG1: {text: It sticks, challenges: G1, supportedBy: CSn1}\nCSn1: {text: Event 12}\n"
        "CG2: {text: That was mended, challenges: CSn1}"
    )
    assert [defeater.text for defeater in result.case.claims["G1"].defeaters] == [
        "CG1: It sticks\nCG1 is supported by CSn1: Event 12\nCSn1 is challenged by CG2: That was mended"
    ]


def test_modules_are_followed_and_each_loads_once(workdir):
    (workdir / "sub").mkdir()
    (workdir / "sub/b.gsn.yaml").write_text("module: {name: B, uses: [../in0.gsn.yaml]}\nSn1: {text: Test}")
    assert statuses("module: {name: A, uses: ['sub\\b.gsn.yaml']}\nG1: {supportedBy: Sn1}")["G1"] == "supported"


def test_a_missing_module_could_hold_a_challenge_so_it_fails_the_case():
    made, result = imported("module: {name: A, uses: [gone.gsn.yaml]}\n" + SOUND)
    assert (result.verdict, result.claims["gone.gsn.yaml"].status) == ("unsupported", "undeveloped")
    assert [warning.code for warning in made.warnings] == ["not-in-files"]


def test_an_instance_develops_its_template_in_either_order():
    template = "module: {name: T}\nG1: {undeveloped: true}"
    instance = "module: {name: I, extends: [{module: T, develops: {G1: [Sn1]}}]}\nSn1: {text: Test}"
    assert statuses(template, instance)["G1"] == statuses(instance, template)["G1"] == "supported"
    assert (statuses(template)["G1"], statuses(instance)["G1"]) == ("undeveloped", "unsupported")


def test_an_id_that_a_case_forbids_is_changed_without_taking_another():
    _, result = imported("'G:1': {text: First, supportedBy: G-1}\nG-1: {text: Second}")
    assert {id: claim.text for id, claim in result.case.claims.items()} == {"G-1-2": "First", "G-1": "Second"}


def test_a_misspelt_key_is_named():
    [warning] = imported(SOUND + "CG1: {challenges: G1}\nG2: {undevelopped: true}")[0].warnings
    assert (warning.code, warning.location.line) == ("misspelt-key", 7) and "'undeveloped'" in warning.message


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("G1: {}\nG2: [", "bad-yaml", 2),
        ("G1: {}\nG1: {}", "repeated-key", 2),
        ("G1: {}\nX1: {}", "bad-import", 2),
        ("G1: {}\nG2: text", "bad-import", 2),
        ("G1:\n  nodeType: Gaol", "bad-import", 2),
        ("G1:\n  text: {a: b}", "bad-import", 2),
        ("G1:\n  defeated: perhaps", "bad-import", 2),
        ("G1:\n  defeated:", "bad-import", 2),
        ("G1:\n  supportedBy: [[G2]]", "bad-import", 2),
        ("G1:\n  supportedBy: A1\nA1: {}", "bad-import", 2),
        ("G1:\n  inContextOf: G2\nG2: {}", "bad-import", 2),
        ("G1: {supportedBy: G2}\nG2: {supportedBy: G1}", "cycle", 2),
        ("module:\n  uses: [../outside.gsn.yaml]", "outside-root", 2),
        ("module:\n  extends: [T]", "bad-import", 2),
        ("G1:\n  casekit: '{open'", "bad-import", 2),
        ("G1: {}\nG2:\n  casekit: '{target: {pfd: 7}}'", "bad-value", 2),
        ("casekit: 1\nclaims: {}", "bad-import", 1),
        ("- G1", "bad-import", 1),
        ("module: {name: A}", "no-claims", 1),
        ("", "no-claims", 1),
    ],
)
def test_a_broken_file_gets_an_error_at_the_place(text, code, line):
    with pytest.raises(CaseError) as refused:
        imported(text)
    assert [(p.code, p.location.file, p.location.line) for p in refused.value.problems] == [
        (code, "in0.gsn.yaml", line)
    ]


def test_a_long_chain_with_countless_paths():
    text = "".join(f"G{n}: {{supportedBy: [G{n + 1}, G{n + 2}]}}\n" for n in range(1500))
    assert statuses(text + "G1500: {supportedBy: Sn1}\nG1501: {supportedBy: Sn1}\nSn1: {text: T}")["G0"] == "supported"


def test_a_shared_context_cannot_make_a_vast_case():
    with pytest.raises(CaseError, match="too-large"):
        imported(f"C1: {{text: {'x' * 500_000}}}\n" + "".join(f"G{n}: {{inContextOf: C1}}\n" for n in range(200)))


def _random_argument(rng):
    """Its YAML, its statements, and whether anything in it is open, worked out without the importer."""
    ids = [f"{rng.choice(['G', 'G', 'S', 'Sn', 'Sn', 'C', 'A', 'J'])}{n}" for n in range(1, rng.randint(2, 9))]
    ids = ["G0", *ids, *(f"{rng.choice(['CG', 'CSn'])}{n}" for n in range(rng.choice([0, 0, 0, 1, 3])))]
    lines, is_open = [], False
    for index, id in enumerate(ids):
        keys, later = [f"text: Statement of {id}."], rng.sample(ids[index + 1 :], min(3, len(ids) - index - 1))
        kind = id.rstrip("0123456789")
        if kind in ("G", "S", "CG"):
            below = [other for other in later if other.rstrip("0123456789") not in ("C", "A", "J")]
            keys += [f"supportedBy: {below}", f"inContextOf: {[other for other in later if other not in below]}"]
            is_open |= not below
        if kind in ("CG", "CSn"):
            keys += [f"challenges: {rng.choice(ids)}"] * (rng.random() < 0.8)
            is_open = True
        if rng.random() < 0.05:
            keys.append(f"{rng.choice(['undeveloped', 'defeated'])}: true")
            is_open = True
        lines.append(f"{id}: {{{', '.join(keys)}}}")
    return "\n".join(lines), [f"Statement of {id}." for id in ids], is_open


def test_random_arguments_lose_no_statement_and_no_doubt():
    verdicts = set()
    for seed in range(rounds(150)):
        text, statements, is_open = _random_argument(random.Random(seed))
        _, result = imported(text)
        assert all(statement in shown_text(result.case) for statement in statements), text
        assert not (is_open and result.verdict == "supported"), text
        verdicts.add(result.verdict)
    assert verdicts == {"supported", "unsupported"}
