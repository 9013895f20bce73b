"""The adaptive estimate: its formula, its invariants, and what it does about real data's flaws."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.known_shapes import SHAPES, prominent_peaks
from bwcore import DataError, Sample, kde, select
from bwcore.estimate.adaptive.candidates import candidates_on
from bwcore.estimate.adaptive.evidence import evidence_in
from bwcore.estimate.adaptive.warps import Asinh
from bwcore.numerics.points import NO_WALLS
from bwcore.spectrum.integrals import spectrum_of
from tests.data import column

RNG = np.random.default_rng(0)
Z, U = RNG.normal(size=2000), RNG.random(2000)
SKEWED = np.exp(Z)


def adaptive(x, **options):
    return kde(Sample(x, **options), adaptive=True)


def kinds(result):
    return {note.kind: note for note in result.notes}


def distance(f, g, x):
    grid = np.quantile(x, (np.arange(500) + 0.5) / 500)
    return np.abs(f(grid) / g(grid) - 1).mean()


def test_a_candidate_is_the_corrected_estimate_on_its_scale():
    x = Z[:301] - np.median(Z[:301])
    seen, warp = evidence_in(spectrum_of(Sample(x)), NO_WALLS, np.inf), Asinh(0.5, 1.0)
    found = candidates_on(seen, warp, NO_WALLS, 0.3, 0.0)
    t, at = np.arcsinh(x - 0.5), np.abs(np.log(found.h / 0.4)).argmin()
    kernels, at_data = (stats.norm.pdf(places[:, None], t, found.h[at]) for places in (found.cells, t))
    exact = kernels.mean(axis=1) * (kernels / at_data.mean(axis=1)).mean(axis=1)
    assert found.heights[at] == pytest.approx(exact / np.trapezoid(exact, found.cells), abs=1e-3)


def test_it_beats_the_fixed_curve_on_known_densities():
    rng, ratios, false_peaks = np.random.default_rng(1), [], []
    for shape in SHAPES.values():
        samples = [Sample(shape.draw(400, rng)) for _ in range(4)]
        curves = [kde(sample, adaptive=True) for sample in samples]
        ours, fixed = (sum(shape.error(f(shape.quantiles)) for f in fs) for fs in (curves, map(kde, samples)))
        ratios.append(ours / fixed)
        false_peaks += [shape.false_peaks(f.density) for f in curves]
    assert stats.gmean(ratios) < 0.62 and max(ratios) < 1.25 and np.mean(false_peaks) < 0.12


HARD = {
    "two values": ([1, 2], {}),
    "twelve values": (Z[:12], {}),
    "yes or no": ([0] * 90 + [1] * 10, {}),
    "five levels": (np.ceil(5 * U), {}),
    "Cauchy": (Z / Z[::-1], {}),
    "strays": (np.r_[SKEWED, -999, 1e6, 1e50], {}),
    "far clusters": (np.r_[Z[:500], Z[500:1000] + 1e6], {}),
    "nanoseconds": ((SKEWED * 1e9).astype(np.int64) + 17 * 10**17, {}),
    "tiny": (SKEWED * 1e-90, {}),
    "forty decades": (np.exp(15 * Z), {"log": True}),
    "rounded logs": (np.ceil(3 * SKEWED), {"log": True}),
    "uneven weights": (Z, {"weights": np.exp(2 * Z)}),
    "weighted zeros": (np.where(U < 0.4, 0, SKEWED), {"weights": U[::-1]}),
    "far bounds": (Z, {"bounds": (-1e9, 1e12)}),
    "coarse step": (Z, {"resolution": 5}),
    "binned": (np.random.default_rng(2).lognormal(size=80_000), {}),
}


@pytest.mark.parametrize("case", HARD)
def test_it_is_a_density_on_any_input(case):
    x, options = HARD[case]
    f = adaptive(x, **options)
    assert (f.density >= 0).all() and (np.diff(f.x) > 0).all() and f.notes
    assert np.trapezoid(f.density, f.x) + sum(f.point_masses.values()) == pytest.approx(1, abs=1e-6)
    assert (f.local_h(f.x) > 0).all() and np.isfinite(f.logpdf(np.asarray(x, dtype=float))).all()


@pytest.mark.parametrize("name", ["claw", "lognormal(1)", "Cauchy", "uniform", "two lognormals"])
def test_it_follows_a_change_of_units_a_mirror_and_any_row_order(name):
    x = SHAPES[name].draw(500, np.random.default_rng(3)) - 50  # Away from 0, which is special.
    f, at = adaptive(x), np.quantile(x, [0.05, 0.3, 0.5, 0.9])
    assert adaptive(x[::-1])(at) == pytest.approx(f(at), rel=1e-9)
    for scale, shift in ((1e-7, 0), (3600, 1.7e9), (-1, -200)):
        g = adaptive(scale * x + shift)
        assert g(scale * at + shift) * abs(scale) == pytest.approx(f(at), rel=1e-3)
        assert g.local_h(scale * at + shift) == pytest.approx(abs(scale) * f.local_h(at), rel=1e-3)


def test_a_large_sample_gives_one_curve_in_any_row_order():
    x = HARD["binned"][0]
    assert distance(adaptive(x), adaptive(np.sort(x)), x) < 1e-3


def test_a_large_estimate_names_the_recommended_h_whatever_becomes_of_the_callers_array():
    x = np.random.default_rng(7).exponential(size=60_000)
    f, h = kde(x, adaptive=True), select(x).h
    x[:] = 0
    assert (f.h, f.width, f.selection.method) == (h, h, "auto")


def test_the_width_of_a_lognormal_grows_in_proportion():
    narrow, wide = adaptive(SKEWED).local_h([0.5, 5])
    assert 7 < wide / narrow < 20


@pytest.mark.parametrize("sign", [1, -1])
def test_it_finds_an_edge_and_says_so(sign):
    f = adaptive(sign * (7 - np.log(U)))
    assert kinds(f)["edge"].value == pytest.approx(sign * 7, abs=0.01)
    samples = 7 + np.random.default_rng(6).exponential(size=(10, 2000))
    heights = [adaptive(sign * x)(sign * np.array([6.95, 7.02])) for x in samples]
    assert np.mean(heights, axis=0) == pytest.approx([0, np.exp(-0.02)], abs=0.1)
    assert "edge" not in kinds(adaptive(Z))


@pytest.mark.parametrize("x", [SKEWED[:40], np.abs(Z[:25]), RNG.poisson(1.5, 500), np.round(3 * SKEWED)])
def test_values_that_are_never_negative_get_no_mass_below_zero(x):
    assert adaptive(x).cdf(-1e-12) == 0


def test_given_bounds_hold_and_zero_gives_way_to_them():
    f = adaptive(U, bounds=(0, 1))
    assert (f.x[0], f.x[-1]) == pytest.approx((0, 1)) and f([0, 0.5, 1]) == pytest.approx(1, abs=0.06)
    assert "edge" not in kinds(f)
    assert adaptive(np.abs(Z[:25]) + 0.2, bounds=(-3, None)).logpdf(-1) > -np.inf


def test_weights_tilt_a_normal_as_they_should():
    assert distance(adaptive(Z, weights=np.exp(Z / 2)), stats.norm(0.5).pdf, Z + 0.5) < 0.06


def test_counts_are_the_same_as_repeated_rows():
    x, count = (column("sample_data/stamps.csv", name) for name in ("thickness_mm", "count"))
    assert adaptive(x, counts=count)(x) == pytest.approx(
        adaptive(np.repeat(x, count.astype(int)))(x), rel=1e-6
    )


def test_on_the_log_scale_it_is_the_curve_of_the_logs_carried_back():
    f, g, at = adaptive(SKEWED, log=True), adaptive(Z), np.array([0.3, 1, 5])
    assert f(at) == pytest.approx(g(np.log(at)) / at, rel=1e-3)
    assert f.local_h(at) == pytest.approx(g.local_h(np.log(at)) * at, rel=1e-3)


@pytest.mark.parametrize(
    "x",
    [
        np.round(2 * Z) / 2,
        np.where(U < 0.5, np.round(2 * Z) / 2, np.round(Z, 1)),
        np.repeat(Z, 5),
        np.r_[Z, 99999],
    ],
    ids=["rounded", "heaped", "copied", "stray"],
)
def test_a_flaw_leaves_one_peak_close_to_the_clean_curve(x):
    f = adaptive(x)
    assert prominent_peaks(f.density, 0.02) == 1 and distance(f, adaptive(Z), Z) < 0.04


def test_a_fitted_tail_ends_near_the_data_and_raises_no_peak_on_the_log_scale():
    rivers = column("sample_data/rivers.csv", "length_miles")
    assert rivers.max() < adaptive(rivers).x[-1] < 4 * rivers.max()
    for seed in range(10):
        f = adaptive(np.random.default_rng(seed).gamma(4, size=300), log=True)
        assert f.x[f.density.argmax()] == pytest.approx(3, abs=1) and f.density[0] < 0.01 * f.density.max()


def test_a_stray_keeps_its_mass_and_is_named():
    f = adaptive(np.r_[Z, 99999])
    assert 1 - f.cdf(1000) == pytest.approx(1 / 2001) and kinds(f)["stray"].value == 99999


def test_a_point_mass_is_a_share_and_no_hump():
    f = adaptive(np.r_[Z, np.ones(500)])
    assert f.point_masses == pytest.approx({1.0: 0.2}) and "20% of the data are exactly 1;" in repr(f)
    assert f(Z[:50]) == pytest.approx(0.8 * adaptive(Z)(Z[:50]), rel=1e-6)


@pytest.mark.parametrize("case", ["two values", "far clusters"])
def test_with_nothing_to_gain_it_is_the_fixed_curve_and_says_so(case):
    x = HARD[case][0]
    f = adaptive(x)
    assert not f.adaptive and list(kinds(f)) == ["fixed"] and np.array_equal(f.density, kde(x).density)


@pytest.mark.parametrize("advice", [{"h": 0.3}, {"h": "sj"}, {"kernel": "biweight"}])
def test_it_takes_no_bandwidth_or_kernel(advice):
    with pytest.raises(DataError, match="chooses its own"):
        kde(Z, adaptive=True, **advice)


@pytest.mark.parametrize("x", [SKEWED, Z / Z[::-1], column("sample_data/rivers.csv", "length_miles")])
def test_where_one_h_cannot_serve_select_says_so_and_the_adaptive_curve_is_better(x):
    found = select(x)
    assert found.status == "doubtful" and "adaptive" in str(kinds(found)["one_h"])
    assert "better" in kinds(adaptive(x)) and select(x, "sj").status == "ok"


def test_peaks_that_could_be_chance_are_a_doubt():
    x = SHAPES["beta(0.7, 0.7)"].draw(2000, np.random.default_rng(4))
    assert prominent_peaks(kde(x).density, 0.05) >= 5 and "ragged" in str(kinds(select(x))["one_h"])


@pytest.mark.parametrize(
    "x",
    [
        Z,
        SHAPES["claw"].draw(1600, np.random.default_rng(5)),
        Z + 20 * np.ceil(8 * U),
        column("sample_data/old_faithful.csv", "eruption_min"),
    ],
    ids=["normal", "claw", "eight clusters", "Old Faithful"],
)
def test_real_peaks_are_no_doubt(x):
    assert "one_h" not in kinds(select(x))


def test_zeros_among_counts_are_a_share_and_no_spike():
    counts = stats.nbinom.rvs(1.3, 0.2, size=2000, random_state=0)
    f, k = adaptive(counts), np.arange(1, 12)
    assert f.point_masses == {0: pytest.approx(np.mean(counts == 0))}
    assert f(k) == pytest.approx(stats.nbinom.pmf(k, 1.3, 0.2), rel=0.15)
    assert not adaptive((-5 * np.log(U)).round()).point_masses  # Half a cell, as rounding gives.


def test_a_floor_and_a_ceiling_among_heaps_are_shares():
    x = 55 + 30 * Z
    x = np.where(U < 0.8, 10 * (x / 10).round(), x.round()).clip(10, 100)
    assert adaptive(x).point_masses == {at: pytest.approx(np.mean(x == at)) for at in (10, 100)}


def test_heaps_on_several_lattices_are_blended():
    step = np.select([U < 0.45, U < 0.97], [5, 1], 0.5)
    assert prominent_peaks(adaptive(step * ((45 + 9 * Z) / step).round()).density, 0.02) == 1


@pytest.mark.parametrize("sigma", [2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_the_log_scale_leaves_no_comb_near_zero(sigma, seed):
    x = np.random.default_rng(seed).lognormal(0, sigma, 100)
    # Division by x can lift a shoulder of the far tail into a peak, but not every piece of the grid.
    assert len(kde(Sample(x, log=True), adaptive=True).modes()) <= 3
