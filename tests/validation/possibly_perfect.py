"""Littlewood and Povyakalo 2012."""

from casekit import calculate
from tests.validation.published import Published, figures

TITLE = "Possibly perfect"


def _believed(*percentiles, **others):
    return {"percentiles": [{"below": below, "doubt": doubt} for below, doubt in percentiles], **others}


def _pair(pfd, pnp):
    return calculate.possibly_perfect(calculate.belief(pfd=pfd), calculate.belief(pnp=pnp))


def _mean_bound(key, pfd, pnp):
    top = {"method": "possibly-perfect", "target": {"expected_pfd": 1}}
    return figures(top, a={"evidence": {"pfd": pfd}}, b={"evidence": {"pnp": pnp}}).details["mean_bounds"][key]


_A, _B, _WIDE_A, _WIDE_B = (1e-5, 0.05), (1e-2, 0.05), (1e-3, 0.01), (1e-1, 0.001)
_BETAS = {"beta": [1.5, 3150]}, {"beta": [1.5, 315]}
FIGURES = [
    Published("Example 1", "Mean from one percentile each", "0.05", lambda: _pair(_believed(_A), _believed(_B)).mean),
    Published(
        "Example 1",
        "The second case",
        "1.1e-3",
        lambda: _pair(_believed(_WIDE_A), _believed(_WIDE_B)).mean,
        "1.999e-3",
        "Theorem 1 needs the smaller doubt first.",
    ),
    Published(
        "Example 2",
        "Mean with certain limits",
        "1.0e-5",
        lambda: _pair(_believed(_A, at_most=1e-3), _believed(_B, at_most=0.1)).mean,
        "5.095e-6",
        "A slip in putting the numbers into Theorem 2.",
    ),
    Published(
        "Example 3",
        "Theorem 3's factor over the product of the means",
        "2.5",
        lambda: _mean_bound("mean_plus_sd", {"mean": 1e-5, "sd": 4e-5}, {"mean": 1e-3, "sd": 4e-3}) / 1e-8,
        "25",
        "It is (1 + 4)². The slip may be only in the text that was available.",
    ),
    Published(
        "Example 4",
        "Mean from a mean and a percentile each",
        "2e-6",
        lambda: _pair(_believed(_A, mean=1e-5), _believed(_B, mean=1e-2)).mean,
        "1.000e-5",
        "Theorem 4 is false.",
    ),
    Published("Example 5", "Bound at 90%", "1.000e-7", lambda: _pair(_believed(_A), _believed(_B)).at(doubt=0.1)),
    Published(
        "Example 6",
        "Doubt in 10⁻⁴, 10⁻⁶ and 10⁻⁷",
        "0.011 0.051 0.100",
        lambda: [_pair(_believed(_A, _WIDE_A), _believed(_B, _WIDE_B)).doubt_in(t) for t in (1e-4, 1e-6, 1e-7)],
    ),
    Published(
        "Example 6",
        "Doubt in 10⁻⁵",
        "0.060",
        lambda: _pair(_believed(_A, _WIDE_A), _believed(_B, _WIDE_B)).doubt_in(1e-5),
        "0.050",
        "The paper's figure is sound but not the least: channel A alone gives 10⁻⁵ at 5%.",
    ),
    Published("Example 7", "Bound at 90%, from two Betas", "1.5e-5", lambda: _pair(*_BETAS).at(doubt=0.1)),
    Published(
        "Example 8",
        "The channels' means",
        "0.000476 0.00474",
        lambda: [calculate.belief(pfd=beta).mean for beta in _BETAS],
    ),
    Published(
        "Example 8",
        "Mean of the bounding distribution",
        "6.97e-6",
        lambda: _mean_bound("bounding_distribution", *_BETAS),
    ),
]
