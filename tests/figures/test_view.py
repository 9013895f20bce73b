import numpy as np
import pytest

import bwcore
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.view import View, outline
from bwcore.sample import measurements_of


def normal(n, seed=0):
    return np.random.default_rng(seed).standard_normal(n)


def canvas(x, log_axis=False, **options):
    return Canvas(Analysis(bwcore.Sample(x, **options)), plain=not log_axis)


def bars(drawn):
    (trace,) = drawn.background()
    return trace["x"][1::3], trace["x"][2::3], trace["y"][1::3]


@pytest.mark.parametrize("seed", range(5))
def test_an_outline_is_short_and_keeps_the_highest_peak(seed):
    rng = np.random.default_rng(seed)
    x, y = np.sort(rng.standard_cauchy(20_000)), rng.random(20_000)
    kept = outline(x, y, 100)
    assert len(kept) <= 401
    assert {0, y.argmax(), y.argmin(), len(x) - 1} <= set(kept)


@pytest.mark.parametrize(
    "x",
    [normal(300), np.append(normal(1000), 99999), np.append(normal(95), 10.0 ** np.arange(1, 6))],
    ids=["normal", "outlier", "ladder of outliers"],
)
def test_the_drawn_curve_is_the_exact_sum(x):
    drawn = canvas(x)
    curve, grid = drawn.estimate(0.3), drawn.view.grid(200)
    exact = np.exp(-0.5 * ((grid[:, None] - x) / 0.3) ** 2).mean(axis=1) / (0.3 * np.sqrt(2 * np.pi))
    assert np.interp(grid, curve.x, curve.y) == pytest.approx(exact, abs=2e-3 * exact.max())


def test_a_big_sample_drawn_from_its_bins_matches_the_exact_sum():
    x = normal(300_000)
    drawn = canvas(x)
    h = 7 * measurements_of(drawn.analysis.sample).summary.width
    curve = drawn.estimate(h)
    at = slice(100, -100, len(curve.x) // 12)
    exact = [np.exp(-0.5 * ((t - x) / h) ** 2).mean() / (h * np.sqrt(2 * np.pi)) for t in curve.x[at]]
    assert curve.y[at] == pytest.approx(exact, abs=2e-3 * curve.y.max())


@pytest.mark.parametrize("far_cluster", [0, 9000])
def test_a_glimpse_drops_only_tails_that_change_nothing_in_view(far_cluster):
    x = np.random.default_rng(0).standard_cauchy(300_000)
    drawn = canvas(np.append(x, 500 + normal(far_cluster) / 10))
    for h in (0.04, 0.5):
        glimpse, whole, grid = drawn.glimpse(h), drawn.estimate(h), drawn.view.grid(100)
        assert np.interp(grid, glimpse.x, glimpse.y) == pytest.approx(
            np.interp(grid, whole.x, whole.y), abs=1e-3
        )
        assert glimpse.modes == whole.modes
        assert (glimpse.x[-1] > 400) == bool(far_cluster)


def test_the_view_opens_on_the_bulk_and_counts_the_rest():
    assert canvas(normal(100_000)).outside == 0
    stray = canvas(np.append(normal(1000), 99999))
    assert (stray.outside, stray.view.high < 6) == (1, True)
    assert canvas([1, 2, 3, 4, 1000]).outside == 1

    x = np.random.default_rng(0).standard_cauchy(100_000)
    heavy = canvas(x)
    assert 5 < heavy.view.high < 15
    assert heavy.outside == np.sum((x < heavy.view.low) | (x > heavy.view.high))


def test_points_outside_are_counted_with_their_counts():
    assert canvas([1, 2, 3, 4, 5, 1000], counts=[100, 200, 300, 200, 100, 7]).outside == 7


def test_a_histogram_of_rounded_values_has_no_false_ripple():
    *_, heights = bars(canvas(np.repeat(np.arange(100) / 10, 20)))
    assert heights[heights > 0][:-1] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("x", "options"),
    [
        (normal(500), {}),
        (normal(500), {"weights": np.arange(500.0)}),
        (np.round(np.abs(normal(500)), 1), {"bounds": (0, None)}),
        (1.7e9 + normal(500), {}),
        (np.exp(normal(500)), {"log": True, "log_axis": True}),
    ],
    ids=["plain", "weighted", "rounded and bounded", "Unix time", "log axis"],
)
def test_histogram_and_curve_have_area_one_as_drawn(x, options):
    drawn = canvas(x, **options)
    along = drawn.view.along.forward
    left, right, heights = bars(drawn)
    curve = drawn.estimate(0.3)
    assert (along(right) - along(left)) @ heights == pytest.approx(1)
    assert np.trapezoid(curve.y, along(curve.x)) == pytest.approx(1, abs=3e-3)


def test_a_handful_of_values_are_all_in_view_unless_one_is_absurd():
    assert canvas([1.2, 3.4, 2.2, 9.1, 2.9]).outside == 0
    assert canvas([1.2, 3.4, 2.2, 99999, 2.9]).outside == 1


def test_a_very_long_tail_keeps_its_area_beyond_the_view():
    x = np.sinh(np.linspace(-15, 15, 3001))
    drawn_x, y = View(-5, 5).curve(x, 1 / (np.pi * (1 + x**2)))
    assert np.trapezoid(y, drawn_x) == pytest.approx(1, abs=0.01) and len(y) < len(x) / 4
