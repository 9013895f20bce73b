"""Partitioned, complete, modified and trimmed cross-validation, against pair sums and R's kedd."""

import itertools
import math

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from tests import pair_sums
from tests.data import column
from tests.pair_sums import Pairs, derivative, minimum_near

NAMES = ["pcv", "ccv", "mcv", "tcv"]
# kedd 1.0.3, with tol=1e-8: h.ccv, h.mcv and h.tcv.
KEDD = {"bimodal_400": (0.3920325, 0.4470842, 0.4532862), "skewed_300": (0.08079028, 0.1708224, 0.1316036)}


def criterion(pairs, name, h, trim):
    n = pairs.n
    if name == "tcv":
        second = 2 * (pairs.mass * (pairs.distance > trim)) @ derivative(0, pairs.distance, h)
    else:
        factors = {0: 1, 2: h**2 / 2} | ({4: -(h**4) / 8} if name == "ccv" else {})
        second = sum(factor * pairs.psi(order, h, False) for order, factor in factors.items())
    return pairs.psi(0, math.sqrt(2) * h) - n / (n - 1) * second


@pytest.mark.parametrize("file", KEDD)
@pytest.mark.parametrize("name", NAMES[1:])
def test_kedd_differs_only_in_dividing_the_roughness_by_n_times_n_less_one(file, name):
    x = column(f"tests/reference/samples/{file}.csv", "x")
    pairs, n, theirs = Pairs(x), len(x), KEDD[file][NAMES.index(name) - 1]
    options = {"trim": 1 / pair_sums.scale(x)} if name == "tcv" else {}  # It trims at 1/n, in any units.
    ours = bwcore.select(bwcore.Sample(x, resolution=None), name, **options).h
    assert ours == pytest.approx(minimum_near(lambda h: criterion(pairs, name, h, 1 / n), ours), rel=1e-4)

    def as_kedd(h):
        return criterion(pairs, name, h, 1 / n) + pairs.psi(0, math.sqrt(2) * h, False) / (n - 1)

    assert minimum_near(as_kedd, ours) == pytest.approx(theirs, rel=1e-5)


@pytest.mark.parametrize("parts", [1, 2, 3])
def test_partitioned_is_the_mean_over_every_subsample(parts):
    x = np.random.default_rng(0).normal(size=6 if parts == 2 else 9)
    subsamples = [Pairs(some) for some in itertools.combinations(x, len(x) // parts)]
    h = bwcore.select(x, "pcv", parts=parts).h
    wide = minimum_near(lambda b: sum(one.cv(b) for one in subsamples), h * parts**0.2)
    assert h == pytest.approx(wide * parts**-0.2, rel=1e-4)


def test_too_many_parts_fail_with_the_reason():
    assert "two in each of 6 parts" in str(bwcore.select(np.arange(11.0) ** 2, "pcv", parts=6).notes[0])


def test_the_order_of_the_rows_changes_nothing():
    x = np.random.default_rng(1).lognormal(size=200)
    given, ordered = ([one.h for one in bwcore.compare(rows, NAMES).values()] for rows in (x, np.sort(x)))
    assert given == pytest.approx(ordered, rel=1e-9)


@pytest.mark.parametrize("trim", [1, 20])
def test_trimming_takes_weights_and_drops_ties(trim):
    rng = np.random.default_rng(2)
    x, weights = np.resize(rng.normal(size=100), 130), rng.uniform(1, 3, 130)
    sample, pairs = bwcore.Sample(x, weights=weights, resolution=None), Pairs(x, weights)
    h, reach = bwcore.select(sample, "tcv", trim=trim, scale="sd").h, trim * sample.sd / pairs.n
    assert h == pytest.approx(minimum_near(lambda b: criterion(pairs, "tcv", b, reach), h), rel=1e-3)


def test_modified_and_trimmed_aim_above_the_best_bandwidth():
    """The limits in the docs: 2^(1/5), and (1 + 4√2 s ∫f²)^(1/5)."""
    normal, n = DENSITIES["normal"], 20_000
    found = [[one.h for one in bwcore.compare(normal.draw(n, k), NAMES).values()] for k in range(16)]
    limits = [1, 1, 2**0.2, (1 + 4 * math.sqrt(2) * normal.roughness) ** 0.2]
    assert np.mean(found, axis=0) / normal.h_mise(n) == pytest.approx(limits, abs=0.06)
