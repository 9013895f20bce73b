import math

import numpy as np
import pytest
from scipy.integrate import simpson

import bwcore
from bwcore.sample import measurements_of
from bwcore.spectrum import lags
from bwcore.spectrum.integrals import spectrum_of
from tests import pair_sums
from tests.pair_sums import Pairs

SHAPES = {
    "normal": lambda rng: rng.normal(size=300),
    "cauchy": lambda rng: rng.standard_cauchy(300),
    "lognormal": lambda rng: rng.lognormal(0, 3, 300),
    "stray": lambda rng: np.append(rng.normal(size=300), 1e12),
    "far apart": lambda rng: rng.normal(size=300) + 1e6 * (np.arange(300) % 2),
    "tied": lambda rng: np.round(rng.normal(size=300), 1),
    "spike": lambda rng: np.append(rng.normal(size=250), rng.normal(0.3, 1e-4, 50)),
    "three values": lambda rng: rng.normal(size=3),
}


def assert_moments_match(sample, pairs, widths, orders=(0, 4, 14)):
    for order in orders:
        exact = [abs(pairs.psi(order, g)) * g ** (order + 1) for g in widths]
        assert spectrum_of(sample).moment(order, np.array(widths)) == pytest.approx(exact, rel=3e-4)


@pytest.mark.parametrize("shape", SHAPES)
def test_functionals_equal_pair_sums_at_every_scale(shape):
    x = SHAPES[shape](np.random.default_rng(1))
    assert_moments_match(bwcore.Sample(x, resolution=None), Pairs(x), np.geomspace(1e-5, 2, 9))


def test_the_highest_order_equals_its_pair_sum():
    x = np.random.default_rng(2).normal(size=200)
    assert_moments_match(bwcore.Sample(x), Pairs(x), [0.05, 0.4, 1.5], orders=[82])


@pytest.mark.parametrize("diagonal", [True, False])
def test_squared_bias_equals_its_three_pair_sums(diagonal):
    x = np.random.default_rng(3).standard_t(2, 200)
    h = np.geomspace(0.05, 2, 5)
    exact = [Pairs(x).bias(each, 0.3, diagonal) for each in h]
    assert spectrum_of(bwcore.Sample(x)).squared_bias(h, 0.3, diagonal=diagonal) == pytest.approx(
        exact, rel=1e-4
    )


def test_weights_enter_the_pair_sums():
    rng = np.random.default_rng(4)
    x, weights = rng.normal(size=200), rng.exponential(size=200)
    assert_moments_match(bwcore.Sample(x, weights=weights), Pairs(x, weights), [0.01, 0.2, 1.0])


@pytest.mark.parametrize("bounds", [(0, None), (None, 1), (0, 1), (-0.5, 40)])
def test_bounds_add_pairs_with_mirror_images(bounds):
    x = np.random.default_rng(5).beta(1, 3, 80)
    images = [2 * bound - x for bound in bounds if bound is not None]
    if len(images) == 2:
        period = 2 * (bounds[1] - bounds[0])
        images = [copy + k * period for k in range(-4, 5) for copy in ([images[0], x] if k else images[:1])]
    assert_moments_match(bwcore.Sample(x, bounds=bounds), Pairs(x, images=images), [0.003, 0.05, 0.4])


def test_rounding_drops_the_aliases_and_keeps_the_diagonal():
    x = np.round(np.random.default_rng(6).normal(size=400) * 2) / 2
    frequencies = np.linspace(0, 2 * math.pi, 4001)
    excess = pair_sums.power(x, frequencies) - 1 / len(x)
    for g in (0.05, 0.3, 1.0):
        off_diagonal = simpson(
            (g * frequencies) ** 4 * np.exp(-((g * frequencies) ** 2) / 2) * excess, x=frequencies
        )
        exact = g * off_diagonal / math.pi + 3 / math.sqrt(2 * math.pi) / len(x)
        assert spectrum_of(bwcore.Sample(x)).moment(4, g) == pytest.approx(exact, rel=2e-3)


def test_a_long_grid_is_correlated_a_stretch_at_a_time():
    x = np.random.default_rng(7).uniform(size=1500)
    assert_moments_match(bwcore.Sample(x), Pairs(x), [2e-5, 2e-4, 5e-4], orders=[4])


@pytest.mark.parametrize("draw", ["normal", "standard_cauchy", "exponential"])
def test_binning_a_large_sample_agrees_with_sorting_it(draw):
    x = getattr(np.random.default_rng(8), draw)(size=70_000)
    binned, ordered = bwcore.Sample(x), bwcore.Sample(x, counts=np.ones(len(x)))
    assert measurements_of(binned).summary.binned
    assert not measurements_of(ordered).summary.binned
    assert binned.sd == pytest.approx(np.std(x, ddof=1), rel=1e-8)
    assert binned.iqr == pytest.approx(np.subtract(*np.percentile(x, [75, 25])), rel=1e-12)
    for name, result in bwcore.compare(binned).items():
        assert result.h == pytest.approx(bwcore.select(ordered, name).h, rel=1e-3, nan_ok=True), name


@pytest.mark.parametrize("bounds", [(None, None), (0, None)])
def test_batches_lose_no_pair(monkeypatch, bounds):
    monkeypatch.setattr(lags, "_BATCH", 256)
    x = np.random.default_rng(9).lognormal(0, 2, 1200)
    pairs = Pairs(x, images=[] if bounds[0] is None else [-x])
    assert_moments_match(bwcore.Sample(x, bounds=bounds), pairs, [1e-4, 0.01, 1, 30], orders=[4])
