"""Every count of modes is of the curve that is drawn."""

import numpy as np
import pytest
from scipy.signal import find_peaks
from scipy.stats import norm

import bwcore
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.findings import about_estimates
from bwcore.figures.group_curves import group_curves
from bwcore.groups import smoothing, split

HUMP = 0.3 * norm.ppf((np.arange(300) + 0.5) / 300)


def direct_count(t, shares, bandwidths):
    grid = np.linspace(t.min() - 2, t.max() + 2, 4001)
    heights = norm.pdf(grid[:, None], t, bandwidths) @ shares
    return len(find_peaks(heights, height=0.05 * heights.max())[0])


def test_two_equal_humps_at_1_and_100_are_two_modes_on_a_log_axis_and_one_on_a_plain_one():
    analysis = Analysis(bwcore.Sample(np.exp(np.r_[HUMP, HUMP + np.log(100)]), log=True))
    assert "Every estimate here has 2 modes" in about_estimates(Canvas(analysis), ["auto", "sj"])
    assert "Every estimate here has 1 mode" in about_estimates(Canvas(analysis, plain=True), ["auto", "sj"])


@pytest.mark.parametrize("sharing", ["whole", "average", "own"])
@pytest.mark.parametrize("seed", range(4))
def test_explore_and_groups_count_what_a_direct_sum_has(seed, sharing):
    rng = np.random.default_rng(seed)
    by = rng.integers(4, size=600)
    t = rng.normal(1.5 * by, 0.1 + 0.3 * by)
    groups = split(np.exp(t), by, log=True)
    chosen = smoothing(groups, "cv", sharing)
    expected = direct_count(t, np.full(600, 1 / 600), np.take(chosen.h, by))
    assert group_curves(groups, chosen, by_share=True).modes == expected
    if chosen.shared:
        assert Canvas(Analysis(groups.whole)).estimate(chosen.shared).modes == expected
