import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from casekit.model.numbers import read_amount, read_count, read_probability, suspicion
from tests.support import rounds


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *((typed, 1e-4) for typed in ("1e-4", "1.0E-04", "0.0001", ".0001", "10^-4", "10**-4", "10⁻⁴", "1e−4")),
        *((typed, 2.5e-4) for typed in ("2.5 x 10^-4", "2.5×10⁻⁴", "2,5·10^(-4)", "2.5*10^{-4}", "2,5e-4")),
        *((typed, 1e-3) for typed in ("1/1000", "1/1,000", "1 / 10^3", "0.1%", "0,1 %", "10e-4", "0,001")),
        ("10^-4.5", 10**-4.5),
        ("99,999%", 0.99999),
        ("-0", 0.0),
    ],
)
def test_probabilities_as_engineers_write_them(typed, value):
    assert read_probability(typed) == pytest.approx(value, rel=1e-15, abs=0)


@pytest.mark.parametrize("typed", ["50000", "50,000", "50 000", "50\u202f000", "50_000", "50'000", "5e4", "5×10⁴"])
def test_counts_as_engineers_write_them(typed):
    assert read_count(typed) == 50_000


def test_a_leading_zero_is_not_octal():
    assert read_count("010") == 10


@pytest.mark.parametrize(
    ("read", "typed", "cause"),
    [
        (read_probability, "99", "Write 99% or 0.99"),
        (read_probability, "101%", "not a probability"),
        (read_probability, "-1e-4", "not a probability"),
        (read_probability, "05", "split at a comma"),
        (read_probability, "1e-400", "beyond the range"),
        (read_probability, "1/0", "no finite value"),
        (read_probability, "1/1.000", "ambiguous"),
        *((read_probability, typed, "not a number") for typed in ("nan", ".inf", "true", "<1e-4", "0x1", "١")),
        (read_probability, True, "found true"),
        (read_probability, float("nan"), "not a number"),
        (read_probability, "", "blank"),
        (read_probability, "0." + "1" * 200, "too long"),
        (read_count, "50.000", "ambiguous"),
        (read_count, "1.5", "whole number"),
        (read_count, "-1", "whole number"),
        (read_count, "100%", "percentage"),
        (read_count, "1e16", "largest count"),
        (read_amount, "1,500", "ambiguous"),
        (read_amount, "-2", "negative"),
    ],
)
def test_what_is_ambiguous_or_impossible_is_refused_by_name(read, typed, cause):
    with pytest.raises(ValueError, match=cause):
        read(typed)


def test_ten_e_is_suspicious():
    assert "1e-3" in suspicion("10e-4")
    assert suspicion("1e-4") is suspicion("110e-4") is None


@settings(max_examples=rounds(400), derandomize=True, deadline=None, database=None)
@given(st.text("0123456789.,eE-+^x×*/% ⁻⁴_'()", max_size=14))
def test_any_text_is_a_number_in_range_or_a_refusal(typed):
    for read, most in ((read_probability, 1), (read_count, 10**15), (read_amount, 1.8e308)):
        try:
            assert 0 <= read(typed) <= most
        except ValueError as error:
            assert str(error).endswith(".") and (typed in str(error) or not typed)
