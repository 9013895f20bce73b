"""Inputs on which a fixed number of bins across the range goes wrong."""

import math

import numpy as np
import pytest

import bwcore
from bwcore.selectors.registry import SELECTORS
from tests import pair_sums
from tests.pair_sums import FinePairs, Pairs

USE_SD = {"normal", "oversmoothed"}
# Silverman and Scott keep the IQR of the rounded values, as R does.
ON_THE_SPECTRUM = [name for name in SELECTORS if name not in {"auto", "mlcv", "silverman", "scott"}]


@pytest.mark.parametrize("stray", [99999, 1e12])
def test_one_stray_value_moves_only_the_rules_that_use_sd(stray):
    x = np.random.default_rng(0).normal(size=1000)
    for name, result in bwcore.compare(np.append(x, stray)).items():
        if name not in USE_SD:
            assert result.h == pytest.approx(bwcore.select(x, name).h, rel=0.03), name


@pytest.mark.parametrize("method", ["sj", "jmp", "hsjm", "boot"])
def test_an_absurd_stray_overflows_nothing_even_through_sd(method):
    x = np.append(np.random.default_rng(0).normal(size=100), 1e99)
    result = bwcore.select(x, method, scale="sd")
    assert result.status == "failed" or 0 < result.h < 1e99


def test_sheather_jones_with_a_stray_equals_its_pair_sum():
    x = np.append(np.random.default_rng(1).normal(size=1000), 99999)
    h = bwcore.select(x, "sj").h
    assert h == pytest.approx(Pairs(x).sj_near(h, pair_sums.scale(x)), rel=1e-4)


@pytest.mark.parametrize(("n", "methods"), [(1000, list(SELECTORS)), (600_000, None)])
def test_clusters_a_million_apart_act_as_they_do_forty_apart(n, methods):
    noise, side = np.random.default_rng(2).normal(size=n), np.arange(n) % 2
    near, far = (bwcore.compare(noise + gap * side, methods) for gap in (40, 1e6))
    for name in {"cv", "isj", "mlcv", "fj"} & set(far):
        assert far[name].h == pytest.approx(near[name].h, rel=1e-3), name


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, n: rng.standard_cauchy(n),
        lambda rng, n: rng.lognormal(0, 3, n),
        lambda rng, n: rng.pareto(1, n),
    ],
    ids=["cauchy", "lognormal", "pareto"],
)
def test_heavy_tails_equal_pair_sums(draw):
    x = draw(np.random.default_rng(3), 100_000)
    found, s, pairs = bwcore.compare(x, ["sj", "dpi", "cv"]), pair_sums.scale(x), FinePairs(x)
    assert found["sj"].h == pytest.approx(pairs.sj_near(found["sj"].h, s), rel=1e-3)
    assert found["dpi"].h == pytest.approx(pairs.amise(pairs.staged(4, 2, s)), rel=1e-3)
    pairs.common_width = 2 * found["cv"].h
    assert found["cv"].h == pytest.approx(pair_sums.minimum_near(pairs.cv, found["cv"].h), rel=1e-3)


def test_the_check_for_large_samples_equals_the_plain_pair_sum():
    x = np.random.default_rng(3).standard_cauchy(500)
    assert FinePairs(x).psi(4, 0.3) == pytest.approx(Pairs(x).psi(4, 0.3), rel=1e-4)


@pytest.mark.parametrize(
    ("rounded", "step"),
    [
        (lambda x: np.round(x * 2) / 2, 0.5),
        (lambda x: np.round(np.round(x * 60) / 60, 3), 1 / 60),
        (lambda x: np.round((x - 0.137) / 0.3) * 0.3 + 0.137, 0.3),
    ],
    ids=["half", "sixtieth", "offset"],
)
def test_rounding_leaves_h_near_its_unrounded_value(rounded, step):
    x = np.random.default_rng(4).normal(size=100_000)
    sample, clean = bwcore.Sample(rounded(x)), bwcore.Sample(x)
    assert sample.step == pytest.approx(step, rel=1e-4)
    for name in ON_THE_SPECTRUM:
        assert bwcore.select(sample, name).h == pytest.approx(bwcore.select(clean, name).h, rel=0.1), name


def test_a_bandwidth_below_the_step_is_doubtful():
    result = bwcore.select(np.random.default_rng(5).binomial(20, 0.5, 10_000), "sj")
    assert result.status == "doubtful"
    assert "below_step" in [note.kind for note in result.notes]


def test_zero_iqr_falls_to_sd_and_says_so():
    x = [1, 1, 1, 1, 2]
    result = bwcore.select(x, "silverman")
    assert result.h == pytest.approx(0.9 * np.std(x, ddof=1) * 5**-0.2)
    assert any("IQR" in str(note) for note in result.notes)


@pytest.mark.parametrize("bounds", [(None, None), (-3.5, None)])
def test_likelihood_follows_an_isolated_point_past_the_search_range(bounds):
    x = np.append(np.random.default_rng(6).normal(size=150), 500)
    sources = x if bounds[0] is None else np.append(x, 2 * bounds[0] - x)
    squares = (x[:, None] - sources) ** 2
    others = np.arange(len(x))[:, None] != np.arange(len(sources)) % len(x)

    def loss(h):
        return (
            math.log(h)
            - np.logaddexp.reduce(np.where(others, -squares / (2 * h * h), -np.inf), axis=1).mean()
        )

    h = bwcore.select(bwcore.Sample(x, bounds=bounds), "mlcv").h
    assert h > 30
    assert h == pytest.approx(pair_sums.minimum_near(loss, h), rel=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_no_bandwidth_exceeds_the_distance_between_the_bounds(seed):
    rng = np.random.default_rng(seed)
    sample = bwcore.Sample(rng.uniform(size=5), weights=rng.exponential(size=5), bounds=(0, 1))
    for result in bwcore.compare(sample).values():
        assert result.status == "failed" or result.h < 1 or (result.h, result.status) == (1, "doubtful")


@pytest.mark.parametrize("kind", ["every magnitude", "needle", "huge stray"])
def test_every_bandwidth_that_is_given_can_be_drawn_with(kind):
    rng = np.random.default_rng(7)
    x = {
        "every magnitude": np.append(10 ** rng.uniform(-45, 0, 180), 10 ** rng.uniform(0, 20, 170)),
        "needle": np.concatenate([rng.normal(0, 1e-17, 120), rng.uniform(1, 2, 90), -rng.uniform(1, 2, 90)]),
        "huge stray": np.append(rng.normal(0, 1e-30, 100), 1e90),
    }[kind]
    results = bwcore.compare(x)
    assert any("out of all proportion" in str(note) for one in results.values() for note in one.notes)
    assert bwcore.plot(x, "estimates").data
    assert bwcore.select(x, "csm", cutoff=bwcore.cutoffs(x).modified).status == results["csm"].status
    for result in results.values():
        assert result.status == "failed" or bwcore.kde(x, result.h).h == result.h
