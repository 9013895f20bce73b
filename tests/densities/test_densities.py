import pickle

import numpy as np
import pytest
from scipy import integrate, stats

from bwcore import DataError
from bwcore.densities import DENSITIES, MARRON_WAND, NormalMixture

SCIPY = {
    "cauchy": stats.cauchy(),
    "chi-squared": stats.chi2(4, loc=-4 / 8**0.5, scale=8**-0.5),
    "lognormal": stats.lognorm(1),
    "beta": stats.beta(2, 2, loc=-(5**0.5), scale=20**0.5),
}


def cdf(key):
    if key in SCIPY:
        return SCIPY[key].cdf
    d = DENSITIES[key]
    return lambda x: stats.norm.cdf(x[:, None], d.means, d.sds) @ d.weights


def test_names_that_links_rely_on():
    assert " ".join(DENSITIES) == (
        "normal skewed strongly-skewed kurtotic outlier bimodal separated-bimodal skewed-bimodal trimodal "
        "claw double-claw asymmetric-claw asymmetric-double-claw smooth-comb discrete-comb "
        "cauchy chi-squared lognormal beta pm-outlier pm-variance fj-bimodal fj-contaminated "
        "chiu-1 chiu-2 chiu-3 chiu-4 chiu-5 chiu-6 chiu-7"
    )
    assert len(MARRON_WAND) == 15
    assert len({d.label for d in DENSITIES.values()}) == len(set(DENSITIES.values())) == len(DENSITIES)


@pytest.mark.parametrize(
    ("key", "at_100", "at_400"),
    [
        ("normal", 0.445, 0.330),
        ("bimodal", 0.385, 0.272),
        ("pm-outlier", 0.185, 0.126),
        ("pm-variance", 0.186, 0.134),
    ],
)
def test_h_mise_of_park_and_marrons_table(key, at_100, at_400):
    assert DENSITIES[key].h_mise(100) == pytest.approx(at_100, abs=5e-4)
    assert DENSITIES[key].h_mise(400) == pytest.approx(at_400, abs=5e-4)


def test_h_mise_is_the_global_minimum_where_the_claw_has_two():
    claw, h = DENSITIES["claw"], np.geomspace(0.05, 1, 20_000)
    for n in (50, 53, 54, 60):
        assert claw.h_mise(n) == pytest.approx(h[claw.mise(h, n).argmin()], rel=2e-4)
    assert claw.h_mise(50) > 2 * claw.h_mise(60)


@pytest.mark.parametrize("key", DENSITIES)
def test_draws_and_pdf_follow_the_distribution(key):
    d = pickle.loads(pickle.dumps(DENSITIES[key]))
    assert (d, d.label) == (DENSITIES[key], DENSITIES[key].label)
    assert stats.kstest(d.draw(5000, 1), cdf(key)).pvalue > 1e-3
    x = np.linspace(*d.plot_range, 20_001)
    mass = cdf(key)(x) - cdf(key)(x[:1])
    np.testing.assert_allclose(integrate.cumulative_trapezoid(d.pdf(x), x, initial=0), mass, atol=1e-5)
    assert mass[-1] > 0.92


@pytest.mark.parametrize("key", DENSITIES)
def test_power_is_that_of_the_draws_and_obeys_parseval(key):
    d, t = DENSITIES[key], np.array([0, 0.3, 1, 2.5, -7])
    seen = np.abs(np.exp(1j * np.outer(t, d.draw(40_000, 2))).mean(axis=1)) ** 2
    np.testing.assert_allclose(d.power(t), seen, atol=0.012)
    t = np.linspace(0, 25, 12_001) ** 2
    assert integrate.simpson(d.power(t), x=t) / np.pi == pytest.approx(d.roughness, rel=1e-6)


@pytest.mark.parametrize("key", SCIPY)
@pytest.mark.parametrize("h", [0.01, 0.2, 1.5])
def test_smoothing_against_adaptive_quadrature(key, h):
    d = DENSITIES[key]
    start, end = SCIPY[key].support()
    for x in (-2.23, -1.4, -0.01, 0.02, 0.17, 1.0, 3.3, 25.0):
        low, high = np.clip([x - 9 * h, x + 9 * h], start, end)
        exact, _ = integrate.quad(
            lambda y, x=x: d.pdf(y) * np.exp(-0.5 * ((x - y) / h) ** 2), low, high, epsabs=1e-13, epsrel=1e-12
        )
        assert d.smoothed(x, h) == pytest.approx(exact / (h * np.sqrt(2 * np.pi)), abs=1e-9)


@pytest.mark.parametrize("key", [*SCIPY, "claw", "chiu-6"])
@pytest.mark.parametrize("h", [0.05, 0.5])
def test_bias_and_variance_against_integrals_over_x(key, h):
    d, x = DENSITIES[key], np.sinh(np.linspace(-7, 7, 40_001))
    mean = d.smoothed(x, h)
    assert d.squared_bias(h) == pytest.approx(np.trapezoid((mean - d.pdf(x)) ** 2, x), rel=2e-4)
    variance = (1 / (2 * np.sqrt(np.pi) * h) - np.trapezoid(mean**2, x)) / 70
    assert d.integrated_variance(h, 70) == pytest.approx(variance, rel=1e-5)


@pytest.mark.parametrize("key", [*SCIPY, "smooth-comb"])
def test_mise_is_the_mean_ise(key):
    d, rng = DENSITIES[key], np.random.default_rng(3)
    h = d.h_mise(60) * np.array([0.5, 1, 2])
    ise = np.array([d.ise(d.draw(60, rng), h) for _ in range(150)])
    assert np.all(np.abs(ise.mean(axis=0) - d.mise(h, 60)) < 3.5 * stats.sem(ise))


@pytest.mark.parametrize(("a", "b"), [(1e-9, 0), (1e9, 0), (3, 1.7e9)])
def test_a_mixture_in_other_units(a, b):
    d = DENSITIES["trimodal"]
    moved = NormalMixture(d.weights, a * np.array(d.means) + b, a * np.array(d.sds))
    assert moved.h_mise(300) == pytest.approx(a * d.h_mise(300), rel=1e-4)
    x = d.draw(300, 0)
    assert a * moved.ise(a * x + b, a * 0.3) == pytest.approx(d.ise(x, 0.3), rel=1e-4)


def test_weights_are_relative_and_empty_components_go():
    assert NormalMixture([3, 0, 1], [0, 9, 2], [1, 1, 1 / 3]) == DENSITIES["chiu-1"]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (([], [], []), "1 to 50 components"),
        (([1, 1], [0], [1, 1]), "as many weights"),
        (([1, None], [0, 1], [1, 1]), "Component 2 .* weight"),
        (([1], ["abc"], [1]), "Component 1 .* mean"),
        (([1], [0], [np.inf]), "standard deviation"),
        (([1, 1], [0, 1], [1, 0]), "Component 2 .* above 0"),
        (([-1, 2], [0, 1], [1, 1]), "negative weight"),
        (([0], [0], [1]), "At least one weight"),
        (([1], [1e300], [1e299]), "beyond"),
        (([1], [1e15], [1]), "too narrow"),
    ],
)
def test_a_bad_table_names_its_fault(table, cause):
    with pytest.raises(DataError, match=cause):
        NormalMixture(*table)


@pytest.mark.parametrize("key", [*SCIPY, "claw"])
def test_a_density_is_zero_at_infinity(key):
    assert DENSITIES[key].pdf([-np.inf, np.inf]).tolist() == [0, 0]
