"""The spectrum and the selectors on a circle, against direct wrapped sums."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import bwcore
from bwcore.selectors.circular import ON_CIRCLE
from bwcore.selectors.registry import SELECTORS
from bwcore.spectrum.cutoffs import profile
from bwcore.spectrum.integrals import spectrum_of
from tests.sample.circles import directions, wrapped_normal

X = directions(60)
PAIRS = np.subtract.outer(X, X)
APART = ~np.eye(len(X), dtype=bool)


def on_circle(x, **options):
    return bwcore.Sample(x, period=360, **options)


@pytest.mark.parametrize("order", [0, 4, 6])
@pytest.mark.parametrize("g", [0.05, 0.3, 2, 25, 150])
def test_a_functional_is_the_wrapped_pair_sum(order, g):
    x = np.append(
        np.random.default_rng(1).uniform(0, 360, 40), np.arange(0, 360, 7.3) + 0.1 * np.sin(np.arange(50))
    )
    direct = wrapped_normal(np.subtract.outer(x, x), g, order=order).mean() * (-1) ** (order // 2)
    found = spectrum_of(on_circle(x, resolution=None)).moment(order, g) / g ** (order + 1)
    assert found == pytest.approx(direct, rel=2e-4, abs=0)


def test_close_pairs_count_across_the_seam():
    x = np.add.outer(np.arange(0, 360, 0.9), [0, 0.4]).ravel()
    direct = wrapped_normal(x[:2, None] - x, 0.2).mean()
    assert spectrum_of(on_circle(x, resolution=None)).psi0(np.array(0.2)) == pytest.approx(direct, rel=1e-5)


def test_a_lone_value_beside_the_seam():
    x = np.append(np.linspace(90, 270, 40), [5, 355])
    direct = wrapped_normal(np.subtract.outer(x, x), 0.5).mean()
    assert spectrum_of(on_circle(x)).psi0(np.array(0.5)) == pytest.approx(direct, rel=1e-5)


def best(loss):
    return minimize_scalar(loss, bounds=(8, 60), method="bounded", options={"xatol": 1e-4}).x


def test_cross_validation_minimises_the_wrapped_score():
    def score(h):
        return wrapped_normal(PAIRS, math.sqrt(2) * h).mean() - 2 * wrapped_normal(PAIRS[APART], h).mean()

    assert bwcore.select(on_circle(X), "cv").h == pytest.approx(best(score), rel=1e-4)


def test_likelihood_cross_validation_maximises_the_wrapped_likelihood():
    direct = best(lambda h: -np.log((wrapped_normal(PAIRS, h) * APART).sum(1)).sum())
    assert bwcore.select(on_circle(X), "mlcv").h == pytest.approx(direct, rel=1e-4)


def test_the_bootstrap_minimises_the_exact_error_of_its_pilot():
    found = bwcore.select(on_circle(X), "boot")
    g, n = found.evidence["pilots"]["g"], len(X)

    def mise(h):
        both, one = (wrapped_normal(PAIRS, math.sqrt(k * h * h + 2 * g * g)).mean() for k in (2, 1))
        return wrapped_normal(0.0, math.sqrt(2) * h) / n + (1 - 1 / n) * both - 2 * one

    assert found.h == pytest.approx(best(mise), rel=1e-4)


def test_chius_criterion_is_a_sum_over_the_harmonics_below_the_cutoff():
    found, n, k = bwcore.select(on_circle(X), "csi"), len(X), np.arange(1, 200)
    power = np.abs(np.exp(1j * np.outer(k, np.radians(X))).mean(1)) ** 2
    last = np.cumsum(power - 2 / n).argmax() + 1
    assert found.evidence["cutoff"] == pytest.approx(np.radians(last + 0.5))
    curve = profile(spectrum_of(on_circle(X)))
    sums = np.cumsum([0.5 - 1 / n, *(power - 2 / n)])[np.degrees(curve.minima[:5]).astype(int)]
    assert curve.cv(curve.minima[:5]) == pytest.approx(-sums / 180)

    def criterion(h):
        kernel = np.exp(-0.5 * np.radians(k * h) ** 2)
        return (kernel**2 / n + (k <= last) * (1 - kernel) ** 2 * (power - 1 / n)).sum()

    assert found.h == pytest.approx(best(criterion), rel=1e-4)


@pytest.mark.parametrize("step", [None, 10, 22.5])
def test_turning_and_rescaling_the_data_leave_h_alone(step):
    x = directions(300) if step is None else np.round(directions(300) / step) * step
    first = bwcore.compare(on_circle(x))
    assert on_circle(x).step == step
    for turned, period in [((x + 90) % 360, 360), (np.radians(123.4 - x), math.tau)]:
        for name, found in bwcore.compare(bwcore.Sample(turned, period=period)).items():
            assert found.h * 360 / period == pytest.approx(first[name].h, rel=1e-3, nan_ok=True), name
            assert found.status == first[name].status


def test_a_selector_works_only_if_it_is_listed():
    assert set(SELECTORS) >= ON_CIRCLE
    for name, found in bwcore.compare(on_circle(directions(400)), list(SELECTORS)).items():
        assert (found.status != "failed") == (name in ON_CIRCLE), name
        assert name in ON_CIRCLE or "a line" in found.notes[0].text
    assert "period" in bwcore.select(on_circle(X), "fj", loss="l1").notes[0].text


@pytest.mark.parametrize("sd", [0.5, 1e-6])
def test_concentrated_data_get_the_bandwidths_of_a_line(sd):
    x = np.random.default_rng(2).normal(0, sd, 300)
    line = bwcore.compare(x, sorted(ON_CIRCLE))
    for name, found in bwcore.compare(on_circle(x % 360), sorted(ON_CIRCLE)).items():
        assert found.h == pytest.approx(line[name].h, rel=5e-3), name


def test_even_data_get_a_flat_curve():
    sample = on_circle(np.random.default_rng(3).uniform(0, 360, 1000))
    f = bwcore.kde(sample)
    assert np.abs(360 * f.density - 1).max() < 0.06
    assert "evenly" in f.selection.notes[0].text
    assert [note.kind for note in bwcore.select(sample, "cv").notes] == ["flat"]
    assert not sample.notes


def test_opposite_peaks_are_not_taken_for_even_data():
    x = directions(300, centres=(10,), kappas=(30,))
    sample = on_circle(np.append(x, x + 180), resolution=None)
    assert bwcore.select(sample).h == pytest.approx(bwcore.select(on_circle(x)).h, rel=0.2)
    assert bwcore.select(sample, "cs").status == "failed"  # The first harmonic is already silent.


def test_an_h_that_flattens_six_peaks_is_doubted():
    sample = on_circle(directions(600, centres=tuple(range(0, 360, 60)), kappas=(100,) * 6))
    assert len(bwcore.kde(sample).modes(0.05)) == 6
    assert [bwcore.select(sample, name).status for name in ("auto", "silverman")] == ["ok", "doubtful"]
    found = bwcore.select(sample, "cv")
    assert found.h < 5 < 50 < found.curve.solutions[-1]


def test_two_opposite_values_are_two_peaks_and_an_even_grid_has_no_ripple():
    assert bwcore.kde(on_circle([0, 180] * 20)).modes(0.05) == pytest.approx([0, 180], abs=1)
    assert len(bwcore.kde(on_circle(np.arange(0, 360, 15))).modes()) == 1


def test_the_test_for_evenness_keeps_its_level():
    rng = np.random.default_rng(4)
    even = [spectrum_of(on_circle(rng.uniform(0, 360, 100))).is_even(0.8) for _ in range(100)]
    assert 70 <= sum(even) <= 90


def test_copies_within_a_cluster_count_once():
    x = directions(150)
    jitter = np.random.default_rng(5).normal(0, 0.05, 750)
    sample = on_circle(np.repeat(x, 5) + jitter, clusters=np.repeat(np.arange(150), 5))
    assert bwcore.select(sample, "cv").h == pytest.approx(bwcore.select(on_circle(x), "cv").h, rel=0.05)
