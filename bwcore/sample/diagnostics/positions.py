"""Places among the data: quantiles that need no sort, and how a place is told."""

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


def place_among(data: Measurements, x: float, width: float) -> str:
    """A computed place that is known to about `width`, in the data's units. It stays within the data."""
    if not data.axis.period:
        x = min(max(x, data.as_given(data.minimum)), data.as_given(data.maximum))
    if not data.axis.is_linear:
        width = min(width, x)
    return data.axis.roughly(x, max(width, data.step or 0.0))
