"""Tables with one row a class of demand."""

from decimal import Decimal

from casekit.model.numbers import read_amount, read_decimal, read_probability
from casekit.reading.tables.body import Body, Total
from casekit.reading.tables.source import Row, unfit_name, unreadable
from casekit.reading.tables.tally import Tally
from casekit.reading.tables.words import is_plain_total, quoted, tidy, value_key

MAX_CLASSES = 100_000


def _cell(body: Body, line: int, row: Row, name: str) -> str | None:
    """The cell as typed, if it is what its column needs."""
    column = body.table.columns[name]
    cell, heading = " ".join(tidy(row[column]).split()), body.table.heading(column)
    message = (unfit_name if name == "name" else unreadable)(cell, heading)
    if message is None and name != "name":
        try:
            (read_amount if name == "frequency" else read_probability)(cell if cell.isprintable() else quoted(cell))
        except ValueError as error:
            message = f"has no {'frequency' if name == 'frequency' else 'probability'} under {heading}: {error}"
    if message:
        body.faults.add("bad-value", line, column, message)
    return None if message else cell


def _check_total(body: Body, total: Total, weight: str, sums: list[Decimal]) -> None:
    column = body.table.columns[weight]
    if tidy(total.row[column]) and (cell := _cell(body, total.line, total.row, weight)):
        stated = read_decimal(cell)
        # A total is often shown to fewer digits than its terms, but "1" is no licence to be out by a half.
        slack = min(Decimal(5).scaleb(int(stated.as_tuple().exponent) - 1), stated / 200) + stated / 10**9
        if all(abs(stated - whole) > slack for whole in sums):
            message = (
                f"is labelled {quoted(total.label)}, but the other rows come to {float(sums[0]):.10g}. Restore any "
                "that are missing, or correct it. If it is a class of demand, rename it."
            )
            body.faults.add("bad-total", total.line, column, message)


def read_classes(body: Body) -> Tally:
    columns = body.table.columns
    weight = "share" if "share" in columns else "frequency"
    tally, totals = Tally([]), []
    lines: dict[str, int] = {}
    others = Decimal(0)
    for part in body:
        if isinstance(part, Total):
            totals.append(part)
            continue
        for line, row in zip(part.lines, part.kept, strict=True):
            entry = {name: _cell(body, line, row, name) for name in columns}
            if entry["name"] and (first := lines.setdefault(value_key(entry["name"]), line)) != line:
                message = f"repeats the class {quoted(entry['name'])} of row {first}. Remove or rename one."
                body.faults.add("repeated-demand", line, columns["name"], message)
            tally.data.append(entry)
            if len(tally.data) > MAX_CLASSES:
                body.faults.add("too-large", line, 0, f"is past the limit of {MAX_CLASSES:,} classes. Merge some.")
                body.faults.check()
        tally.filtered += len(part.left_out)
        others += sum(_leniently(row[columns[weight]]) for row in part.left_out)
    body.faults.check()
    kept = sum((read_decimal(entry[weight]) for entry in tally.data), Decimal(0))
    for total in totals:
        if all(tidy(total.row[column]) for column in body.table.values) and not is_plain_total(total.label):
            message = f"is labelled {quoted(total.label)}, but has a class's figures. Rename it, or call it 'Total'."
            body.faults.add("bad-total", total.line, columns["name"], message)
        else:
            _check_total(body, total, weight, [kept + others, kept])
    body.faults.check()
    tally.rows = len(tally.data)
    return tally


def _leniently(cell: str) -> Decimal:
    try:
        return read_decimal(tidy(cell))
    except ValueError:
        return Decimal(0)
