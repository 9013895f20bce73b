"""The bandwidths that a map spans."""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.inference.observations import observe
from bwcore.sample import Sample
from bwcore.selectors.selection import select

_BELOW, _ABOVE = 5, 2.5  # Factors past the usual bandwidths, so that a map shows too little and too much.
_LEAST_SPAN = 4  # The highest h over the lowest, where rounding has raised that.


def bandwidths(sample: Sample, in_decade: int, most: int) -> Floats:
    """A log grid from well below the recommended h, if the data resolve that, to half their spread."""
    seen = observe(sample)
    usual = [h for method in ("auto", "silverman") if math.isfinite(h := select(sample, method).h)]
    tail = min(0.25, max(0.05, 2 / seen.n))
    spread = sample.quantile(1 - tail) - sample.quantile(tail)
    low = max(min(usual) / _BELOW, seen.finest)
    room = seen.data.walls[1] - seen.data.walls[0]
    high = max(min(max(spread / 2, _ABOVE * usual[0]), room), _LEAST_SPAN * low)
    count = np.clip(math.ceil(in_decade * math.log10(high / low)), most // 2, most)
    return np.geomspace(low, high, count, dtype=np.float64)
