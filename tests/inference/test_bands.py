import numpy as np
import pytest
from scipy import stats

from bwcore import DataError, Sample, band, kde
from bwcore.densities import DENSITIES
from bwcore.inference.bands import both_bands
from bwcore.inference.corrected_band import finest_held
from bwcore.numerics.kernels import KERNELS

X = np.random.default_rng(0).normal(size=400)


def holds(found, truth):
    return ((found.lower <= truth) & (truth <= found.upper)).all()


def width(found, at):
    return np.interp(at, found.x, found.upper - found.lower)


def kinds(found):
    return {note.kind for note in found.notes}


@pytest.mark.parametrize(
    ("name", "n"),
    [("strongly-skewed", 200), ("trimodal", 200), ("outlier", 1000), ("lognormal", 1000)],
)
def test_it_holds_the_true_density_as_often_as_it_says(name, n):
    density, rng, covered = DENSITIES[name], np.random.default_rng(0), []
    for _ in range(400):
        sample = Sample(density.draw(n, rng))
        bands = band(sample, 0.8), band(sample, 0.95)
        covered.append([holds(found, density.pdf(found.x)) for found in bands])
    usual, high = np.mean(covered, axis=0)
    assert 0.72 <= usual <= 0.9
    assert 0.9 <= high <= 0.99


@pytest.mark.parametrize("shape", [1, 2], ids=["highest at the bound", "0 at the bound"])
def test_it_holds_at_a_bound(shape):
    rng, truth = np.random.default_rng(0), stats.gamma(shape).pdf
    bands = [band(Sample(rng.gamma(shape, size=400), bounds=(0, None))) for _ in range(100)]
    assert 0.7 <= np.mean([holds(found, truth(found.x)) for found in bands]) <= 0.92


def test_of_detail_too_fine_to_see_it_holds_the_average():
    density, rng, covered = DENSITIES["smooth-comb"], np.random.default_rng(0), []
    for _ in range(40):
        found = band(density.draw(200, rng))
        window = finest_held(found.pilot) * np.linspace(-0.5, 0.5, 101)
        covered.append(holds(found, density.pdf(found.x[:, None] + window).mean(axis=1)))
    assert np.mean(covered) >= 0.8


@pytest.mark.parametrize("weighted", [False, True])
def test_the_pointwise_width_is_that_of_the_corrected_kernels_own_terms(weighted):
    rng = np.random.default_rng(0)
    x = np.append(rng.normal(-10, 1, 16_000), rng.normal(10, 1, 4000))
    weights = np.where(x < 0, 1.0, 4 if weighted else 1)
    found = band(Sample(x, weights=weights), 0.95, h=0.05, simultaneous=False)
    weights /= weights.sum()
    for at in (np.linspace(-11, -9, 21), np.linspace(9, 11, 21)):
        near, far = (stats.norm.pdf(at[:, None], x, k * found.pilot) for k in (1, np.sqrt(2)))
        terms = 2 * near - far
        sd = np.sqrt((terms - (terms @ weights)[:, None]) ** 2 @ weights**2)
        assert width(found, at).mean() == pytest.approx(2 * 1.96 * sd.mean(), rel=0.03)


def test_a_bound_doubles_the_variance_at_the_edge():
    x = (np.arange(20_000) + np.random.default_rng(0).random(20_000)) / 20_000
    found = band(Sample(x, bounds=(0, 1)), h=0.01, simultaneous=False)
    assert (found.x[0], found.x[-1]) == (0, 1)
    assert width(found, [0, 1]) / width(found, 0.5) == pytest.approx(np.sqrt(2), rel=0.03)


def test_it_closes_over_an_empty_stretch_to_a_few_observations():
    found = band(np.append(X, 50))
    empty = (found.x > 5) & (found.x < 49)
    assert not found.lower[found.x > X.max()].any()
    assert (found.upper[empty] < 0.03 * found.upper.max()).all()
    assert 2 < np.interp(25, found.x, found.upper) * len(X) * 6 * found.pilot < 6


