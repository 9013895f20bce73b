import numpy as np
import pytest

import bwcore
from bwcore.figures.group_curves import about_gaps, about_groups, about_masses, group_curves
from bwcore.figures.group_findings import about_columns
from bwcore.figures.group_layouts import overlay, ridgelines
from bwcore.groups import MOST_GROUPS, smoothing, split
from tests.lessons.screen import peaks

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


def test_each_columns_notes_are_told_under_its_name_and_shared_ones_once():
    groups = split([*np.round(X[:600], 1), *X[:299], 9999], np.repeat([*"abc"], 300))
    rounded, stray = about_columns(groups)
    assert rounded.startswith("“a” and “b”: ") and "0.1" in rounded
    assert stray.startswith("“c”: ") and "9999" in stray.replace(",", "")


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


def adaptive_curves(parts, **options):
    groups = split(
        np.concatenate(list(parts.values())),
        np.repeat(list(parts), list(map(len, parts.values()))),
        **options,
    )
    return group_curves(groups, smoothing(groups, "auto", "own"), by_share=True, adaptive=True)


def test_adaptive_curves_add_up_but_for_point_masses_and_may_fall_back():
    parts = {"a": [*np.exp(X[:400]), *[0] * 200], "b": np.exp(X[400:795] / 2) + 6, "c": X[:4] + 3, "d": [2.0]}
    drawn = adaptive_curves(parts)
    assert [curve.adaptive for curve in drawn.curves] == [True, True, False, False]
    estimates = [(len(parts[name]) / 1000, bwcore.kde(parts[name], adaptive=True)) for name in "abc"]
    for curve, (share, f) in zip(drawn.curves, estimates, strict=False):
        assert curve.y[1:-1] == pytest.approx(share * f(curve.x[1:-1]), abs=1e-5)
    x, y = drawn.total
    assert y == pytest.approx(sum(share * f(x) for share, f in estimates), abs=2e-3 * y.max())
    assert np.trapezoid(y, x) == pytest.approx(0.799, abs=0.005)
    assert drawn.modes == 2 and about_groups(drawn).startswith("Point masses apart, the highest peak")
    assert about_masses(drawn) == (
        "Point masses (▲) are left out of the curves: 33% of “a” at 0. The sum lacks this 20% of the data."
    )
    for draw in (overlay, ridgelines):
        assert [trace.x for trace in draw(drawn, "x").data if trace.meta == "mass"] == [(0,)]


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_the_sum_of_adaptive_curves_has_no_modes_from_their_grids(seed, log):
    rng = np.random.default_rng(seed)
    drawn = adaptive_curves({str(k): rng.gamma(4, size=300) + 1.5 * k for k in range(3)}, log=log)
    x = drawn.view.grid(150)  # Too coarse to see the corners of any curve.
    y = sum(bwcore.kde(curve.group.sample, adaptive=True)(x) for curve in drawn.curves) * (x if log else 1)
    assert drawn.modes == peaks(np.pad(y, 1))


def test_many_adaptive_curves_spend_their_points_in_view():
    rng = np.random.default_rng(0)
    drawn = adaptive_curves({str(k): rng.lognormal(size=100) for k in range(40)})
    x = drawn.view.grid(200)
    for curve in drawn.curves:
        f = bwcore.kde(curve.group.sample, adaptive=True)
        gap = np.interp(x, curve.x, curve.y, left=0, right=0) * 40 - f(x)
        assert np.trapezoid(np.abs(gap), x) < 0.02
