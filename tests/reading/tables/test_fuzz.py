"""Seeded tables, saved in random ways and damaged at random."""

import csv
import io
import random
import re

import pytest

from casekit.model.problems import CaseError
from tests.reading.tables.tabular import counts, reading, repacked, workbook
from tests.support import rounds

NOTES = ["", "", "a, b; c", 'a 5" valve', "two\nlines", "Prüfung", "total loss", "ok"]
SPLINTERS = [*(bytes([byte]) for byte in b',;\t"\n\r\0<>&-.9 \xff'), b"Total", b"fail", b"1e999", b"\xef\xbb\xbf"]
SAMPLES = [
    ("tests", {}, 'Log\nid,result,note\n1,pass,\n2,fail,"a\nb"\n3,skipped,\nTotal,3,\n'),
    ("tests", {"where": {"rig": "A"}}, "id;rig;result\n1;A;pass\n2;A;fail\n3;B;fail\n"),
    (
        "tests",
        {"where": {"rig": "A"}},
        "rig,demands,passes,failures,status\nA,20,20,0,x\nB,30,29,1,x\nTotal,50,49,1,\n",
    ),
    ("outcomes", {}, "id\ta\tb\n1\tpass\tfail\n2\tok\tok\nTotal\t2\t1 failed\n"),
    ("component_tests", {}, "component,demands,failures\na,10,0\nb,20,1\nTotal,30,1\n"),
    ("demand_classes", {}, "name,share,x_hardware,y_hardware\na,0.6,0.1,1e-3\nb,40%,0.1,0.2\nTotal,1,,\n"),
    ("tests", {}, '<testsuites><testsuite><testcase name="a"/><testcase><error/></testcase></testsuite></testsuites>'),
]


def damaged(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        other = rng.randrange(len(data) + 1)
        insert = rng.choice([b"", rng.choice(SPLINTERS), data[other : other + rng.randint(1, 30)]])
        data[start : start + rng.choice([0, 0, 1, 1, 5, 20])] = insert
    return bytes(data)


def assert_read_or_located(content, kind="tests", **entry):
    try:
        _, file = reading(content, kind, **entry)
    except CaseError as error:
        assert error.problems
        for problem in error.problems:
            assert problem.location.line >= 1 and problem.message.isprintable(), content
    else:
        assert 0 <= file.failures <= file.demands


@pytest.mark.parametrize(("kind", "entry", "sample"), SAMPLES, ids=range(len(SAMPLES)))
def test_damaged_text_gives_a_result_or_a_located_error(kind, entry, sample):
    rng = random.Random(sample)
    reading(sample, kind, **entry)
    for _ in range(rounds(200)):
        assert_read_or_located(damaged(sample.encode(rng.choice(["utf-8"] * 9 + ["utf-16"])), rng), kind, **entry)


def test_damaged_workbooks_give_a_result_or_a_located_error():
    rng = random.Random(1)
    content = workbook(Log=[["id", "result"], [1, "pass", "=A2"], [2, "fail", "#N/A"]], Notes=[["x"]])

    def with_other_attribute(xml):
        start, end = rng.choice([match.span(1) for match in re.finditer(rb'="([^"]*)"', xml)])
        return xml[:start] + rng.choice([b"", b"0", b"s", b"e", b"A0", b"ZZZ9", b"A99999999999", b"-1"]) + xml[end:]

    for _ in range(rounds(60)):
        part = rng.choice(["xl/worksheets/sheet1.xml"] * 3 + ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"])
        assert_read_or_located(damaged(content, rng))
        assert_read_or_located(repacked(content, lambda xml: damaged(xml, rng), part))
        assert_read_or_located(repacked(content, with_other_attribute, part))


def test_a_log_saved_in_any_way_gives_the_counts_that_it_was_made_from():
    rng = random.Random(2)
    for _ in range(rounds(30)):
        size = rng.choice([1, 5, 510, 511, 512, 513, 4000])
        failed = [rng.random() < 0.1 for _ in range(size)]
        order = rng.choice([(0, 1, 2), (0, 2, 1), (1, 0, 2)])
        head, notes, clutter = ["ID", " Result", "note"], rng.choice([NOTES, [""]]), rng.choice([0, 0.01, 0.5])
        rows = [head]
        for number, failure in enumerate(failed):
            rows.append([number, rng.choice(["FAIL", "error"] if failure else ["Passed", "ok"]), rng.choice(notes)])
            rows += [rng.choice([head, [], ["", "", ""]])] * (rng.random() < clutter)
        rows += [["Total", size, ""]] * rng.randint(0, 1)
        text = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        writer = csv.writer(text, delimiter=rng.choice(",;\t"), quoting=quoting)
        writer.writerows([["A title"]] * rng.choice([0, 1, 511]) + [row and [row[n] for n in order] for row in rows])
        assert counts(text.getvalue().encode(rng.choice(["utf-8", "utf-16", "cp1252"]))) == (size, sum(failed))


def test_a_stray_quote_or_separator_never_loses_a_failure():
    rng = random.Random(3)
    lines = [f"{number},x,{'fail' if number % 3 == 0 else 'pass'},y\n" for number in range(9)]
    for _ in range(rounds(300)):
        body = list("".join(lines))
        for _ in range(rng.randint(1, 3)):
            body.insert(rng.randrange(len(body)), rng.choice('"",\n'))
        try:
            demands, failures = counts("id,a,result,b\n" + "".join(body))
        except CaseError:
            continue
        assert failures == 3 and demands <= 9, "".join(body)
