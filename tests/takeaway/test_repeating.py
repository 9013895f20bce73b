"""The recommended h is worked out again from its methods paragraph alone, on every route of the rule."""

import re

import numpy as np
import pytest

import bwcore
from bwcore.common.digits import number
from bwcore.densities import DENSITIES
from bwcore.figures.analysis import Analysis
from bwcore.io.request import Request, prepare
from bwcore.selectors.auto.choice import steps_taken
from bwcore.selectors.registry import SELECTORS
from bwcore.spectrum.integrals import spectrum_of
from bwcore.takeaway.methods import methods_text
from bwcore.takeaway.origin import Origin
from tests import pair_sums

_rng = np.random.default_rng(0)
NORMAL = _rng.normal(size=300)
HEAPED = np.where(np.arange(300) % 9, np.round(NORMAL * 1.2), NORMAL)
NUMBER = r"(\d[\d,]*(?:\.\d+)?)"
# The values, their options, and words that show the route.
ROUTES = {
    "clean": (NORMAL, {}, "weighted 4 : 1 : 1"),
    "a partner held back": (np.linspace(0, 1, 50), {"bounds": (0, 1), "resolution": None}, "limited to"),
    "one partner": (np.append(NORMAL, np.repeat(NORMAL[30:33], [14, 12, 5])), {}, "weighted 5 : 1,"),
    "copied rows": (np.repeat(NORMAL, 3), {}, "With n taken as 300 because of ties"),
    "heaps": (HEAPED, {"resolution": None}, "that it gives with the true n"),
    "a point mass": (np.append(NORMAL, np.full(99, -1)), {}, "Values equal to −1 were left out"),
    "heaps and a mass": (
        np.append(HEAPED, np.full(900, 9)),
        {"resolution": None},
        "estimate. Because",
    ),
    "nothing but a mass": (np.append(np.zeros(200), 1), {}, "Silverman"),
    "last digits": (np.round(DENSITIES["claw"].draw(900, 0) / 0.08) * 0.08, {}, "the lesser of 1.5"),
    "a comb": (_rng.binomial(8, 0.5, 900) * 1.0, {}, "raised to 0.7 times"),
    "logs": (np.round(np.exp(NORMAL / 3 + 1)), {"log": True}, "on the log scale"),
    "a series": (np.convolve(NORMAL, np.ones(6)), {"serial": True}, "2010) with n taken as"),
}


def paragraph(x, options):
    prepared = prepare(np.asarray(x, dtype=float), Request(**options))
    analysis = Analysis(prepared.sample)
    return methods_text(analysis, Origin.of("x", prepared), "auto", analysis.typical_h), analysis.typical_h


def numbers(pattern, text):
    return [float(found.replace(",", "")) for found in re.findall(pattern.replace("#", NUMBER), text)]


def by_hand(text):
    """What a reader would do. The results that the paragraph states are not read."""
    h = None
    for sentence in re.split(r"(?<=[\d)a-z])\. (?=[A-Z])", text):
        sources, step = numbers("# from “", sentence), numbers(r"rounding step \(#", sentence)
        if "h₀ =" in sentence:
            (h,) = numbers("h₀ = #", sentence)
        elif "combined this" in sentence:
            terms = [h, *map(last_value, re.split(", and with ", sentence.partition("this with ")[2]))]
        elif "geometric mean" in sentence:
            weights = [int(weight) for weight in re.search(r"weighted ([\d :]+),", sentence)[1].split(":")]
            h = np.exp(np.average(np.log(terms), weights=weights))
        elif "the rule took" in sentence:
            (h,) = sources
        elif "the lesser of" in sentence:
            h = min(numbers("lesser of #", sentence)[0] * step[0], *sources)
        elif "raised to" in sentence:
            h = numbers("raised to #", sentence)[0] * step[0]
    return h


def last_value(part):
    return (numbers("limited to #", part) or numbers("# from “", part))[0]


@pytest.mark.parametrize("route", ROUTES)
def test_the_paragraphs_numbers_give_h(route):
    x, options, words = ROUTES[route]
    text, h = paragraph(x, options)
    assert words in text
    assert by_hand(text) == pytest.approx(h, rel=1e-3)


@pytest.mark.parametrize("route", ["heaps", "heaps and a mass"])
def test_the_widening_for_heaps_is_repeated_from_the_values(route):
    x, options, _ = ROUTES[route]
    text, h = paragraph(x, options)
    x = x[~np.isin(x, numbers("Values equal to #", text))]
    pairs, (n,), (times,) = pair_sums.Pairs(x), numbers("n taken as #", text), numbers("is # times", text)
    usual = pairs.sj_near(h / times, pair_sums.scale(x))
    fewer = pair_sums.Pairs(x)
    fewer.psi, fewer.n = pairs.psi, n  # The sums over pairs stay as they are.
    assert fewer.sj_near(h, pair_sums.scale(x)) == pytest.approx(h, rel=0.002)
    assert h / usual == pytest.approx(times, rel=0.01) and times > 1.5


@pytest.mark.parametrize("route", ["copied rows", "a point mass"])
def test_the_partners_are_what_those_selectors_give_on_the_values_described(route):
    text, _ = paragraph(*ROUTES[route][:2])
    partners = [bwcore.select(NORMAL, name).h for name in ("lwl", "csm")]
    assert numbers("# from “", text) == pytest.approx(partners, rel=0.01)


def test_an_h_too_small_to_draw_with_is_said_to_be_replaced():
    text, h = paragraph(
        np.concatenate([1e-17 * NORMAL[:120], np.linspace(1, 2, 90), -np.linspace(1, 2, 90)]), {}
    )
    assert f"so h was set to {number(h, 4)}." in text


def test_the_formulas_are_those_of_the_route():
    def formulas(route):
        x, options, _ = ROUTES[route]
        return [step.formula for step in steps_taken(spectrum_of(bwcore.Sample(x, **options)))]

    assert formulas("heaps") == [SELECTORS["sj"].formula]
    assert formulas("a comb")[-1] == r"h = 0.7\,\text{step}"
    assert "h_0^{5/6}" in formulas("one partner")[0]
