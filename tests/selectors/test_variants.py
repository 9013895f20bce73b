"""Selectors with other options than their own, against exact pair sums."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import bwcore
from bwcore.selectors.as_text import listed_selectors
from bwcore.selectors.option_kinds import options_of, variant_name
from bwcore.selectors.registry import SELECTORS
from tests import pair_sums
from tests.pair_sums import ROUGHNESS, Pairs, derivative, minimum_near

RNG = np.random.default_rng(1)
# Clumps on a lattice within two wide groups, so that more than one bandwidth makes sense.
X = 0.3 * np.round(np.append(RNG.normal(0, 1, 60), RNG.normal(7, 1, 60)) / 0.3) + RNG.normal(0, 0.02, 120)
PAIRS, S, N = Pairs(X), pair_sums.scale(X), len(X)
SAMPLE = bwcore.Sample(X, resolution=None)
GRID = np.geomspace(0.005, 7, 70)


def taylor(h):
    return (ROUGHNESS / h - PAIRS.psi(0, 2 * h)) / N + PAIRS.bias(h, h)


CRITERIA = {
    "cv": PAIRS.cv,
    "bcv": lambda h: ROUGHNESS / (N * h) + h**4 / 4 * PAIRS.psi(4, math.sqrt(2) * h, False),
    "taylor": taylor,
}


@pytest.mark.parametrize("name", CRITERIA)
def test_each_minimum_is_that_of_the_pair_sums(name):
    criterion = CRITERIA[name]
    value = np.array([criterion(h) for h in GRID])
    dips = GRID[1:-1][(value[1:-1] < value[:-2]) & (value[1:-1] < value[2:])]
    exact = [minimum_near(criterion, h) for h in dips[::-1]]
    assert len(exact) > 1
    wanted = {"largest": exact[0], "smallest": exact[-1], "best": min(exact, key=criterion)}
    for solution, h in (wanted | dict(enumerate(exact, 1))).items():
        found = bwcore.select(SAMPLE, f"{name}:solution={solution},interval=0.005..7")
        assert found.h == pytest.approx(h, rel=1e-3)
    beyond = bwcore.select(SAMPLE, name, solution=len(exact) + 1, interval=(0.005, 7))
    assert beyond.status == "failed" and f"only {len(exact)} minima" in str(beyond.notes[0])


def test_each_root_is_that_of_the_pair_sums():
    def excess(h):
        psi = abs(PAIRS.psi(14, math.sqrt(2) * h))
        for r in range(12, 2, -2):
            power = (1 + 2 ** (-(r + 1) / 2)) / 3 * 2 * abs(derivative(r, 0.0, 1.0)) / (N * psi)
            psi = abs(PAIRS.psi(r, math.sqrt(2) * power ** (1 / (r + 3))))
        return h - PAIRS.amise(psi)

    signs = np.sign([excess(h) for h in GRID])
    exact = [brentq(excess, GRID[at], GRID[at + 1]) for at in np.flatnonzero(np.diff(signs))][::-1]
    assert len(exact) > 2
    for solution, h in ({"smallest": exact[-1]} | dict(enumerate(exact, 1))).items():
        assert bwcore.select(SAMPLE, "isj", solution=solution, interval=(0.005, 7)).h == pytest.approx(
            h, rel=1e-3
        )


@pytest.mark.parametrize(
    ("stages", "scale", "s"), [(7, "min", S), (3, "iqr", np.ptp(np.percentile(X, [25, 75])) / 1.349)]
)
def test_stages_and_scale(stages, scale, s):
    found = bwcore.select(SAMPLE, f"dpi:stages={stages},scale={scale}")
    assert found.h == pytest.approx(PAIRS.amise(PAIRS.staged(4, stages, s)), rel=1e-3)


@pytest.mark.parametrize("name", SELECTORS)
def test_whatever_searches_can_take_any_of_its_solutions(name):
    found = bwcore.select(SAMPLE, name)
    assert ("solution" in options_of(name)) == (found.curve is not None)
    for place, h in enumerate(found.curve.solutions[::-1] if found.curve else (), 1):
        assert bwcore.select(SAMPLE, name, solution=place).h == pytest.approx(h, rel=1e-4)


@pytest.mark.parametrize("text", ["sj:solution=best", "cv:solution=0", "cv:solution=1.5", "cv:solution=last"])
def test_a_solution_that_means_nothing_is_refused(text):
    with pytest.raises(bwcore.DataError, match="solution must be 'largest', 'smallest'"):
        bwcore.select(SAMPLE, text)


def test_options_in_units_of_time():
    times = bwcore.Sample(np.datetime64("2024-01-01", "ms") + np.rint(X * 3.6e6).astype("m8[ms]"))
    for timed, plain in [
        ("cv:interval=30s..6min", f"cv:interval={1 / 120}..0.1"),
        ("csm:cutoff=48/day", "csm:cutoff=2"),
    ]:
        assert bwcore.select(times, timed).h == pytest.approx(
            3.6e6 * bwcore.select(SAMPLE, plain).h, rel=1e-3
        )
        with pytest.raises(bwcore.DataError, match="must be a positive number"):
            bwcore.select(SAMPLE, timed)


def test_commas_part_both_selectors_and_options():
    found = listed_selectors("auto,dpi:stages=7,scale=sd,cv,cs:c=2.0,scale=min,dpi:stages=2")
    assert list(map(variant_name, found)) == ["auto", "dpi:scale=sd,stages=7", "cv", "cs:c=2", "dpi"]
