"""Small seeded versions of the papers' studies, held to the printed figures."""

import re
from functools import cache

import numpy as np
import plotly.graph_objects as go
import pytest

import bwcore
from bwcore.densities import DENSITIES
from bwcore.figures.study import oversmoothing_bars
from bwcore.study import PAPERS, Results, duration, load, report, simulate, summarise, to_csv
from bwcore.study.measured import Measured, paired_excess
from bwcore.study.papers import chiu, faraway_jhun, park_marron
from bwcore.study.papers.agreement import agreement
from bwcore.study.papers.paper import compared, count_differs, verdicts
from bwcore.study.results import Task
from bwcore.study.runner import draw, replicate
from bwcore.study.tables import Table, Tally


@cache
def small(name, replications):
    return simulate(PAPERS[name].study(replications), workers=1)


def one_cell(name, density, n, replications):
    study = PAPERS[name].study(replications)
    return Results(study, [replicate(study, Task(density, n, k + 1)) for k in range(replications)])


def row(table, *start):
    (found,) = (cells for cells in table.rows if tuple(cells[: len(start)]) == start)
    return found


@pytest.mark.parametrize("name", PAPERS)
@pytest.mark.parametrize("finished", [0, 1, 3])
def test_tables_from_partial_results(name, finished):
    study = PAPERS[name].study()
    results = Results(
        study, [replicate(study, Task(study.densities[0], study.sizes[0], k + 1)) for k in range(finished)]
    )
    for table in report(load(to_csv(results)) if finished else results):
        assert {len(cells) for cells in table.rows} <= {len(table.header)}
        assert not re.search(r"nan|\binf\b", table.markdown())


def test_park_and_marrons_mean_bandwidths():
    results = small("park-marron", 80)
    printed = [figures for _, rows in park_marron.PRINTED.values() for figures in rows]
    for ours, (_, _, mean_h, sd_h, *_) in zip(summarise(results), printed, strict=True):
        assert abs(ours.mean_h.value - mean_h) < 3.5 * sd_h * np.sqrt(1 / 80 + 1 / 500), ours
        if ours.selector == "pm":
            assert ours.mean_h.value == pytest.approx(mean_h, rel=0.05)


def test_park_and_marrons_bcv_stops_at_the_right_end():
    bcv = small("park-marron", 80).runs("pm-outlier", 100)["bcv"]
    assert set(bcv.h[bcv.endpoint == 1]) == {3 * DENSITIES["pm-outlier"].h_mise(100)}
    assert not count_differs(bcv.endpoint.sum(), 80, 134, 500)


def test_chius_later_selectors_stay_near_the_best_h_and_sheather_jones_oversmooths_as_printed():
    groups = {(one.label, one.n): one for one in chiu.groups(small("chiu", 4))}
    assert {groups[label, 1600].ours for label in ("CSM", "CSI", "CPI")} == {(0,) * 5}
    assert row(report(small("chiu", 4))[0], "SJ, IQR", "400")[2:] == ["2 [2]", "", "", "", "", ""]


@pytest.mark.parametrize(("h", "last"), [([0.2] * 4, False), ([0.2] * 3 + [np.nan], True), ([2.1] * 4, True)])
def test_hsjm_is_in_chius_last_column_if_ever_invalid_or_over_two(h, last):
    study = PAPERS["chiu"].study(4)
    results, at = Results(study), study.selectors.index("hsjm:scale=sd")
    for one, bandwidth in zip(small("chiu", 4), h, strict=False):  # The normal at n = 100.
        measures = one.measures.copy()
        measures[at, :2] = bandwidth
        results.add([one._replace(measures=measures)])
    assert chiu.groups(results)[3 * at].ours == (0, 0, 0, 0, int(last))


def test_chius_table_is_drawn_with_the_printed_counts_beneath_ours():
    results = small("chiu", 4)
    bars = [one for one in go.Figure(oversmoothing_bars(results).to_dict()).data if one.xaxis == "x2"]
    counts = np.array([one.x for one in bars if one.type == "bar"]).T
    assert counts[9, 5:].tolist() == [1, 1, 0, 1, 3]  # BCV at n = 400.
    assert counts[:, :5].tolist() == [list(one.ours) for one in chiu.groups(results) if one.n == 400]


def test_the_leading_sentence_counts_the_marked_cells():
    paper, results = PAPERS["park-marron"], small("park-marron", 80)
    tables = report(results)
    marked = sum(cell.count("†") for cells in tables[0].rows for cell in cells)
    assert tables[0].tally == (8 * (3 + 3 * 5) - marked, 0, marked)
    assert "With 80 samples a case, of the full study's 500" in agreement(paper, results, tables)
    for tally, said in {
        (9, 0, 0): "This agrees with the paper: all 9 figures are within",
        (9, 0, 1): "This mostly agrees with the paper: 9 of 10 figures",
        (4, 0, 6): "This agrees only in part",
        (1, 0, 9): "This does not agree",
    }.items():
        assert agreement(paper, results, [Table("", [], [], tally=Tally(*tally))]).startswith(said)
    assert agreement(paper, Results(results.study, list(results)[1:]), tables).startswith("So far this")
    assert agreement(paper, Results(results.study, list(results)[:9]), tables).startswith("It is too early")


