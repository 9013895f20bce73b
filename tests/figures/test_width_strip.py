"""The adaptive curve in the figures, and what is said of it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import bwcore
from bwcore.figures import findings
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import overlay, small_multiples
from bwcore.figures.names import FIRST_CURVES, FIRST_SHOWN
from bwcore.notes import Note
from tests.figures.test_explorer_figures import AWKWARD, bundled, given, trace

SKEWED = np.random.default_rng(1).lognormal(0, 1, 1000)
WITH_ZEROS = np.append(SKEWED[:600] + 1, np.zeros(200))
FEW = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6]


def names(figure):
    return [one.name for one in figure.data]


@pytest.mark.parametrize("draw", [overlay, small_multiples])
def test_the_curve_drawn_is_the_librarys_and_can_be_left_out(draw):
    canvas = Canvas(given(SKEWED))
    curve = trace(draw(canvas), meta="adaptive")
    assert curve.y == pytest.approx(bwcore.kde(SKEWED, adaptive=True)(curve.x), abs=1e-4)
    assert np.trapezoid(np.abs(curve.y - stats.lognorm.pdf(curve.x, 1)), curve.x) < 0.12
    assert SKEWED.max() < curve.x.max() < 2 * SKEWED.max()
    assert not [name for name in names(draw(canvas, FIRST_SHOWN)) if "daptive" in name]
    assert findings.about_adaptive(canvas, FIRST_SHOWN) == ""


@pytest.mark.parametrize(("log", "plain"), [(False, False), (True, False), (True, True)])
def test_the_strip_gives_both_widths_in_the_units_of_the_axis_drawn(log, plain):
    sample = bwcore.Sample(SKEWED + 0.5, log=log)
    figure = overlay(Canvas(given(SKEWED + 0.5, log=log), plain=plain))
    varying, fixed = (trace(figure, name=name) for name in ("Adaptive width", "Recommended h"))
    per = varying.x if log and not plain else 1
    assert varying.y * per == pytest.approx(bwcore.kde(sample, adaptive=True).local_h(varying.x))
    assert fixed.y * per == pytest.approx(bwcore.kde(sample).local_h(fixed.x))
    assert figure.layout.yaxis2.domain[1] < figure.layout.yaxis.domain[0]


def test_a_point_mass_is_a_share_and_not_part_of_the_curve():
    canvas = Canvas(given(WITH_ZEROS))
    for figure in (overlay(canvas), small_multiples(canvas)):
        stem, curve = trace(figure, name="Point mass"), trace(figure, meta="adaptive")
        assert list(stem.x) == [0, 0] and "<b>25%</b> at 0" in stem.text[1]
        assert np.trapezoid(curve.y, curve.x) == pytest.approx(0.75, abs=0.02)
    assert "25% of the data are exactly 0" in findings.about_adaptive(canvas, FIRST_CURVES)


def test_a_curve_that_fell_back_is_not_drawn_twice():
    canvas = Canvas(given(FEW))
    assert names(overlay(canvas)) == names(overlay(canvas, FIRST_SHOWN))
    assert "this is the fixed curve" in findings.about_adaptive(canvas, FIRST_CURVES)
    alone = trace(overlay(canvas, ["adaptive"]), meta="adaptive")
    assert alone.y == pytest.approx(bwcore.kde(FEW)(alone.x), abs=1e-4)


@pytest.mark.parametrize("case", AWKWARD)
def test_the_caption_speaks_only_of_what_is_drawn(case):
    canvas = Canvas(AWKWARD[case]())
    figure, said = overlay(canvas), findings.about_adaptive(canvas, FIRST_CURVES)
    assert ("The strip" in said) == ("Adaptive width" in names(figure)) == ("1.5 to 2 times" in said)
    assert "strip" not in findings.about_adaptive(canvas, FIRST_CURVES, strip=False)
    assert ("adaptive curve has" in findings.about_estimates(canvas, FIRST_CURVES)) == (
        "Adaptive" in names(figure)
    )
    for curve in figure.select_traces({"meta": "adaptive"}):
        assert ("off the top" in said) == (canvas.view.peak(curve.x, curve.y) > figure.layout.yaxis.range[1])


def test_the_first_chart_has_at_most_five_curves():
    figure = overlay(Canvas(bundled("old_faithful")))
    assert len([one for one in figure.data if one.showlegend is not False]) <= 5


def test_the_advice_leads_with_a_clearly_better_curve_and_says_so_once():
    analysis, one_h = given(SKEWED), Note("one_h", "No one h serves.")
    found = replace(bwcore.select(SKEWED), notes=(one_h,))
    analysis.memo(("selection", "auto"), lambda: found)
    lead, notes = findings.advice(analysis, FIRST_CURVES)
    assert "clearly better" in lead[0] and notes == []
    assert lead[1] not in findings.about_adaptive(Canvas(analysis), FIRST_CURVES)
    assert findings.advice(analysis, FIRST_SHOWN) == ([], [one_h])
    assert findings.advice(given(FEW), FIRST_CURVES)[0] == []


def test_plot_draws_it_by_default_and_on_request():
    assert "Adaptive" in names(bwcore.plot(SKEWED))
    assert {one.meta for one in bwcore.plot(SKEWED, "panels", methods=["adaptive", "sj"]).data} == {
        None,
        "sj",
        "adaptive",
    }
    with pytest.raises(bwcore.DataError, match="no one h"):
        bwcore.plot(SKEWED, "bandwidths", methods="adaptive")
