"""cdf, quantile, logpdf, draw and region, against closed forms and direct sums."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from bwcore import DataError, Sample, kde

RNG = np.random.default_rng(0)
X = np.append(RNG.normal(size=150), RNG.normal(6, 0.5, 50))
W = RNG.random(200)
LEVELS = np.array([0.001, 0.1, 0.5, 0.77, 0.999])
ZEROS = np.append(np.zeros(300), RNG.lognormal(size=700))


@pytest.mark.parametrize("x", [X, np.append(X, 1e7)], ids=["plain", "with a long gap"])
def test_cdf_is_the_mean_of_normal_cdfs(x):
    at = np.append(np.linspace(-5, 9, 57), [-np.inf, 5e6, np.inf])
    assert kde(x, 0.3).cdf(at) == pytest.approx(special.ndtr((at[:, None] - x) / 0.3).mean(axis=1), abs=2e-5)


def test_cdf_follows_weights_a_bound_and_the_log_scale():
    t, at = np.abs(X), np.linspace(0, 8, 33)[:, None]
    f = kde(Sample(np.exp(t), weights=W, bounds=(1, None), log=True), 0.3)
    exact = (special.ndtr((at - t) / 0.3) - special.ndtr((-at - t) / 0.3)) @ W / W.sum()
    assert f.cdf(np.exp(at.ravel())) == pytest.approx(exact, abs=2e-5)
    assert f.local_h([2.0, 10.0]) == pytest.approx([0.6, 3.0])


def test_cdf_of_a_compact_kernel():
    f, at = kde(X, 0.3, "epanechnikov"), np.linspace(-4, 8, 25)
    u = np.clip((at[:, None] - X) / f.width, -1, 1)
    assert f.cdf(at) == pytest.approx((0.5 + 0.75 * u - 0.25 * u**3).mean(axis=1), abs=1e-4)
    assert f.logpdf(50) == -np.inf


@pytest.mark.parametrize("adaptive", [False, True])
def test_quantile_inverts_cdf_and_cdf_integrates_the_density(adaptive):
    f = kde(X, adaptive=adaptive)
    assert f.cdf(f.quantile(LEVELS)) == pytest.approx(LEVELS, abs=1e-12)
    grid = np.linspace(-1, 6, 20_001)
    assert f.cdf(6) - f.cdf(-1) == pytest.approx(integrate.simpson(f(grid), x=grid), abs=2e-5)
    assert stats.kstest(f.draw(5000, rng=1), f.cdf).pvalue > 0.05
    assert np.array_equal(f.draw(5, rng=2), f.draw(5, rng=2))
    assert f.cdf([[0.0, np.nan]]).shape == (1, 2) and np.isnan(f.cdf(np.nan))


def test_logpdf_is_exact_where_the_density_underflows():
    at = np.array([-1e6, -40, 0.5, 3, 100])
    exact = special.logsumexp(stats.norm.logpdf(at[:, None], X, 0.3), axis=1) - np.log(len(X))
    assert kde(X, 0.3).logpdf(at) == pytest.approx(exact, rel=1e-9)
    assert np.isfinite(kde(X, 0.3).logpdf(1e299))


def test_an_adaptive_logpdf_falls_for_ever_but_stays_finite_within_the_bounds():
    f = kde(Sample(X, bounds=(-10, None)), adaptive=True)
    assert np.exp(f.logpdf(X)) == pytest.approx(f(X))
    far = f.logpdf([7, 1e2, 1e5, 1e200])
    assert np.isfinite(far).all() and (np.diff(far) < 0).all() and f.logpdf(-11) == -np.inf


def test_the_region_of_two_equal_bumps_is_two_central_intervals():
    z = special.ndtri(0.95)
    assert kde([0, 100], 2).region(0.9) == pytest.approx(np.add.outer([0, 100], [-2 * z, 2 * z]), abs=1e-3)


@pytest.mark.parametrize("adaptive", [False, True])
def test_a_region_holds_its_level_and_is_equally_high_at_every_rim(adaptive):
    f = kde(X, adaptive=adaptive)
    found = f.region(0.8)
    assert found.shape == (2, 2) and np.diff(f.cdf(found)).sum() == pytest.approx(0.8)
    assert f(found) == pytest.approx(f(found[0, 0]), rel=1e-3)


def test_a_point_mass_is_a_step_in_cdf_and_is_drawn_exactly():
    f = kde(ZEROS, adaptive=True)
    assert f.cdf([-1e-9, 0, np.inf]) == pytest.approx([0, 0.3, 1])
    assert f.quantile([0.01, 0.29]).tolist() == [0, 0] and f.cdf(f.quantile(0.65)) == pytest.approx(0.65)
    assert np.mean(f.draw(20_000, rng=0) == 0) == pytest.approx(0.3, abs=0.01)
    assert f.region(0.2).tolist() == [[0, 0]]
    (atom, (low, high)) = f.region(0.5)
    assert atom.tolist() == [0, 0] and f.cdf(high) - f.cdf(low) == pytest.approx(0.2)


def test_quantiles_pass_over_a_point_mass_in_the_middle():
    f = kde(np.append(X, [0.5] * 200), adaptive=True)
    below = float(f.cdf(0.5 - 1e-9))
    assert f.quantile([below + 0.01, below + 0.49]).tolist() == [0.5, 0.5]
    assert f.cdf(f.quantile([below - 0.1, below + 0.6])) == pytest.approx([below - 0.1, below + 0.6])


@pytest.mark.parametrize(
    ("name", "bad"), [("quantile", 1.5), ("quantile", np.nan), ("region", 95), ("draw", -1)]
)
def test_a_level_or_a_count_out_of_range_is_refused(name, bad):
    with pytest.raises(DataError):
        getattr(kde(X, 0.3), name)(bad)


def test_the_last_quantile_is_a_point_mass_at_the_top_though_the_shares_round_to_under_one():
    for seed in range(15):
        capped = np.minimum(np.random.default_rng(seed).normal(80, 20, 300), 100)
        f = kde(capped, adaptive=True)
        assert f.x[-1] > 100 or f.quantile([0.95, 1]).tolist() == [100, 100]
