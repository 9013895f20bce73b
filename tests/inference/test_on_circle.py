"""Bands, the count of modes and the SiZer map for values that wrap round."""

import numpy as np
import pytest
from scipy.stats import vonmises

import bwcore
from bwcore.figures.mode_findings import about_modes
from bwcore.inference import count_modes, mode_tree, sizer
from tests.sample.circles import arc, directions


def on_circle(x):
    return bwcore.Sample(x, period=360)


@pytest.mark.parametrize("centres", [(0,), (0, 180), (5, 125, 245)])
@pytest.mark.parametrize("step", [0.1, 10])
def test_modes_are_counted_once_across_the_seam(centres, step):
    x = directions(900, centres=centres, kappas=(6,) * len(centres))
    sample = on_circle(np.round(x / step) * step)
    found = count_modes(sample)
    assert found.count == sizer(sample).supported == len(centres)
    assert arc(found.modes[:, None], np.array(centres)).min(axis=0).max() < 12
    assert (np.diff(found.modes) > 0).all()


def test_even_data_have_no_mode():
    sample = on_circle(np.random.default_rng(0).uniform(0, 360, 500))
    found = count_modes(sample)
    assert (found.count, found.modes.size) == (0, 0)
    assert "evenly" in about_modes(found, sample)


def test_the_map_rises_into_a_peak_on_the_seam_and_falls_after_it():
    found = sizer(on_circle(directions(500, centres=(0,), kappas=(3,))), h=[20, 90])
    assert found.at([320, 40, -40, 400]).tolist() == [[1, -1, 1, -1]] * 2
    assert all(arc(row.modes, 0).tolist() < [10] and len(row.modes) == 1 for row in found.rows)


def test_the_band_joins_up_turns_with_the_data_and_holds_the_truth():
    x = directions(600, centres=(0,), kappas=(1,))
    found, turned = bwcore.band(on_circle(x), 0.95), bwcore.band(on_circle(x + 100), 0.95)
    truth = np.radians(vonmises.pdf(np.radians(found.x), 1))
    assert ((found.lower > 0) & (found.lower <= truth) & (truth <= found.upper)).all()
    assert (found.lower[0], found.upper[0]) == pytest.approx((found.lower[-1], found.upper[-1]))
    assert np.interp((found.x + 100) % 360, turned.x, turned.upper) == pytest.approx(found.upper, rel=0.01)
    assert not found.notes


@pytest.mark.parametrize("call", [mode_tree, bwcore.mode_test, lambda sample: bwcore.band(sample, pilot=20)])
def test_what_cannot_wrap_says_so(call):
    with pytest.raises(bwcore.DataError, match="cannot wrap round a period"):
        call(on_circle(directions(50)))
