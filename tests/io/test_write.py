import csv
import io

import numpy as np
import pytest

from bwcore.io import csv_cell, csv_text
from tests.io.reading import table_of


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "-1+2", " =1", "\t=1", "\rx", "＝1", "-inf+A1"]
)
def test_formulas_stay_text(text):
    assert csv_cell(text).startswith("'")


def test_a_formula_cannot_hide_behind_another_separator():
    assert csv_cell("a;=1+1") == "a;'=1+1"


@pytest.mark.parametrize(
    ("value", "cell"),
    [(-1.5, "-1.5"), (np.float64(-1e-9), "-1e-09"), (np.int64(-3), "-3"), ("-2.5", "-2.5"), ("a-b", "a-b")],
)
def test_numbers_and_plain_text_are_untouched(value, cell):
    assert csv_cell(value) == cell


def test_what_is_not_finite():
    assert [csv_cell(value) for value in (None, np.nan, "nan")] == ["", "", "nan"]
    assert [float(csv_cell(value)) for value in (np.inf, -np.inf)] == [np.inf, -np.inf]


def test_round_trip():
    x = np.random.default_rng(0).normal(size=50)
    text = csv_text(["=x", "label"], ((value, 'a, "b"\nc') for value in x))
    assert list(csv.reader(io.StringIO(text)))[:2] == [["'=x", "label"], [str(x[0]), 'a, "b"\nc']]
    assert table_of(text).numbers("1").values.tolist() == x.tolist()


def test_rows_alone():
    assert csv_text([], [[1, 2]]) == "1,2\r\n"
