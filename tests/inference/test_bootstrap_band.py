"""Faraway and Jhun's construction, which a pilot selects."""

import numpy as np
import pytest

import bwcore
from bwcore import DataError, Sample, kde
from bwcore.densities import DENSITIES
from bwcore.numerics.kernels import KERNELS
from tests.inference import direct

X = np.random.default_rng(0).normal(size=400)


def band(sample, *arguments, h="auto", pilot=None, **options):
    return bwcore.band(sample, *arguments, h=h, pilot=pilot or h, **options)


def half_width(found):
    return (found.upper - found.density).max()


def kinds(found):
    return {note.kind for note in found.notes}


@pytest.mark.parametrize("name", ["normal", "separated-bimodal"])
def test_an_80_percent_band_covers_70_to_90_percent(name):
    density, rng, covered = DENSITIES[name], np.random.default_rng(0), []
    for _ in range(150):
        found = band(density.draw(400, rng), 0.8, rng, resamples=100)
        truth = density.pdf(found.x)
        covered.append(((found.lower <= truth) & (truth <= found.upper)).all())
    assert 0.7 <= np.mean(covered) <= 0.9


@pytest.mark.parametrize("kernel", ["gaussian", "epanechnikov"])
def test_widths_match_resampling_the_values_themselves(kernel):
    rng, x, shape = np.random.default_rng(1), X[:100], KERNELS[kernel]
    at, h, pilot = np.linspace(-4, 4, 161), shape.width(0.4), shape.width(0.3)

    def estimate(values, width):
        return shape((at[:, None] - values) / width).mean(axis=1) / width

    def noise():
        return rng.normal(size=100) if kernel == "gaussian" else 2 * rng.beta(2, 2, 100) - 1

    resampled = [estimate(rng.choice(x, 100) + pilot * noise(), h) for _ in range(2000)]
    deviations = np.abs(resampled - estimate(x, pilot))
    options = {"h": 0.4, "pilot": 0.3, "kernel": kernel, "resamples": 4000}
    assert half_width(band(x, **options)) == pytest.approx(np.quantile(deviations.max(axis=1), 0.8), rel=0.03)
    local = band(x, simultaneous=False, **options)
    widths = np.interp(at, local.x, local.upper - local.density)
    assert widths[50:111] == pytest.approx(np.quantile(deviations, 0.8, axis=0)[50:111], rel=0.08)


def test_bands_nest_around_the_estimate():
    pointwise, narrow, wide = band(X, simultaneous=False), band(X), band(X, 0.99)
    assert narrow.density == pytest.approx(kde(X).density)
    nested = [
        wide.lower,
        narrow.lower,
        pointwise.lower,
        narrow.density,
        pointwise.upper,
        narrow.upper,
        wide.upper,
    ]
    assert (np.diff([np.zeros(len(wide.x)), *nested], axis=0) >= 0).all()
    assert half_width(pointwise) < half_width(narrow) < half_width(wide)


def test_the_papers_arguments_give_the_released_width():
    found = bwcore.band(X, h="fj", pilot="cv", kernel="epanechnikov")
    assert half_width(found) == pytest.approx(0.04650266, rel=1e-6)


def test_seeded():
    assert np.array_equal(band(X, rng=3).upper, band(X, rng=3).upper)
    assert not np.array_equal(band(X, rng=3).upper, band(X, rng=4).upper)


@pytest.mark.parametrize(
    ("sample", "unit"),
    [
        (Sample(1e-9 * X), 1e-9),
        (Sample(X + 1.7e9), 1),
        (Sample(np.repeat(X, 3)), 1),
        (Sample(np.append(X, 1e12)), 1),
        (Sample(np.append(X, X + 0.01), weights=np.repeat([1, 1e-6], 400)), 1),
    ],
    ids=["scaled", "shifted", "copied", "stray", "light weights"],
)
def test_the_same_evidence_gives_the_same_width(sample, unit):
    found = band(sample, h=0.3 * unit, resamples=3000)
    assert half_width(found) * unit == pytest.approx(half_width(band(X, h=0.3, resamples=3000)), rel=0.05)


