"""Kinds of sentence that were false, contradictory or opaque on real columns, each held against its data."""

import re

import numpy as np
import pytest

import bwcore
from bwcore.densities import DENSITIES
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.findings import about_estimates, about_ladder, about_solutions
from bwcore.figures.mode_findings import about_modes, qualifications
from bwcore.figures.names import FIRST_SHOWN
from bwcore.figures.spectrum_findings import about_cutoffs, about_weights
from bwcore.inference import count_modes
from bwcore.inference.bands import both_bands
from bwcore.selectors.auto.cross_check import agreement
from bwcore.spectrum.integrals import spectrum_of
from tests.data import column
from tests.sample.messy import heaped_ages, notes

_rng = np.random.default_rng(0)
NORMAL, EVEN = _rng.normal(size=400), _rng.random(400)
AGES, COUNTS = heaped_ages(3000, 0.9, _rng), _rng.geometric(0.25, 600) - 1.0
ZEROS = np.append(np.zeros(200), _rng.exponential(size=300))
NAMES = r"Sheather|Liao|Chiu|Chacón|Silverman|footing|as if for"


def card(x, **options):
    return [str(note) for note in bwcore.select(bwcore.Sample(x, **options)).notes]


def adaptive(x, kind):
    return [str(note) for note in bwcore.kde(x, adaptive=True).notes if note.kind == kind]


@pytest.mark.parametrize("x", [NORMAL, AGES, COUNTS, ZEROS, np.repeat(NORMAL, 3), NORMAL[:8]])
def test_the_card_names_no_author(x):
    assert not re.search(NAMES, " ".join([*card(x), about_ladder(Analysis(bwcore.Sample(x)))]))


def test_a_flat_density_is_not_likened_to_a_bell_nor_said_to_pile_up():
    said = " ".join([*card(EVEN), *map(str, bwcore.Sample(EVEN).notes)])
    assert "bell" not in said and "pile up" not in said
    assert said.count("sag and spill over") == 1 and "The upper end is abrupt too." in said


def test_h_is_called_wider_than_the_others_only_where_it_is():
    found = bwcore.compare(AGES, ["auto", "sj", "lwl", "csm"])
    assert max(found[name].h for name in ("sj", "lwl", "csm")) < found["auto"].h
    why, others = card(AGES)
    assert why.startswith("Many values sit on round numbers.") and why.endswith("wider than theirs.")
    assert "look too narrow" in others

    slight = column("sample_data/athletes.csv", "lean_body_mass_kg")
    assert bwcore.select(slight).h == bwcore.select(slight, "sj").h < bwcore.select(slight, "lwl").h
    why, others = card(slight)
    assert "wider" not in why and "two selectors" in others.lower()  # The third is this h itself.


def test_heaps_that_do_not_widen_h_are_not_given_as_its_reason():
    eruptions = column("sample_data/old_faithful.csv", "eruption_min")
    assert "heaped" in {note.kind for note in bwcore.Sample(eruptions).notes}
    assert bwcore.select(eruptions).h == bwcore.select(eruptions, "sj").h
    assert card(eruptions)[0].startswith("Detail down to about 0.27 wide stands out of the noise.")


def test_selectors_that_agree_with_each_other_are_not_said_to_agree_with_h():
    spectrum, h = spectrum_of(bwcore.Sample(NORMAL)), bwcore.select(NORMAL).h
    assert "three selectors used as a check agree closely" in agreement(spectrum, h, []).lower()
    assert "disagree with this h" in agreement(spectrum, 3 * h, [])


def test_figures_that_differ_from_the_tables_say_why():
    assert card(ZEROS)[1].startswith("With 0 left out, ")
    why, others = card(np.repeat(NORMAL, 3))
    assert "the 1,200 values count as 400" in why and others.startswith("With repeats counted once, ")


def favouring(every, offset=0):
    steps = np.round(np.random.default_rng(2).normal(200, 25, 4000))
    return np.where(np.arange(4000) % 2, steps, np.round(steps / every) * every + offset)


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (favouring(2), "Even numbers were recorded more often than odd ones"),
        (favouring(2, 1), "Odd numbers were recorded more often than even ones"),
        (favouring(2).astype("m8[s]"), "Even seconds were recorded more often than odd ones"),
        (favouring(2) / 60, "Every second step of 0.01667, such as"),
        (favouring(10, 9), "Values 10 apart, such as"),
        (favouring(10) / 10, f"{np.mean(favouring(10) % 10 == 0):.0%} of the values are whole numbers"),
    ],
)
def test_heaps_are_told_as_they_lie(x, words):
    assert str(notes(x)["heaped"]).startswith(words)
    assert "round" not in str(notes(x)["heaped"])


