import numpy as np
import pytest
from scipy import stats
from scipy.ndimage import gaussian_filter1d

from bwcore import DataError, Sample
from bwcore.inference import count_modes, sizer
from bwcore.inference.sizer import FALLING, RISING, SPARSE, row_threshold
from tests.inference import direct


def most_modes(sample):
    return sizer(sample).supported


@pytest.mark.parametrize("bounds", [(), (0,), (0, 1)])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("h", [0.05, 0.6])
def test_states_match_t_values_from_direct_sums(bounds, weighted, h):
    rng = np.random.default_rng(0)
    x = rng.beta(0.8, 1.6, 600)
    weights = rng.uniform(0.2, 1, 600) * (1 + x) if weighted else np.ones(600)
    row = sizer(Sample(x, weights=weights, bounds=(*bounds, None, None)[:2]), h=h).rows[0]

    at = np.linspace(0.001, 0.95, 1500)
    terms, share = direct.slope_terms(x, at, h, bounds), weights / weights.sum()
    slope = terms @ share
    t = slope / np.sqrt((terms - slope[:, None]) ** 2 @ share**2)
    expected = np.sign(t) * (np.abs(t) > row.threshold)
    # The map interpolates between its cells, so a change may be a little off.
    changes = at[np.flatnonzero(np.diff(expected))]
    clear = np.abs(at[:, None] - changes).min(axis=1, initial=np.inf) > h / 30
    assert expected[clear].any()
    assert np.array_equal(row.at(at)[clear], expected[clear])


def test_threshold_matches_the_maximum_of_smoothed_noise():
    noise = np.random.default_rng(0).normal(size=(4000, 240))
    slope = gaussian_filter1d(noise, 8, order=1, mode="wrap")
    largest = np.abs(slope / slope.std()).max(axis=1)
    assert row_threshold(30, 1, 0.05, 1e9) == pytest.approx(np.quantile(largest, 0.95), abs=0.06)


@pytest.mark.parametrize("rounded", [False, True])
def test_false_alarms_on_a_uniform_sample(rounded):
    rng, alarms = np.random.default_rng(0), []
    for _ in range(60):
        x = rng.random(1000)
        sample = Sample((np.floor(40 * x) + 0.5) / 40 if rounded else x, bounds=(0, 1))
        alarms += [np.isin(row.states, (RISING, FALLING)).any() for row in sizer(sample).rows]
    assert 0.01 <= np.mean(alarms) <= 0.07


def test_it_places_two_modes_whatever_else_is_in_the_file():
    x = direct.bimodal(1000, 0)
    for sample in (x, np.append(x, 1e12), np.rint(4 * x) / 4, Sample(x, bounds=(-1e12, x.max()))):
        assert sizer(sample, h=0.3).rows[0].modes == pytest.approx([-1.5, 1.5], abs=0.1)
        assert most_modes(sample) == 2
    assert np.log(sizer(Sample(np.exp(x), log=True), h=0.3).rows[0].modes) == pytest.approx(
        [-1.5, 1.5], abs=0.1
    )


def test_modes_at_the_bounds():
    sample = Sample(np.random.default_rng(0).beta(0.5, 0.5, 1000), bounds=(0, 1))
    assert sizer(sample, h=0.1).rows[0].modes == pytest.approx([0, 1], abs=1e-12)


def test_ties_make_no_modes():
    rng = np.random.default_rng(0)
    ages = rng.normal(45, 12, 50_000)
    heaped = np.where(rng.random(50_000) < 0.3, np.rint(ages / 5) * 5, np.rint(ages))
    assert most_modes(heaped) == 1
    assert most_modes(rng.binomial(20, 0.5, 200_000)) == 1
    assert most_modes(np.repeat(rng.normal(size=200), 50)) == 1
    assert most_modes(Sample(1 + rng.poisson(6, 200_000), log=True)) == 1


def test_a_step_on_the_log_scale_of_an_enormous_range():
    assert sizer(Sample([1e9, 1e9, 1e60], resolution=1e9, log=True)).supported == 0


def test_five_values_are_too_few_anywhere():
    found = sizer([1, 2.2, 2.9, 7, 7.7])
    assert (found.at(np.linspace(-5, 15, 50)) == SPARSE).all()


def test_it_refuses_a_bandwidth_inside_the_comb():
    with pytest.raises(DataError, match=r"at least 0\.7"):
        sizer(np.random.default_rng(0).poisson(9, 500), h=0.2)


@pytest.mark.parametrize("n", [6, 30])
def test_the_threshold_at_a_single_point_is_students_t(n):
    assert row_threshold(0, 1, 0.05, n) == pytest.approx(stats.t.ppf(0.975, n - 1), rel=1e-3)


def test_thinning_a_long_tail_changes_no_verdict(monkeypatch):
    rng = np.random.default_rng(0)
    x = np.append(rng.standard_cauchy(100_000), rng.normal(3000, 0.5, 40))
    scales, places = [0.05, 0.4, 3.0, 40.0], np.linspace(-3100, 3100, 200_001)
    quick, modes = sizer(x, h=scales), count_modes(x).modes
    monkeypatch.setattr("bwcore.inference.thinning._WORTHWHILE", len(x) * 2)
    whole = sizer(x, h=scales)
    assert [row.threshold for row in quick.rows] == pytest.approx(
        [row.threshold for row in whole.rows], abs=0.01
    )
    tested = whole.at(places) != 2
    assert np.mean((quick.at(places) != whole.at(places))[tested]) < 0.005
    assert modes == pytest.approx(count_modes(x).modes) and modes == pytest.approx([0, 3000], abs=0.5)
