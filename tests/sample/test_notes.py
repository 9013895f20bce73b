"""What a sample says about messy values, and that it keeps quiet about clean ones."""

import re

import numpy as np
import pytest

import bwcore
from bwcore import Sample, mode_test, select
from bwcore.densities import DENSITIES
from bwcore.sample import measurements_of
from tests.data import column
from tests.sample.messy import heaped_ages, heaped_pay, notes

FAULTS = {"stray", "point_mass", "heaped", "repeated"}
NORMAL = np.random.default_rng(0).normal(size=1000)


@pytest.mark.parametrize("n", [10, 1000, 60_000])
@pytest.mark.parametrize("stray", [1e12, -99999])
def test_a_stray_is_named(n, stray):
    note = notes(np.append(np.random.default_rng(n).normal(size=n), stray))["stray"]
    assert note.value == stray
    assert f"{stray:.0f}".replace("-", "−") in str(note)


def test_several_strays_are_counted():
    note = notes(np.append(NORMAL[:95], 10.0 ** np.arange(1, 6)))["stray"]
    assert note.value == 1e5
    assert str(note).startswith(("4 values", "5 values"))


def test_a_code_for_missing_among_scores_is_found():
    scores = np.append(np.random.default_rng(1).integers(1, 6, 500), [99, 99, 99])
    assert notes(scores)["stray"].value == 99


def test_a_stray_is_found_beyond_a_heavy_tail_and_under_a_light_weight():
    rng = np.random.default_rng(2)
    assert notes(np.append(rng.standard_cauchy(1000), 1e12))["stray"].value == 1e12
    assert notes(np.append(NORMAL, 500), weights=np.append(np.ones(1000), 1e-3))["stray"].value == 500


def test_values_are_named_in_the_units_of_the_data_on_a_log_scale():
    x = np.concatenate([np.exp(NORMAL), np.full(300, 0.1), [3e40]])
    found = notes(x, log=True)
    assert (found["point_mass"].value, found["stray"].value) == (0.1, 3e40)


@pytest.mark.parametrize(
    ("rounded", "step"),
    [
        (lambda x: np.round(x * 2) / 2, 0.5),
        (lambda x: np.round(np.round(x * 60) / 60, 3), 1 / 60),
        (lambda x: np.round((x - 0.137) / 0.3) * 0.3 + 0.137, 0.3),
    ],
)
def test_rounding_is_named_and_not_taken_for_heaping(rounded, step):
    found = notes(rounded(np.random.default_rng(3).normal(size=100_000)))
    assert set(found) == {"rounded"}
    assert found["rounded"].value == pytest.approx(step, rel=1e-4)


def test_the_last_digit_of_a_file_is_not_worth_a_note():
    assert notes(np.round(NORMAL, 4)) == {}


@pytest.mark.parametrize("x", [NORMAL, NORMAL[:12], np.round(NORMAL, 1)], ids=["many", "few", "rounded"])
def test_rows_repeated_three_times(x):
    for found in (notes(np.repeat(x, 3)), notes(x, counts=np.full(len(x), 3))):
        assert FAULTS & set(found) == {"repeated"}
        assert found["repeated"].value == 3


@pytest.mark.parametrize("copy", [np.repeat, np.tile])
def test_repeats_are_caught_in_a_sample_too_large_to_sort(copy):
    sample = bwcore.Sample(copy(np.random.default_rng(4).normal(size=1_000_000), 3))
    assert bwcore.select(sample, "sj").status == "doubtful"
    assert [(note.kind, note.value) for note in sample.notes] == [("repeated", 3)]


def test_some_copied_rows_are_repeats_rather_than_heaps():
    assert set(notes(np.append(NORMAL, NORMAL[:200]))) == {"repeated"}
    assert set(notes(np.random.default_rng(5).choice(NORMAL, 1000))) == {"repeated"}


@pytest.mark.parametrize("n", [500, 5000, 100_000])
def test_heaped_ages_with_their_spacing_and_share(n):
    found = notes(ages := heaped_ages(n, 0.3, np.random.default_rng(n)))
    assert FAULTS & set(found) == {"heaped"}
    assert f"{np.mean(ages % 5 == 0):.0%} of the values are multiples of 5" in str(found["heaped"])


