import numpy as np
import plotly.graph_objects as go
import pytest

from bwcore.densities import DENSITIES
from bwcore.figures import study as figures
from bwcore.figures.study import captions
from bwcore.study import Study, load, simulate, summarise, to_csv
from bwcore.study.theory import limiting_law


@pytest.fixture(scope="module")
def results():
    return simulate(Study(["normal", "claw"], [200, 800], ["silverman", "cv", "sj"], 25), workers=1)


def everything(results):
    density, n = results.study.densities[0], results.study.sizes[0]
    drawn = [
        figures.bandwidth_distributions(results, density, n),
        figures.error_boxes(results, n),
        figures.regret_map(results, n),
        figures.convergence_plot(results, density),
        figures.against_best(results, density, n),
    ]
    said = [
        captions.about_bandwidths(results, density, n),
        captions.about_errors(results, n),
        captions.about_regret(results, n),
        captions.about_rates(results, density),
        captions.about_tracking(results, density, n),
    ]
    return [go.Figure(figure.to_dict()) for figure in drawn], said  # this validates them


def test_ridges_stand_over_the_exact_mise(results):
    figure, claw = figures.bandwidth_distributions(results, "claw", 800), DENSITIES["claw"]
    curve = figure.data[0]
    np.testing.assert_allclose(curve.y, claw.mise(curve.x, 800) / claw.mise(claw.h_mise(800), 800))
    for selector, runs in results.runs("claw", 800).items():
        (ridge,) = (trace for trace in figure.data if trace.meta == selector)
        centre = np.average(np.log(ridge.x), weights=ridge.y - np.floor(ridge.y.max()))
        assert centre == pytest.approx(np.log(runs.h).mean(), abs=2e-3)


def test_the_limiting_law_and_the_amise_are_drawn_where_theory_puts_them(results):
    traces = figures.bandwidth_distributions(results, "normal", 800).data
    (law,) = (one for one in traces if one.meta == "cv limit")
    ratio, mass = law.x / DENSITIES["normal"].h_mise(800), np.add(law.y, 1) * np.gradient(np.log(law.x))
    moments = np.average(ratio, weights=mass), np.cov(ratio, aweights=mass, bias=True) ** 0.5
    assert moments == pytest.approx((1, limiting_law("cv", DENSITIES["normal"], 800).sd), rel=0.01)
    curve, dot = (one for one in traces if one.legendgroup == "AMISE")
    assert dot.x[0] == pytest.approx((4 / 3 / 800) ** 0.2)
    assert dot.y[0] == pytest.approx(min(curve.y), rel=1e-3)


def test_selectors_move_against_the_samples_best_h(results):
    (dots,) = (one for one in figures.against_best(results, "normal", 200).data if one.meta == "sj")
    runs = results.runs("normal", 200)["sj"]
    np.testing.assert_array_equal([dots.x, dots.y], [runs.h_ise, runs.h])
    assert "of 3 selectors the correlation is clearly negative" in captions.about_tracking(
        results, "normal", 200
    )


def test_boxes_heat_and_points_are_the_results(results):
    medians = [trace.median[0] for trace in figures.error_boxes(results, 200).data if trace.type == "box"]
    assert medians[5:8] == pytest.approx([np.median(one.ise) for one in results.runs("claw", 200).values()])
    regret = [one.regret.value for one in summarise(results, n=200)]
    np.testing.assert_allclose(np.exp(figures.regret_map(results, 200).data[0].z).ravel(), regret)
    key, line, points = figures.convergence_plot(results, "claw").data[6:]
    np.testing.assert_allclose(line.y, points.y)  # a line through two points
    assert f"{abs(np.log(points.y[1] / points.y[0]) / np.log(4)):.2f}" in key.name
    assert key.name.endswith("in theory −0.36")


def test_what_is_said_about_the_claw(results):
    assert captions.about_bandwidths(results, "claw", 800).startswith("Silverman is furthest off")
    assert "Cross-validation on Claw" in captions.about_errors(results, 800)
    assert "Silverman on Claw" in captions.about_regret(results, 800)
    assert "grows with n for Silverman" in captions.about_rates(results, "claw")


@pytest.mark.parametrize("selectors", [["cv:interval=50..60"], ["cv:interval=50..60", "sj"]])
def test_failures_are_drawn_and_never_win(selectors):
    drawn, said = everything(simulate(Study(["normal"], [20, 40], selectors, 2), workers=1))
    assert all("2 fail" in figure.to_json() for figure in drawn[:3])
    assert not any("Cross-validation" in text or "nan" in text for text in said)


def test_a_name_from_a_saved_file_stays_text(results):
    drawn, _ = everything(load(to_csv(results).replace(b"silverman", b"<a href=x>y</a>")))
    for figure in drawn:
        text = str(figure.to_dict())
        assert "&lt;a href=x&gt;" in text
        assert "<a href" not in text.replace("'meta': '<a href", "").replace("'legendgroup': '<a href", "")
