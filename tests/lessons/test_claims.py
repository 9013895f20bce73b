"""What a lesson says must be true of its figure, at every setting of its controls."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import bwcore
from bwcore.densities import DENSITIES
from bwcore.lessons import bootstrap, bumps, flaws, game, pilot_stages, sidelobe, tails, tradeoff
from bwcore.numerics.kernels import KERNELS
from tests.data import column
from tests.lessons.screen import curves, gaussian_sum, numbers, peaks, pieces, squared_error

TWO_DIGITS = 0.051


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_bumps_add_up_and_the_kernel_matters_less_than_h(kernel):
    scene = bumps.scene(kernel)
    for stop in scene.dial.stops:
        shown, h = curves(scene, stop), stop.value
        each, (x, total) = pieces(*shown["One bump for each value"]), shown["Their sum"]
        assert [np.mean(bump[0]) for bump in each] == approx(bumps.VALUES)
        assert [np.trapezoid(y, at) for at, y in each] == approx([0.1] * 10, rel=0.01)
        added = sum(np.interp(x, *bump, left=0, right=0) for bump in each)
        assert np.quantile(np.abs(added - total), 0.98) < 0.01 * total.max()
        assert shown["Sum of Gaussian bumps"][1] == approx(gaussian_sum(x, bumps.VALUES, h), abs=1e-9)

        _, swapped, tripled = numbers(scene.finding(h))
        grid = np.linspace(-20, 30, 2500)
        gap = gaussian_sum(grid, bumps.VALUES, 3 * h) - gaussian_sum(grid, bumps.VALUES, h)
        assert tripled == approx(np.trapezoid(np.abs(gap), grid) / 2, abs=0.0051)
        assert swapped < tripled


@pytest.mark.parametrize("size", tradeoff.LESSON.choice.options)
def test_small_h_scatters_and_large_h_flattens(size):
    scene, n = tradeoff.scene(size), int(size)
    scatter, heights = [], []
    for stop in scene.dial.stops:
        shown = curves(scene, stop)
        estimates = np.array([y for _, y in pieces(*shown["Estimates"])])
        x, average = shown["Long-run average"]
        scatter.append(np.trapezoid(((estimates - average) ** 2).mean(axis=0), x))
        heights.append(average.max())
        variance, bias = (np.interp(stop.value, *shown[name]) for name in ("Variance", "Bias²"))
        assert scatter[-1] == approx(variance, rel=0.45)  # twelve samples
        assert np.trapezoid((average - shown["Truth"][1]) ** 2, x) == approx(bias, rel=0.02)
        assert shown["Total at h"][1][0] == approx(variance + bias, rel=0.01)
        text = scene.finding(stop.value)
        assert ("variance makes" in text) == (variance > bias)
        assert numbers(text)[1] == approx(max(variance, bias) / (variance + bias), abs=0.011)
    assert (np.diff(scatter) < 0).all() and (np.diff(heights) < 0).all()
    h, total = shown["Total"]
    assert numbers(text)[2:] == approx([n, h[total.argmin()], total.min()], rel=TWO_DIGITS)


def test_larger_samples_lower_the_variance_and_leave_the_bias():
    scenes = [tradeoff.scene(size) for size in ("100", "400")]
    small, large = (curves(scene, scene.dial.stops[0]) for scene in scenes)
    assert large["Variance"][1] == approx(small["Variance"][1] / 4)
    assert large["Bias²"][1] == approx(small["Bias²"][1])
    assert scenes[0].panels[1].yaxis == scenes[1].panels[1].yaxis


@pytest.mark.parametrize("seed", [1, 2, 54, *range(114, 120), 9999])
def test_the_sidelobe_named_is_the_tallest_on_screen(seed):
    scene, values = sidelobe.scene(seed), DENSITIES["normal"].draw(100, seed)
    shown = curves(scene, scene.dial.stops[0])
    frequency, power = shown["This sample"]
    exact = 100 * np.abs(np.exp(1j * frequency[:, None] * values).mean(axis=1)) ** 2
    assert power == approx(exact, abs=0.1)
    at, height, picked, best, *_ = numbers(scene.finding(16.0))
    tops = [i for i in range(1, exact.size - 1) if exact[i - 1] < exact[i] > exact[i + 1]]
    tallest = max(tops, key=exact.__getitem__)
    assert [at, height] == approx([frequency[tallest], exact[tallest]], rel=TWO_DIGITS)
    assert peaks(scene.panels[0].traces[0]["y"], 0) == 0  # The truth has no humps, so each is chance.
    assert height < scene.panels[0].yaxis["range"][1]
    assert [picked, best] == approx([bwcore.select(values, "cv").h, 0.445], rel=TWO_DIGITS)
    for stop in scene.dial.stops[::5]:
        x, y = curves(scene, stop)["With the cut-off"]
        h = bwcore.select(values, "csm", cutoff=stop.value).h
        assert y == approx(gaussian_sum(x, values, h), abs=1e-3)
        assert numbers(stop.label) == approx([stop.value, h], rel=TWO_DIGITS)


def test_the_first_sample_is_misled_and_the_cut_off_steadies_the_choice():
    scene = sidelobe.scene(sidelobe.LESSON.first_seed)
    _, height, picked, best, _, *spreads = numbers(scene.finding(16.0))
    assert height > 4 and picked < best / 3
    h_at = {stop.value: numbers(stop.label)[1] for stop in scene.dial.stops}
    assert h_at[16] < best / 2 and h_at[3] == approx(best, rel=0.1)
    cv_low, cv_high, chiu_low, chiu_high = spreads
    assert cv_low < chiu_low < best < chiu_high < cv_high


@pytest.mark.parametrize("shape", pilot_stages.LESSON.choice.options)
def test_stages_find_the_peaks_that_the_rule_misses(shape):
    scene, density = pilot_stages.scene(shape), DENSITIES[shape]
    values = density.draw(pilot_stages.N, pilot_stages.SEED)
    shown = [curves(scene, stop) for stop in scene.dial.stops]
    found = shown[0]["Chosen"][1]
    scale = min(values.std(ddof=1), stats.iqr(values) / 1.349)
    assert found[0] == approx((4 / 3 / values.size) ** 0.2 * scale, rel=1e-3)
    ratios = np.array([squared_error(values, h, density) for h in found[::4]])
    ratios /= ratios[0]
    assert [numbers(scene.finding(k))[-1] for k in (4, 8, 12)] == approx(ratios[1:], rel=TWO_DIGITS)
    true_peaks = peaks(shown[0]["Truth"][1])
    if shape == "normal":
        assert found[0] == approx(density.h_mise(pilot_stages.N), rel=0.1)
        assert ratios.min() > 0.9 and ratios[-1] > 1
    else:
        assert peaks(shown[0]["Estimate"][1]) < true_peaks <= peaks(shown[-1]["Estimate"][1])
        assert (np.diff(found) < 0).all() and ratios[-1] < 0.4


@pytest.mark.parametrize("kind", ["plain", "smoothed"])
def test_the_bootstrap_curves_are_what_resampling_gives(kind):
    scene, values = bootstrap.scene(kind), bootstrap.DENSITY.draw(bootstrap.N, bootstrap.SEED)
    pilot = bwcore.select(values, "boot").evidence["pilots"]["g"] * (kind == "smoothed")
    rng = np.random.default_rng(0)
    resamples = rng.choice(values, (200, values.size)) + pilot * rng.standard_normal((200, values.size))
    for stop in scene.dial.stops[::8]:
        shown = curves(scene, stop)
        x, stand_in = shown["Stand-in"]
        estimates = np.array([gaussian_sum(x, resample, stop.value) for resample in resamples])
        assert estimates.mean(axis=0) == approx(shown["Long-run average"][1], abs=0.025)
        error = np.trapezoid(((estimates - stand_in) ** 2).mean(axis=0), x)
        assert shown["Total seen at h"][1][0] == approx(error, rel=0.15)


def test_only_the_smoothed_bootstrap_sees_bias():
    plain, smoothed = bootstrap.scene("plain"), bootstrap.scene("smoothed")
    for stop in plain.dial.stops:
        shown = curves(plain, stop)
        assert shown["Long-run average"][1] == approx(shown["Stand-in"][1])
        assert numbers(plain.finding(stop.value))[2] == 0
    assert (np.diff(shown["Total seen"][1]) < 0).all()
    for stop in smoothed.dial.stops:
        shown = curves(smoothed, stop)
        x, average = shown["Long-run average"]
        _, real, seen, pick, best = numbers(smoothed.finding(stop.value))
        assert seen == approx(np.trapezoid((average - shown["Stand-in"][1]) ** 2, x), rel=0.07)
        assert real / 5 < seen < real
    h, total = shown["Total seen"]
    assert [pick, best] == approx([h[total.argmin()], h[shown["True total"][1].argmin()]], rel=TWO_DIGITS)


def test_rounding_breaks_the_careless_estimate_all_at_once_and_never_the_careful_one():
    scene = flaws.scene("rounding")
    careless = []
    for stop in scene.dial.stops:
        shown = curves(scene, stop)
        x, y = shown["Allowing for the step"]
        assert peaks(y) == 1 and np.abs(y - stats.norm.pdf(x)).max() < 0.08
        careless.append(shown["Careless now"][1][0])
        said = numbers(scene.finding(stop.value))[1:]
        assert said == approx([careless[-1], shown["Careful now"][1][0]], rel=TWO_DIGITS)
    assert max(np.divide(careless[:-1], careless[1:])) > 10
    assert peaks(shown["Taken as exact"][1]) >= 5


def test_an_outlier_merges_the_rules_peaks_and_leaves_sheather_jones_alone():
    scene = flaws.scene("outlier")
    shown = [curves(scene, stop) for stop in scene.dial.stops]
    assert [peaks(shown[at]["Rule of thumb"][1]) for at in (0, -1)] == [2, 1]
    assert {peaks(one["Sheather–Jones"][1]) for one in shown} == {2}
    careless, careful = shown[0]["Careless"][1], shown[0]["Careful"][1]
    assert careless[-1] > 8 * careless[0] and careful.max() < 1.3 * careful.min()


def test_reflection_returns_the_spilled_area_and_doubles_the_edge():
    scene = flaws.scene("boundary")
    for stop in scene.dial.stops:
        shown = curves(scene, stop)
        (x, plain), (_, reflected) = shown["Plain"], shown["Reflected at 0"]
        edge = np.flatnonzero(x == 0)[0]
        assert reflected[edge] == approx(2 * plain[edge]) and not reflected[:edge].any()
        assert plain[edge] < 0.7
        _, spilled, _, _, _, before, after = numbers(scene.finding(stop.value))
        assert spilled == approx(np.trapezoid(*shown["Spilled"][::-1]), rel=TWO_DIGITS)
        assert [before, after] == approx([plain[edge], reflected[edge]], rel=TWO_DIGITS)


@pytest.mark.parametrize(("seed", "at"), [(1, 30), (2, 0), (3, -1), (4, 40), (9999, 35)])
def test_the_game_ranks_the_students_own_bandwidth(seed, at):
    density, sample = game.secret(seed)
    guess = game.scene(seed).dial.stops[at].value
    scene = game.revealed(seed, guess)
    mine = squared_error(sample.values, guess, density)
    picks = [found.h for found in bwcore.compare(sample.values).values() if found.status != "failed"]
    theirs = np.array([squared_error(sample.values, h, density) for h in picks])
    rank, field, h, times, best, *_ = numbers(scene.finding(guess))
    assert (rank, field, h) == (1 + (theirs < mine).sum(), len(picks) + 1, guess)
    assert times == approx(mine / squared_error(sample.values, best, density), rel=0.006)
    assert scene.dial.start == guess
    assert (scene.outcome.points, scene.outcome.rivals) == ((theirs > mine).sum(), len(picks))
    assert numbers(scene.dial.nearest(guess).label) == [guess, rank, field]


def test_before_the_reveal_nothing_depends_on_the_truth(monkeypatch):
    (_, sample), other = game.secret(5), game.scene(6)
    monkeypatch.setattr(game, "secret", lambda seed: (None, sample))
    scene = game.scene.__wrapped__(5)
    assert [trace["name"] for trace in scene.panels[0].traces] == ["Histogram", "Rug", "Your estimate"]
    assert not scene.dial.marks and scene.dial.start == other.dial.start
    assert [stop.label for stop in scene.dial.stops] == [stop.label for stop in other.dial.stops]


def test_the_slider_reaches_the_best_bandwidth_of_any_game():
    stops = game.scene(1).dial.stops
    for seed in range(1, 101):
        density, sample = game.secret(seed)
        assert stops[0].value < density.error_of(sample.values).best[0] < stops[-1].value


RIVERS = np.asarray(column("sample_data/rivers.csv", "length_miles"))
CROWDED = np.mean((RIVERS >= 200) & (RIVERS <= 550))


def peak_and_tail(scene, stop):
    """Each panel's curves by name. The panels share their names, so `curves` gives the last."""
    first = replace(scene, panels=scene.panels[:1]), replace(stop, curves=stop.curves[:1])
    return curves(*first), curves(scene, stop)


