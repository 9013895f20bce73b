"""Ripple on a flat stretch is no mode, and a dip that can be seen still is."""

import numpy as np
import pytest

import bwcore
from bwcore.estimate.peaks import peaks
from bwcore.inference import count_modes


def test_a_column_of_ids_has_no_bumps_on_its_flat_stretch():
    ids = np.repeat(np.arange(1, 141), np.repeat([7, 8, 9], [103, 23, 14]))
    found = count_modes(ids)
    assert (found.count, len(found.doubtful)) == (1, 0)
    assert [len(bwcore.kde(ids, h).modes()) for h in (1.4, "auto", "sj")] == [1, 1, 1]


@pytest.mark.parametrize(("depth", "expected"), [(1e-7, [5]), (1e-3, [1, 3, 5, 7, 9])])
def test_a_rippled_top_counts_once_at_its_middle(depth, expected):
    assert peaks(np.r_[0, 1 - depth * (np.arange(9) % 2), 0]).tolist() == expected


def test_a_rippled_valley_or_shelf_parts_no_more_than_a_smooth_one():
    shelf = 0.5 + 1e-8 * (np.arange(7) % 2)
    assert peaks(np.r_[0, shelf, 1, shelf, 0.8, shelf, 0]).tolist() == [8, 16]
