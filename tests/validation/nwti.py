"""Littlewood and Povyakalo 2013."""

import casekit
from casekit import calculate
from tests.validation.published import Published, evaluated

TITLE = "Not worse than independent"


def _system(a, b, doubt, demands):
    evidence = {"channels": [a, b], "nwti_doubt": doubt, "tests": {"demands": demands, "failures": 0}}
    return evaluated({"target": {"expected_pfd": 1e-6}, "evidence": evidence})


def _example(key):
    return lambda: _system(1e-3, 1e-3, 0.1, 2000).claims["top"].details[key]


def _limit(result, path):
    return casekit.challenge(result)["top"][f"top:evidence.{path}"].limit


def _demands(a, b):
    # Where no demands are needed, no number of them changes the outcome, and there is no limit.
    return lambda: [_limit(_system(a, b, doubt, 0), "tests.demands") or 0 for doubt in (0.1, 0.05, 0.01)]


def _doubt(better, product, demands):
    return _limit(_system(product / better, better, 0.5, demands), "nwti_doubt")


def _doubts(product, demands, rows):
    return lambda: [_doubt(10 ** (-5 + row / 5), product, demands) for row in range(rows)]


def _by_product(demands):
    return lambda: [_doubt(1e-5, 10**exponent, demands) for exponent in (-7, -7.5, -8)]


_NEEDED = "Demands needed at doubts of 10%, 5% and 1%"
_BORNE = "Largest doubt, as the better channel goes from 10⁻⁵ in steps of 10^0.2"
_SEARCH = "The paper's z is not quite the worst point."
FIGURES = [
    Published("Section 3", "Mean before testing", "1.009e-4", _example("prior_bound")),
    Published("Section 3", "Mean after 2,000 demands", "2.063e-5", _example("mean"), "2.0645e-5", _SEARCH),
    Published("Section 3", "Worst point z", "0.00054", _example("worst_point"), "0.000520", _SEARCH),
    Published("Section 3", "Doubt under that prior", "0.0365", _example("doubt_under_worst_prior"), "0.0378", _SEARCH),
    Published(
        "Section 3",
        "Black-box bound at 99%",
        "2.65e-3",
        lambda: calculate.statistical_test(demands=2000, failures=0).at(doubt=0.01),
        "2.30e-3",
        "The paper gives the upper end of a two-sided interval.",
    ),
    Published("Table 1", _NEEDED, "43667 21109 1055", _demands(1e-4, 1e-3)),
    Published("Table 2", _NEEDED, "43667 18484 0", _demands(10**-4.5, 10**-2.5)),
    Published("Table 3", _NEEDED, "10642 0 0", _demands(1e-5, 1e-2), "10643 0 0", "10,642 falls just short."),
    Published("Table 4", _BORNE, "0.099 0.066 0.046 0.033 0.026 0.024 0.024 0.024", _doubts(1e-7, 10_000, 8)),
    Published("Table 5", _BORNE, "0.141 0.118 0.113 0.113 0.113 0.113 0.113 0.113", _doubts(1e-7, 50_000, 8)),
    Published("Table 6", _BORNE, "0.212 0.211 0.211 0.211 0.211 0.211 0.211 0.211", _doubts(1e-7, 100_000, 8)),
    Published("Table 7", _BORNE, "0.10838 0.072454 0.050118 0.036589 0.02909 0.026462", _doubts(1e-8, 10_000, 6)),
    Published("Table 8", _BORNE, "0.15345 0.12831 0.12387 0.12387 0.12387 0.12387", _doubts(1e-8, 50_000, 6)),
    Published("Table 9", _BORNE, "0.23001 0.22906 0.22906 0.22906 0.22906 0.22906", _doubts(1e-8, 100_000, 6)),
    Published("Table 10", "Largest doubt by product, at 10,000 demands", "0.099 0.106 0.108", _by_product(10_000)),
    Published("Table 10", "The same, at 50,000", "0.141 0.15 0.153", _by_product(50_000)),
    Published(
        "Table 10",
        "The same, at 100,000",
        "0.212 0.225 0.230",
        _by_product(100_000),
        "0.212 0.226 0.230",
        "The paper rounds 0.2257 down.",
    ),
]
