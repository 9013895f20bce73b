import pytest

import bwcore
from bwcore.selectors.registry import SELECTORS
from bwcore.takeaway.methods import methods_text
from tests.takeaway.cases import BIMODAL, CASES, Case

SOFTWARE = f"Bandwidth Explorer (bwcore {bwcore.__version__})"


def said(case, method="sj"):
    return methods_text(case.analysis, case.origin, method, case.h)


def test_the_plain_sentence():
    assert said(CASES["plain"]) == (
        "We estimated the density of “x” (n = 150) with a Gaussian kernel of bandwidth (standard deviation) "
        f"h = 0.9000, chosen by the selector “Sheather–Jones” (Sheather and Jones, 1991) in {SOFTWARE}."
    )


@pytest.mark.parametrize("method", [name for name in SELECTORS if name != "auto"])
def test_every_selector_is_cited_with_author_and_year(method):
    text = said(CASES["plain"], method)
    assert f"({SELECTORS[method].source.replace(' (', ', ').replace(')', '')})" in text
    assert SOFTWARE in text


def test_the_recommendation_cites_what_it_used():
    case = CASES["plain"]
    used = bwcore.select(case.sample).evidence["used"]
    assert used and all(f"“{SELECTORS[name].label}”" in said(case, "auto") for name in used)


def test_a_bandwidth_set_by_hand_credits_no_selector():
    assert said(CASES["plain"], "own").endswith(f"chosen by eye in {SOFTWARE}.")


def test_everything_that_shapes_the_curve_is_mentioned():
    text = said(CASES["everything"])
    for part in (
        "weighted by “weight”, effective n = ",
        "an Epanechnikov kernel of half-width 0.4428",
        "Values equal to 0 were set aside.",
        "natural logarithms",
        "reflected at the bounds 2 and 100.",
    ):
        assert part in text
    assert "reflected" not in said(CASES["log above zero"])


def test_rounding_is_mentioned_only_where_it_was_used():
    rounded = Case(BIMODAL.round(), 1.0)
    assert "rounding to a step of 1." in said(rounded)
    assert "rounding" not in said(rounded, "silverman") + said(rounded, "own")
