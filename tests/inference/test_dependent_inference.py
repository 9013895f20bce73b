"""Bands, the map and the count of modes on clusters and series."""

import numpy as np
import pytest
from scipy.stats import norm

import bwcore
from bwcore.densities import DENSITIES
from bwcore.inference import count_modes, sizer
from tests.sample.dependent import chain
from tests.selectors.test_dependent_rows import as_series, as_subjects


def covers(sample):
    band = bwcore.band(sample, level=0.8)
    return ((band.lower <= norm.pdf(band.x)) & (norm.pdf(band.x) <= band.upper)).all()


@pytest.mark.parametrize("draw", [as_series, as_subjects])
def test_the_band_covers_and_one_mode_is_supported(draw):
    samples = [draw(seed) for seed in range(80)]
    assert np.mean([covers(one.values) for one in samples[:10]]) < 0.2
    assert 0.7 <= np.mean([covers(one) for one in samples]) < 1
    assert all(count_modes(one).count == 1 and sizer(one).supported <= 1 for one in samples[:8])


def test_two_real_modes_are_still_found_in_a_slow_chain():
    x = np.linspace(-5, 5, 2001)
    below = np.cumsum(DENSITIES["bimodal"].pdf(x))
    chains = (np.interp(norm.cdf(chain(20_000, 0.99, seed)), below / below[-1], x) for seed in range(10))
    assert sum(count_modes(bwcore.Sample(one, serial=True)).count == 2 for one in chains) >= 7