def test_heavy_weights_widen_the_band_where_they_lie():
    rng = np.random.default_rng(0)
    x = np.append(rng.normal(-10, 1, 8000), rng.normal(10, 1, 500))
    weights = np.where(x < 0, 1, 16) / 16_000
    found = band(Sample(x, weights=weights), h=0.1, pilot=0.3, simultaneous=False)
    for at in (np.linspace(-11, -9, 21), np.linspace(9, 11, 21)):
        terms = KERNELS["gaussian"]((at[:, None] - x) / 0.1) / 0.1
        sd = np.sqrt((terms - (terms @ weights)[:, None]) ** 2 @ weights**2)
        width = np.interp(at, found.x, found.upper - found.density)
        assert width.mean() == pytest.approx(1.2816 * sd.mean(), rel=0.06)


def test_log_scale_carries_the_band_back():
    logs, carried = band(X, h=0.3), band(Sample(np.exp(X), log=True), h=0.3)
    assert (carried.upper - carried.density) * carried.x == pytest.approx(half_width(logs), rel=1e-6)


def test_a_bound_doubles_the_variance_at_the_edge():
    x = np.random.default_rng(0).random(20_000)
    found = band(Sample(x, bounds=(0, 1)), h=0.01, pilot=0.1, simultaneous=False, resamples=4000)
    width = found.upper - found.density
    assert (found.x[0], found.x[-1]) == (0, 1)
    assert width[[0, -1]] / np.median(width) == pytest.approx(np.sqrt(2), rel=0.06)


def test_a_heavy_tail_has_a_band_all_along():
    x = np.random.default_rng(0).standard_cauchy(60_000)
    whole, local = band(x, resamples=100), band(x, simultaneous=False, resamples=100)
    assert whole.x[-1] > x.max()
    assert (np.interp(x, local.x, local.upper - local.density) > 0).all()
    truth = DENSITIES["cauchy"].pdf(whole.x)
    assert 0.5 < np.abs(whole.density - truth).max() / half_width(whole) < 1.5


def test_a_large_sample_is_not_binned_more_coarsely_than_h():
    x = np.random.default_rng(0).normal(size=60_000)
    found = band(x, h=0.001, pilot=0.02, simultaneous=False, resamples=100)
    expected = 1.2816 * np.sqrt(0.39 / (2 * np.sqrt(np.pi) * 60_000 * 0.001))
    assert (found.upper - found.density)[np.abs(found.x) < 0.3].mean() == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("sample", "options", "kind"),
    [
        (X[:5], {}, "small_n"),
        (Sample(X, weights=np.exp(2 * X[::-1])), {}, "small_n"),
        (DENSITIES["kurtotic"].draw(400, 0), {}, "sharp_peak"),
        (DENSITIES["claw"].draw(400, 0), {}, "sharp_peak"),
        (np.random.default_rng(0).exponential(size=400), {}, "edge"),
        (X, {"h": 1.5}, "bias"),
        (np.rint(2 * X), {"h": 0.3}, "below_step"),
        (np.append(np.zeros(200), X + 5), {}, "point_mass"),
    ],
)
def test_it_says_when_it_falls_short(sample, options, kind):
    assert kind in kinds(band(sample, resamples=200, **options))


def test_clean_data_get_no_caution():
    assert not band(X).notes
    assert not band(direct.bimodal(1000, 0)).notes


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"level": 80}, "between 0 and 1"),
        ({"level": float("nan")}, "between 0 and 1"),
        ({"level": 0.9999}, "at least 10,000 resamples"),
        ({"h": -1}, "positive"),
        ({"h": 0.3, "pilot": 100}, "pilot"),
        ({"kernel": "box"}, "no kernel"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(DataError, match=words):
        band(X, **options)


@pytest.mark.parametrize(("level", "z"), [(0.8, 1.2816), (0.95, 1.96)])
def test_far_in_a_tail_the_pointwise_band_is_a_two_sided_normal_interval(level, z):
    lone = 1000.0 + 100 * np.arange(20)
    x = np.append(np.random.default_rng(0).uniform(0, 400, 8000), lone)
    found = band(x, level, h=1, simultaneous=False, resamples=40)
    # At a lone value, with h = 1 for the pilot too, these are n times the bias and n² times the variance.
    bias = (1 / np.sqrt(2) - 1) / np.sqrt(2 * np.pi)
    variance = 1 / (2 * np.pi * np.sqrt(3))
    width = np.interp(lone, found.x, found.upper - found.density)
    assert width * len(x) == pytest.approx(z * np.sqrt(variance + bias**2), rel=0.02)
