import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

import bwcore
from bwcore import DataError, Sample
from bwcore.sample import measurements_of
from tests.data import column

WHOLE = np.random.default_rng(0).integers(0, 100_000, 200)
GAPPY = [*WHOLE.tolist(), None, None]


@pytest.mark.parametrize(
    ("data", "dropped"),
    [
        (WHOLE.tolist(), 0),
        (iter(WHOLE.tolist()), 0),
        (WHOLE.astype(np.float32), 0),
        (WHOLE.astype(np.uint64), 0),
        (WHOLE[:, None], 0),
        ([Decimal(value) for value in WHOLE.tolist()], 0),
        (WHOLE + 1_700_000_000_000_000_000, 0),
        (pd.Series(pd.to_datetime(WHOLE + 1_700_000_000_000_000_000, utc=True)), 0),
        (np.append(WHOLE, [0, 0]).astype("m8[s]") * np.append(np.ones(200), [np.nan] * 2), 2),
        (GAPPY, 2),
        (np.append(WHOLE, [np.nan, np.nan]), 2),
        (np.ma.masked_less(np.append(WHOLE, [-9, -9]), 0), 2),
        (pd.Series(GAPPY, dtype="Int64"), 2),
        (pd.Series(GAPPY, dtype="Float32"), 2),
        (pd.Series(GAPPY, dtype="int64[pyarrow]"), 2),
        (pd.Series([*WHOLE.tolist(), pd.NA, pd.NA], dtype=object), 2),
        (pl.Series(GAPPY), 2),
    ],
)
def test_any_column_gives_the_same_bandwidth(data, dropped):
    sample = Sample(data)
    assert sample.n == 200
    assert bwcore.select(sample, "sj").h == pytest.approx(
        bwcore.select(WHOLE.astype(float), "sj").h, rel=1e-9
    )
    left_out = [str(note) for note in sample.notes if note.kind == "missing"]
    assert left_out == ["Left out: 2 missing values."] * bool(dropped)


def test_infinities_and_missing_weights_are_counted_apart():
    sample = Sample([1, 2, 4, np.inf, -np.inf, np.nan, 5], weights=[1, 1, 1, 1, 1, 1, None])
    assert sample.n == 3
    assert "1 missing value and 2 infinite values and 1 row with no weight" in str(sample.notes[0])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"x": []}, "no values"),
        ({"x": [np.nan, None]}, "no values.*2 missing"),
        ({"x": [3.0]}, "only one value"),
        ({"x": 3.0}, "only one value"),
        ({"x": [1929245168.06679] * 18}, r"All 18 values are the same \(1929245168.06679\)"),
        ({"x": [0.1 + 0.2, 0.3, 0.3]}, "the same"),
        ({"x": np.ones((3, 4))}, "3 × 4 matrix"),
        ({"x": [[1, 2], [3]]}, "unequal length"),
        ({"x": ["1.5", "a"]}, "real numbers.*'1.5'"),
        ({"x": "1 2 3"}, "not a str"),
        ({"x": [1j, 2]}, "real numbers"),
        ({"x": [1, 2, 1.7e308]}, "too large"),
        ({"x": [-1.7e308, 1.7e308]}, "too large"),
        ({"x": [1, 2, 10**400]}, "too large"),
        ({"x": [1e-200, 2e-200]}, "too little"),
        ({"x": [1, 2], "counts": [1]}, "2 values but 1 counts"),
        ({"x": [1, 2], "counts": [1, 0.5]}, "whole numbers"),
        ({"x": [1, 2], "counts": [5, 0]}, "All 5 values are the same"),
        ({"x": [1, 2], "weights": [1, -1]}, "not negative"),
        ({"x": [1, 2], "weights": [0, 0]}, "zero or missing"),
        ({"x": [1, 2], "weights": [1, 1e-30]}, "weight is on one value"),
        ({"x": [1, 2, 3], "bounds": (2.5, None)}, "2 values below the lower bound"),
        ({"x": [1, 2, 3], "bounds": (None, 2.5)}, "1 value above the upper bound"),
        ({"x": [1, 2], "bounds": (3, 0)}, "must be below"),
        ({"x": [1, 2], "bounds": 0}, "a pair"),
        ({"x": [1, 2], "resolution": 0}, "positive step"),
        ({"x": [0, -1, 2, 3], "log": True}, "2 values at or below"),
    ],
)
def test_unusable_input_names_its_cause(arguments, cause):
    with pytest.raises(DataError, match=cause):
        Sample(**arguments)


