import html
import math

import pytest

from bwcore.common.digits import brief, exact, number, percent, position
from bwcore.common.phrases import listed
from bwcore.figures.escaping import plotly_text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.14, "0.140"),
        (0.099996, "0.100"),
        (999.7, "1,000"),
        (12345.6, "12,300"),
        (-2.5, "−2.50"),
        (1e-7, "1.00×10⁻⁷"),
        (3.21e12, "3.21×10¹²"),
        (0, "0"),
        (math.nan, "–"),
    ],
)
def test_numbers_have_three_significant_digits(value, text):
    assert number(value) == text


def test_the_terminal_gets_the_same_digits_in_a_form_that_programs_read():
    values = (0.14, 12345.6, -2.5, 1e-7, math.nan)
    assert [number(one, 4, typed=True) for one in values] == ["0.1400", "12350", "-2.500", "1.000e-07", "-"]


def test_a_round_value_needs_no_trailing_zeros():
    values = (0.5, 100, 2000, 1.05, 0.10203, 1e-7, 10.0)
    assert list(map(brief, values)) == ["0.5", "100", "2,000", "1.05", "0.102", "1×10⁻⁷", "10"]


def test_a_recorded_value_keeps_its_digits_but_not_the_noise_of_arithmetic():
    values = (0.1 + 0.2, -999.0, 1700000000.123, 1.234567890123455)
    assert list(map(exact, values)) == ["0.3", "-999", "1700000000.123", "1.234567890123455"]


def test_a_position_keeps_the_digits_that_tell_places_apart():
    assert position(1_700_000_123.4, spread=500) == "1,700,000,123"
    assert position(4.3712, spread=3.5) == "4.37"


def test_a_share_is_never_rounded_to_none_or_all():
    assert [percent(p) for p in (0.0004, 0.4, 0.999, 1)] == ["0.040%", "40%", "over 99%", "100%"]


def test_lists():
    assert [listed("abc"[:k]) for k in range(4)] == ["", "a", "a and b", "a, b and c"]


def test_plotly_finds_no_markup_in_users_text():
    text = '<a href="x">%{y}</a> &amp; $z$'
    assert not any(mark in plotly_text(text) for mark in ("<", "%{", "$"))
    assert html.unescape(plotly_text(text)) == text