@pytest.mark.parametrize("years", [1, 7])
@pytest.mark.parametrize("n", [1000, 20_000])
def test_heaped_pay_divided_by_a_price_index(n, years):
    assert FAULTS & set(notes(heaped_pay(n, 0.6, np.random.default_rng(n), years))) == {"heaped"}


def test_heaped_data_sets():
    assert "whole numbers" in str(notes(column("sample_data/athletes.csv", "lean_body_mass_kg"))["heaped"])
    assert "heaped" in notes(column("sample_data/earnings.csv", "hourly_earnings_usd"))


@pytest.mark.parametrize("n", [30, 1000, 100_000])
@pytest.mark.parametrize("rest", ["lognormal", "cents", "counts"])
def test_forty_percent_zeros(n, rest):
    rng = np.random.default_rng(n)
    size = n * 6 // 10
    x = 1 + rng.poisson(8, size) if rest == "counts" else rng.lognormal(3, 0.7, size)
    found = notes(np.append(np.round(x, 2) if rest == "cents" else x, np.zeros(n - size)))
    assert FAULTS & set(found) == {"point_mass"}
    assert found["point_mass"].value == 0
    assert "40%" in str(found["point_mass"])


def test_each_of_two_point_masses_is_named():
    sample = bwcore.Sample(np.clip(NORMAL, -1, 1.5))
    assert [(note.kind, note.value) for note in sample.notes] == [("point_mass", -1), ("point_mass", 1.5)]


def test_the_share_of_a_point_mass_follows_the_weights():
    x, weights = np.append(NORMAL, np.zeros(500)), np.append(np.ones(1000), np.full(500, 2))
    assert "50%" in str(notes(x, weights=weights)["point_mass"])


@pytest.mark.parametrize("mean", [0.1, 0.5, 2, 30])
def test_counts_of_rare_events_have_no_fault(mean):
    assert not FAULTS & set(notes(np.random.default_rng(6).poisson(mean, 10_000)))


@pytest.mark.parametrize("n", [2000, 100_000])
def test_both_bounds_of_uniform_draws_until_they_are_set(n):
    x = np.random.default_rng(7).uniform(20, 50, n)
    assert [(note.kind, note.value) for note in bwcore.Sample(x).notes] == [("bound", 20), ("bound", 50)]
    assert notes(x, bounds=(20, 50)) == {}


def test_a_bound_lies_half_a_step_outside_only_if_the_last_cell_is_whole():
    assert notes(column("sample_data/fiji_quakes.csv", "magnitude"))["bound"].value == 3.95
    distances = np.abs(np.random.default_rng(8).normal(size=20_000))
    assert notes(np.round(distances, 1))["bound"].value == 0
    assert notes(np.floor(distances * 10))["bound"].value == -0.5


def test_the_hint_of_a_log_scale():
    rivers = column("sample_data/rivers.csv", "length_miles")
    assert "log" in notes(rivers)
    assert "log" not in notes(rivers, log=True)
    assert "log" not in notes(rivers - 500)
    assert "log" not in notes(column("sample_data/fiji_quakes.csv", "depth_km"))


def test_clean_draws_rarely_raise_an_alarm():
    rng = np.random.default_rng(9)
    draws = [density.draw(n, rng) for density in DENSITIES.values() for n in (20, 200, 2000)]
    draws += [np.round(x, 2) for x in draws]
    draws += [x for n in (30, 300, 3000) * 10 for x in (rng.pareto(1, n), rng.lognormal(0, 3, n))]
    assert np.mean([bool(FAULTS & set(notes(x))) for x in draws]) < 0.02
    assert sum(bool(notes(rng.normal(size=n))) for n in (50, 100, 1000) * 30) <= 1


def test_a_large_clean_sample_is_not_sorted():
    sample = bwcore.Sample(np.append(np.random.default_rng(10).normal(size=100_000), 1e6))
    bwcore.compare(sample, ["auto", "normal", "sj"])
    assert [note.kind for note in sample.notes] == ["stray"]
    assert "values" not in vars(measurements_of(sample).ordered)


@pytest.mark.parametrize("cells", [10, 20, 30])
@pytest.mark.parametrize("rounded", [np.round, np.floor])
def test_the_edges_of_a_rounded_uniform_sample_are_not_heaps(cells, rounded):
    rng = np.random.default_rng(cells)
    assert not any("heaped" in notes(rounded(rng.random(2000) * cells)) for _ in range(60))


