import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import bwcore
from bwcore.densities import DENSITIES
from bwcore.spectrum.cutoffs import power_curve
from tests import pair_sums
from tests.data import column


def first_fall(x, level, frequencies):
    return frequencies[np.argmax(pair_sums.power(x, frequencies) < level)]


def test_a_dip_too_narrow_for_any_grid_is_found():
    half = np.random.default_rng(0).normal(4, 0.5, 4000)
    x = np.concatenate([half, -half])
    zero = first_fall(x, 3 / len(x), np.linspace(0.38, 0.4, 200))
    assert bwcore.cutoffs(x).threshold == pytest.approx(zero, rel=1e-3)


def test_far_clusters_put_the_threshold_low_and_leave_the_cv_cutoff():
    noise = np.random.default_rng(1).normal(size=400)
    x = noise + 1e6 * (np.arange(400) % 2)
    found = bwcore.cutoffs(x)
    assert found.threshold == pytest.approx(first_fall(x, 3 / 400, np.linspace(0, 4e-6, 4000)), rel=1e-3)
    assert 1.5 < found.cv < 4


def test_the_curves_equal_direct_sums():
    x = np.random.default_rng(2).normal(size=100)
    curve = power_curve(bwcore.Sample(x), upto=15)
    exact = pair_sums.power(x, curve.frequency)
    assert curve.power == pytest.approx(exact, abs=1e-3, rel=1e-3)
    integral = cumulative_trapezoid(exact - 2 / 100, curve.frequency, initial=0)
    assert curve.cv == pytest.approx(-integral / math.pi, abs=1e-4)
    assert (curve.modified >= curve.cv).all()


def test_a_higher_threshold_cuts_sooner():
    x = np.random.default_rng(3).normal(size=100)
    expected = first_fall(x, 10 / 100, np.linspace(0, 4, 8000))
    assert bwcore.cutoffs(x, c=10).threshold == pytest.approx(expected, rel=1e-3)


def test_heavy_ties_leave_no_cv_cutoff_and_say_why():
    x = np.repeat(np.random.default_rng(4).normal(size=100), 3)
    found = bwcore.cutoffs(x)
    assert math.isnan(found.cv)
    assert "3 times the level" in str(found.notes[-1])
    assert bwcore.select(x, "csm").status == "failed"


def test_no_cutoff_passes_the_rounding_limit():
    x = np.random.default_rng(5).poisson(0.7, 5000)
    assert bwcore.cutoffs(x).cv == pytest.approx(math.pi)


def test_the_drawn_power_is_exact_far_out():
    x = column("sample_data/athletes.csv", "lean_body_mass_kg")
    curve = power_curve(bwcore.Sample(x), upto=600)
    assert curve.power == pytest.approx(pair_sums.power(x, curve.frequency), abs=1e-3)


def test_a_sharp_peak_far_from_the_median_does_not_fake_a_dip():
    rng = np.random.default_rng(6)
    x = np.append(rng.normal(0, 1e-5, 400), rng.uniform(0, 5, 600))
    # The peak alone, 0.16·exp(−(1e-5 λ)²), falls to 3/n at λ = 2e5; the noise brings that forward.
    assert 1.2e5 < bwcore.cutoffs(x).threshold < 2e5


def test_the_modified_curve_adds_its_margin_past_the_first_minimum():
    x = np.random.default_rng(2).normal(size=100)
    frequencies = np.linspace(0, 4, 8000)
    first = first_fall(x, 2 / 100, frequencies)
    below = frequencies[frequencies <= first]
    roughness = np.trapezoid(pair_sums.power(x, below) - 1 / 100, below) / math.pi
    curve = power_curve(bwcore.Sample(x), upto=15)
    margin = 1.65 * np.sqrt(2 * np.maximum(curve.frequency - first, 0) * roughness / math.pi) / 100
    clear = np.abs(curve.frequency - first) > 0.5  # The root magnifies the grid's error near its start.
    assert (curve.modified - curve.cv)[clear] == pytest.approx(margin[clear], rel=2e-3)


@pytest.mark.parametrize("name", ["bimodal", "claw", "kurtotic", "smooth-comb"])
def test_the_modified_cutoff_is_the_lowest_point_of_its_curve(name):
    frequencies, n = np.linspace(0, 40, 10_000), 60
    for seed in range(4):
        x = DENSITIES[name].draw(n, seed)
        power = pair_sums.power(x, frequencies)
        area = cumulative_trapezoid(power, frequencies, initial=0)
        first = np.argmax(power < 2 / n)
        roughness = (area[first] - frequencies[first] / n) / math.pi
        margin = np.sqrt(2 * np.maximum(frequencies - frequencies[first], 0) * roughness / math.pi)
        curve = -(area - 2 * frequencies / n) / math.pi + 1.65 * margin / n
        assert bwcore.cutoffs(x).modified == pytest.approx(frequencies[curve.argmin()], rel=2e-3, abs=4e-3)
