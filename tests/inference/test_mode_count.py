import numpy as np
import pytest
from scipy.special import ndtri
from scipy.stats import power_divergence

from bwcore import DataError, Sample
from bwcore.densities import DENSITIES
from bwcore.inference import count_modes
from bwcore.inference.valleys import _shoulders, depth
from tests.data import column

BIMODAL = DENSITIES["bimodal"]
BELL = ndtri((np.arange(1000) + 0.5) / 1000)


def share_with_more(make, samples, modes=1, **options):
    rng = np.random.default_rng(12)
    return np.mean([count_modes(make(rng), **options).count > modes for _ in range(samples)])


def heaped(x, rng, step=0.1):
    return np.round(
        np.where(rng.random(len(x)) < 0.3, 5 * np.rint(x / step / 5), np.rint(x / step)) * step, 6
    )


def kinds(found):
    return [note.kind for note in found.notes]


PEAKED = {
    "normal": lambda rng: rng.normal(size=200),
    "lognormal": lambda rng: rng.lognormal(size=200),
    "Cauchy": lambda rng: rng.standard_cauchy(200),
    "heaped": lambda rng: heaped(rng.normal(size=2000), rng),
    "°F to °C": lambda rng: np.rint((np.rint(rng.normal(60, 15, 2000)) - 32) / 1.8),
    "°F to °C, too few for a note": lambda rng: np.rint((np.rint(rng.normal(60, 15, 500)) - 32) / 1.8),
    "heaps as tall as point masses": lambda rng: np.where(
        rng.random(500) < 0.5, np.rint(x := rng.standard_cauchy(500)), np.round(x, 1)
    ),
    "°C to °F": lambda rng: np.rint(np.rint(rng.normal(15, 8, 20_000)) * 1.8 + 32),
    "on no lattice": lambda rng: np.log(np.ceil(rng.gamma(6, 3, 2000))),
    "logs of counts": lambda rng: Sample(np.ceil(8 * rng.lognormal(size=2000)), log=True),
    "uneven weights": lambda rng: Sample(rng.normal(size=500), weights=rng.lognormal(size=500)),
}


@pytest.mark.parametrize("name", PEAKED)
def test_a_peaked_density_seldom_gets_a_second_mode(name):
    assert share_with_more(PEAKED[name], 40) <= 0.05


@pytest.mark.parametrize("ends", [(1,), (1, 5, 5, 5)], ids=["uniform", "steps"])
def test_a_flat_density_gets_one_in_a_tenth_of_samples_at_most(ends):
    assert share_with_more(lambda rng: rng.random(500) * rng.choice(ends, 500), 150) <= 0.1


@pytest.mark.parametrize(("n", "by_dip_test"), [(200, 0.22), (500, 0.5), (1000, 0.8)])
def test_it_finds_the_bimodal_more_often_than_the_dip_test(n, by_dip_test):
    assert share_with_more(lambda rng: BIMODAL.draw(n, rng), 50) > by_dip_test


@pytest.mark.parametrize("options", ["clusters", "serial"])
def test_dependent_rows_make_no_modes_once_declared(options):
    labels = np.repeat(np.arange(100), 10)
    told = {"clusters": labels} if options == "clusters" else {"serial": True}

    def measured(rng):
        return rng.normal(size=100)[labels] + 0.05 * rng.normal(size=1000)

    assert share_with_more(measured, 10) > 0.5
    assert share_with_more(lambda rng: Sample(measured(rng), **told), 20) <= 0.1
    x = measured(np.random.default_rng(0))
    assert "independent" in kinds(count_modes(x)) and kinds(count_modes(Sample(x, **told))) == ["dependent"]


def test_the_claws_five_modes_are_placed():
    found = count_modes(DENSITIES["claw"].draw(5000, 0))
    assert found.modes == pytest.approx([-1, -0.5, 0, 0.5, 1], abs=0.05)


