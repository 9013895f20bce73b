"""The lesson on cross-validation, against sums written out one value at a time."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import bwcore
from bwcore.lessons import LESSONS, leave_out
from tests.lessons.screen import curves, gaussian_sum, numbers, pieces

X = [1.4, 2.3, 2.7, 3.0, 3.5, 4.2, 6.3, 6.9, 7.3, 8.4]
OUT = {"crowded": [2.7], "lone": [8.4], "each": X}


def others(x):
    return [one for one in X if one != x]


def heights(places, h):
    return [gaussian_sum([x], others(x), h)[0] for x in places]


def best(loss):
    return optimize.minimize_scalar(loss, bounds=(0.2, 6), method="bounded").x


def best_predicting(places):
    return best(lambda h: -np.log(heights(places, h)).sum())


@pytest.mark.parametrize("which", OUT)
def test_the_curves_and_predictions_are_those_of_the_other_nine(which):
    scene, places = leave_out.scene(which), OUT[which]
    top = best_predicting(places)
    for stop in scene.dial.stops[::3]:
        shown, h = curves(scene, stop), stop.value
        rests = pieces(*shown["Ten curves of nine" if which == "each" else "The other nine"])
        for x, (grid, y) in zip(places, rests, strict=True):
            assert y == approx(gaussian_sum(grid, others(x), h), abs=1e-9)
            assert y.max() < scene.panels[0].yaxis["range"][1]
        predicted = heights(places, h)
        score = stats.gmean(predicted)
        assert shown["Heights"][0].tolist() == places and shown["Heights"][1] == approx(predicted)
        assert shown["At this h"][1] == approx([score])
        assert np.interp(h, *shown["When left out"]) == approx(score, abs=1e-5)
        assert np.interp(h, *shown["When kept in"]) == approx(
            stats.gmean(gaussian_sum(places, X, h)), abs=1e-5
        )
        said = numbers(scene.finding(h))
        told, pick = said[1:3] if which == "each" else said[2:4]
        assert numbers(stop.label) == [h, told] and told == approx(score, rel=0.005, abs=0.001 * (told == 0))
        assert pick == float(f"{top:.2g}")
    assert scene.dial.marks[0].value == approx(top, rel=0.005)
    assert (np.diff(shown["When kept in"][1]) < 0).all()


def test_the_score_settles_between_the_crowded_and_the_lone_value():
    crowded, lone, each = map(best_predicting, OUT.values())
    assert 1.5 * crowded < each < lone / 1.5
    assert bwcore.select(X, "mlcv").h == approx(each, rel=0.005)


def test_the_usual_kind_is_least_squares():
    grid = np.linspace(-40, 50, 3001)
    least = best(lambda h: np.trapezoid(gaussian_sum(grid, X, h) ** 2, grid) - 2 * np.mean(heights(X, h)))
    assert numbers(leave_out.scene("each").finding(0.3))[-1] == float(f"{least:.2g}")
    assert list(LESSONS).index("sidelobe") == list(LESSONS).index("leaveout") + 1
