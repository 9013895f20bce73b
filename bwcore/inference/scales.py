"""The bandwidths that a map spans, and those at which valleys are looked for."""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.inference.observations import Observations, observe
from bwcore.sample import Sample
from bwcore.selectors.selection import select

_BELOW, _ABOVE = 5, 2.5  # Factors past the usual bandwidths, so that a map shows too little and too much.
_LEAST_SPAN = 4  # The highest h over the lowest, where rounding has raised that.
_WIDEST_VALLEY = 5  # Bandwidths in the data's range. With fewer, little is left of any valley.
_LEAST_CLUSTER = 8  # Observations. Fewer, far from the rest, are never significant.
_MOST_FINE, _MOST_COARSE = 40, 12


def bandwidths(sample: Sample, in_decade: int, most: int, seen: Observations | None = None) -> Floats:
    """A log grid from well below the recommended h, if the data resolve that, to half their spread."""
    seen = seen or observe(sample)
    usual = _usual(sample)
    tail = min(0.25, max(0.05, 2 / seen.n))
    spread = float(np.diff(seen.data.quantile(np.array([tail, 1 - tail])))[0])
    low = max(min(usual) / _BELOW, seen.finest)
    high = seen.spectrum.widest(min(max(spread / 2, _ABOVE * usual[0]), seen.data.room))
    high = max(high, _LEAST_SPAN * low)
    count = np.clip(math.ceil(in_decade * math.log10(high / low)), most // 2, most)
    return np.geomspace(low, high, count, dtype=np.float64)


def valley_bandwidths(sample: Sample, seen: Observations) -> Floats:
    """Three to an octave over the bulk's detail, then one to an octave for a cluster far from it."""
    low = max(min(_usual(sample)) / _BELOW, seen.finest)
    running = np.cumsum(seen.mass)

    def widest(tail: float) -> float:
        ends = np.minimum(running.searchsorted([tail, 1 - tail]), len(running) - 1)
        return max(float(np.diff(seen.x[ends])[0]) / _WIDEST_VALLEY, low)

    bulk, whole = widest(0.02), widest(min(0.02, _LEAST_CLUSTER / seen.n))
    fine = np.geomspace(low, bulk, min(1 + math.ceil(3 * math.log2(bulk / low)), _MOST_FINE))
    coarse = np.geomspace(bulk, whole, min(1 + round(math.log2(whole / bulk)), _MOST_COARSE))
    return np.concatenate([fine, coarse[1:]])


def _usual(sample: Sample) -> list[float]:
    return [h for method in ("auto", "silverman") if math.isfinite(h := select(sample, method).h)]
