import math

import numpy as np
import pytest

import bwcore
from bwcore.selectors.registry import SELECTORS
from tests import pair_sums
from tests.data import column
from tests.pair_sums import Pairs

NORMAL = np.random.default_rng(0).normal(size=150)
ATHLETES = column("sample_data/athletes.csv", "lean_body_mass_kg")


def test_compare_leaves_out_the_likelihood_and_the_rarer_cross_validations():
    assert set(SELECTORS) - set(bwcore.compare(NORMAL)) == {"mlcv", "pcv", "ccv", "mcv", "tcv"}


def test_the_curve_is_the_criterion_with_all_its_minima():
    x = np.random.default_rng(11).normal(size=100)
    curve, pairs = bwcore.select(x, "cv").curve, Pairs(x)
    exact = np.array([pairs.cv(h) for h in curve.h])
    assert curve.value == pytest.approx(exact, abs=1e-5)
    assert len(curve.solutions) == ((exact[1:-1] < exact[:-2]) & (exact[1:-1] < exact[2:])).sum() > 1
    assert curve.solutions == pytest.approx(
        [pair_sums.minimum_near(pairs.cv, h) for h in curve.solutions], rel=1e-3
    )


def test_the_ladder_holds_each_stage_and_its_score():
    result = bwcore.select(NORMAL, "ct", min_stages=0, max_stages=6)
    ladder, pairs = result.evidence["ladder"], Pairs(NORMAL)
    exact = [pairs.amise(pairs.staged(4, stages, pair_sums.scale(NORMAL))) for stages in range(7)]
    scores = [pairs.cv(h) for h in exact]
    assert ladder.h == pytest.approx(exact, rel=1e-4)
    assert ladder.cv_score == pytest.approx(scores, rel=1e-5)
    assert result.evidence["stages"] == np.argmin(scores)


def test_the_pilot_in_the_evidence_solves_the_equation():
    result, pairs = bwcore.select(NORMAL, "sj"), Pairs(NORMAL)
    assert pairs.amise(pairs.psi(4, result.evidence["pilots"]["g"])) == pytest.approx(result.h, rel=1e-4)


@pytest.mark.parametrize("cutoff", [1.5, 6.0, 60.0])
def test_a_cutoff_set_by_hand(cutoff):
    frequencies = np.linspace(0, cutoff, 6000)
    excess = pair_sums.power(NORMAL, frequencies) - 1 / len(NORMAL)

    def criterion(h):
        bias = np.trapezoid(excess * np.expm1(-((h * frequencies) ** 2) / 2) ** 2, frequencies) / math.pi
        return pair_sums.ROUGHNESS / (len(NORMAL) * h) + bias

    result = bwcore.select(NORMAL, "csm", cutoff=cutoff)
    assert result.h == pytest.approx(pair_sums.minimum_near(criterion, result.h), rel=1e-3)
    assert result.frequency_weight(np.array([0.99, 1.01]) * cutoff).tolist() == [1, 0]


def test_a_failure_keeps_its_curve_and_reason():
    result = bwcore.select(NORMAL, "cv", interval=(2, 5))
    assert result.status == "failed"
    assert math.isnan(result.h)
    assert "no minimum" in str(result.notes[0])
    assert result.curve.h[[0, -1]] == pytest.approx([2, 5])


def test_the_l1_bootstrap_agrees_with_resampling_the_values():
    result = bwcore.select(NORMAL, "fj", loss="l1", resamples=400, rng=1)
    pilot, rng, grid = result.evidence["pilots"]["h0"], np.random.default_rng(2), np.linspace(-7, 7, 141)
    truth = pair_sums.density(NORMAL, pilot, grid)
    draws = rng.choice(NORMAL, (150, len(NORMAL))) + pilot * rng.normal(size=(150, len(NORMAL)))
    errors = [np.trapezoid(np.abs(pair_sums.density(x, result.h, grid) - truth), grid) for x in draws]
    assert result.curve.solution_values.min() == pytest.approx(np.mean(errors), rel=0.1)
    assert bwcore.select(NORMAL, "fj", loss="l1", resamples=400, rng=1).h == result.h


def test_the_athletes_show_why_selectors_matter():
    modes = {name: len(bwcore.kde(ATHLETES, name).modes(0.05)) for name in ("cv", "bcv", "sj")}
    assert modes["cv"] > 5
    assert modes["sj"] == 2
    assert bwcore.select(ATHLETES, "bcv").h > bwcore.select(ATHLETES, "normal").h


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        ("SJ", {}, "Did you mean 'sj'"),
        ("sj", {"stages": 2}, "no option 'stages'"),
        ("sj", {"scale": "mad"}, "'min', 'sd' or 'iqr'"),
        ("silverman", {"scale": "mad"}, "'min', 'sd' or 'iqr'"),
        ("dpi", {"stages": 41}, "from 0 to 40"),
        ("dpi", {"stages": 1.5}, "whole number"),
        ("ct", {"min_stages": 5, "max_stages": 3}, "max_stages"),
        ("fj", {"loss": "l3"}, "'l2' or 'l1'"),
        ("fj", {"loss": "l1", "rng": "x"}, "rng"),
        ("csm", {"cutoff": -1}, "positive"),
        ("csm", {"cutoff": 1e300}, "cutoff"),
        ("cv", {"interval": (2, 1)}, "upward"),
    ],
)
def test_a_bad_option_is_named(method, options, cause):
    with pytest.raises(bwcore.DataError, match=cause):
        bwcore.select(NORMAL, method, **options)


@pytest.mark.parametrize("cutoff", [1.5, 2.5])
def test_chius_plug_ins_equal_their_formulas(cutoff):
    frequencies = np.linspace(0, cutoff, 2000)
    excess = pair_sums.power(NORMAL, frequencies) - 1 / len(NORMAL)
    g4, g6 = (np.trapezoid(frequencies**order * excess, frequencies) / math.pi for order in (4, 6))
    plain, adjusted = (bwcore.select(NORMAL, name, cutoff=cutoff).h for name in ("cpi", "cpa"))
    assert plain == pytest.approx(Pairs(NORMAL).amise(g4), rel=1e-3)
    assert adjusted / plain - 1 == pytest.approx(0.15 * plain**2 * g6 / g4, rel=1e-2)


def test_the_likelihood_leaves_a_value_out_with_its_mirror_image():
    x = np.random.default_rng(1).exponential(size=60)
    curve = bwcore.select(bwcore.Sample(x, bounds=(0, None)), "mlcv").curve

    def likelihood(h):
        terms = pair_sums.derivative(0, x[:, None] - x, h) + pair_sums.derivative(0, x[:, None] + x, h)
        np.fill_diagonal(terms, 0)
        return np.log(terms.sum(axis=1) / (len(x) - 1)).mean()

    assert curve.value == pytest.approx([likelihood(h) for h in curve.h], abs=1e-4)
