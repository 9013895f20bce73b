import io

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bwcore
from bwcore.densities import DENSITIES
from bwcore.selectors.registry import SELECTORS
from bwcore.study import Study, report, simulate, summarise
from bwcore.study.measured import correlation
from bwcore.study.results import Runs, Task
from bwcore.study.runner import draw
from bwcore.study.summary import convergence, summary_of
from bwcore.study.summary_file import summary_csv


def test_a_summary_against_a_plain_loop():
    study, claw = Study(["claw"], [80], ["cv", "dpi:stages=4"], 12, seed=3), DENSITIES["claw"]
    samples = [draw(study, Task("claw", 80, k))[0] for k in range(1, 13)]
    best = claw.h_mise(80)
    calls = [("cv", {}), ("dpi", {"stages": 4})]
    for summary, (name, options) in zip(summarise(simulate(study, workers=1)), calls, strict=True):
        found = [bwcore.select(bwcore.Sample(x, resolution=None), name, **options) for x in samples]
        h = np.array([one.h for one in found])
        ise = np.sum([claw.ise(x, [one, best]) for x, one in zip(samples, h, strict=True)], axis=0)
        excess = claw.mise(h, 80) / claw.mise(best, 80) - 1
        interval = stats.ttest_1samp(excess, 0).confidence_interval()
        own_best = [claw.error_of(x).best[0] for x in samples]
        assert summary.correlation.value == pytest.approx(np.corrcoef(h, own_best)[0, 1])
        assert summary.mean_h.value == pytest.approx(h.mean())
        assert summary.sd_h.value == pytest.approx(h.std(ddof=1))
        assert summary.ratio.value == pytest.approx(h.mean() / best)
        assert summary.regret.value == pytest.approx(ise[0] / ise[1])
        assert (summary.c.value, *summary.c_interval) == pytest.approx((excess.mean(), *interval))
        if name == "cv":
            assert summary.several.value == np.mean([len(one.curve.solutions) > 1 for one in found]) > 0
        else:
            assert summary.several is None


def test_regret_is_paired_over_the_samples_that_have_an_answer():
    nan, ones = np.nan, np.ones(3)
    h, ise = np.array([1, nan, 3]), np.array([2, nan, 4])
    runs = Runs(h, ise, ise, ones, ones, ones, ones, ones, np.array([1, 100, 1]), ones, ones)
    summary = summary_of("normal", 10, "cv", runs)
    assert (summary.replications, summary.failures, summary.mean_h.value, summary.regret.value) == (
        3,
        1,
        2,
        3,
    )


def test_a_selector_that_always_fails_is_counted():
    results = simulate(Study(["normal"], [20, 40], ["sj:interval=50..60", "normal"], 4), workers=1)
    assert [one.failures for one in summarise(results)] == [4, 0, 4, 0]
    assert report(results)[0].rows[0][1:7] == ["–"] * 5 + ["4 (100 ± 10%)"]


def test_options_that_do_not_suit_a_sample_are_a_counted_failure():
    study = Study(["mixture:1:0:1e-30"], [20], ["cv:interval=0.1..2", "cv"], 2)
    assert [one.failures for one in summarise(simulate(study, workers=1))] == [2, 0]


def test_every_selector_runs_on_the_smallest_and_hardest_samples():
    selectors = [*SELECTORS, "fj:loss=l1,resamples=5"]
    results = simulate(Study(["cauchy", "beta", "mixture:1:0:1e-9,1:1:1e-9"], [5], selectors, 2), workers=1)
    for one in results:
        assert [status == "failed" for status in one.statuses] == np.isnan(one.measures[:, 1]).tolist()
        assert np.nanmin(one.measures[:, 1]) >= one.yardsticks[-1] * (1 - 1e-4)


def test_the_normal_rule_converges_at_the_rate_of_the_sample_sd():
    summaries = summarise(simulate(Study(["normal"], [100, 6400], ["normal"], 150), workers=1))
    normal = DENSITIES["normal"]
    # h/h_MISE is a known constant times s, whose variance is near 1/(2n).
    k = [(4 / 3 / n) ** 0.2 / normal.h_mise(n) for n in (100, 6400)]
    exact = [np.sqrt(c**2 - 2 * c * (1 - 1 / (4 * n)) + 1) for c, n in zip(k, (100, 6400), strict=True)]
    slope, _ = convergence(summaries)
    assert abs(slope.value - np.log(exact[1] / exact[0]) / np.log(64)) < 3 * slope.error < 0.06


def test_the_summary_file_holds_every_figure_unrounded():
    results = simulate(
        Study(["normal", "mixture:1:0:1,1:3:1"], [30], ["cv", "dpi:stages=1,scale=sd"], 4), workers=1
    )
    table = pd.read_csv(io.BytesIO(summary_csv(results)))
    for row, one in zip(table.itertuples(), summarise(results), strict=True):
        assert (row.density, row.n, row.selector) == (one.density, one.n, one.selector)
        assert (row.regret, row.regret_se, row.c_low, row.c_high) == pytest.approx(
            (*one.regret, *one.c_interval), rel=1e-12
        )
    assert table.several.isna().tolist() == [False, True] * 2


def test_the_error_of_a_correlation_is_its_spread_between_samples():
    x, noise = np.random.default_rng(0).exponential(size=(2, 400, 300))
    r, error = np.transpose([correlation(a, b - a) for a, b in zip(x, noise, strict=True)])
    assert error.mean() == pytest.approx(r.std(), rel=0.15)
