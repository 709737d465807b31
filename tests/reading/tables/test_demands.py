"""Tables of one row a demand, in text files."""

import pytest

from casekit.reading.tables import reader
from tests.reading.tables.tabular import assert_refused, counts, errors, reading

CLEAN = "id,result,note\n1,pass,\n2,fail,Prüfung\n3,pass,\n"
LONG = "id,result\n" + "".join(f"{n},pass\n" for n in range(1, 1001))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_encoding_separator_and_line_end(encoding, separator, line_end):
    assert counts(CLEAN.replace(",", separator).replace("\n", line_end).encode(encoding)) == (3, 1)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        CLEAN + ",,\n \n\n",
        CLEAN.upper(),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",\n", "\n"),
        CLEAN.replace("Prüfung", '"two lines,\nand a ""quote"""'),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Results\n\n" + CLEAN,
        "Status,Final\nOperator,A. N. Other\nSelf-test,OK\n" + CLEAN,
        "Passed,2\nFailed,1\n" + CLEAN,
        "One, two, three, four, five, six, seven, eight, nine\n" + CLEAN.replace(",", ";"),
        "# " + CLEAN,
        CLEAN + "# end of log\n",
        "Log\nid,result\n1,pass\n2,fail\n\nLog\n\ufeffID,Result\n3,pass\n",
        "id,result\n1,pass,\n2,fail,\n3,pass,\n",
        ",id,result\n,1,pass\n,2,fail\n,3,pass\n",
        '"id", "Test Result"\n"1", "OK"\n"2", "Errored"\n"3", "Succeeded\u00a0"\n',
        "| id | verdict |\n|---|---|\n| 1 | pass |\n| 2 | fail |\n| 3 | pass |\n",
        "id,result\n1,\x1b[32mPASS\x1b[0m\n2,ｆａｉｌ\n3,pass\n",
        "outcome\npassed\nfailed\npassed\n",
        "id,expected result,result\n1,pass,pass\n2,pass,fail\n3,fail,pass\n",
        "kind,result\nTotal loss of feedwater,pass\nTotal loss of feedwater,fail\nLoss of flow,pass\n",
        CLEAN + "Total,3,\n",
        CLEAN + 'TOTAL:,"2 passed, 1 failed",\n',
        CLEAN + "Summary,pass,\n",
        CLEAN + "Total,FAIL,\n",
        CLEAN + "Overall result,pass,\n",
        "id,result\nTotal,3\n1,pass\n2,fail\n3,pass\n",
        "id,result\n1,pass\n2,fail\nSubtotal,2\n3,pass\nSubtotal,1\nGrand total,3\n",
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_result(content):
    assert counts(content) == (3, 1)


