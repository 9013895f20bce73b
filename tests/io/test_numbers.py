"""Cells as numbers, and the account of those left out."""

import pickle

import numpy as np
import pytest

from bwcore import DataError
from bwcore.io import AmbiguityError, LeftOut
from tests.io.reading import lines, numbers_of, said, values_of


def column(*cells):
    return lines("x\tg", *(f"{cell}\ta" for cell in cells))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[
            (c, 1234567.5)
            for c in ("1,234,567.5", "1.234.567,5", "1 234 567,5", "1'234'567.5", "12,34,567.5")
        ],
        *[(c, 1234567.5) for c in ("1\xa0234\xa0567,5", "1\u202f234\u202f567.5", "1’234’567.5")],
        *[(c, 1234567) for c in ("1,234,567", "1.234.567")],
        *[(c, 12.5) for c in ("$12.50", "€ 12,5", "12,50 €", "£12.5", "12.5 USD", "CHF 12.50", "R$ 12,50")],
        *[
            (c, 12.5)
            for c in ("12.5%", "12,5 %", "%12,5", "+12.5", "'12.5", '="12.5"', " 12.5\xa0", "１２．５")
        ],
        *[(c, 12.5) for c in ("1.25e1", "1,25E+01", "1.250E+01", "1,250E+01", "1.25D+01", "125e−1", "١٢.٥")],
        *[
            (c, -12.5)
            for c in ("−12.5", "–12.5", "(12.5)", "($12.50)", "$(12.50)", "-$12.5", "$-12.5", "12.5-")
        ],
        *[(c, -12.5) for c in ("(12.5%)", "(12,5) €", "- 12.5")],
        *[(c, 0.125) for c in (".125", "0,125", "0.125")],
        ("1234,567", 1234.567),
        *[(c, 0) for c in ("$ -", "- €")],
        ("12.", 12),
    ],
)
def test_notations(cell, value):
    assert values_of(column("7", cell, "9")) == [7, value, 9]


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "1.2.3",
            "12,34,5",
            "1 23",
            "1-2",
            "1/2",
            "12:30",
            "2024-01-05",
            "05.01.2024",
            "1.2k",
            "3rd",
        ),
        *("0x1F", "1_000", "--5", "(5", "(-5)", "5²", "½", "A12", "TRUE", "1e", "12d3", "$5%", "1\x002"),
    ],
)
def test_is_no_number(cell):
    numbers = numbers_of(column("7.5", cell, "9.5"))
    assert numbers.left_out == (LeftOut("not a number", 1, ((3, cell),)),)


@pytest.mark.parametrize(
    "cell", ["NA", "N/A", "n/a", "n.a.", "NaN", "nan", "NULL", "None", "-", "—", ".", "?", "#N/A"]
)
def test_missing(cell):
    assert numbers_of(column("7.5", cell, "9.5")).left_out == (LeftOut("marked as missing", 1, ((3, cell),)),)


def test_every_cell_is_accounted_for():
    numbers = numbers_of(column(1.5, "", "NA", "", "inf", "1e999", "#DIV/0!", "", "", "oops", *[2.5] * 5))
    counts = {group.reason: group.count for group in numbers.left_out}
    assert counts == {
        "empty": 4,
        "marked as missing": 1,
        "infinite": 2,
        "spreadsheet error": 1,
        "not a number": 1,
    }
    assert numbers.n == np.isfinite(numbers.values).sum() == 6
    assert "Left out 4 cells of “x”: empty (line 3; line 5; line 9; …)." in said(numbers)
    assert "not a number (line 11: “oops”)" in said(numbers)


@pytest.mark.parametrize("late", ["oops", "nan", "inf", "", "0x10", "nan(1)"])
def test_a_bad_cell_far_down_is_counted(late):
    numbers = numbers_of(column(*[1.5, 2.5] * 1500, late, 3.5))
    assert (numbers.n, numbers.left_out[0].examples) == (3001, ((3002, late),))


@pytest.mark.parametrize("style", ["{}", "${}", "{} €"])
@pytest.mark.parametrize("mark", ".,")
def test_every_float_comes_back_exactly(style, mark):
    bits = np.random.default_rng(1).integers(0, 2**64, 2000, dtype=np.uint64).view(np.float64)
    x = [*bits[np.isfinite(bits)].tolist(), 5e-324, 1.7976931348623157e308, 0.1, 2.2250738585072011e-308]
    assert values_of(column(*(style.format(repr(value).replace(".", mark)) for value in x))) == x


