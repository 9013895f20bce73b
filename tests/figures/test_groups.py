import numpy as np
import pytest

from bwcore.figures.group_curves import about_gaps, about_groups, group_curves
from bwcore.figures.group_layouts import overlay, ridgelines
from bwcore.groups import MOST_GROUPS, smoothing, split

X = np.random.default_rng(0).normal(size=4000)


def curves(x, by, method="silverman", sharing="whole", **options):
    groups = split(x, by)
    return group_curves(groups, smoothing(groups, method, sharing), **options)


def test_the_most_groups_make_a_bounded_figure():
    drawn = curves(np.exp(X / 3), np.arange(4000) % MOST_GROUPS, family="lognormal")
    assert max(len(draw(drawn, "x").to_json()) for draw in (overlay, ridgelines)) < 1_000_000


def test_a_small_far_group_is_in_view_and_a_stray_is_not():
    drawn = curves([*X, *X[:20] + 40, 1e12], [*"a" * 4000, *"b" * 20, "a"])
    assert 41 < drawn.view.high < 50
    assert [curve.peak for curve in drawn.curves] == pytest.approx([0, 40], abs=1)


def test_ridges_run_from_the_top_in_the_order_asked():
    by = np.resize(["a", "b", "c"], 300)
    x = X[:300] + np.resize([5, 0, 9], 300)
    assert ridgelines(curves(x, by), "x").layout.yaxis.ticktext == ("c", "b", "a")
    assert ridgelines(curves(x, by, by_median=True), "x").layout.yaxis.ticktext == ("c", "a", "b")


def test_a_first_group_with_no_curve_keeps_its_row_and_its_median():
    drawn = curves([-9, *X[:500]], ["a", *np.resize([*"bcdef"], 500)], by_share=True)
    assert about_groups(drawn).startswith("The medians run from −9.00 for “a”")
    flat = curves([0, 0, *X[:50]], [*"ab", *"c" * 50])
    assert ridgelines(flat, "x").layout.yaxis.range[1] > 2


def test_what_is_missing_is_named():
    drawn = curves([*X[:99], 7], [*"a" * 99, "b"], by_share=True, family="lognormal")
    assert about_gaps(drawn) == [
        "“b” has no curve. It has only one value, 7.",
        "The sum lacks their 1.0% of the data.",
        "One group has no lognormal fit, which needs every value to be above 0.",
    ]


@pytest.mark.parametrize("sharing", ["whole", "average", "own"])
def test_no_group_with_a_curve_still_draws(sharing):
    drawn = curves([1, 2, 3], "abc", sharing=sharing, by_share=True)
    assert about_groups(drawn) == "No group has a curve."
    assert [trace.x for trace in ridgelines(drawn, "x").data] == [(1,), (2,), (3,)]
    assert [trace.meta for trace in overlay(drawn, "x").data].count("mark") == 3
