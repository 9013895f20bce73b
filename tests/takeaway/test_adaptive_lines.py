"""The adaptive curve's code, file, methods sentence and place in the report."""

import base64
import io
import re
import shutil
import subprocess

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

from bwcore import kde
from bwcore.figures.canvas import Canvas
from bwcore.takeaway.adaptive_lines import ROUTES
from bwcore.takeaway.downloads import CURVES_FILE, csv_bytes, curves_csv
from bwcore.takeaway.html_report import report_html
from bwcore.takeaway.methods import adaptive_methods_text
from tests.takeaway import cases
from tests.takeaway.cases import Case

matplotlib.use("Agg")

LONG_TAIL = np.random.default_rng(3).lognormal(0, 1.2, 500)
CASES = {name: case for name, case in cases.CASES.items() if "period" not in case.options} | {
    "zeros": Case(np.append(LONG_TAIL, np.zeros(125)), 1, names=("adaptive", "", "")),
    "step given": Case(LONG_TAIL.round(1), 1, options={"resolution": 0.1}),
    "taken as exact": Case(LONG_TAIL.round(1), 1, options={"resolution": None}),
}
DRAWN = ["zeros", "two bounds", "log", "hostile", "dates", "date-times"]


def download(case, folder):
    file = folder / CURVES_FILE
    file.write_bytes(
        csv_bytes(curves_csv(Canvas(case.analysis, plain=True), {"auto": case.h}, adaptive=True))
    )


def code_for(route, case):
    return ROUTES[route].lines(case.analysis, case.origin).code


def check_drawing(case, grid, density):
    """Straight lines through the points are the curve, also between them."""
    curve, between = kde(case.sample, adaptive=True), np.linspace(grid[0], grid[-1], 4001)[1:-1]
    assert np.interp(between, grid, density) == pytest.approx(curve(between), abs=0.005 * max(density))
    assert curve.cdf(grid[-1]) - curve.cdf(np.nextafter(grid[0], -np.inf)) > 0.9


@pytest.mark.parametrize("name", CASES)
def test_the_lines_for_bwcore_give_exactly_our_curve(name, tmp_path):
    case = CASES[name]
    names = case.run(code_for("bwcore", case), tmp_path)
    ours = case.analysis.adaptive
    assert np.array_equal(names["grid"], ours.x) and np.array_equal(names["density"], ours.density)
    assert names.get("shares", {}) == ours.point_masses
    assert names["sample"].step == case.sample.step


@pytest.mark.parametrize("name", DRAWN)
def test_matplotlib_draws_the_downloaded_curve(name, tmp_path, monkeypatch):
    download(CASES[name], tmp_path)
    monkeypatch.chdir(tmp_path)
    exec(code_for("matplotlib", CASES[name]), {})
    grid, density = pyplot.gca().lines[0].get_data()
    pyplot.close("all")
    check_drawing(CASES[name], CASES[name].prepared.units.points(grid), np.asarray(density))


@pytest.mark.parametrize("route", ["r", "ggplot2"])
@pytest.mark.parametrize("name", ["zeros", "hostile", "date-times"])
def test_r_draws_the_downloaded_curve(route, name, tmp_path, unavailable, monkeypatch):
    if not shutil.which("Rscript"):
        unavailable("R is not installed")
    if subprocess.run(["Rscript", "-e", 'find.package("ggplot2")'], capture_output=True).returncode:
        unavailable("R has no ggplot2")
    download(CASES[name], tmp_path)
    (tmp_path / "lines.R").write_text(code_for(route, CASES[name]) + "\n", encoding="utf-8")
    drawn = "d <- layer_data(last); " * (route == "ggplot2")
    script = (
        f'svg("plot.svg"); last <- source("lines.R")$value; {drawn}writeBin(c(as.numeric(d$x), d$y), "out")'
    )
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True, timeout=120)
    check_drawing(CASES[name], *np.fromfile(tmp_path / "out").reshape(2, -1))


def test_the_report_leads_with_it_and_holds_its_file():
    case = Case(CASES["zeros"].x, 1)
    html = report_html(case.analysis, case.origin)
    assert html.index("Best curve here") < html.index("One h to carry elsewhere")
    assert "adaptive=True" in html and "Use this bandwidth: Recommended" in html
    curves = pd.read_csv(io.BytesIO(base64.b64decode(re.search(r'curves.csv" href="[^,]+,([^"]+)', html)[1])))
    assert list(curves) == ["x", "adaptive", "adaptive_width", "adaptive_point_mass"]
    (mass,) = curves[curves.adaptive_point_mass > 0].itertuples()
    assert (mass.x, mass.adaptive_point_mass) == (0, pytest.approx(0.2))
    assert "Use the adaptive curve" not in report_html(case.analysis, case.origin, methods=["auto"])
    assert "Use the adaptive curve" in report_html(case.analysis, case.origin, methods=[], chosen="adaptive")


def test_the_methods_sentence_says_what_was_done():
    zeros, few = CASES["zeros"], Case(LONG_TAIL[:6], 1)
    said = adaptive_methods_text(zeros.analysis, zeros.origin)
    assert "n = 625" in said and "width varies" in said and "20% of the data are exactly 0" in said
    said = adaptive_methods_text(few.analysis, few.origin)
    assert "width varies" not in said and f"h = {kde(few.x).h:#.4g}" in said
