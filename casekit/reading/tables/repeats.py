"""Finding a demand that is listed twice in one table, or in two, at eight bytes a row."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from casekit.reading.tables.body import Body, Rows
from casekit.reading.tables.source import Row

_TELLING_ROWS = 10


def _sorted(hashes: "array[int]") -> NDArray[np.int64]:
    values = np.frombuffer(hashes, np.int64)
    values.sort()
    return values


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
        suspects = set(repeated.tolist())
        first: dict[str, int] = {}
        for part in body.again():
            if isinstance(part, Rows):
                for line, row, key in zip(part.lines, part.kept, self._keys(part.kept), strict=True):
                    if key and hash(key) in suspects:
                        if key in first:
                            yield line, first[key], row
                        first.setdefault(key, line)


def _plain(cells: Iterable[str]) -> Iterable[str]:
    """A column without what saving it again may change: case, padding, decimal commas and trailing zeros."""
    folded = (cell.replace(",", ".") for cell in map(str.casefold, map(str.strip, cells)))
    return [cell.rstrip("0").rstrip(".") if "." in cell else cell for cell in folded]


class Fingerprint:
    """The counted rows of a table, whatever its format, encoding, wording, and order of rows and columns."""

    def __init__(self, body: Body) -> None:
        whole, details = array("q"), array("q")
        results, id_column = body.table.results, body.table.columns.get("id")
        for part in body:
            if isinstance(part, Rows) and part.kept:
                columns = [
                    map(body.words.__getitem__, cells) if column in results else _plain(cells)
                    for column, cells in enumerate(zip(*part.kept, strict=False))
                ]
                ids = repeat("") if id_column is None else columns.pop(id_column)
                # As sets that all hold a blank, so that neither the order of columns nor an empty one matters.
                hashes = list(map(hash, map(frozenset, zip(*columns, repeat(""), strict=False))))
                details.extend(hashes)
                whole.extend(map(hash, zip(ids, hashes, strict=False)))
        self._rows = _sorted(whole)
        # Two honest logs may both start "1, pass; 2, pass". Shared rows tell only if they hold times, inputs or such.
        self._telling = 1 + np.count_nonzero(np.diff(_sorted(details))) >= max(_TELLING_ROWS, len(details) / 2)

    def repeats(self, other: "Fingerprint") -> bool:
        """Whether the two have the same rows, or one is mostly an extract or an earlier state of the other."""
        small, large = sorted((self, other), key=lambda one: one._rows.size)
        if np.array_equal(small._rows, large._rows):
            return True
        if not small._telling:
            return False
        places = np.searchsorted(large._rows, small._rows).clip(max=large._rows.size - 1)
        return int(np.count_nonzero(large._rows[places] == small._rows)) * 2 > small._rows.size
