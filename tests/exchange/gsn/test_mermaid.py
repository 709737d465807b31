import re

from casekit.exchange.gsn.mermaid import exceeds_default_limits, mermaid_text
from tests.support import evaluated

HOSTILE = [
    '"] --> x["',
    "<img src=x onerror=alert(1)> &amp; #35;",
    "`**bold**` _a_ [link](b) www.example.org",
    "$$x^2$$ fa:fa-bomb",
    "%%{init: {'theme': 'dark'}}%%",
    "flow in direction TB",
    "end; click n1 href | 20 °C",
]


def test_a_small_case():
    result = evaluated({"a": {"supported_by": ["b"], "assuming": ["c"]}, "b": {}, "c": {"granted": True}})
    assert mermaid_text(result).splitlines()[:6] == [
        "flowchart TD",
        '  n1["<b>a</b><br>Claim a.<br>UNSUPPORTED"]:::unsupported',
        "  n1 --> n2",
        "  n1 -. assuming .-> n3",
        '  n2["<b>b</b><br>Claim b.<br>UNDEVELOPED"]:::undeveloped',
        '  n3["<b>c</b><br>Claim c.<br>ASSUMED"]:::assumed',
    ]


def test_users_text_holds_nothing_that_mermaid_acts_on():
    for text in HOSTILE:
        claim = {"text": text, "context": [text], "rationale": text, "defeaters": [{"text": text}]}
        labels = re.findall(r'"(.*)"', mermaid_text(evaluated({"a": {**claim, "sources": [{"ref": text + "."}]}})))
        assert len(labels) == 5
        for label in labels:
            line = label.split("<br>")[1]
            assert text in re.sub(r"#(\d+);", lambda entity: chr(int(entity[1])), line).replace("\u2060", "")
            assert re.fullmatch(r"(#\d+;|[A-Za-z0-9 ,.'()°\u2060-])+", line) and "direction " not in line
            assert "#36;#36;" not in line and "#58;fa-" not in line


def test_a_chart_too_large_for_mermaid_is_noticed():
    def chart(edges):
        return mermaid_text(
            evaluated({"a": {"supported_by": [*map(str, range(edges))]}} | {str(n): {} for n in range(edges)})
        )

    assert exceeds_default_limits(chart(501)) and not exceeds_default_limits(chart(500))
