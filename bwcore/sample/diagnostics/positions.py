"""Quantiles that need no sort."""

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.sample.measurements import Measurements


def spread_quantiles(data: Measurements, levels: Floats) -> Floats:
    """Quantiles, measured from the centre, with each rounded value spread evenly over its step."""
    points = data.summary.points
    ends = np.cumsum(points.mass)
    at = np.minimum(ends.searchsorted(levels * (1 - 1e-9)), len(points) - 1)
    x = points.x[at]
    if data.step is None:
        return x
    shift = (0.5 - (ends[at] - levels) / points.mass[at]) * data.step
    return x + data.axis.moved(x + data.centre, shift)
