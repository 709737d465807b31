"""Made-up cases that are hard to draw."""

import random

_SENTENCE = "the channel trips within two seconds of any fault in the design basis and its software is as tested"
_WORDS = _SENTENCE.split()
AWKWARD_TEXTS = [
    "Система защиты отключает реактор при каждом требовании",
    "Το σύστημα προστασίας λειτουργεί σε κάθε απαίτηση",
    "保護系は要求があったときに必ず原子炉を停止させる。これは試験で確認された。",
    "يعمل نظام الحماية عند كل طلب دون أي إخفاق",
    "מערכת ההגנה פועלת בכל דרישה",
    "W" * 150,
    "https://example.org/" + "reports/2031/" * 12,
    '</text><script>alert(1)</script> & "quotes" ]]> \u202e\x7f',
    " ".join(_WORDS * 25),
]


def random_case(count, seed=0, awkward=0.0):
    """A tree with some shared branches and premises. `awkward` is the share of ids and texts that are hard to set."""
    rng = random.Random(seed)

    def text():
        if rng.random() < awkward:
            return rng.choice(AWKWARD_TEXTS)
        return " ".join(rng.choices(_WORDS, k=rng.randint(4, 18))).capitalize() + "."

    ids = [f"claim-{n}" + "-of_the.veryLongName" * rng.randint(1, 8) * (rng.random() < awkward) for n in range(count)]
    claims, unused = {}, 1
    for index, id in enumerate(ids):
        claim = claims[id] = {"text": text()}
        parts = ids[unused : unused + rng.choice([2, 3, 3, 4, 6])] if index == unused - 1 or rng.random() < 0.6 else []
        unused += len(parts)
        if parts:
            shared = [rng.choice(ids[index + 1 :])] * (rng.random() < 0.15)
            claim["assuming"] = [parts.pop()] if len(parts) > 2 and rng.random() < 0.3 else []
            claim["supported_by"] = list(dict.fromkeys(parts + shared))
            claim |= rng.choice([{}, {}, {"role": "strategy"}, {"method": "any", "target": {"doubt": "20%"}}])
        else:
            tests = {"tests": {"demands": rng.randrange(3000, 90000), "failures": 0}}
            tested = {"target": {"pfd": "1e-3", "confidence": "99%"}, "evidence": tests}
            cited = {"role": "solution", "sources": [{"ref": text()}]}
            claim |= rng.choice([tested, tested, {"evidence": {"doubt": "1%"}}, cited, {"granted": True}, {}])
        defeater = rng.choice([{}, {"status": "resolved", "response": "Done."}, {"status": "accepted", "doubt": "1%"}])
        extras = {"context": [text()], "rationale": text(), "defeaters": [{"text": text(), **defeater}]}
        claim |= {key: value for key, value in extras.items() if rng.random() < 0.08 + awkward / 3}
    return claims


def chain(length):
    return {f"c{n}": {"supported_by": [f"c{n + 1}"]} if n + 1 < length else {} for n in range(length)}


def ladder(rungs):
    """2^rungs paths."""
    claims = {"top": {"supported_by": ["a0", "b0"]}}
    for n in range(rungs):
        claims |= {f"{side}{n}": {"supported_by": [f"a{n + 1}", f"b{n + 1}"] * (n + 1 < rungs)} for side in "ab"}
    return claims


def fan(width):
    """One claim with too many sub-claims, premises and defeaters for a page."""
    parts, premises = ([f"{kind}{n}" for n in range(width)] for kind in ("part", "premise"))
    defeaters = [{"text": f"Doubt {n}."} for n in range(width)]
    top = {"supported_by": parts, "assuming": premises, "defeaters": defeaters, "context": parts}
    return {"top": top} | {id: {"evidence": {"doubt": "0.1%"}} for id in parts + premises}
