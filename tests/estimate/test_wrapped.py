"""The estimate on a circle."""

import numpy as np
import pytest

import bwcore
from bwcore.numerics.kernels import KERNELS
from tests.sample.circles import TURNS, arc, directions, wrapped_density

X = directions(80)
SAMPLE = bwcore.Sample(X, period=360)


@pytest.mark.parametrize("h", [0.5, 20, 100, 400, 1e6])
def test_the_curve_is_the_wrapped_sum(h):
    weights = np.random.default_rng(0).exponential(size=len(X))
    f = bwcore.kde(bwcore.Sample(X, weights=weights, period=360), h)
    points = np.array([-400, 0, 17.5, 250, 359.99, 360, 725])
    direct = wrapped_density(points, X, min(h, 500), weights=weights)
    assert f(points) == pytest.approx(direct, rel=1e-6, abs=0)
    assert f.density[::9] == pytest.approx(
        wrapped_density(f.x[::9], X, min(h, 500), weights=weights), abs=1e-7
    )
    assert (f.x[0], f.x[-1], f.density[0]) == (0, 360, f.density[-1])
    assert (np.diff(f.x) > 0).all()
    assert np.trapezoid(f.density, f.x) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("kernel", [name for name in KERNELS if name != "gaussian"])
def test_other_kernels_wrap_too(kernel):
    f = bwcore.kde(SAMPLE, 100, kernel)
    points = np.array([0.0, 100, 359])
    u = (points[:, None, None] - X[:, None] + 360 * TURNS) / f.width
    assert f(points) == pytest.approx(KERNELS[kernel](u).sum(-1).mean(-1) / f.width)
    assert np.trapezoid(f.density, f.x) == pytest.approx(1, abs=1e-3)


def test_turning_the_data_turns_the_curve():
    f, turned = bwcore.kde(SAMPLE), bwcore.kde(bwcore.Sample(X + 200, period=360))
    assert turned(f.x + 200) == pytest.approx(f(f.x), rel=1e-5)
    assert np.sort((f.modes() + 200) % 360) == pytest.approx(turned.modes(), abs=1)


def test_probabilities_are_those_of_arcs():
    f = bwcore.kde(bwcore.Sample(directions(200, centres=(0,), kappas=(8,)), period=360), 10)
    assert f.cdf([0, 360, 720]).tolist() == [0, 1, 2]
    assert f.cdf(f.quantile([0.1, 0.9])) == pytest.approx([0.1, 0.9])
    ((low, high),) = f.region(0.8)
    along = np.linspace(low, high, 500)
    assert low < 360 < high
    assert [np.trapezoid(f(along), along), f.cdf(high) - f.cdf(low)] == pytest.approx([0.8, 0.8], abs=1e-4)
    drawn = f.draw(4000, rng=0)
    assert 0 <= drawn.min() < drawn.max() <= 360
    assert ((drawn > low) | (drawn < high - 360)).mean() == pytest.approx(0.8, abs=0.02)
    assert arc(f.modes(0.05), 0).tolist() < [8] and len(f.modes(0.05)) == 1


def test_the_log_density_takes_the_short_way_round():
    f = bwcore.kde(bwcore.Sample([10, 12], period=360), 0.1)
    assert f.logpdf(300) == pytest.approx(-0.5 * 700**2 - np.log(2 * 0.1 * np.sqrt(2 * np.pi)))
    assert (f.density[0], f.density[-1]) == (0, 0)


def test_the_adaptive_estimate_says_that_it_cannot():
    with pytest.raises(bwcore.DataError, match="cannot wrap"):
        bwcore.kde(SAMPLE, adaptive=True)


def test_the_curve_is_that_of_rs_circular_package():
    """Its density(x, z, bw = 0.8, kernel = "wrappednormal", K = 10)."""
    x = [6.1, 6.25, 0.05, 0.2, 0.5, 0.9, 5.6, 2.9, 3.1, 3.4, 3.15, 0.3]
    f = bwcore.kde(bwcore.Sample(x, period=2 * np.pi), 0.8)
    assert f([0, 1.5, 3, 6]) == pytest.approx([0.28780949, 0.11723530, 0.16219455, 0.26212108], rel=1e-6)
