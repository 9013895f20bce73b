"""The recommended bandwidth, on clean draws and on real faults."""

import math

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from bwcore.sample import measurements_of
from bwcore.selectors.registry import SELECTORS
from tests import pair_sums
from tests.data import column
from tests.sample.messy import heaped_ages, heaped_pay

NORMAL = np.random.default_rng(0).normal(size=1000)


def modes(x):
    return len(bwcore.kde(x).modes(0.05))


def by_the_definition(x):
    """The formula of the docs, from φ̃ on an even grid."""
    n, s = len(x), pair_sums.scale(x)
    frequencies, gap = np.linspace(0, 80 / s, 4000, retstep=True)
    frequencies += gap / 2
    power = pair_sums.power(x, frequencies)
    roughness = np.maximum.accumulate(np.maximum(np.cumsum(power - 1 / n) * gap / math.pi, 0.18 / s))
    evidence = 0.06 * np.cumsum((n * power - 2.8) / roughness) * gap
    chance = np.exp(evidence - evidence.max())
    kept = (1 - np.cumsum(chance) / chance.sum()) ** 2
    grid = np.geomspace(0.04 * s, s, 600)
    core = grid[np.argmin((np.exp(-0.5 * np.outer(grid, frequencies) ** 2) - kept) ** 2 @ power)]
    partners = np.clip([bwcore.select(x, name).h for name in ("lwl", "csm")], core / 1.5, core * 1.5)
    return core ** (2 / 3) * partners.prod() ** (1 / 6)


@pytest.mark.parametrize("key", ["normal", "bimodal", "claw", "kurtotic", "lognormal"])
def test_it_equals_its_definition(key):
    x = DENSITIES[key].draw(300, 1)
    assert bwcore.select(x).h == pytest.approx(by_the_definition(x), rel=0.01)


def test_it_names_what_it_used_and_says_why():
    result = bwcore.select(NORMAL)
    assert (result.method, result.status) == ("auto", "ok")
    assert result.evidence["used"] == {name: bwcore.select(NORMAL, name).h for name in ("lwl", "csm")}
    why, agreement = result.notes
    assert (why.kind, agreement.kind) == ("why", "agreement")
    assert "stand out of the noise" in str(why)
    assert "agree closely" in str(agreement)
    assert "disagree" in str(bwcore.select(DENSITIES["claw"].draw(400, 0)).notes[1])


def test_its_regret_is_low_and_below_that_of_its_rivals():
    rng, methods = np.random.default_rng(1), ["auto", "sj", "cv", "isj", "lwl"]
    regrets = []
    for key in ("normal", "strongly-skewed", "kurtotic", "bimodal", "claw", "smooth-comb", "cauchy", "beta"):
        density, total = DENSITIES[key], 0
        for _ in range(12):
            x = density.draw(400, rng)
            total += density.ise(x, [*map(float, bwcore.compare(x, methods).values()), density.h_mise(400)])
        regrets.append(total[:-1] / total[-1])
    mean = np.exp(np.log(regrets).mean(axis=0))
    assert mean[0] == mean.min() < 1.12


@pytest.mark.parametrize("key", ["normal", "claw", "lognormal"])
def test_on_a_large_sample_it_is_near_the_best_bandwidth(key):
    density = DENSITIES[key]
    assert bwcore.select(density.draw(200_000, 2)).h == pytest.approx(density.h_mise(200_000), rel=0.08)


def test_it_moves_little_where_the_cutoff_jumps():
    rng = np.random.default_rng(3)
    x, noise = DENSITIES["claw"].draw(300, rng), rng.normal(size=300)
    path = [bwcore.compare(x + blur * noise, ["auto", "csm"]) for blur in np.linspace(0, 0.15, 60)]
    auto, csm = (np.abs(np.diff(np.log([at[name].h for at in path]))).max() for name in ("auto", "csm"))
    assert auto < csm / 3


@pytest.mark.parametrize("seed", range(60))
def test_any_valid_sample_gets_a_number_and_a_reason(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.choice([2, 3, 5, 12, 40, 300]))
    x = [rng.random(n), rng.lognormal(0, 3, n), 1.0 + rng.poisson(2, n), rng.choice(rng.random(4), n)][
        seed % 4
    ]
    x[rng.random(n) < rng.choice([0, 0.6])] = 0.5
    x[:2] = 0.25, 2
    options = {
        "counts": rng.integers(1, 50, n),
        "weights": rng.uniform(1, 5, n),
        "bounds": (x.min(), x.max()),
        "resolution": [None, 0.5, 50][seed % 3],
        "log": True,
    }
    sample = bwcore.Sample(x, **{name: value for name, value in options.items() if rng.random() < 0.3})
    result = bwcore.select(sample)
    assert 0.7 * (measurements_of(sample).smoothing_step or 1e-12) <= result.h < math.inf
    assert result.evidence["used"]
    assert set(result.evidence["used"]) < set(SELECTORS)
    assert [note.kind for note in result.notes[:2]] == ["why", "agreement"]
    assert all(str(note).endswith(".") for note in (*result.notes, *sample.notes))


