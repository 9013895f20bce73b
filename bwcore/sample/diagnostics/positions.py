"""Quantiles that need no sort, and the observations that each row stands for."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from bwcore.common.arrays import Floats

if TYPE_CHECKING:
    from bwcore.sample import Sample


def spread_quantiles(sample: Sample, levels: Floats) -> Floats:
    """Quantiles, measured from the centre, with each rounded value spread evenly over its step."""
    points = sample.summary.points
    ends = np.cumsum(points.mass)
    at = np.minimum(ends.searchsorted(levels * (1 - 1e-9)), len(points) - 1)
    x = points.x[at]
    if sample.step is None:
        return x
    shift = (0.5 - (ends[at] - levels) / points.mass[at]) * sample.step
    return x + (np.log1p(np.maximum(shift * np.exp(-x - sample.centre), -0.5)) if sample.log else shift)


def observations(sample: Sample) -> Floats:
    """How many observations each sorted row stands for, whatever its weight."""
    return np.rint(sample.ordered.mass / sample.ordered.each)