def test_modes_of_very_different_widths_are_all_counted():
    x = np.concatenate([BIMODAL.draw(4000, 0), 10 + 0.01 * BELL[::5], 10.08 + 0.01 * BELL[::5]])
    assert count_modes(x).modes == pytest.approx([-1, 1, 10, 10.08], rel=0.25)


def test_heaps_do_not_hide_wider_modes_and_can_be_counted():
    rng = np.random.default_rng(0)
    x = heaped(BIMODAL.draw(5000, rng), rng, 0.05)
    allowed, recorded = count_modes(x), count_modes(x, heaps=False)
    assert allowed.modes == pytest.approx([-1, 1], abs=0.2)
    assert kinds(allowed) == ["heaped", "independent"]
    assert recorded.count == allowed.count + len(allowed.at_heaps) > 12
    assert recorded.modes == pytest.approx(np.rint(4 * recorded.modes) / 4, abs=0.03)


def test_modes_that_start_at_round_values_are_counted_and_said_to():
    rng = np.random.default_rng(0)
    cut = rng.choice([0.3, 0.5, 0.7, 1.0, 1.5], 20_000) + np.floor(rng.exponential(3, 20_000)) / 100
    found = count_modes(np.round(np.append(cut, rng.gamma(4, 0.2, 10_000)), 2))
    assert found.modes == pytest.approx([0.31, 0.51, 0.71, 1.01, 1.51], abs=0.02)
    assert "The modes sit at or just above round values, such as 0.3 and 1.5" in found.notes[0].text


def test_a_far_cluster_is_a_mode_and_a_few_strays_are_none():
    assert count_modes(np.append(BELL, [1e12, 99999, 99999, -500])).modes == pytest.approx([0], abs=0.05)
    assert count_modes(np.append(BELL, 1000 + BELL[50::125])).modes == pytest.approx([0, 1000], abs=1.5)


def test_a_point_mass_is_a_mode_at_its_value():
    found = count_modes(np.append(5 + BELL, np.zeros(300)))
    assert found.modes[0] == 0 and found.count == 2 and kinds(found)[0] == "point_mass"


def test_counts_weights_and_units_mean_what_they_should():
    x = column("sample_data/old_faithful.csv", "eruption_min")
    modes = count_modes(x).modes
    values, counts = np.unique(x, return_counts=True)
    assert count_modes(Sample(values, counts=counts)).modes == pytest.approx(modes)
    assert count_modes(60 * x + 1e6).modes == pytest.approx(60 * modes + 1e6, abs=1)
    even = np.linspace(-4, 4, 4000)
    assert count_modes(Sample(even, weights=BIMODAL.pdf(even))).modes == pytest.approx([-1, 1], abs=0.1)


def test_whole_numbers_on_their_bounds_make_no_modes_there():
    assert count_modes(Sample(np.random.default_rng(0).integers(0, 11, 50_000), bounds=(0, 10))).count == 1


def test_a_higher_level_never_counts_more():
    x = DENSITIES["trimodal"].draw(600, 0)
    counts = [count_modes(x, level).count for level in (0.5, 0.95, 1 - 1e-9)]
    assert counts == sorted(counts, reverse=True) and counts[0] > counts[-1]


def test_the_switch_is_true_or_false():
    with pytest.raises(DataError, match="heaps must be True or False"):
        count_modes(BELL, heaps="no")


def test_a_depth_is_the_root_of_the_g_statistic():
    g = power_divergence([40, 22], lambda_="log-likelihood").statistic
    assert depth(np.array([40.0, 3]), np.array([22.0, 9])) == pytest.approx([np.sqrt(g), 0])


def test_a_shoulder_is_the_highest_peak_before_a_lower_dip():
    assert _shoulders(np.array([9.0, 5, 7, 4, 8]), np.array([1.0, 3, 2, 0])).tolist() == [0, 1, 2, 0]


def test_coarse_rounding_is_said_to_hide_modes():
    assert "would hide modes less than about 2 apart" in count_modes([0, 1] * 250).notes[0].text
    assert "rounded" not in kinds(count_modes(np.round(BELL, 1)))