def test_heaps_far_finer_than_h_are_not_said_to_show():
    x = np.exp(np.random.default_rng(3).normal(3, 2.5, 200))
    x = np.where(np.arange(200) % 4, np.round(x, 1), np.round(x, 3))
    found = [one for one in bwcore.compare(x).values() for note in one.notes if note.kind == "heaped"]
    assert found and all(one.h > 0.07 and "as if they were peaks" not in str(one) for one in found)


@pytest.mark.parametrize("n", [2100, 3000, 5000])
def test_sorted_rows_are_no_series_at_any_length(n):
    assert "serial" not in notes(np.sort(np.random.default_rng(n).normal(size=n)))


def test_a_drag_changes_which_curve_is_the_smoothest():
    canvas = Canvas(Analysis(bwcore.Sample(np.append(NORMAL, NORMAL[:200] + 6))))
    assert "your own (h = 4.00) is the smoothest, with 1 mode" in about_estimates(canvas, FIRST_SHOWN, own=4)
    assert about_estimates(canvas, FIRST_SHOWN, own=0.01).startswith("Your own (h = 0.0100) is the roughest")


def test_every_curve_does_not_include_those_that_collapsed():
    said = about_estimates(Canvas(Analysis(bwcore.Sample(AGES))), ["auto", "normal", "cv"])
    assert said.startswith("Spikes aside, ") and "collapsed into spikes" in said


@pytest.mark.parametrize("x", [COUNTS, ZEROS, np.round(EVEN * 100)])
def test_no_place_is_negative_where_no_value_is(x):
    sample = bwcore.Sample(x)
    band = both_bands(sample, 0.8, 0, h=bwcore.select(sample).h, kernel="gaussian")[0]
    said = [*adaptive(x, "width"), *map(str, band.notes), about_modes(count_modes(sample), sample)]
    assert "−" not in " ".join(said)


def test_two_edges_are_not_told_twice_and_a_point_mass_is_no_abrupt_end():
    first, second = adaptive(EVEN + 5, "edge")
    assert first.startswith("The values start abruptly") and second.startswith("It ends near 6")
    piled = np.concatenate([EVEN + 5, np.full(100, 5), np.full(100, 6)])
    assert adaptive(piled, "edge") == ["The curve begins at the spike on 5.", "It ends at the spike on 6."]


def test_a_negative_code_has_a_minus_sign_and_counts_as_a_value():
    x = np.append(NORMAL**2, np.full(100, -1))
    assert "exactly −1:" in str(notes(x)["point_mass"])
    assert adaptive(x, "edge") == ["No other value is below 0, so the curve begins there."]


def test_point_masses_are_not_called_round_values():
    x = np.concatenate([np.round(EVEN * 100), np.zeros(150), np.full(150, 100)])
    said = qualifications(count_modes(x))
    assert "The mode at 100 is a point mass" in said and "round values" not in said


def test_many_copies_are_not_called_few_observations():
    assert "With data worth only 20 observations" in qualifications(count_modes(np.repeat(NORMAL[:20], 50)))


def test_the_spectrum_claims_no_noise_past_the_rounding():
    assert re.fullmatch(
        r"The signal ends near λ = [\d.]+, by both of Chiu's later rules\.",
        about_cutoffs(Analysis(bwcore.Sample(NORMAL))),
    )
    analysis = Analysis(bwcore.Sample(np.random.default_rng(0).geometric(0.6, 300)))
    assert "λ = 3.14, the highest frequency that the rounding leaves" in about_cutoffs(analysis)
    assert about_weights(analysis, ["cv", "sj"]).startswith("Weight on noise makes h erratic. ")


def test_selectors_that_tie_for_a_weight_are_not_ranked():
    said = about_weights(Analysis(bwcore.Sample(NORMAL)), ["cs", "csm", "cv"])
    assert "all give 1.00" in said


def test_the_card_and_the_count_of_modes_agree_on_what_copies_are_worth():
    x = np.repeat(np.append(NORMAL, np.repeat(NORMAL[:2], [7, 5])), 2)
    assert "the 824 values count as 412, or " in card(x)[0]
    assert "count as 412 observations" in qualifications(count_modes(x))


def test_a_first_dip_within_the_detail_is_not_called_noise():
    claw = np.repeat(DENSITIES["claw"].draw(600, 0), 3)  # Copies leave only the threshold cut-off.
    analysis = Analysis(bwcore.Sample(claw))
    assert 1.5 * bwcore.cutoffs(claw).threshold < 4 * np.pi  # The spikes lie half a unit apart.
    assert about_weights(analysis, ["cv", "sj"]).startswith("Weight on noise makes h erratic. ")


def test_a_range_with_equal_ends_is_told_as_one_value():
    analysis = Analysis(bwcore.Sample(NORMAL))
    said = about_solutions(analysis, ["sj", "sj:solution=smallest"], "root", "roots")
    assert said == f"Each curve has one root, at h = {bwcore.select(NORMAL, 'sj').h:.3f}."
