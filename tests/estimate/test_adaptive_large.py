"""The adaptive estimate where values are merged into runs, or condensed to save memory."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

from benchmarks.known_shapes import prominent_peaks
from bwcore import Sample, kde
from bwcore.estimate.adaptive import condensed


def error(f, truth, share=1.0):
    places = truth.ppf((np.arange(2000) + 0.5) / 2000)
    return np.abs(f(places) / share / truth.pdf(places) - 1).mean()


@pytest.mark.parametrize(
    ("truth", "n", "digits"),
    [(stats.lognorm(2), 10**4, 2), (stats.cauchy(), 10**5, 1), (stats.expon(), 10**6, 3)],
)
def test_many_rounded_values_make_no_comb(truth, n, digits):
    f = kde(truth.rvs(n, random_state=1).round(digits), adaptive=True)
    assert prominent_peaks(f.density, 0.02) == 1 and error(f, truth) < 4 / n**0.45


def test_runs_of_thousands_make_no_peaks():
    f = kde(stats.expon.rvs(size=4 * 10**6, random_state=1), adaptive=True)
    assert error(f, stats.expon()) < 0.003


def test_a_point_mass_among_millions_takes_little_memory():
    rng = np.random.default_rng(0)
    x = rng.lognormal(size=4 * 10**6) * (rng.random(4 * 10**6) > 0.3)
    tracemalloc.start()
    f = kde(x, adaptive=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    share = np.mean(x == 0)
    assert peak < 3 * x.nbytes and f.point_masses == {0.0: pytest.approx(share)}
    assert error(f, stats.lognorm(1), 1 - share) < 0.003


RNG = np.random.default_rng(2)
SKEWED, U = RNG.lognormal(size=40_000), RNG.random(40_000)


@pytest.mark.parametrize(
    ("x", "options"),
    [
        (SKEWED, {}),
        (np.where(U < 0.1, 0.7, SKEWED), {"log": True}),
        (np.log(SKEWED).clip(-1, 2), {}),
        (np.repeat(SKEWED[:20_000], 2), {"bounds": (0, None)}),
        (np.where(U < 0.3, 0, SKEWED.round(1)), {}),
        (np.append(np.log(SKEWED), 99999), {}),
    ],
)
def test_condensed_values_give_the_usual_curve(x, options, monkeypatch):
    usual = kde(Sample(x, **options), adaptive=True)
    for name, smaller in {"SMALLEST_CONDENSED": 1000, "_MOST_DISTINCT": 1000, "_RUNS": 4096}.items():
        monkeypatch.setattr(condensed, name, smaller)
    f, backwards = (kde(Sample(rows, **options), adaptive=True) for rows in (x, x[::-1]))
    places = np.quantile(x, np.linspace(0.35, 0.95, 50))
    assert f.point_masses == pytest.approx(usual.point_masses) and f.h == usual.h
    assert f(places) == pytest.approx(usual(places), rel=0.02)
    assert np.array_equal(f.density, backwards.density)
