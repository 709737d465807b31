import random

import pytest

from casekit.model.figures import counted, figure, percent, stated
from casekit.model.numbers import read_probability
from tests.bounds.oracles import log_uniform
from tests.support import rounds


def test_a_printed_figure_is_never_better_than_the_computed_one():
    draw = random.Random(1)
    for _ in range(rounds(500)):
        value, plain = log_uniform(draw, 1e-16, 1), draw.random() < 0.5
        for written in (figure, percent):
            assert value <= read_probability(written(value, plain=plain)) <= value * 1.01
            assert value >= read_probability(written(value, "down", plain=plain)) >= value / 1.01


def test_a_figure_beside_a_target_shows_which_is_larger():
    draw = random.Random(2)
    for _ in range(rounds(300)):
        target = float(f"{log_uniform(draw, 1e-9, 0.5):.2g}")
        value = target * (1 + draw.choice([-1, 1]) * log_uniform(draw, 1e-11, 0.1))
        shown = read_probability(figure(value, beside=target))
        assert shown != target and (shown < target) == (value < target)


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (figure(2.061e-5), "2.07×10⁻⁵"),
        (figure(2.061e-5, plain=True), "2.07e-5"),
        (figure(1e-5 * 1e-2), "10⁻⁷"),
        (figure(0), "0"),
        (percent(0.1 + 0.2), "30%"),
        (percent(1e-9), "10⁻⁹"),
        (stated(43667), "43,667"),
        (stated(0.0123456), "0.0123456"),
        (counted(1, "failure") + counted(2000, "demand"), "1 failure2,000 demands"),
    ],
)
def test_how_figures_look(shown, expected):
    assert shown == expected
