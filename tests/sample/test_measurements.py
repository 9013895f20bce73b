"""What the engine reads off a sample: its axis, its noise and the summary of its bins."""

import numpy as np
import pytest

from bwcore import Sample, select
from bwcore.sample import measurements_of
from bwcore.sample.axis import LOG
from bwcore.sample.diagnostics.shape import typical_decile
from bwcore.sample.noise import Noise

LARGE = np.random.default_rng(0).normal(size=60_000)


@pytest.mark.parametrize("distance", [-0.5, 0.5, 3])
def test_a_move_on_the_log_axis_is_a_difference_of_logarithms(distance):
    x = np.array([1.0, 2.0, 50.0])
    assert LOG.moved(np.log(x), distance) == pytest.approx(np.log(x + distance) - np.log(x))


def test_the_step_of_logged_data_is_taken_at_the_lower_quartile():
    data = measurements_of(Sample([2, 4, 9, 20, 70], resolution=1, log=True))
    assert data.smoothing_step == pytest.approx(np.log(5 / 4))


@pytest.mark.parametrize(("rows", "copies", "n"), [(300, 3, 100), (300, 1000, 2), (1.5, 3, 1.5)])
def test_copies_divide_the_observations_but_never_to_below_two(rows, copies, n):
    noise = Noise(rows).with_copies(copies)
    assert (noise.n, noise.floor) == (n, 1 / n)


def test_binning_adds_nothing_to_the_standard_deviation():
    data = measurements_of(Sample(LARGE))
    assert data.summary.binned
    assert data.sd == pytest.approx(np.std(LARGE, ddof=1), rel=1e-9)


@pytest.mark.parametrize("tied_at", [0.3, 999], ids=["in the bins", "beyond them"])
def test_ties_in_a_binned_sample_lift_the_floor_to_the_chance_that_two_rows_tie(tied_at):
    x = np.append(LARGE, np.full(220, tied_at))
    data, counts = measurements_of(Sample(x)), np.unique(x, return_counts=True)[1]
    assert data.summary.binned
    assert data.tie_floor == pytest.approx(counts @ counts / len(x) ** 2)


def test_a_step_far_wider_than_the_data_leaves_every_tenth_a_width():
    # Spread over such a step, the values overlap, and their tenths come out of order.
    for seed in range(40):
        x = np.random.default_rng(seed).uniform(0, 2, 37).round(2)
        sample = Sample(x, resolution=100)
        assert typical_decile(measurements_of(sample)) > 0
        assert select(sample).h == pytest.approx(70)  # 0.7 of the step
