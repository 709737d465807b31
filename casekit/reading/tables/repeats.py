"""Finding a demand that is listed twice in one table, or in two, at eight bytes a row."""

from array import array
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from casekit.reading.tables.body import Body, Rows
from casekit.reading.tables.source import MAX_ERRORS, Row
from casekit.reading.tables.words import result_key

_TELLING_ROWS = 10


def _sorted(hashes: "array[int]") -> NDArray[np.int64]:
    values = np.frombuffer(hashes, np.int64)
    values.sort()
    return values


def kept_rows(body: Body) -> Iterator[tuple[int, Row]]:
    for part in body:
        if isinstance(part, Rows):
            yield from zip(part.lines, part.kept, strict=True)


class Repeats:
    """Only hashes are kept. If two are equal the table is read again, to compare the keys and name the rows."""

    def __init__(self, keys: Callable[[list[Row]], Iterable[str]]) -> None:
        """`keys` gives the key of each row. An empty key repeats nothing."""
        self._keys = keys
        self._hashes = array("q")

    def add(self, rows: list[Row]) -> None:
        self._hashes.extend(map(hash, filter(None, self._keys(rows))))

    def found(self, body: Body) -> Iterator[tuple[int, int, Row]]:
        """The line of each repeat, the line that it repeats, and the row."""
        hashes = _sorted(self._hashes)
        repeated = hashes[1:][hashes[1:] == hashes[:-1]]
        if not repeated.size:
            return
        suspects = set(repeated[: 5000 * MAX_ERRORS].tolist())
        first: dict[str, int] = {}
        for part in body.again():
            if isinstance(part, Rows):
                for line, row, key in zip(part.lines, part.kept, self._keys(part.kept), strict=True):
                    if key and hash(key) in suspects:
                        if key in first:
                            yield line, first[key], row
                        first.setdefault(key, line)


class Fingerprint:
    """The counted rows of a table, whatever its format, encoding, wording, and order of rows and columns."""

    def __init__(self, body: Body) -> None:
        whole, details = array("q"), array("q")
        results, id_column = body.table.results, body.table.columns.get("id")
        for _, row in kept_rows(body):
            cells = {n: str(body.words[cell]) if n in results else result_key(cell) for n, cell in enumerate(row)}
            name = cells.pop(id_column, "") if id_column is not None else ""
            detail = sorted(filter(None, cells.values()))
            whole.append(hash((name, *detail)))
            details.append(hash(tuple(detail)))
        self._rows = _sorted(whole)
        # Two honest logs may both start "1, pass; 2, pass". Shared rows tell only if they hold times, inputs or such.
        self._telling = len(np.unique(_sorted(details))) >= max(_TELLING_ROWS, len(details) / 2)

    def repeats(self, other: "Fingerprint") -> bool:
        """Whether the two have the same rows, or one is mostly an extract or an earlier state of the other."""
        small, large = sorted((self, other), key=lambda one: one._rows.size)
        if np.array_equal(small._rows, large._rows):
            return True
        if not small._telling:
            return False
        places = np.searchsorted(large._rows, small._rows).clip(max=large._rows.size - 1)
        return int(np.count_nonzero(large._rows[places] == small._rows)) * 2 > small._rows.size
