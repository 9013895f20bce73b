import numpy as np
import pytest

from bwcore import DataError, Sample, mode_test
from tests.data import column
from tests.inference import direct

GALAXIES = column("sample_data/galaxies.csv", "velocity_km_s")


def kinds(result):
    return {note.kind for note in result.notes}


def critical_h(sample, modes=1):
    return mode_test(sample, modes, resamples=20).critical_h


@pytest.mark.parametrize("modes", [1, 2, 3, 6])
def test_critical_bandwidth_matches_direct_sums(modes):
    assert critical_h(GALAXIES, modes) == pytest.approx(direct.critical_h(GALAXIES, modes), rel=1e-3)


def test_two_points_merge_at_half_their_distance():
    assert critical_h([3, 7.5]) == pytest.approx(2.25, rel=1e-3)


def test_weights_and_counts_reach_the_critical_bandwidth():
    rng = np.random.default_rng(0)
    x, weights = direct.bimodal(80, rng), rng.lognormal(size=80)
    assert critical_h(Sample(x, weights=weights)) == pytest.approx(direct.critical_h(x, 1, weights), rel=1e-3)
    thickness, count = (column("sample_data/stamps.csv", name) for name in ("thickness_mm", "count"))
    counted = mode_test(Sample(thickness, count), 2)
    assert counted.critical_h == pytest.approx(direct.critical_h(thickness, 2, count), rel=1e-3)
    listed = mode_test(np.repeat(thickness, count.astype(int)), 2)
    assert (listed.critical_h, listed.p_value) == pytest.approx(
        (counted.critical_h, counted.p_value), abs=0.02
    )


def test_p_value_matches_silvermans_own_resampling():
    rng = np.random.default_rng(4)
    x = rng.normal(rng.choice([-1.1, 1.1], 60), 0.8)
    found = mode_test(x, resamples=4000)
    h, rougher = found.critical_h, []
    for _ in range(1500):
        drawn = rng.choice(x, 60) - x.mean() + h * rng.normal(size=60)
        rougher.append(len(direct.modes(drawn / np.sqrt(1 + h * h / x.var()), h, points=150)) > 1)
    assert 0.05 < found.p_value < 0.95
    assert found.p_value == pytest.approx(np.mean(rougher), abs=0.04)


def test_size_and_power_at_200():
    rng = np.random.default_rng(1)

    def rejected(draw):
        return np.mean([mode_test(draw(), rng=rng, resamples=99).p_value <= 0.05 for _ in range(30)])

    assert rejected(lambda: rng.normal(size=200)) <= 0.05
    assert rejected(lambda: direct.bimodal(200, rng)) >= 0.9


@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (-1e9, 0), (1, 1.7e9)])
def test_units_do_not_matter(scale, shift):
    x = direct.bimodal(200, 2)
    assert critical_h(scale * x + shift, 2) == pytest.approx(abs(scale) * critical_h(x, 2), rel=2e-3)


def test_log_scale_tests_the_logarithms():
    x = direct.bimodal(200, 2)
    assert critical_h(Sample(np.exp(x), log=True)) == pytest.approx(critical_h(x), rel=1e-3)


@pytest.mark.parametrize("stray", [1e12, -1e99])
def test_a_stray_is_named_and_does_not_hide_a_split(stray):
    x = direct.bimodal(200, 3)
    found = mode_test(np.append(x, stray), resamples=200)
    assert found.critical_h == pytest.approx(critical_h(x), rel=1e-3)
    assert found.p_value < 0.01
    assert "leave out 1 value" in str(found.notes[-1])


def test_a_far_cluster_is_no_stray():
    rng = np.random.default_rng(0)
    found = mode_test(np.append(rng.normal(size=900), rng.normal(1e6, 1, 100)), resamples=200)
    assert found.p_value < 0.01
    assert "strays" not in kinds(found)


@pytest.mark.parametrize(
    "sample",
    [
        Sample(np.random.default_rng(0).binomial(20, 0.5, 10_000)),
        Sample(np.rint(np.random.default_rng(0).normal(size=100_000) * 2) / 2),
        Sample(np.arange(30), counts=10**9 + (np.arange(30) == 0), resolution=1),
        Sample(1 + np.random.default_rng(0).poisson(4, 5000), log=True),
    ],
    ids=["binomial", "rounded", "level", "log"],
)
def test_a_comb_is_never_modes(sample):
    found = mode_test(sample)
    assert (found.p_value, found.resolved) == (1, False)
    assert "unresolved" in kinds(found)


def test_rounding_does_not_hide_a_real_split():
    assert mode_test(np.rint(direct.bimodal(500, 0) * 2) / 2, resamples=200).p_value < 0.01


def test_copied_rows_add_no_evidence():
    x = np.random.default_rng(5).normal(size=100)
    once, copied = mode_test(x), mode_test(np.repeat(x, 20))
    assert copied.p_value == pytest.approx(once.p_value, abs=0.06)
    assert "repeated" in kinds(copied)


def test_modes_at_the_bounds_count():
    x = np.random.default_rng(0).beta(0.5, 0.5, 100)
    h = critical_h(Sample(x, bounds=(0, 1)))
    assert [len(direct.modes(x, h * factor, bounds=(0, 1))) for factor in (0.995, 1.005)] == [2, 1]


def test_a_rejection_that_the_slopes_do_not_confirm_is_doubted():
    rng = np.random.default_rng(0)
    flat = [mode_test(rng.random(200), resamples=99) for _ in range(15)]
    rejected = [found for found in flat if found.p_value <= 0.05]
    assert rejected
    assert all("unconfirmed" in kinds(found) for found in rejected)
    assert not mode_test(direct.bimodal(200, 0), resamples=99).notes


def test_tiny_samples_say_what_they_cannot_do():
    x = [1, 2.2, 2.9, 7, 7.7]
    assert "small_n" in kinds(mode_test(x))
    found = mode_test(x, 5)
    assert (found.critical_h, found.p_value, found.resolved) == (0, 1, False)


def test_seeded_and_reports_progress():
    shares = []
    assert mode_test(GALAXIES, 3, 7, progress=shares.append) == mode_test(GALAXIES, 3, 7)
    assert mode_test(GALAXIES, 3, 7).p_value != mode_test(GALAXIES, 3, 8).p_value
    assert shares[-1] == 1


@pytest.mark.parametrize("options", [{"modes": 0}, {"modes": 1.5}, {"resamples": 0}, {"rng": -1}])
def test_bad_options_are_named(options):
    with pytest.raises(DataError, match=next(iter(options))):
        mode_test(GALAXIES, **options)


@pytest.mark.parametrize("resamples", [20, 99])
def test_the_sample_counts_as_one_of_its_resamples(resamples):
    assert mode_test(direct.bimodal(400, 0), resamples=resamples).p_value == 1 / (resamples + 1)
