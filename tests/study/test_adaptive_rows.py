"""The adaptive curve beside the selectors: it has an error, and no h."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate

import bwcore
from bwcore.cli import main
from bwcore.densities import DENSITIES
from bwcore.figures import study as figures
from bwcore.figures.study import captions
from bwcore.study import Study, load, report, runner, simulate, summarise, to_csv
from bwcore.study.curve_error import curve_ise
from bwcore.study.results import Task
from bwcore.study.settings import find_density

STUDY = Study(["lognormal"], [100, 400], ["auto", "adaptive", "cv:interval=90..99"], replications=6)


@pytest.fixture(scope="module")
def results():
    return simulate(STUDY, workers=1)


@pytest.mark.parametrize("n", [5, 300])
@pytest.mark.parametrize("density", [*DENSITIES, "mixture:9:0:1,1:0.5:0.001"])
def test_the_error_is_that_of_direct_quadrature(density, n):
    study, task, truth = Study([density], [n], ["adaptive"]), Task(density, n, 1), find_density(density)
    f = bwcore.kde(bwcore.Sample(runner.draw(study, task)[0], resolution=None), adaptive=True)
    cliffs = np.nextafter(f.x[[0, -1]], [-np.inf, np.inf])
    x = np.unique([*np.sinh(np.linspace(-9, 9, 60_001)), *np.linspace(0.49, 0.51, 2001), *f.x, *cliffs])
    direct = np.trapezoid((f(x) - truth.pdf(x)) ** 2, x)
    assert runner.replicate(study, task).measures[0, 1] == pytest.approx(direct, rel=1e-4)


def test_a_coarse_curve_misses_no_spike_of_the_truth():
    truth, x, y = find_density("mixture:1:0:1,1:0.3:0.01"), np.array([-2.0, 0, 2]), np.array([0, 0.5, 0])
    cuts = [-2, 0, 0.2, 0.3, 0.4, 2]
    direct = integrate.quad(lambda t: (np.interp(t, x, y) - truth.pdf(t)) ** 2, -9, 9, points=cuts)[0]
    assert curve_ise(truth, x, y) == pytest.approx(direct, rel=1e-9)


def test_a_missing_h_is_no_failure(results):
    _, adaptive, failing = summarise(results, n=400)
    runs = results.runs("lognormal", 400)["adaptive"]
    assert (adaptive.failures, adaptive.failed.value, failing.failures) == (0, 0, 6)
    assert adaptive.regret.value == pytest.approx(runs.ise.mean() / runs.ise_at_h_mise.mean())
    assert np.isnan([*runs.h, *runs.mise, adaptive.mean_h.value, adaptive.c.value]).all()
    _, table, slopes = report(results)
    assert table.rows[1] == ["Adaptive", "–", "–", "–", str(adaptive.regret), "–", "0", "–", "–"]
    assert "Adaptive" not in [row[0] for row in slopes.rows]
    assert "no single h" in table.note and "no single h" in slopes.note


def test_the_selectors_results_do_not_change(results):
    alone = simulate(replace(STUDY, selectors=["auto"]), workers=1)
    assert summarise(alone)[0] == summarise(results)[0]
    assert set(pd.read_csv(io.BytesIO(to_csv(alone))).format) == {1}


def test_it_is_saved_in_the_second_format_and_resumes(results, tmp_path):
    whole, file = to_csv(results), tmp_path / "study.csv"
    table = pd.read_csv(io.BytesIO(whole))
    rows = table.query("selector == 'adaptive'")
    assert set(table.format) == {2} and set(rows.status) == {"ok"}
    assert rows.h.isna().all() and (rows.ise > 0).all()
    file.write_bytes(whole[: len(whole) // 2])
    assert to_csv(simulate(STUDY, workers=1, output=file)) == whole == to_csv(load(file))
    with pytest.raises(bwcore.DataError, match="format does not fit"):
        load(whole.replace(b",2,\r\n", b",1,\r\n"))
    with pytest.raises(bwcore.DataError, match="not a positive number"):
        load(whole.replace(b"adaptive,ok,,", b"adaptive,ok,,-", 1))


def test_figures_of_h_leave_it_out_and_say_so(results):
    for figure in (
        figures.bandwidth_distributions(results, "lognormal", 400),
        figures.convergence_plot(results, "lognormal"),
    ):
        assert "Adaptive" not in figure.to_json()
    assert "no single h" in captions.about_bandwidths(results, "lognormal", 400)
    assert "no single h" in captions.about_rates(results, "lognormal")
    assert "Adaptive" in [trace.name for trace in figures.error_boxes(results, 400).data]
    regret = summarise(results, n=400)[1].regret
    assert figures.regret_map(results, 400).data[0].text[0][1] == str(regret)
    assert "Adaptive on Lognormal" in captions.about_errors(results, 400)


def test_the_command_runs_it_alone_and_refuses_options(capsys):
    flags = ["simulate", "--density", "cauchy", "--n", "50", "99", "--replications", "2", "--workers", "1"]
    assert main([*flags, "--method", "adaptive"]) == 0
    out = capsys.readouterr().out
    assert "| Adaptive" in out and "Slope" not in out and "nan" not in out
    assert main([*flags, "--method", "adaptive:stages=2"]) == 2
    assert "takes no options" in capsys.readouterr().err
