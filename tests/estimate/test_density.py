import pickle

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

import bwcore
from bwcore.numerics.kernels import KERNELS
from tests import pair_sums

RNG = np.random.default_rng(0)
NORMAL = RNG.normal(size=300)
AWKWARD = {
    "powers of ten": np.append(RNG.normal(size=95), 10.0 ** np.arange(1, 6)),
    "close peaks, wide range": np.concatenate(
        [RNG.normal(0, 0.5, 300), RNG.normal(5, 0.5, 300), [-1e3, 1e3]]
    ),
    "stray": np.append(NORMAL, 1e12),
    "cauchy": RNG.standard_cauchy(100_000),
    "unix time": 1.7e9 + NORMAL,
}


def mass(estimate):
    return np.trapezoid(estimate.density, estimate.x)


@pytest.mark.parametrize("name", AWKWARD)
def test_the_drawn_curve_is_the_sum_of_kernels(name):
    x = AWKWARD[name]
    f = bwcore.kde(x, "sj")
    assert f.density.min() >= 0
    assert (np.diff(f.x) > 0).all()
    assert mass(f) == pytest.approx(1, abs=1e-6)
    # Straight lines between grid points must follow the curve at the bulk's peaks and at lone values.
    places = np.concatenate([x[:40], np.sort(x)[[0, 1, -2, -1]]])
    exact = pair_sums.density(x, f.h, places)
    assert np.interp(places, f.x, f.density) == pytest.approx(exact, rel=3e-3)
    assert f(places) == pytest.approx(exact, rel=1e-4)


def test_every_peak_is_resolved():
    modes = bwcore.kde(AWKWARD["close peaks, wide range"], 0.3).modes()
    assert modes == pytest.approx([-1e3, 0, 5, 1e3], abs=0.2)
    assert len(bwcore.kde(AWKWARD["close peaks, wide range"], 0.3).modes(min_height=0.05)) == 2


def test_it_equals_scipy_far_into_the_tail():
    places = np.linspace(-9, 9, 50)
    theirs = stats.gaussian_kde(NORMAL, 0.3 / NORMAL.std(ddof=1))(places)
    assert bwcore.kde(NORMAL, 0.3)(places) == pytest.approx(theirs, rel=1e-9, abs=0)


def test_many_places_at_once():
    x = np.random.default_rng(1).normal(size=20_000)
    assert bwcore.kde(x, 0.2)(x)[:50] == pytest.approx(pair_sums.density(x, 0.2, x[:50]), rel=1e-4)


def test_calling_keeps_the_shape_and_missing_values():
    f = bwcore.kde(NORMAL, 0.3)
    assert f(np.zeros((2, 3))).shape == (2, 3)
    assert float(f(0.0)) == f([0.0])[0]
    assert f([np.nan, np.inf]) == pytest.approx([np.nan, 0], nan_ok=True)
    assert f([]).size == 0


def test_weights_shape_the_curve():
    weights = np.random.default_rng(2).exponential(size=300)
    f = bwcore.kde(bwcore.Sample(NORMAL, weights=weights), 0.3)
    assert f.density == pytest.approx(pair_sums.density(NORMAL, 0.3, f.x, weights), abs=1e-7)


@pytest.mark.parametrize("name", KERNELS)
def test_kernels_have_their_stated_constants_and_smooth_alike(name):
    kernel = KERNELS[name]
    end = 1 if kernel.compact else 10
    integrals = [
        quad(lambda u, k=k, p=p: u**k * kernel(np.array(u)) ** p, -end, end)[0]
        for k, p in [(0, 1), (2, 1), (0, 2)]
    ]
    assert integrals == pytest.approx([1, kernel.variance, kernel.roughness])
    x = np.random.default_rng(3).normal(size=5000)
    f = bwcore.kde(x, 0.25, kernel=name)
    assert mass(f) == pytest.approx(1, abs=1e-9)
    assert f.density == pytest.approx(bwcore.kde(x, 0.25)(f.x), abs=0.015)
    places = np.linspace(-2, 2, 9)
    assert f(places) == pytest.approx(kernel((places[:, None] - x) / f.width).mean(axis=1) / f.width)
    assert np.interp(places, f.x, f.density) == pytest.approx(f(places), abs=2e-3)


def test_the_epanechnikov_half_width():
    assert KERNELS["epanechnikov"].width(1) == pytest.approx(2.214, abs=5e-4)


@pytest.mark.parametrize("h", ["auto", "sj", 0.1, 1e6])
def test_uniform_data_are_flat_up_to_their_bounds(h):
    f = bwcore.kde(bwcore.Sample(np.random.default_rng(4).uniform(size=10_000), bounds=(0, 1)), h)
    assert f.x[[0, -1]].tolist() == [0, 1]
    assert f.density == pytest.approx(1, abs=0.07)
    assert mass(f) == pytest.approx(1, abs=1e-4)
    assert f([-0.001, 1.001]).tolist() == [0, 0]


def test_one_bound_reflects():
    x = np.random.default_rng(5).exponential(size=300)
    f = bwcore.kde(bwcore.Sample(x, bounds=(0, None)), 0.2)
    assert f.density == pytest.approx(2 * pair_sums.density(np.append(x, -x), 0.2, f.x), abs=1e-6)
    assert f.modes()[0] == 0


def test_the_log_scale_is_carried_back():
    x = np.exp(2 * NORMAL)
    f = bwcore.kde(bwcore.Sample(x, log=True), "sj")
    assert f.h == pytest.approx(bwcore.select(2 * NORMAL, "sj").h)
    assert mass(f) == pytest.approx(1, abs=2e-4)
    assert f(x) == pytest.approx(pair_sums.density(2 * NORMAL, f.h, 2 * NORMAL) / x)
    assert f([0, -1]).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"h": 0}, "positive"),
        ({"h": np.nan}, "positive"),
        ({"h": 1e-40}, "proportion"),
        ({"kernel": "box"}, "no kernel"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(bwcore.DataError, match=cause):
        bwcore.kde(NORMAL, **arguments)


def test_a_failed_selector_is_never_replaced():
    with pytest.raises(bwcore.DataError, match="'csm' has no bandwidth"):
        bwcore.kde(np.repeat(NORMAL, 3), "csm")


def test_a_flat_top_is_one_mode_at_its_middle():
    f = bwcore.kde([0, 10], 0.5, kernel="uniform")
    assert f.modes() == pytest.approx([0, 10], abs=f.width / 30)


@pytest.mark.parametrize("kernel", KERNELS)
def test_an_estimate_can_be_pickled_whatever_its_kernel(kernel):
    f = bwcore.kde(NORMAL, 0.3, kernel)
    assert np.array_equal(pickle.loads(pickle.dumps(f))(NORMAL), f(NORMAL))
