"""What must hold for every selector."""

import math
import pickle

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from bwcore.selectors.registry import SELECTORS
from tests.data import column

ALL = list(SELECTORS)


def bandwidths(sample, methods=ALL):
    return {name: result.h for name, result in bwcore.compare(sample, methods).items()}


def random_mixture(rng, n):
    parts = rng.integers(1, 5)
    which = rng.integers(parts, size=n)
    return rng.normal(rng.uniform(-3, 3, parts)[which], rng.uniform(0.1, 1, parts)[which])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("step", [None, 0.25])
def test_h_follows_a_change_of_units(seed, step):
    rng = np.random.default_rng(seed)
    x = random_mixture(rng, int(rng.integers(30, 400)))
    x = x if step is None else np.round(x / step) * step
    original = bandwidths(x)
    a = 10 ** rng.uniform(-9, 9)
    for factor, offset in [(1e-9, 0), (1e9, -3e12), (-a, 1e4 * a), (60, 1.7e9)]:
        expected = {name: abs(factor) * h for name, h in original.items()}
        assert bandwidths(factor * x + offset) == pytest.approx(expected, rel=1e-3, abs=0, nan_ok=True)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_forty_stages_do_not_overflow(factor):
    x = np.random.default_rng(0).normal(size=200)
    expected = factor * bwcore.select(x, "dpi", stages=40).h
    assert bwcore.select(factor * x, "dpi", stages=40).h == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(("density", "n", "seed"), [("claw", 200, 9), ("outlier", 80_000, 64)])
def test_ties_made_by_a_unix_time_do_not_move_the_recommendation(density, n, seed):
    x = DENSITIES[density].draw(n, seed)
    x[1] = x[0] + 1e-7  # Equal once shifted.
    assert bwcore.select(x + 1.7e9).h == pytest.approx(bwcore.select(x).h, rel=1e-3)


def test_a_result_does_not_depend_on_what_ran_before():
    x = np.random.default_rng(1).lognormal(size=300)
    assert bandwidths(x) == {name: bwcore.select(x, name).h for name in ALL}


@pytest.mark.parametrize("n", range(2, 11))
def test_tiny_samples_get_a_number_or_a_reason(n):
    rng = np.random.default_rng(n)
    for x in (rng.normal(size=n), np.append(rng.integers(0, 3, n - 1), 3), rng.standard_cauchy(n)):
        for result in bwcore.compare(x, ALL).values():
            if result.status == "failed":
                assert math.isnan(result.h)
                assert str(result.notes[0]).endswith(".")
            else:
                assert 0 < result.h < math.inf


def test_counts_equal_repeated_rows():
    values, counts = (column("sample_data/stamps.csv", name) for name in ("thickness_mm", "count"))
    repeated = bandwidths(np.repeat(values, counts.astype(int)))
    assert bandwidths(bwcore.Sample(values, counts=counts)) == pytest.approx(repeated, rel=1e-6, nan_ok=True)


def test_a_weight_of_zero_equals_removing_the_row():
    rng = np.random.default_rng(2)
    x, weights = rng.normal(size=200), rng.uniform(1, 3, 200)
    with_zero = bwcore.Sample(np.append(x, 1e6), weights=np.append(weights, 0))
    assert bandwidths(with_zero) == pytest.approx(bandwidths(bwcore.Sample(x, weights=8 * weights)), rel=1e-9)


def test_equal_weights_change_nothing():
    x = np.random.default_rng(3).normal(size=200)
    assert bandwidths(bwcore.Sample(x, weights=np.full(200, 0.3))) == pytest.approx(bandwidths(x), rel=1e-6)


def test_a_distant_bound_changes_nothing():
    x = np.random.default_rng(4).normal(size=200)
    expected = bandwidths(x)
    for bounds in [(-1e3, None), (-1e4, 1e9), (-1e308, 1e308), (-math.inf, 1e105)]:
        assert bandwidths(bwcore.Sample(x, bounds=bounds)) == pytest.approx(expected, rel=1e-3)


def test_results_can_be_pickled():
    results = bwcore.compare(np.random.default_rng(5).normal(size=100))
    copies = pickle.loads(pickle.dumps(results))
    assert [float(copy) for copy in copies.values()] == [result.h for result in results.values()]
