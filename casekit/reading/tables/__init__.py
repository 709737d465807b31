"""Evidence from tables and test reports."""

import csv
import hashlib
from collections import Counter
from typing import Any

from casekit.model.case import EvidenceFile
from casekit.model.numbers import read_count
from casekit.model.problems import Location, refusal
from casekit.reading.evidence_files import FileRequest
from casekit.reading.files import MEGABYTE, decode, read_bytes, shown
from casekit.reading.tables.entry import TableEntry
from casekit.reading.tables.words import result_key
from casekit.reading.validation import validated

__all__ = ["TableEntry", "read"]


def read(request: FileRequest) -> tuple[Any, list[EvidenceFile]]:
    entry = validated(TableEntry, request.entry, request.locate)
    named = request.locate(("file",))
    path = request.root.resolve(entry.file, request.folder, named)
    content = read_bytes(path, 256 * MEGABYTE, named)
    lines = decode(content, shown(path)).splitlines()
    if not lines or set(request.entry) != {"file"}:
        raise refusal("bad-table", "Only a plain CSV file can be read.", named)
    head, *body = csv.reader(lines, delimiter=max(",;\t", key=lines[0].count))
    data: Any
    try:
        rows = [dict(zip((result_key(h).replace(" ", "_") for h in head), row, strict=True)) for row in body]
        fails = {"pass": 0, "fail": 1}
        demands = failures = 0
        if request.kind == "demand_classes":
            data = rows
        elif request.kind == "outcomes":
            seen = Counter((fails[row["a"]], fails[row["b"]]) for row in rows)
            data = {"demands": len(rows), "both": seen[1, 1], "a_only": seen[1, 0], "b_only": seen[0, 1]}
            demands, failures = len(rows), seen[1, 1]
        else:
            counts = [
                (1, fails[r["result"]]) if "result" in r else (read_count(r["demands"]), read_count(r["failures"]))
                for r in rows
            ]
            demands, failures = sum(c[0] for c in counts), sum(c[1] for c in counts)
            data = {"demands": demands, "failures": failures}
            if request.kind == "component_tests":
                data = {r["component"]: {"demands": d, "failures": f} for r, (d, f) in zip(rows, counts, strict=True)}
    except (KeyError, ValueError) as error:
        raise refusal("bad-table", f"The table is not understood: {error}.", Location(shown(path))) from None
    digest = hashlib.sha256(content).hexdigest()
    return data, [EvidenceFile(path, request.kind, digest, named, rows=len(rows), demands=demands, failures=failures)]
