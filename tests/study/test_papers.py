"""Small seeded versions of the papers' studies, held to the printed figures."""

from functools import cache

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from bwcore.study import PAPERS, Results, load, report, simulate, summarise, to_csv
from bwcore.study.measured import Measured, paired_excess
from bwcore.study.papers import faraway_jhun, park_marron
from bwcore.study.papers.paper import compared, count_differs, verdicts
from bwcore.study.results import Task
from bwcore.study.runner import draw, replicate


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
        assert "nan" not in table.markdown()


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


def test_chius_later_selectors_never_oversmooth_and_sheather_jones_does_as_printed():
    table = report(small("chiu", 4))[0]
    for label in ("CSM", "CSI", "CPI"):
        assert row(table, label)[3] == "· · · · · [· · · · ·]"
    assert row(table, "SJ, IQR")[2] == "2 · · · · [2 · · · ·]"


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
    assert verdicts("", {"claim": margins}).rows == [["claim", "1", "1", "1", "10 (n = 2)"]]
