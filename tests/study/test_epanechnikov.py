import numpy as np
import pytest
from scipy import stats

from bwcore.densities import DENSITIES
from bwcore.study import epanechnikov

H = np.array([0.07, 0.5, 2.0])


def direct(values, x, h):
    return 0.75 * np.maximum(1 - ((x[:, None] - values) / h) ** 2, 0).mean(axis=1) / h


def test_estimates_against_the_plain_sum():
    samples, x = DENSITIES["cauchy"].draw(120, 0).reshape(3, 40), np.linspace(-8, 8, 33)
    samples[0, :2] = 1e12, -1e12
    expected = [np.transpose([direct(values, x, h) for values in samples]) for h in H]
    np.testing.assert_allclose(epanechnikov.GridEstimator(x, H)(samples), expected, atol=1e-9)


def test_cross_validation_against_its_definition():
    values, x = DENSITIES["lognormal"].draw(25, 1), np.linspace(-3, 15, 60_001)
    for h, score in zip(H, epanechnikov.cross_validation(values, H), strict=True):
        left_out = [direct(np.delete(values, k), values[[k]], h) for k in range(25)]
        assert score == pytest.approx(
            np.trapezoid(direct(values, x, h) ** 2, x) - 2 * np.mean(left_out), abs=1e-5
        )


def test_resamples_follow_the_kernel():
    draws = epanechnikov.smoothed_resamples(np.full(100, 5.0), 2, 50, np.random.default_rng(2))
    assert stats.kstest(draws.ravel(), stats.beta(2, 2, loc=3, scale=4).cdf).pvalue > 0.01


@pytest.mark.parametrize("key", ["beta", "lognormal"])
def test_mise_is_the_mean_ise(key):
    density, x = DENSITIES[key], np.linspace(-5, 25, 1501)
    estimates = epanechnikov.GridEstimator(x, H)(density.draw(50 * 400, 3).reshape(400, 50))
    ise = np.trapezoid((estimates - density.pdf(x)[:, None]) ** 2, x, axis=1)
    assert np.all(np.abs(ise.mean(axis=1) - epanechnikov.mise(density, H, 50)) < 3.5 * stats.sem(ise, axis=1))
