"""Littlewood, Popov and Strigini 2000: the 95th percentiles of its tables.

The corrected figures are from mpmath for Table 1, and from tests/bounds/white_box_reference.py for Table 3.
"""

from tests.validation.published import Published, figures

TITLE = "White box"
_KNOWN = {"a": 1e-3, "b": 5e-4}
_PEAKED = {**_KNOWN, "common": {"beta": [10, 10]}}
_UNCERTAIN = {"a": {"beta": [20, 10], "at_most": 0.01}, "b": {"beta": [20, 20], "at_most": 0.01}}
_LOW = "The paper is too low."


def _percentiles(place, prior, demands, failures, printed, correct):
    def compute():
        outcomes = {"demands": demands, **dict(zip(("both", "a_only", "b_only"), failures, strict=True))}
        result = figures({"target": {"pfd": 0.5, "doubt": 0.05}, "evidence": {"outcomes": outcomes, "prior": prior}})
        return [result.bound, result.details["black_box"]][: len(printed.split())]

    boxes = "White and black box" if " " in printed else "White box"
    what = "{} at 95%; failures of both, A and B: {}, {}, {}".format(boxes, *failures)
    return Published(place, what, printed, compute, correct, _LOW, within=1e-3)


def _table_1(prior, *row):
    return _percentiles(f"Table 1, {'uniform' if prior is _KNOWN else 'Beta(10, 10)'}", prior, 10_000, *row)


FIGURES = (
    _table_1(_KNOWN, (0, 10, 5), "1.80e-4 2.86e-4", "1.828e-4 2.875e-4"),
    _table_1(_KNOWN, (0, 0, 0), "4.85e-4 2.86e-4", "4.949e-4 2.875e-4"),
    _table_1(_KNOWN, (1, 9, 4), "2.71e-4 3.96e-4", "2.777e-4 4.044e-4"),
    _table_1(_KNOWN, (3, 7, 2), "4.13e-4 4.65e-4", "4.199e-4 4.751e-4"),
    _table_1(_KNOWN, (5, 5, 0), "4.85e-4 4.80e-4", "4.960e-4 4.891e-4"),
    _table_1(_PEAKED, (0, 10, 5), "2.69e-4 3.06e-4", "2.738e-4 3.113e-4"),
    _table_1(_PEAKED, (0, 0, 0), "3.60e-4 3.06e-4", "3.652e-4 3.113e-4"),
    _table_1(_PEAKED, (1, 9, 4), "2.91e-4 3.18e-4", "2.965e-4 3.223e-4"),
    _table_1(_PEAKED, (3, 7, 2), "3.35e-4 3.36e-4", "3.403e-4 3.412e-4"),
    _table_1(_PEAKED, (5, 5, 0), "3.75e-4 3.53e-4", "3.812e-4 3.567e-4"),
    _percentiles("Table 3", _UNCERTAIN, 4000, (0, 0, 0), "4.73e-3", "4.828e-3"),
    _percentiles("Table 3", _UNCERTAIN, 4000, (1, 0, 0), "4.8e-3", "4.926e-3"),
    _percentiles("Table 3", _UNCERTAIN, 4000, (1, 24, 20), "7.6e-4", "1.010e-3"),
    _percentiles("Table 3", _UNCERTAIN, 4000, (0, 20, 15), "6.7e-4", "8.787e-4"),
)
