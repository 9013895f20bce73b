"""The default column, and tables of counts."""

from pathlib import Path

import numpy as np
import pytest

from bwcore.io import read_table
from tests.io.reading import lines, table_of

RNG = np.random.default_rng(0)
N = 40
MEASURED = RNG.normal(size=N).round(3)


def default(name, values):
    return table_of(
        lines(f"{name},x", *(f"{a},{b}" for a, b in zip(values, MEASURED, strict=True)))
    ).default_column


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("", range(N)),
        ("", RNG.choice(900, N, replace=False)),
        ("k", range(1, N + 1)),
        ("k", range(1001, 1001 + N)),
        ("k", RNG.permutation(N)),
        ("k", np.sort(RNG.choice(50, N, replace=False))),
        ("k", [f"{k:05}" for k in RNG.integers(1, 9999, N)]),
        ("k", RNG.integers(10**9, 2 * 10**9, N)),
        ("k", [7] * N),
        ("k", RNG.integers(0, 2, N)),
        ("k", 20240100 + RNG.integers(1, 29, N)),
        ("time", np.arange(N) / 10),
        ("year", RNG.integers(1990, 2020, N)),
        *[(name, RNG.integers(1, 500, N)) for name in ("id", "ID", "patient_id", "CustomerID", "Unnamed: 0")],
        *[(name, RNG.choice(9000, N, replace=False)) for name in ("No.", "order number", "#")],
    ],
)
def test_skips_labels(name, values):
    assert default(name, values) == "x"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("age", RNG.integers(18, 80, N)),
        ("age", np.sort(RNG.integers(18, 40, N))),
        ("velocity", np.sort(RNG.choice(30_000, N, replace=False))),
        ("score", np.sort(RNG.choice(100, N, replace=False))),
        ("rating", RNG.integers(1, 6, N)),
        ("NO", RNG.integers(5, 30, N)),
        ("price index", RNG.integers(90, 130, N)),
        ("number of visits", RNG.choice(900, N, replace=False)),
        ("lipid", RNG.choice(900, N, replace=False)),
        ("index", RNG.normal(size=N)),
    ],
)
def test_keeps_measurements(name, values):
    assert default(name, values) == name


def test_the_only_column_is_the_default_whatever_it_is():
    assert table_of("id,g\n1,a\n2,b\n3,c\n").default_column == "id"


def test_a_column_in_use_is_not_the_default():
    assert table_of("w,id,x\n0.5,1,1.5\n2,2,0.5\n1,3,2.5\n").default_column_except(["w"]) == "x"


@pytest.mark.parametrize(
    ("text", "column", "counts"),
    [
        ("children,count\n0,12\n1,30\n2,25\n3,9\n", "children", "count"),
        ("Freq,size\n12,1.5\n30,2.5\n25,3.5\n", "size", "Freq"),
        ("size,n,sex\n1.5,3,f\n1.5,4,m\n2.5,9,f\n", "size", "n"),
        ("id,count\n1,12\n2,30\n3,25\n", "count", None),
        ("size,frequency\n1.5,50.2\n2.5,49.9\n", "size", None),
        ("size,depth\n1.5,12\n2.5,30\n", "size", None),
    ],
)
def test_tables_of_counts(text, column, counts):
    table = table_of(text)
    assert (table.default_column, table.count_column(column)) == (column, counts)


@pytest.mark.parametrize(
    ("name", "column", "n", "counts"),
    [
        ("athletes", "lean_body_mass_kg", 202, None),
        ("earnings", "hourly_earnings_usd", 20_999, None),
        ("fiji_quakes", "magnitude", 1000, None),
        ("galaxies", "velocity_km_s", 82, None),
        ("old_faithful", "eruption_min", 272, None),
        ("rivers", "length_miles", 141, None),
        ("stamps", "thickness_mm", 62, "count"),
    ],
)
def test_the_sample_data(name, column, n, counts):
    path = Path(__file__).parents[2] / "sample_data" / f"{name}.csv"
    table = read_table(path)
    numbers = table.numbers(table.default_column)
    assert (numbers.column, numbers.n, table.count_column(column)) == (column, n, counts)
    assert numbers.values.tolist() == np.loadtxt(path, delimiter=",", skiprows=1, usecols=0).tolist()
    assert table.notes == numbers.notes == ()