@pytest.mark.parametrize("h", ["auto", 0.02, 3])
@pytest.mark.parametrize("kernel", KERNELS)
def test_bands_nest_around_the_estimate(h, kernel):
    narrow, pointwise = both_bands(X, 0.8, 0, h=h, kernel=kernel)
    wide = band(X, 0.9999, h=h, kernel=kernel)
    assert np.interp((f := kde(X, h, kernel)).x, narrow.x, narrow.density) == pytest.approx(
        f.density, abs=1e-9
    )
    lowers, uppers = (
        [getattr(one, edge) for one in (pointwise, narrow, wide)] for edge in ("lower", "upper")
    )
    assert (np.diff([0 * wide.x, *lowers[::-1], narrow.density, *uppers], axis=0) >= 0).all()


def test_an_oversmoothed_curve_does_not_take_the_band_with_it():
    density = DENSITIES["separated-bimodal"]
    found = band(density.draw(400, 0), 0.95, h=2)
    assert holds(found, density.pdf(found.x))
    assert "stretched" in kinds(found)


@pytest.mark.parametrize(
    ("sample", "unit", "shift"),
    [
        (Sample(1e-9 * X), 1e-9, 0),
        (Sample(X + 1.7e9), 1, 1.7e9),
        (Sample(np.repeat(X, 3)), 1, 0),
        (Sample(X, counts=np.full(400, 3)), 1, 0),
        (Sample(np.append(X, 1e12)), 1, 0),
        (Sample(np.append(X, X + 0.01), weights=np.repeat([1, 1e-6], 400)), 1, 0),
    ],
    ids=["scaled", "shifted", "copied", "counted", "stray", "light weights"],
)
def test_the_same_evidence_gives_the_same_width(sample, unit, shift):
    at = np.linspace(-2, 2, 9)
    found = width(band(sample, h=0.2 * unit), at * unit + shift) * unit
    assert found == pytest.approx(width(band(X, h=0.2), at), rel=0.02)


def test_rows_of_one_subject_count_as_one():
    labels = np.repeat(np.arange(400), 5)
    x = X[labels] + np.random.default_rng(1).normal(0, 0.01, 2000)
    at = np.linspace(-1, 1, 9)
    assert width(band(Sample(x, clusters=labels), h=0.2), at) == pytest.approx(
        width(band(X, h=0.2), at), rel=0.1
    )


def test_log_scale_carries_the_band_back():
    logs, carried = band(X), band(Sample(np.exp(X), log=True))
    assert carried.upper * carried.x == pytest.approx(
        np.interp(np.log(carried.x), logs.x, logs.upper), rel=0.01
    )


def test_progress_ends_at_one():
    shares = []
    band(X, progress=shares.append)
    assert shares == [1]


def with_spike():
    rng = np.random.default_rng(0)
    return np.append(rng.normal(size=2000), rng.normal(1, 0.01, 80))


@pytest.mark.parametrize(
    ("sample", "options", "kind"),
    [
        (X[:5], {}, "small_n"),
        (Sample(X, weights=np.exp(2 * X[::-1])), {}, "small_n"),
        (with_spike(), {}, "sharp_peak"),
        (np.random.default_rng(0).exponential(size=400), {}, "edge"),
        (np.rint(np.random.default_rng(0).normal(0, 2, 10_000)), {}, "bias"),
        (np.rint(2 * X), {"h": 0.3}, "below_step"),
        (np.append(np.zeros(200), X + 5), {}, "point_mass"),
    ],
)
def test_it_says_when_it_falls_short(sample, options, kind):
    assert kind in kinds(band(sample, **options))


def test_the_note_on_fine_detail_says_where():
    (note,) = (note for note in band(with_spike()).notes if note.kind == "sharp_peak")
    assert note.value == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("name", ["normal", "kurtotic", "strongly-skewed", "cauchy"])
def test_shapes_that_it_holds_get_no_caution(name):
    assert not band(DENSITIES[name].draw(400, 0)).notes


@pytest.mark.parametrize(
    ("options", "words"),
    [({"level": 80}, "between 0 and 1"), ({"h": -1}, "positive"), ({"resamples": 3}, "resamples")],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(DataError, match=words):
        band(X, **options)