@pytest.mark.parametrize("marks", [",.", ".,", " ,", "'.", "\xa0,"])
def test_grouped_amounts(marks):
    x = np.round(np.random.default_rng(2).standard_cauchy(500) * 5000, 2).tolist()
    assert values_of(column(*(f"{value:,.2f}".translate(str.maketrans(",.", marks)) for value in x))) == x


@pytest.mark.parametrize(
    ("text", "expected", "remark"),
    [
        (column("1,234", "2,5"), [1.234, 2.5], "decimal commas"),
        (column("1,234", "2.5"), [1234, 2.5], "“1,234” is 1234"),
        (column("1.234", "1.234.567"), [1234, 1234567], "thousands"),
        (column("$1,234", "$2,500"), [1234, 2500], "currency"),
        (column("1.234", "2.500"), [1.234, 2.5], "if the point separates thousands"),
        (column("1,5", "2.5"), [1.5, 2.5], "Both"),
        ("x;y\n1.234;2,5\n2.500;3,5\n", [1234, 2500], "other columns"),
        ("x;y\n1,234;2,5\n2,500;3,5\n", [1.234, 2.5], "other columns"),
        (column(735, 320, "1,459", 135, 465, 600), [735, 320, 1459, 135, 465, 600], "below 1000"),
        (column(735, 320, "1.459", 135, 465, 600), [735, 320, 1459, 135, 465, 600], "below 1000"),
        (column("1.234", 999, "2.345", 999), [1.234, 999, 2.345, 999], "three decimals"),
        (column("12 kg", "14.5 kg"), [12, 14.5], "the unit “kg”"),
    ],
)
def test_a_reading_is_explained(text, expected, remark):
    numbers = numbers_of(text)
    assert numbers.values.tolist() == expected
    assert remark in said(numbers)


def test_a_clean_file_needs_no_remark():
    assert numbers_of("x,y\n1.234,5\n2.500,9\n").notes == numbers_of("x\n1.5\n2.125\n").notes == ()


def test_whole_thousands_far_down_are_not_taken_for_decimals():
    assert values_of(column(*range(100, 999), "1.000", "2.000"))[-2:] == [1000, 2000]


@pytest.mark.parametrize(
    "cells", [("1,234", "5"), ("1,234", "1.234"), ("€1.234", "€2.000"), ("1,5", "2.5", "1,234")]
)
def test_asks_about_the_decimal_mark(cells):
    with pytest.raises(AmbiguityError, match="decimal mark or separate thousands") as caught:
        values_of(column(*cells))
    assert [choice.value for choice in pickle.loads(pickle.dumps(caught.value)).choices] == [".", ","]


def test_an_override_leaves_out_what_contradicts_it():
    numbers = numbers_of(column("1,5", "2.5", "3"), decimal=",")
    assert numbers.left_out == (LeftOut("not written with a decimal comma", 1, ((3, "2.5"),)),)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("$1", "$2", "€3", "4"), [1, 2, 4]),
        ((*["1 kg", "2 kg"] * 4, "500 g", "7"), [1, 2] * 4),
        (("12%", "45%", "0.3", "30%"), [12, 45, 30]),
        (("0.12", "45%", "0.3", "0.5"), [0.12, 0.3, 0.5]),
        (("12%", "45", "30%"), [12, 45, 30]),
    ],
)
def test_different_units_are_not_mixed(cells, expected):
    assert values_of(column(*cells)) == expected
    assert numbers_of(column(*cells)).n == len(expected)


def test_dates_as_digits_are_pointed_out():
    assert "looks like dates" in said(numbers_of("code\n20240131\n20240201\n20240315\n"))


def test_an_unlabelled_total_is_left_out():
    x = [3.5, 1.25, 4, 1, 5.5, 9, 2.5, 6, 5]
    assert values_of(lines("x", *x, sum(x))) == x
    assert "the total of the cells above (line 11: 37.75)" in said(numbers_of(lines("x", *x, sum(x))))
    doubling = [1, *(2**k for k in range(12))]
    assert values_of(lines("x", *doubling)) == doubling


def test_a_column_of_text_names_the_columns_of_numbers():
    with pytest.raises(DataError, match=r"“g” holds text, such as “a”. Columns of numbers: “x”"):
        numbers_of(column(1, 2), "g")


def test_a_sparse_column_is_numeric():
    assert values_of(column(*["NA"] * 2001, 1.5, 2.5, *["NA"] * 3000)) == [1.5, 2.5]
