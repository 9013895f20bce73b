"""Which results are doubtful, and that sound ones are left alone."""

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from tests.data import column
from tests.sample.messy import heaped_ages

NORMAL = np.random.default_rng(0).normal(size=1000)


def doubted(x, kind, methods=None):
    return {
        name
        for name, found in bwcore.compare(x, methods).items()
        if found.status == "doubtful" and kind in [note.kind for note in found.notes]
    }


def with_status(x, status):
    return {name for name, found in bwcore.compare(x).items() if found.status == status}


@pytest.mark.parametrize("key", ["normal", "bimodal", "skewed", "beta"])
@pytest.mark.parametrize("n", [40, 400])
def test_clean_draws_are_not_doubted(key, n):
    assert with_status(DENSITIES[key].draw(n, 1), "doubtful") == set()


def test_a_point_mass_leaves_no_result_calm():
    x = np.append(np.exp(NORMAL[:600]), np.zeros(400))
    assert with_status(x, "ok") == set()
    assert doubted(x, "point_mass") == with_status(x, "doubtful") >= {"auto", "silverman"}


def test_a_stray_puts_in_doubt_just_what_it_moves():
    x = np.append(NORMAL, 1e12)
    assert with_status(x, "doubtful") == doubted(x, "stray") == {"normal", "oversmoothed"}
    assert bwcore.select(x, "sj", scale="sd").status != "ok"
    assert doubted(np.append(NORMAL[:200], 500), "stray", "mlcv") == {"mlcv"}


def test_a_stray_too_small_to_move_sd_is_no_reason_for_doubt():
    sample = bwcore.Sample(np.append(np.random.default_rng(1).normal(size=10_000), 20))
    assert [note.kind for note in sample.notes] == ["stray"]
    assert bwcore.select(sample, "normal").status == "ok"


def test_heavy_tails_put_the_sd_rules_and_any_one_recommendation_in_doubt():
    x = np.random.default_rng(2).standard_cauchy(1000)
    assert with_status(x, "doubtful") == {"normal", "oversmoothed", "auto"}


def test_repeated_rows_leave_only_the_recommendation_calm():
    assert with_status(np.repeat(NORMAL, 3), "ok") == {"auto"}


def test_on_the_athletes_only_those_that_chase_heaps_are_doubted():
    sample = bwcore.Sample(column("sample_data/athletes.csv", "lean_body_mass_kg"))
    chasing = doubted(sample, "heaped")
    assert {"cv", "isj", "csm"} <= chasing
    for name, found in bwcore.compare(sample).items():
        assert (len(bwcore.kde(sample, found).modes(0.05)) > 2) == (name in chasing), name


@pytest.mark.parametrize("n", [1000, 20_000])
def test_no_calm_result_shows_the_heaps_of_ages(n):
    sample = bwcore.Sample(heaped_ages(n, 0.3, np.random.default_rng(n)))
    for name in with_status(sample, "ok"):
        assert len(bwcore.kde(sample, name).modes(0.05)) <= 3, name


def test_quartiles_on_the_lattice():
    x = np.random.default_rng(3).normal(size=10_000)
    assert doubted(np.round(x * 2) / 2, "rounded_iqr") == {"silverman", "scott"}
    assert doubted(np.round(x, 1), "rounded_iqr") == set()


def test_no_calm_result_blurs_clusters_that_lie_far_apart():
    results = bwcore.compare(NORMAL + 1e6 * (np.arange(1000) % 2))
    assert {"sj", "silverman"} <= {name for name, found in results.items() if found.status == "doubtful"}
    assert all(found.h < 0.5 for found in results.values() if found.status == "ok")


@pytest.mark.parametrize("order", ["as given", "reversed", "shuffled"])
def test_copies_are_found_wherever_they_stand_among_the_rows(order):
    rng = np.random.default_rng(0)
    z = rng.normal(size=300_000)
    x = np.r_[z[:600], np.repeat(z[600:], 2)]
    x = {"as given": x, "reversed": x[::-1], "shuffled": rng.permutation(x)}[order]
    found = bwcore.select(x, "sj")
    assert (found.status, [note.kind for note in found.notes]) == ("doubtful", ["repeated"])


@pytest.mark.parametrize(("inflation", "status"), [(1.12, "ok"), (1.18, "doubtful")])
def test_a_stray_is_a_doubt_once_it_raises_sd_by_15_percent(inflation, status):
    x = np.append(NORMAL, NORMAL.std() * np.sqrt(len(NORMAL) * (inflation**2 - 1)))
    assert x.std() / NORMAL.std() == pytest.approx(inflation, abs=0.005)
    assert bwcore.select(x, "normal").status == status