def test_no_one_h_keeps_the_rivers_peak_and_clears_their_tail():
    scene, counts = tails.scene("fixed"), []
    for stop in scene.dial.stops:
        h, (peak, tail) = stop.value, peak_and_tail(scene, stop)
        for x, y in (peak["One h"], tail["One h"]):
            assert y == approx(gaussian_sum(x, RIVERS, h), abs=1e-9)
        area = np.mean(stats.norm.cdf(550, RIVERS, h) - stats.norm.cdf(200, RIVERS, h))
        counts.append(peaks(tail["One h"][1], 0))
        said = numbers(scene.finding(h).replace("no bumps", "0"))
        assert said == approx([141, CROWDED, 200, 550, h, area, counts[-1]], abs=0.0051)
        assert counts[-1] > 0 or area < 2 / 3 * CROWDED
        assert counts[-1] > 2 or area < 0.9 * CROWDED
    assert counts[0] > 5 and counts[-1] == 0
    assert scene.panels[0].yaxis["range"][1] == approx(10 * scene.panels[1].yaxis["range"][1])
    assert "10 times taller" in scene.panels[1].title


def test_the_adaptive_curve_does_both():
    scene = tails.scene("adaptive")
    peak, tail = peak_and_tail(scene, scene.dial.stops[0])
    x, y = peak["Adaptive"]
    area = np.trapezoid(y[(x >= 200) & (x <= 550)], x[(x >= 200) & (x <= 550)])
    assert area > 0.9 * CROWDED and peaks(tail["Adaptive"][1], 0) == 0
    assert y.max() < scene.panels[0].yaxis["range"][1]
    widths = bwcore.kde(RIVERS, adaptive=True).local_h([300, 2000])
    assert widths[1] > 3 * widths[0]
    for stop in scene.dial.stops:
        fixed, adaptive = scene.finding(stop.value).split(" The adaptive one ")
        assert fixed == tails.scene("fixed").finding(stop.value) and "no bumps" in adaptive
        assert numbers(adaptive)[0] == approx(area, abs=0.0051)
        assert numbers(adaptive)[1:] == approx([widths[0], 300, widths[1], 2000], rel=TWO_DIGITS)
