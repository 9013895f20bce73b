"""The code for groups draws each group's curve, as direct sums over the file's rows give it."""

import html
import re
import shutil
import subprocess
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from bwcore import kde
from bwcore.cli import main
from bwcore.figures.group_comparison import Comparison, Settings, curves_for
from bwcore.groups import smoothing
from bwcore.io import read_table
from bwcore.io.request import Request, prepare
from bwcore.takeaway.group_lines import GROUP_ROUTES
from bwcore.takeaway.methods import groups_methods_text
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined
from tests.takeaway.cases import SKEWED, WEIGHTS, download_values, run

LABELS = ['b"); stop("ran") # \\', "$a^$ 長さ"]
FRAME = pd.DataFrame({"-x": SKEWED * np.tile([1, 3], 75), "y": SKEWED[::-1], "w": WEIGHTS, "g": LABELS * 75})
FRAME.loc[0, "g"], FRAME.loc[100:, "y"] = "alone", np.nan
CASES = {
    "shares": (Request("-x"), "g", False, Settings(by_share=True)),
    "own h": (Request("-x", weights="w", bounds=(0, None)), "g", True, Settings(sharing="own")),
    "columns": (Request("-x", log=True), ("y", "-x"), False, Settings(sharing="own", by_share=True)),
    "circle": (Request("-x", period=5.0), "g", False, Settings(sharing="own")),
    "own bounds": (Request("-x", bounds=(0, 99)), "g", True, Settings()),
    "adaptive": (Request("-x"), "g", False, Settings(sharing="own", adaptive=True)),
}
FIXED = [name for name in CASES if name not in ("adaptive", "own bounds")]


@cache
def compared(case):
    request, by, relative, settings = CASES[case]
    prepared = prepare(read_table(FRAME.to_csv(index=False).encode()), request)
    groups = prepared.groups(by, relative=relative)
    chosen = smoothing(groups, "silverman", settings.sharing)
    curves = curves_for(groups, chosen, settings, "gaussian")
    found = Comparison(groups, chosen, curves, settings, "x", "gaussian", ridges=False)
    return found, Origin.of_groups("file.csv", prepared, by, groups)


def check(case, curves):
    (request, by, relative, settings), found = CASES[case], compared(case)[0]
    bandwidths = {one.group.label: one.h for one in found.drawn.curves if one.is_drawn}
    assert list(curves) == list(bandwidths) and len(curves) == 2
    for label, (grid, density) in curves.items():
        rows = FRAME[FRAME.g == label] if by == "g" else FRAME.dropna(subset=label)
        x, h, grid = rows["-x" if by == "g" else label].to_numpy(), bandwidths[label], np.asarray(grid)
        w = rows.w.to_numpy() if request.weights else np.ones(len(x))
        x = x / np.average(x, weights=w) if relative else x
        x = x % request.period if request.period else x
        assert grid.min() < np.quantile(x, 0.05) and grid.max() > np.quantile(x, 0.9)
        at, x = (np.log(grid), np.log(x)) if request.log else (grid, x)
        images = (x, -x) if request.bounds[0] == 0 else (x,)
        images = [x + turn * request.period for turn in range(-2, 3)] if request.period else images
        sums = sum(np.exp(-0.5 * ((at[:, None] - one) / h) ** 2) @ w for one in images)
        exact = sums / (w.sum() * h * np.sqrt(2 * np.pi) * (grid if request.log else 1))
        exact *= len(x) / (150 if by == "g" else 250) if settings.by_share else 1
        assert np.asarray(density) == pytest.approx(exact, abs=0.01 * exact.max())


@pytest.mark.parametrize("case", FIXED)
@pytest.mark.parametrize("route", [name for name, one in GROUP_ROUTES.items() if one.language == "python"])
def test_python_draws_each_group(case, route, tmp_path):
    found, origin = compared(case)
    with plt.rc_context():
        check(case, run(GROUP_ROUTES[route].lines(found, origin).code, origin, tmp_path)["curves"])
    assert plt.gca().get_legend().get_texts()[0].get_text() in (*LABELS, "y")
    plt.close("all")


def test_r_draws_each_group(tmp_path, unavailable, monkeypatch):
    if not shutil.which("Rscript"):
        unavailable("R is not installed")
    script = ["options(warn = 2)", "svg()"]
    for case, route in zip(FIXED, ("r", "ggplot2", "r", "ggplot2"), strict=True):
        found, origin = compared(case)
        download_values(origin, tmp_path)
        script += [GROUP_ROUTES[route].lines(found, origin).code, f'write.csv(curves, "{case}.csv")']
    (tmp_path / "lines.R").write_text("\n".join(script), "utf-8")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    subprocess.run(["Rscript", "lines.R"], cwd=tmp_path, check=True, timeout=120)
    for case in FIXED:
        parts = pd.read_csv(tmp_path / f"{case}.csv").groupby("group", sort=False)
        check(case, {label: (part.x, part.y) for label, part in parts})


def test_only_bwcore_draws_adaptive_groups(tmp_path):
    found, origin = compared("adaptive")
    with pytest.raises(Declined, match="Only bwcore"):
        GROUP_ROUTES["r"].lines(found, origin)
    with plt.rc_context():
        curves = run(GROUP_ROUTES["bwcore"].lines(found, origin).code, origin, tmp_path)["curves"]
    plt.close("all")
    for label in LABELS:
        assert curves[label][1] == pytest.approx(kde(FRAME["-x"][FRAME.g == label], adaptive=True).density)


def test_bounds_are_told_as_given_where_each_group_is_divided_by_its_mean():
    assert "at the bounds 0 and 99. Each group was divided" in groups_methods_text(*compared("own bounds"))


def test_the_report_names_the_groups_and_the_filter(capsys):
    flags = ["--by", "sport", "--where", "sex=female", "--output", "-"]
    assert main(["report", "sample_data/athletes.csv", *flags]) == 0
    page = capsys.readouterr().out
    words = html.unescape(re.sub("<script.*?</script>", "", page, flags=re.DOTALL))
    assert "“lean_body_mass_kg” by “sport”</h1>" in words and "n = 100 in 9 groups" in words
    assert "<td>Netball</td><td>23</td>" in words
    assert words.count("# only the rows where “sex” is “female”") == len(GROUP_ROUTES)
