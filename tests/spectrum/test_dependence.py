"""The measured noise floor, against direct sums and against theory."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import norm

import bwcore
from bwcore.spectrum.integrals import spectrum_of
from tests.sample.dependent import chain, subjects


def uneven_subjects():
    rng = np.random.default_rng(1)
    x, labels = subjects(40, rng.integers(1, 30, 40), 0.95, rng)
    order = rng.permutation(len(x))
    return x[order], labels[order], rng.uniform(0.5, 2, len(x))


def direct_floor(x, labels, mass, frequencies):
    terms = mass * np.exp(1j * np.outer(frequencies, x))
    within = sum(np.abs(terms[:, labels == label].sum(axis=1)) ** 2 for label in set(labels))
    inside, own = (np.bincount(labels, mass) ** 2).sum(), mass @ mass
    signal = (np.abs(terms.sum(axis=1)) ** 2 - within) / (1 - inside)
    return np.maximum(within - (inside - own) * signal, own)


@pytest.mark.parametrize("weighted", [False, True])
def test_the_floor_and_the_variance_match_direct_sums(weighted):
    x, labels, weights = uneven_subjects()
    mass = weights / weights.sum() if weighted else np.full(len(x), 1 / len(x))
    spectrum = spectrum_of(bwcore.Sample(x, weights=weights if weighted else None, clusters=labels))
    frequencies = np.linspace(0, 30, 1501)
    floor = direct_floor(x, labels, mass, frequencies)
    assert floor.max() > 10 / len(x)
    assert spectrum.lift(frequencies)[:400] / spectrum.n == pytest.approx(floor[:400], rel=0.02)
    for h in (0.15, 0.4, 1.0):
        variance = np.trapezoid(floor * np.exp(-((h * frequencies) ** 2)), frequencies) / math.pi
        assert spectrum.variance(np.asarray(h)) == pytest.approx(variance, rel=1e-3)


def test_cross_validation_leaves_out_a_whole_subject():
    x, labels = subjects(60, 8, 0.98, 2)
    distance, across = x[:, None] - x, labels[:, None] != labels

    def score(h):
        return (
            norm.pdf(distance, scale=math.sqrt(2) * h).mean() - 2 * norm.pdf(distance[across], scale=h).mean()
        )

    best = minimize_scalar(score, bounds=(0.2, 1.2), method="bounded").x
    assert bwcore.select(bwcore.Sample(x, clusters=labels), "cv").h == pytest.approx(best, rel=2e-3)


def test_clusters_of_one_row_change_nothing():
    x = chain(400, 0, 3)
    plain, alone = bwcore.compare(x), bwcore.compare(bwcore.Sample(x, clusters=range(400)))
    assert [found.h for found in alone.values()] == pytest.approx(
        [found.h for found in plain.values()], rel=1e-4
    )


@pytest.mark.parametrize("slope", [False, True])
def test_ten_copies_are_worth_one_row(slope):
    x, labels = subjects(200, 10, 1.0, 4)
    spectrum = spectrum_of(bwcore.Sample(x, clusters=labels))
    assert [spectrum.inflation(h, slope=slope) for h in (0.05, 0.3, 1)] == pytest.approx([10] * 3, rel=0.01)


def test_very_many_clusters_give_the_floor_of_theory():
    x, labels = subjects(8000, 10, 0.9, 5)
    frequencies = np.array([0.5, 1, 2, 4])
    expected = 1 + 9 * (np.exp(-0.1 * frequencies**2) - np.exp(-(frequencies**2)))
    assert spectrum_of(bwcore.Sample(x, clusters=labels)).lift(frequencies) == pytest.approx(
        expected, rel=0.06
    )


def test_a_long_chain_gives_the_floor_of_theory():
    frequencies, rho = np.array([1, 2, 4, 8]), 0.9 ** np.arange(1, 300)[:, None]
    expected = 1 + 2 * (np.exp(-(frequencies**2) * (1 - rho)) - np.exp(-(frequencies**2))).sum(axis=0)
    spectrum = spectrum_of(bwcore.Sample(chain(100_000, 0.9, 6), serial=True))
    assert spectrum.lift(frequencies) == pytest.approx(expected, rel=0.15)


def test_the_cut_off_is_where_the_power_meets_three_floors():
    x, labels, _ = uneven_subjects()
    at = np.array([bwcore.cutoffs(bwcore.Sample(x, clusters=labels)).threshold])
    power = np.abs(np.exp(1j * at * x).mean()) ** 2
    assert power == pytest.approx(3 * direct_floor(x, labels, np.full(len(x), 1 / len(x)), at)[0], rel=0.02)


@pytest.mark.parametrize("bounds", [(0, None), (0, 1)])
def test_at_a_bound_a_subject_is_left_out_with_its_mirror_image(bounds):
    z, labels = subjects(60, 8, 0.99, 2)
    x = norm.cdf(z) ** 3
    images = [x, -x, *([2 - x] if bounds[1] else [])]
    across = labels[:, None] != labels

    def pairs(h):
        return sum(norm.pdf(x[:, None] - image, scale=h) for image in images)

    spectrum = spectrum_of(bwcore.Sample(x, bounds=bounds, clusters=labels))
    for h in (0.03, 0.1):
        own = np.trace(pairs(h)) / len(x) ** 2 - norm.pdf(0, scale=h) / len(
            x
        )  # The engine keeps a row's own image.
        expected = pairs(h)[across].mean() * (1 - 1 / len(x)) + own
        assert spectrum.moment(0, h, diagonal=False) / h == pytest.approx(expected, rel=2e-3)