@pytest.mark.parametrize("seed", range(5))
def test_statistics_with_counts_equal_numpys_on_repeated_rows(seed):
    rng = np.random.default_rng(seed)
    values, counts = rng.normal(size=12), rng.integers(0, 6, 12)
    sample, repeated = Sample(values, counts=counts), np.repeat(values, counts)
    levels = np.linspace(0, 1, 21)
    assert sample.quantile(levels) == pytest.approx(np.quantile(repeated, levels), abs=1e-12)
    assert sample.sd == pytest.approx(np.std(repeated, ddof=1))
    assert sample.n == sample.n_effective == len(repeated)


def test_the_callers_array_is_neither_frozen_nor_followed():
    x = WHOLE.astype(float)
    bwcore.select(x, "sj")
    sample = Sample(x)
    x[:] = 0
    assert sample.sd == pytest.approx(np.std(WHOLE, ddof=1))


@pytest.mark.parametrize(
    ("path", "name", "step"),
    [
        ("old_faithful", "eruption_min", 1 / 60),
        ("old_faithful", "waiting_min", 1),
        ("athletes", "lean_body_mass_kg", 0.01),
        ("fiji_quakes", "magnitude", 0.1),
        ("rivers", "length_miles", 1),
        ("galaxies", "velocity_km_s", None),
    ],
)
def test_the_step_of_real_data(path, name, step):
    assert Sample(column(f"sample_data/{path}.csv", name)).step == (step and pytest.approx(step, rel=1e-3))


@pytest.mark.parametrize("seed", range(40))
def test_any_lattice_is_found_despite_a_stray(seed):
    rng = np.random.default_rng(seed)
    step, offset = 10 ** rng.uniform(-1.7, -0.1), rng.uniform(-5, 5)
    x = np.round(rng.standard_t(3, int(10 ** rng.uniform(2.2, 4))) / step) * step + offset
    assert Sample(np.append(x, 99999.123)).step == pytest.approx(step, rel=1e-5)
    assert Sample(x.astype(np.float32)).step == pytest.approx(step, rel=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_ties_alone_make_no_lattice(seed):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=int(rng.integers(6, 300)))
    assert Sample(np.repeat(x, 3)).step is None
    assert Sample(np.append(x, np.zeros(len(x)))).step is None


def test_heaping_is_not_taken_for_the_step():
    rng = np.random.default_rng(1)
    ages = np.round(rng.normal(45, 12, 5000))
    assert Sample(np.where(rng.random(5000) < 0.6, np.round(ages / 5) * 5, ages)).step == 1


def test_resolution_overrides_the_step():
    x = np.round(np.random.default_rng(2).normal(size=500), 1)
    assert [Sample(x, resolution=given).step for given in ("auto", None, 0.5)] == [0.1, None, 0.5]


def test_importing_the_library_loads_no_app_packages():
    code = "import sys, bwcore; print(sorted({'streamlit', 'plotly', 'pandas'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_precision_of_a_file_counts_as_a_step_only_where_it_shows():
    rng = np.random.default_rng(3)
    assert measurements_of(Sample(np.round(rng.normal(size=200_000), 6))).summary.binned
    assert Sample(np.round(rng.lognormal(0, 3, 200_000), 6)).step == 1e-6


@pytest.mark.parametrize(("n", "spread"), [(20, 3), (60, 60)])
def test_printed_sixtieths_in_a_small_sample_give_that_step_or_none(n, spread):
    draws = (np.random.default_rng(seed).lognormal(size=n) for seed in range(1, 600, 3))
    steps = [Sample((np.round(x * spread) / 60).round(3)).step for x in draws]
    assert {round(1 / step) for step in steps if step} == {60}
    assert steps.count(None) < 0.25 * len(steps)