def test_the_forecast_follows_the_measured_cost(monkeypatch):
    monkeypatch.setattr(duration.time, "thread_time", iter([10.0, 10.06]).__next__)
    duration._seconds_each.cache_clear()
    assert duration.expected_seconds("park-marron", 4000, 1) == pytest.approx(40)
    assert duration.expected_seconds("park-marron", 4000, 4) == pytest.approx(12)
    duration._seconds_each.cache_clear()


def test_only_park_and_marrons_own_table_has_their_interval():
    results = small("park-marron", 80)
    c, t = summarise(results)[3].c.value, 1.96 * np.sqrt(2 / 80)
    assert row(report(results)[0], "Normal", "100", "CV")[3].startswith(
        f"{c / (1 + t):.3f}–{c / (1 - t):.3f}"
    )


def test_chius_bcv_has_no_minimum_inside_on_his_fifth_mixture():
    assert small("chiu", 4).runs("chiu-5", 400)["bcv"].h.tolist() == [2] * 4


def test_the_side_by_side_ladders_are_the_direct_plug_in():
    study, task = PAPERS["chacon-tenreiro-table-1"].study(), Task("claw", 200, 1)
    sample = bwcore.Sample(draw(study, task)[0], resolution=None)
    expected = [bwcore.select(sample, "dpi", stages=stages).h for stages in range(31)]
    np.testing.assert_allclose(replicate(study, task).measures[:, 0], expected, rtol=1e-4)


@pytest.mark.parametrize(("density", "printed"), [("normal", 0), ("kurtotic", 6), ("claw", 13)])
def test_chacon_and_tenreiros_best_stage(density, printed):
    runs = one_cell("chacon-tenreiro-table-1", density, 400, 50).runs(density, 400)
    ise = [one.ise for one in runs.values()]
    # The optimum is flat, so 50 samples can show only that the printed number ties with the best.
    gap = paired_excess(ise[printed], min(ise, key=np.mean))
    assert gap.value <= 2 * gap.error
    assert ise[printed].mean() < min(ise[2].mean(), ise[30].mean())


def test_chacon_and_tenreiros_figure_2():
    claims = report(one_cell("chacon-tenreiro-figure-2", "discrete-comb", 400, 10))[1]
    assert row(claims, "A high limit suits the comb")[1:4] == ["1", "0", "0"]


def test_chacon_and_tenreiros_selector_wins_on_a_hard_density():
    claims = report(one_cell("chacon-tenreiro", "strongly-skewed", 400, 20))[0]
    assert row(claims, "Group 2: CT beats both")[1:4] == ["1", "0", "0"]


def test_faraway_and_jhuns_normal_at_50():
    runs = one_cell("faraway-jhun", "normal", 50, 80).runs("normal", 50)
    fixed, _, _, *printed = faraway_jhun.BANDWIDTHS[50][0]
    assert runs["fixed"].h[0] == pytest.approx(fixed, rel=0.02)
    for name, mean_h, sd_h in zip(("cv", "b1", "b2"), printed[::2], printed[1::2], strict=True):
        assert abs(runs[name].h.mean() - mean_h) < 3 * sd_h * np.sqrt(1 / 80 + 1 / 400)
    assert runs["cv"].ise.mean() > runs["b1"].ise.mean() > runs["b2"].ise.mean() > runs["fixed"].ise.mean()
    assert runs["b1"].covered.mean() == pytest.approx(0.65, abs=3 * np.sqrt(0.65 * 0.35 / 80))


def test_jones_marron_and_sheather_on_an_easy_density():
    claims = report(one_cell("jones-marron-sheather", "bimodal", 100, 100))[0]
    for claim in (
        "1. ROT's mean is too large",
        "1. ROT varies least",
        "2. LSCV varies more than SJPI",
        "4. SJPI's mean is near h_MISE on easy densities",
        "5. The bootstrap's mean is above SJPI's",
    ):
        assert row(claims, claim)[1:4] == ["1", "0", "0"]


def test_gaps_beyond_monte_carlo_error_are_marked():
    assert compared(Measured(0.50, 0.01), 0.46, 1.41, 2) == "0.500 ± 0.010 [0.46]"
    assert compared(Measured(0.50, 0.01), 0.45, 1.41, 2) == "0.500 ± 0.010 [0.45] †"
    assert count_differs(30, 500, 8, 500) and not count_differs(20, 500, 8, 500)
    margins = {("claw", 1): Measured(3, 1), ("claw", 2): Measured(-3, 1), ("normal", 1): Measured(1, 1)}
    assert verdicts("", {"claim": margins, "other": margins}, aside="other").tally == (1, 1, 1)
    assert verdicts("", {"claim": margins}).rows == [["claim", "1", "1", "1", "10 (n = 2)"]]
