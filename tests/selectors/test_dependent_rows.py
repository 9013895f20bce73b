"""Selectors on clusters and series."""

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from tests.sample.dependent import chain, subjects


def as_series(seed):
    return bwcore.Sample(chain(5000, 0.99, seed), serial=True)


def as_subjects(seed):
    x, labels = subjects(100, 10, 0.99, seed)
    return bwcore.Sample(x, clusters=labels)


def kinds(found):
    return [note.kind for note in found.notes]


@pytest.mark.parametrize("draw", [as_series, as_subjects])
def test_auto_is_near_the_best_fixed_h_and_seldom_bumpy(draw):
    errors, bumpy = [], []
    for sample in map(draw, range(20)):
        h, naive = bwcore.select(sample).h, bwcore.select(sample.values).h
        errors.append(DENSITIES["normal"].error_of(sample.values)([h, *np.geomspace(0.2, 0.8, 12)]))
        bumpy.append([len(bwcore.kde(sample.values, one).modes(0.05)) > 1 for one in (naive, h)])
    ours, *fixed = np.mean(errors, axis=0)
    before, after = np.mean(bumpy, axis=0)
    assert ours < 1.3 * min(fixed)
    assert before > 0.6 and after < 0.2


@pytest.mark.parametrize("density", ["normal", "bimodal", "claw", "lognormal"])
def test_serial_barely_moves_h_on_independent_rows(density):
    for seed in range(5):
        x = DENSITIES[density].draw(1000, seed)
        assert bwcore.select(bwcore.Sample(x, serial=True)).h == pytest.approx(bwcore.select(x).h, rel=0.06)


def test_a_selector_uses_the_floor_or_says_that_it_cannot():
    sample = as_subjects(0)
    plain = bwcore.compare(sample.values)
    for name, found in bwcore.compare(sample).items():
        if name in ("auto", "cv", "cs", "csi", "csm"):
            assert found.status == "ok" and found.h > plain[name].h
        else:
            assert found.h == plain[name].h
            assert found.status == "doubtful" and "assumes_independence" in kinds(found)


def test_a_few_subjects_in_many_rows_get_the_h_of_those_few():
    x, labels = subjects(20, 5000, 1.0, 1)
    h = bwcore.select(bwcore.Sample(x, clusters=labels)).h
    assert h == pytest.approx(bwcore.select(x[::5000]).h, rel=0.15)


def test_too_little_to_measure_the_noise_on_is_a_doubt():
    x, labels = subjects(3, 100, 0.5, 0)
    assert "few_clusters" in kinds(bwcore.select(bwcore.Sample(x, clusters=labels)))
    walk = bwcore.select(bwcore.Sample(np.cumsum(chain(500, 0, 0)), serial=True))
    assert walk.status == "doubtful" and "short_series" in kinds(walk)


def test_the_values_beside_a_point_mass_keep_their_clusters():
    x, labels = subjects(100, 10, 0.99, 3)
    zero = np.random.default_rng(0).random(1000) < 0.2
    rest = bwcore.select(bwcore.Sample(x[~zero], clusters=labels[~zero])).h
    assert bwcore.select(bwcore.Sample(np.where(zero, 0, x), clusters=labels)).h == pytest.approx(rest)


@pytest.mark.parametrize("draw", [as_series, as_subjects])
def test_the_adaptive_curve_loses_its_chance_bumps(draw):
    samples = [draw(seed) for seed in range(6)]
    assert sum(len(bwcore.kde(one.values, adaptive=True).modes(0.05)) > 1 for one in samples) >= 3
    assert [len(bwcore.kde(one, adaptive=True).modes(0.05)) for one in samples] == [1] * 6


def test_one_long_run_of_zeros_is_still_a_point_mass():
    x = chain(700, 0.9, 0)
    sample = bwcore.Sample(np.append(np.zeros(700), x), serial=True)
    assert "point_mass" in kinds(sample)
    assert bwcore.select(sample).h == pytest.approx(bwcore.select(bwcore.Sample(x, serial=True)).h, rel=0.2)