@pytest.mark.parametrize("x", [[0, 1], [0, 0.37, 1], [0, 0, 0, 0.37123, 1]])
def test_a_few_values_on_their_own_bounds(x):
    assert 0.05 < bwcore.select(bwcore.Sample(x, bounds=(0, 1), resolution=None)).h < 2


def test_uniform_draws_between_their_bounds_come_out_flat():
    estimate = bwcore.kde(bwcore.Sample(np.random.default_rng(4).random(10_000), bounds=(0, 1)))
    assert estimate.density == pytest.approx(1, abs=0.04)


def test_a_stray_or_a_wide_gap_changes_nothing():
    assert bwcore.select(np.append(NORMAL, 1e12)).h == pytest.approx(bwcore.select(NORMAL).h, rel=0.01)
    near, far = (bwcore.select(NORMAL + gap * (np.arange(1000) % 2)) for gap in (40, 1e6))
    assert far.status == "ok"
    assert far.h == pytest.approx(near.h, rel=0.03)


def test_fine_rounding_changes_little():
    x = np.random.default_rng(5).normal(size=100_000)
    assert bwcore.select(np.round(np.round(x * 60) / 60, 3)).h == pytest.approx(bwcore.select(x).h, rel=0.1)


@pytest.mark.parametrize("step", [0.02, 0.05, 0.1])
def test_rounding_does_not_hide_the_claw(step):
    x = DENSITIES["claw"].draw(3000, 6)
    estimate = bwcore.kde(np.round(x / step) * step)
    assert estimate.h < 1.2 * max(bwcore.select(x).h, step)
    assert set(np.round(2 * estimate.modes(0.5)) / 2) == {-1, -0.5, 0, 0.5, 1}


def test_counts_show_no_comb():
    x = np.random.default_rng(7).binomial(20, 0.5, 10_000)
    result = bwcore.select(x)
    assert (result.h, result.status, modes(x)) == (pytest.approx(0.7), "ok", 1)
    assert "steps of 1" in str(result.notes[0])


@pytest.mark.parametrize("x", [NORMAL, DENSITIES["claw"].draw(500, 8), np.round(NORMAL, 1)])
def test_repeated_rows_count_once(x):
    assert bwcore.select(np.repeat(x, 3)).h == pytest.approx(bwcore.select(x).h, rel=0.02)


@pytest.mark.parametrize("n", [1000, 10_000, 300_000])
@pytest.mark.parametrize("share", [0.3, 0.8])
def test_heaped_ages_show_one_hump(n, share):
    x = heaped_ages(n, share, np.random.default_rng(n))
    assert modes(x) == 1
    assert bwcore.select(x).h < 5


@pytest.mark.parametrize("years", [1, 7])
@pytest.mark.parametrize("n", [5000, 100_000])
def test_heaped_pay_shows_one_hump(n, years):
    assert modes(heaped_pay(n, 0.6, np.random.default_rng(n), years)) == 1


@pytest.mark.parametrize("gap", [60, 1e6])
def test_heaps_do_not_merge_two_humps(gap):
    x = heaped_ages(10_000, 0.3, np.random.default_rng(9)) + gap * (np.arange(10_000) % 2)
    assert modes(x) == 2
    assert bwcore.select(x).h < 5


@pytest.mark.parametrize("options", [{}, {"log": True}, {"bounds": (0.01, None)}])
def test_beside_a_point_mass_h_suits_the_rest(options):
    rest = np.exp(NORMAL[:600])
    result = bwcore.select(bwcore.Sample(np.append(rest, np.full(400, 0.01)), **options))
    assert result.status == "doubtful"
    assert result.h == pytest.approx(bwcore.select(bwcore.Sample(rest, **options)).h, rel=1e-6)


def test_a_zero_iqr_gets_a_number_and_a_note():
    result = bwcore.select([1, 1, 1, 1, 2])
    assert 0.2 < result.h < 1
    assert "zero_iqr" in [note.kind for note in result.notes]


@pytest.mark.parametrize(
    ("file", "name"),
    [("athletes", "lean_body_mass_kg"), ("old_faithful", "eruption_min"), ("old_faithful", "waiting_min")],
)
def test_two_modes_in_any_units(file, name):
    x = column(f"sample_data/{file}.csv", name)
    assert modes(x) == 2
    assert bwcore.select(17 - 2.2046 * x).h == pytest.approx(2.2046 * bwcore.select(x).h, rel=1e-3)


def test_the_earnings_in_all_and_by_year():
    pay, years = (column("sample_data/earnings.csv", name) for name in ("hourly_earnings_usd", "year"))
    assert modes(pay) <= 3
    assert all(modes(pay[years == year]) <= 2 for year in np.unique(years))


def test_the_stamps():
    values, counts = (column("sample_data/stamps.csv", name) for name in ("thickness_mm", "count"))
    assert 5 <= modes(bwcore.Sample(values, counts=counts)) <= 8
