"""Rates, the AMISE and the limiting laws, against quadrature and printed constants."""

import math

import numpy as np
import pytest

from bwcore.densities import DENSITIES
from bwcore.study.theory import limiting_law, theoretical_slope
from tests.pair_sums import ROUGHNESS, derivative

NORMAL, CLAW = DENSITIES["normal"], DENSITIES["claw"]


def test_slopes_are_chius_measured_against_h_mise():
    names = ["csm", "cs", "hsjm", "jmp", "cpi", "sj", "pm", "scv", "bcv", "cv", "dpi:stages=1"]
    rates = [1 / 2] * 4 + [2 / 5, 5 / 14, 4 / 13, 4 / 13, 1 / 10, 1 / 10, 2 / 7]
    assert [-theoretical_slope(name, NORMAL) for name in names] == rates
    assert {theoretical_slope(name, NORMAL) for name in ("silverman", "dpi:stages=0", "csm:cutoff=3")} == {
        None
    }


def test_slopes_that_depend_on_the_density():
    assert (theoretical_slope("jmp", CLAW), theoretical_slope("jmp:stages=2", CLAW)) == (-4 / 9, -1 / 2)
    assert theoretical_slope("sj", DENSITIES["beta"]) is None
    plain = ["normal", "cauchy", "lognormal", "chiu-3", "kurtotic"]
    lobed = ["bimodal", "claw", "chiu-1", "chiu-2", "chiu-5"]
    assert [name for name in plain + lobed if theoretical_slope("cs", DENSITIES[name])] == plain


def test_h_amise_nears_h_mise_at_the_rate_given_for_cpi():
    gaps = [1 - NORMAL.h_amise(n) / NORMAL.h_mise(n) for n in (1e6, 1e8)]
    assert math.log(gaps[1] / gaps[0]) / math.log(100) == pytest.approx(-2 / 5, abs=0.01)


@pytest.mark.parametrize("name", ["claw", "strongly-skewed", "cauchy", "lognormal"])
def test_the_amise_by_differencing_the_density(name):
    density, step = DENSITIES[name], 2e-4
    curvature = (np.diff(density.pdf(np.arange(-12, 12, step)), 2) ** 2).sum() / step**3
    assert density.amise(0.3, 50) == pytest.approx(ROUGHNESS / 15 + 0.3**4 * curvature / 4, rel=1e-3)
    assert density.h_amise(50) == pytest.approx((ROUGHNESS / (50 * curvature)) ** 0.2, rel=1e-3)


@pytest.mark.parametrize("name", ["beta", "chi-squared"])
def test_a_corner_leaves_no_amise_and_no_law(name):
    density = DENSITIES[name]
    assert math.isinf(density.amise(0.3, 50)) and math.isnan(density.h_amise(50))
    assert limiting_law("cv", density, 50) is None


def test_the_laws_are_theorems_3_1_to_3_3_as_printed():
    x, n, root2 = np.linspace(-15, 15, 3001), 400, math.sqrt(2)

    def rough(values):
        return np.trapezoid(values**2, x)

    own, second, third = (rough(derivative(order, x, 1.0)) for order in (0, 2, 3))
    rho = x * (derivative(1, x, root2) - 2 * derivative(1, x, 1.0))
    common = own / (second**0.2 * ROUGHNESS**1.8 * n**0.2)
    assert limiting_law("cv", NORMAL, n) == pytest.approx((0, math.sqrt(2 * rough(rho) * common / 25)))
    psi = x * derivative(5, x, root2)
    assert limiting_law("bcv", NORMAL, n) == pytest.approx((0, math.sqrt(rough(psi) * common / 200)))
    c = (189 / (640 * root2)) ** (1 / 13)
    mean = c**2 * third * ROUGHNESS ** (4 / 13) * second ** (-17 / 13) / 5
    variance = (
        2 / 25 * rough(derivative(4, x, root2)) * own * ROUGHNESS ** (-18 / 13) * second ** (-8 / 13) / c**9
    )
    expected = np.array([mean, math.sqrt(variance)]) * n ** (-4 / 13)
    assert limiting_law("pm", NORMAL, n) == pytest.approx(expected, rel=5e-3)