@pytest.mark.parametrize(
    ("content", "code", "line", "says"),
    [
        ("id,result\n1,pass\n2,\n", "unclear-result", 3, "blank"),
        ("id,result\n1,pass\n2,pass?\n", "unclear-result", 3, "'pass?'"),
        ("id,result\n1,0\n", "unclear-result", 2, "results:"),
        ("id,result\n1,#N/A\n", "unclear-result", 2, "#N/A"),
        ("id,result\n1,pass\n2,pa", "unclear-result", 3, "'pa'"),
        ('id,result,note\n1,pass,"a\nb"\n2,maybe,\n', "unclear-result", 4, "'maybe'"),
        (LONG + "1001,x\n", "unclear-result", 1002, "'x'"),
        ("id,result\n1,pass\n2", "cut-short", 3, "ends before"),
        ("id,result,time\n1,pass,3\n2,pass", "cut-short", 3, "no line end"),
        ('id,result,note\n1,pass,"open\n2,fail,\n', "cut-short", 2, "quote"),
        ('id,result,note\n1,pass,"open\n' + "2,fail,\n" * 20000, "cut-short", 2, "quote"),
        ("id,result\n", "cut-short", 1, "no rows"),
        ("", "cut-short", 1, "empty"),
        ("id,result\n1,pass\n\0\0\0\0", "bad-encoding", 3, "cut short"),
        (CLEAN.encode("utf-16")[:-1], "bad-encoding", 1, "cut short"),
        ('id,result,note\n1,pass,"\n2,fail,"\n3,pass,\n', "bad-table", 2, "quote"),
        ('id,note,result\n1,"x,fail\n2,"y,pass\n', "bad-table", 2, "quote"),
        ("id,note,result\n1,checked,ok,fail\n", "bad-table", 2, "more cells"),
        ("2,fail\nid,result\n1,pass\n", "bad-table", 1, "above the header"),
        ("id,result\n1,pass\nresult,id\nfail,2\n", "bad-table", 3, "columns differ"),
        ("id,result\n1,pass\n2,pass\n 2 ,pass\n", "repeated-demand", 4, "row 3"),
        (LONG + "7,pass\n", "repeated-demand", 1002, "row 8"),
        ("id,result,status\n1,pass,fail\n", "ambiguous-column", 1, "'result' and 'status'"),
        ("id,result,Result\n1,pass,fail\n", "ambiguous-column", 1, "Rename"),
        ("id,result,Result 2\n1,pass,pass\n2,pass,fail\n", "ambiguous-column", 3, "column 3"),
        ("id,result,,\n1,pass,2,fail\n", "ambiguous-column", 2, "column 4"),
        ("id,result\nT1,pass\nt1,pass\n", "repeated-demand", 3, "row 2"),
        ("id,result\n1,pass\n# demand 2 failed\n", "cut-short", 3, "note"),
        ('"id,result"\n"1,pass"\n', "no-header", 1, "split them"),
        ("result,count\npass,10\nfail,10\n", "ambiguous-column", 1, "several demands"),
        (CLEAN + "Total,4,\n", "bad-total", 5, "there are 3"),
        (CLEAN + 'Total,"2 passed, 2 failed",\n', "bad-total", 5, "does not agree"),
        ("id,result\n1,pass\nTotal,fail\n", "bad-total", 3, "does not agree"),
        (CLEAN + "check total,fail,\n", "bad-total", 5, "rename"),
        ("Log\nid,resolt\n1,pass\n", "no-header", 2, "Did you mean 'resolt'"),
        ("id  result\n1   pass\n", "no-header", 1, "Separate the columns"),
        ("id,result\n1,pass," + "x" * 200_000, "too-large", 2, "100,000"),
        ("version https://git-lfs.github.com/spec/v1\n", "bad-table", 1, "LFS"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "bad-table", 1, "password"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_what_is_unclear_is_an_error_that_names_the_row(content, code, line, says):
    assert_refused(content, code, line, says)


def test_errors_are_reported_together_up_to_a_limit():
    assert [problem.location.line for problem in errors("id,result\n1,\n2,pass\n2,pass\n3,x\n")] == [2, 4, 5]
    assert len(errors("result\n" + "x\n" * 5000)) == 21


def test_rows_keep_their_numbers_when_quotes_start_late():
    rows = "".join(f"{n},pass,\n" for n in range(9000))
    assert_refused(f'id,result,note\n{rows}a,pass,"two\nlines"\nb,x,\n', "unclear-result", 9004, "'x'")


def test_a_message_holds_no_control_characters():
    assert errors("id,result\n1,\x1b[2Jx\n")[0].message.isprintable()


def test_a_file_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(reader, "MAX_TABLE_BYTES", 100)
    assert_refused(LONG, "too-large", "file", "limit")


def test_a_rigs_own_words():
    assert counts("id,result\n1,0\n2,1.0\n3,go\n4,-\n", results={"pass": ["0", "GO"], "fail": "1", "skip": "-"}) == (
        3,
        1,
    )
    assert counts("id,result\n1,0\n2,0\nTotal,0\n", results={"pass": "0", "fail": "1"}) == (2, 0)
    assert_refused("id,result\n1,0\n2,0\n,0\n", "bad-total", 4, "no id", results={"pass": "0", "fail": "1"})
    assert counts("id,result\n1,skipped\n", results={"fail": "skipped"}) == (1, 1)


@pytest.mark.parametrize("results", [{"pass": "Failed"}, {"skip": "error"}, {"pass": "skipped"}])
def test_the_usual_words_cannot_be_made_kinder(results):
    assert_refused(CLEAN, "bad-value", f"results.{next(iter(results))}.0", "cannot count", results=results)


def test_columns_choose_among_headings():
    assert counts("id,result,status\n1,fail,done\n", columns={"result": "RESULT"}) == (1, 1)
    assert counts("demand,key,result\nflow,1,pass\nflow,2,pass\n", columns={"id": "key"}) == (2, 0)
    assert_refused(CLEAN, "no-header", 1, "'Ergebnis'", columns={"result": "Ergebnis"})
    assert_refused(CLEAN, "unknown-key", "columns.reslt", "'result'", columns={"reslt": "note"})
    assert_refused(CLEAN, "unknown-column", "columns.id", "'key'", columns={"id": "key"})


def test_a_repeated_heading_that_is_also_a_result_is_not_a_pass():
    entry = {"columns": {"result": "OK"}, "results": {"pass": "yes", "fail": "no"}}
    assert counts("n,OK\n1,yes\nn,OK\n2,no\n", **entry) == (2, 1)


BUILDS = "id,Build,result\n1,1.10,pass\n2,1.10,fail\n3,1.10,skipped\n1,1.1,fail\n2,1.1,pending\n"


def test_where_records_what_it_leaves_out():
    _, file = reading(BUILDS, where={"build": "1.10"})
    assert (file.rows, file.demands, file.failures) == (2, 2, 1)
    assert (file.skipped, file.filtered, file.filtered_failures) == (1, 2, 1)


def test_where_ignores_case_padding_decimal_commas_and_mixed_encodings():
    assert counts("rig;result\nA;pass\n a ;fail\nB;fail\n", where={"rig": "A"}) == (2, 1)
    assert counts("v;result\n1,10;fail\n1,1;pass\n", where={"v": "1.10"}) == (1, 1)
    mixed = "rig,result\nSüd,pass\n".encode() + "Süd,fail\n".encode("cp1252")
    assert counts(mixed, where={"rig": "Süd"}) == (2, 1)


@pytest.mark.parametrize(
    ("content", "where", "code", "line", "says"),
    [
        (BUILDS, {"Build": "1.11"}, "bad-filter", "where.Build", "'1.10' and '1.1'"),
        (BUILDS, {"Biuld": "1.10"}, "unknown-column", "where.Biuld", "Did you mean 'Build'"),
        (BUILDS, {"Build": "1.1", "id": "3"}, "bad-filter", "where", "all of these"),
        (BUILDS, {"result": "pass"}, "bad-filter", "where.result", "leave out failures"),
        ("rig,result\nR7,pass\n,fail\n", {"rig": "R7"}, "bad-filter", 3, "blank"),
        ("rig,result\nR7,pass\nr-07,fail\n", {"rig": "R7"}, "bad-filter", 3, "nearly"),
        ("v,result\n1.2,pass\nv1.2,fail\n", {"v": "1.2"}, "bad-filter", 3, "nearly"),
        ("rig,result\nR7,pass\nn/a,fail\n", {"rig": "R7"}, "bad-filter", 3, "cannot tell"),
        ("rig,result\nR7,pass\n#N/A,fail\n", {"rig": "R7"}, "bad-filter", 3, "#N/A"),
        ("id,rig,result\n1,R7,pass\n2,fail\n", {"rig": "R7"}, "cut-short", 3, "ends before"),
        ("result,rig\npass,R71\nfail,R7", {"rig": "R71"}, "cut-short", 3, "cut short"),
        ("id,rig,result\n1,R7,pass\nrig,id,result\nR7,2,fail\n", {"rig": "R7"}, "bad-table", 3, "columns differ"),
    ],
)
def test_where_never_drops_a_row_that_may_belong(content, where, code, line, says):
    assert_refused(content, code, line, says, where=where)


def test_outcomes_of_two_channels():
    content = "id,A,Channel B\n1,fail,fail\n2,fail,ok\n3,fail,ok\n4,ok,fail\n5,ok,ok\n6,ok,skipped\n"
    data, file = reading(content, "outcomes")
    assert data == {"demands": 5, "both": 1, "a_only": 2, "b_only": 1}
    assert (file.failures, file.skipped) == (4, 1)


def test_outcomes_that_could_lose_a_failure_are_refused():
    assert_refused("a,b\nfail,skipped\n", "unclear-result", 2, "other not run", kind="outcomes")
    assert_refused("a,b\npass,\n", "unclear-result", 2, "'b'", kind="outcomes")
    assert_refused("a,b,count\nfail,fail,9\n", "ambiguous-column", 1, "several demands", kind="outcomes")
    assert_refused("x\npass\n", "ambiguous-column", "columns", "own", kind="outcomes", columns={"a": "x", "b": "X"})
