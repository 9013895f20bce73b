"""Figures of values that wrap round."""

import math

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.exhibits import EXHIBITS
from bwcore.figures.polar import polar
from bwcore.figures.turn import bars, ticks
from bwcore.sample import measurements_of
from bwcore.sample.circle import Circle
from tests.sample.circles import directions, wrapped_density

X = directions(200, centres=(0,), kappas=(3,))
SAMPLE = bwcore.Sample(X, period=360)


@pytest.mark.parametrize("name", EXHIBITS)
def test_every_figure_can_be_drawn(name):
    assert len(bwcore.plot(SAMPLE, name).data) > 1


def test_the_polar_curve_is_the_estimate_and_the_flat_one_has_one_mode():
    h = bwcore.select(SAMPLE).h
    (curve,) = (trace for trace in bwcore.plot(SAMPLE, "polar").data if trace.meta == "auto")
    assert (curve.theta[0], curve.theta[-1]) == (0, 360)
    assert curve.r == pytest.approx(wrapped_density(curve.theta, X, h), abs=2e-5)
    assert Canvas(Analysis(SAMPLE)).estimate(h).modes == 1
    with pytest.raises(bwcore.DataError, match="period"):
        bwcore.plot(X, "polar")


def test_your_own_curve_is_shown_even_as_a_comb():
    canvas = Canvas(Analysis(SAMPLE))
    (curve,) = (trace for trace in polar(canvas, own=0.2).data if trace.meta == "own")
    assert canvas.is_comb(0.2) and curve.visible is True


def test_the_spectrum_is_drawn_at_its_harmonics():
    (dots,) = (trace for trace in bwcore.plot(SAMPLE, "spectrum").data if "harmonics" in trace.name)
    k = np.arange(len(dots.x))
    assert dots.x == pytest.approx(np.radians(k))
    power = np.abs(np.exp(1j * np.outer(k, np.radians(X))).mean(1)) ** 2
    assert dots.y == pytest.approx(power, abs=1e-5)


@pytest.mark.parametrize(("step", "period"), [(10, 360), (22.5, 360), (1, 7), (1, 365)])
def test_even_rounded_values_make_level_bars(step, period):
    edges, heights = bars(Circle(period), np.arange(0.0, period, step), None, 27, step)
    assert (edges[0], edges[-1]) == (0, period)
    assert heights == pytest.approx(1 / period)


def test_ticks_name_the_parts_of_the_turn():
    times = pd.date_range("2024-01-01", periods=50, freq="191h")

    def names(x, period):
        return ticks(measurements_of(bwcore.Sample(x, period=period)).axis)[1][:3]

    assert names(X, 360) == ["0", "45", "90"]
    assert names([-3, 1], math.tau) == ["−π", "−π/2", "0"]
    assert names(times, "day") == ["00:00", "03:00", "06:00"]
    assert names(times, "week") == ["Mon", "Tue", "Wed"]
    assert names(times, "year") == ["Jan", "Feb", "Mar"]