@pytest.mark.parametrize("n", [60, 300, 50_000])
def test_one_more_row_does_not_hide_that_the_rest_are_repeated(n):
    single = np.random.default_rng(n).normal(size=n).round(2)
    x = np.append(np.repeat(single, 3), 0.5)
    assert notes(x)["repeated"].value == 3
    assert str(notes(x)["repeated"]).startswith("Nearly every value")
    assert bwcore.select(x).h == pytest.approx(bwcore.select(single).h, rel=0.05)
    assert bwcore.select(x, "sj").status == "doubtful"


@pytest.mark.parametrize("weighted", [False, True])
def test_a_code_in_many_rows_is_named_among_heaps(weighted):
    rng = np.random.default_rng(0)
    x = np.append(heaped_ages(50_000, 0.3, rng), [999] * 1500)
    found = notes(x, weights=rng.uniform(1, 2, len(x)) if weighted else None)
    assert found["stray"].value == 999
    assert str(found["stray"]).startswith("1,500 values")
    assert "bound" not in found


@pytest.mark.parametrize(("value", "text"), [(0.1 + 0.2, "0.3"), (1.234567890123455, "1.234567890123455")])
def test_a_point_mass_is_printed_one_way(value, text):
    x = np.append(NORMAL, [value] * 400)
    said = " ".join(map(str, [*Sample(x).notes, *select(x).notes, *mode_test(x, resamples=20).notes]))
    assert re.findall(r"(?:exactly|other than|mass at) ([\d.]*\d)", said) == [text] * 4


def test_a_point_mass_is_never_said_to_be_all_of_the_data():
    assert str(notes(np.append(np.zeros(100_000), NORMAL[:30]))["point_mass"]).startswith(
        "Over 99% of the data"
    )


def test_long_values_are_named_exactly_on_the_log_scale():
    rng = np.random.default_rng(0)
    for value in rng.lognormal(3, 3, 30):
        rest = value * rng.lognormal(size=300)
        assert notes(np.append(rest, [value] * 200), log=True)["point_mass"].value == value
        assert notes(np.append(rest, value * 1e30), log=True)["stray"].value == value * 1e30


def test_bounds_on_the_last_whole_numbers_are_moved_half_a_step_out():
    def suggested(x, bounds):
        return tuple(note.value for note in bwcore.Sample(x, bounds=bounds).notes if note.kind == "bound")

    rng = np.random.default_rng(0)
    scores = rng.integers(0, 21, 100_000)
    assert suggested(scores, (0, 20)) == (-0.5, 20.5)
    assert suggested(scores, (-0.5, 20.5)) == ()
    assert bwcore.kde(bwcore.Sample(scores, bounds=(-0.5, 20.5))).density == pytest.approx(1 / 21, rel=0.05)
    assert suggested(rng.random(10_000).round(1), (0, 1)) == ()  # Its end cells are half as wide.


def test_strays_at_ever_greater_distances_do_not_hide_each_other():
    rng = np.random.default_rng(0)
    for _ in range(50):
        assert notes(np.append(rng.normal(size=95), 10.0 ** np.arange(1, 6)))["stray"].value == 1e5


@pytest.mark.parametrize(
    ("x", "bounds"),
    [
        (100 + np.repeat(np.arange(8), 50) * np.pi / 3, ["99.48", "107.85"]),
        (np.repeat(np.arange(8), 50) / 4, ["−0.125", "1.875"]),
        (np.datetime64("1999-11") + np.repeat(np.arange(6), 50), ["16 Oct 1999", "16 Apr 2000"]),
    ],
)
def test_a_bound_half_a_step_out_has_no_needless_digits(x, bounds):
    notes = [str(note) for note in bwcore.Sample(x).notes if note.kind == "bound"]
    assert [note.partition("bound to ")[2] for note in notes] == [
        f"{bound}, half a rounding step outside." for bound in bounds
    ]


def test_the_bounds_of_many_months_are_the_starts_of_months():
    months = np.datetime64("1999-11") + np.random.default_rng(0).integers(0, 600, 400)
    sample = bwcore.Sample(months.astype("M8[D]"))
    bounds = sample.as_time([note.value for note in sample.notes if note.kind == "bound"])
    assert len(bounds) == 2 and (bounds == bounds.astype("M8[M]")).all()
