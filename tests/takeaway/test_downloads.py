import csv
import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import bwcore
from bwcore.densities import DENSITIES
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import comparison
from bwcore.figures.canvas import Canvas
from bwcore.io.request import Request, prepare
from bwcore.takeaway.downloads import curves_csv, table_csv
from bwcore.takeaway.values_file import ValuesFile
from tests.takeaway.cases import BIMODAL, CASES, HOSTILE, SKEWED, Case


def read(text):
    return pd.read_csv(io.StringIO(text), engine="pyarrow")  # pandas 2's own can miss the last bit.


def test_the_table_keeps_every_digit_and_leaves_a_failure_empty():
    sample = bwcore.Sample([1.0, 2.0, 4.0, 9.0])
    table = read(table_csv(comparison(Canvas(Analysis(sample)), own=0.5))).set_index("method")
    found = bwcore.compare(sample)
    assert set(table.index) == {*found, "own"} and table.h["own"] == 0.5
    np.testing.assert_array_equal(table.h[list(found)], [one.h for one in found.values()])
    failed = table[table.status == "failed"]
    assert len(failed) and failed.modes.isna().all() and failed.notes.notna().all()


def test_curves_are_the_kernel_sums_beside_the_truth():
    x = DENSITIES["normal"].draw(80, 1)
    canvas = Canvas(Analysis(bwcore.Sample(x), truth=DENSITIES["normal"]))
    curves = read(curves_csv(canvas, {"sj": 0.4, "own": 0.01}))
    grid = curves.x.to_numpy()
    assert list(curves) == ["x", "sj", "own", "truth"] and np.diff(grid).max() < 0.01 / 3
    assert curves.sj.to_numpy() == approx(stats.norm.pdf(grid[:, None], x, 0.4).mean(axis=1))
    assert curves.truth.to_numpy() == approx(stats.norm.pdf(grid))


def test_narrow_peaks_far_apart_are_not_stepped_over():
    curves = read(curves_csv(Canvas(CASES["far apart"].analysis), {"own": 0.9}))
    assert np.trapezoid(curves.own, curves.x) == approx(1, abs=1e-3)


def test_on_a_log_axis_heights_are_still_per_unit_of_the_data():
    curves = read(curves_csv(Canvas(CASES["log"].analysis), {"own": 0.25}))
    grid = curves.x.to_numpy()
    assert curves.own.to_numpy() == approx(stats.lognorm.pdf(grid[:, None], 0.25, scale=SKEWED).mean(axis=1))


@pytest.mark.parametrize("name", [*HOSTILE, "@SUM(A1)", "+1+1", "-1+1"])
def test_a_name_is_one_cell_and_never_a_formula(name):
    analysis = Case(BIMODAL, 1.0, names=(name, "", "")).analysis
    for text in (
        curves_csv(Canvas(analysis), {"own": 1.0}),
        ValuesFile.of(prepare(BIMODAL, Request(name))).csv(),
    ):
        cell = next(csv.reader(io.StringIO(text, newline="")))[0]
        assert cell.split() == ("'" + name if name[0] in "=@+-" else name).split()
