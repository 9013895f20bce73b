import numpy as np
import pytest
from scipy import stats

from bwcore import DataError
from bwcore.densities import DENSITIES, NormalMixture


def by_pairs(density, x, h):
    sd = np.sqrt(2) * h
    square = np.exp(-0.5 * ((x[:, None] - x) / sd) ** 2).mean() / (sd * np.sqrt(2 * np.pi))
    return square - 2 * density.smoothed(x, h).mean() + density.roughness


@pytest.mark.parametrize("key", DENSITIES)
def test_against_the_pair_sum(key):
    d = DENSITIES[key]
    x, h = d.draw(200, 4), np.array([1e-5, 0.004, 0.0625, 0.1, 0.2499, 0.25, 0.7, 1.0, 6.0])
    np.testing.assert_allclose(d.ise(x, h), [by_pairs(d, x, one) for one in h], rtol=3e-5)


@pytest.mark.parametrize("key", ["normal", "double-claw", "cauchy", "lognormal", "chi-squared", "beta"])
def test_against_the_integral_itself(key):
    d, grid = DENSITIES[key], np.linspace(-100, 100, 100_001)
    x = np.clip(d.draw(20, 5), -90, 90)
    estimate = stats.norm.pdf(grid[:, None], x, 0.3).mean(axis=1)
    assert d.ise(x, 0.3) == pytest.approx(np.trapezoid((estimate - d.pdf(grid)) ** 2, grid), rel=1e-4)


def test_a_large_sample_where_the_terms_cancel():
    d, h = DENSITIES["normal"], 0.0625
    x = d.draw(300_000, 6)
    t = np.arange(0, 80, 0.5)
    wave, turn, seen = np.ones(x.size, dtype=complex), np.exp(0.5j * x), []
    for _ in t:
        seen.append(wave.mean())
        wave *= turn
    error = np.abs(np.array(seen) * np.exp(-0.5 * (h * t) ** 2) - np.exp(-0.5 * t**2)) ** 2
    assert d.ise(x, h) == pytest.approx(np.trapezoid(error, t) / np.pi, rel=3e-5)


def test_a_bandwidth_too_small_for_any_grid():
    d, h = DENSITIES["normal"], 1e-13
    x = np.repeat(d.draw(50_000, 7), 2)
    assert d.ise(x, h) == pytest.approx(1 / (2 * np.sqrt(np.pi) * h * 50_000), rel=1e-6)


def test_components_far_apart():
    d = NormalMixture([1, 1], [0, 1e8], [1, 0.1])
    x = d.draw(100, 8)
    assert d.ise(x, 0.07) == pytest.approx(by_pairs(d, x, 0.07), rel=3e-5)


@pytest.mark.parametrize("key", ["normal", "claw", "asymmetric-claw", "discrete-comb", "cauchy", "lognormal"])
@pytest.mark.parametrize("n", [3, 55, 800])
def test_best_is_the_global_minimum(key, n):
    error = DENSITIES[key].error_of(DENSITIES[key].draw(n, n))
    h = np.geomspace(0.004, 30, 3000)
    assert error.best[0] == pytest.approx(h[error(h).argmin()], rel=3e-3)
    assert error.best[1] == pytest.approx(error(h).min(), rel=1e-4)


def test_shapes_failed_bandwidths_and_bad_input():
    d = DENSITIES["lognormal"]
    x, h = d.draw(30, 0), [[0.2, np.nan]]
    for result in (d.ise(x, h), d.mise(h, 30), DENSITIES["claw"].mise(h, 30)):
        assert np.isnan(result).tolist() == [[False, True]]
    for call in (
        lambda: d.ise(x, 0),
        lambda: d.ise([], 1),
        lambda: d.ise([1, np.nan], 1),
        lambda: d.h_mise(0),
    ):
        with pytest.raises(DataError):
            call()
