"""Bias-corrected estimates on one scale, over a ladder of bandwidths, each with a score."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from bwcore.common.arrays import Floats
from bwcore.estimate.adaptive.evidence import Evidence
from bwcore.estimate.adaptive.warps import Warp
from bwcore.numerics.binning import spread
from bwcore.numerics.points import Walls
from bwcore.sample.summaries import robust_scale
from bwcore.spectrum.integrals import gaussian

_RUNG = 1.4  # From one bandwidth to the next.
_WIDEST = 1.5  # Standard deviations. Between two walls it is their distance, which gives a flat line.
_NARROWEST = 3  # Times narrower than s n^(−1/5), unless the fixed h is narrower still.
_MOST_RUNGS = 14
_CELLS_IN_H = 2.5
_IN_TEETH = 0.7  # A narrower kernel would show the lattice that rounded values were spread over.
_MOST_CELLS = 200  # Times n^(1/4). A scale that needs more has too long a tail to be the best.
_MARGIN = 3  # Standard deviations past an open end.
PEAK_HEIGHT = 0.02  # Of the highest.
# What a candidate pays, in log-likelihood, for each peak and each degree of freedom. Tuned.
_PER_PEAK, _PER_FREEDOM = 1.75, 0.3
_CORRECTION_SHARE = 1 - 1 / math.sqrt(2)  # How much the correction adds to a value's say at its own place.


@dataclass(frozen=True, eq=False)
class Candidates:
    """A row of `heights` for each h, per unit of t. `cells` are centres in t, between mirrors or margins."""

    warp: Warp
    walls: Walls
    cells: Floats
    h: Floats
    heights: Floats
    scores: Floats


def score(seen: Evidence, predicted: Floats, freedom: Floats, peaks: Floats) -> Floats:
    """The log-likelihood of the predictions, each made without the value itself, less the penalties."""
    fit = np.log(np.maximum(predicted, 0) + seen.floor) @ seen.mass
    return np.asarray(seen.n * (fit - _PER_FREEDOM * (freedom @ seen.mass)) - _PER_PEAK * peaks)


def candidates_on(seen: Evidence, warp: Warp, walls: Walls, fixed_h: float, cost: float) -> Candidates:
    """Each estimate f is multiplied by an estimate of (true density) / f (Jones, Linton and Nielsen 1995)."""
    t, slope = warp.forward(seen.x), warp.slope(seen.x)
    sd = math.sqrt((t - t @ seen.mass) ** 2 @ seen.mass)
    margins = np.array([t[0] - _MARGIN * sd, t[-1] + _MARGIN * sd])
    lower, upper, *ends = warp.forward(np.append(seen.quantile([0.25, 0.75]), np.clip(walls, -1e200, 1e200)))
    closed = np.isfinite(walls) & [ends[0] > margins[0], ends[1] < margins[1]]  # No kernel reaches further.
    low, high = np.where(closed, ends, margins).tolist()

    typical_slope = math.exp(np.log(slope) @ seen.mass)
    least = min(robust_scale(sd, upper - lower) * seen.n**-0.2 / _NARROWEST, fixed_h * typical_slope)
    least = max(least, seen.finest * typical_slope, _CELLS_IN_H * (high - low) / (_MOST_CELLS * seen.n**0.25))
    least = max(least, _IN_TEETH * seen.teeth * float(slope.max(initial=0, where=seen.mass > seen.own)))
    widest = max(high - low if closed.all() else _WIDEST * sd, least)
    h = widest / _RUNG ** np.arange(int(math.log(widest / least, _RUNG)) + 1.0)[-_MOST_RUNGS:]
    size = fft.next_fast_len(max(math.ceil(_CELLS_IN_H * (high - low) / h[-1]), 64), real=True)
    cell = (high - low) / size
    cells = low + cell * (np.arange(size) + 0.5)

    place = np.clip((t - cells[0]) / cell, 0, size - 1 - 1e-9)
    slot = place.astype(np.intp)
    fraction = place - slot
    if seen.extents is None:
        mass = spread(slot, fraction, seen.mass, size, 2)
    else:  # Taken as a point, a run of thousands would be a peak that the narrowest kernels find.
        below = np.repeat(np.append(0, np.cumsum(seen.mass)), 2)[1:-1]
        mass = np.diff(
            np.interp(cells[1:] - cell / 2, warp.forward(seen.extents), below), prepend=0, append=1
        )
    kernel = gaussian(h, math.pi / (high - low) * np.arange(size))

    def smoothed(rows: Floats) -> Floats:  # A cosine transform reflects at both ends.
        return np.asarray(fft.idct(fft.dct(rows) * kernel) / cell)

    def at_points(rows: Floats) -> Floats:
        return np.asarray(rows[:, slot] * (1 - fraction) + rows[:, slot + 1] * fraction)

    plain = np.maximum(smoothed(mass), 1e-12 / (high - low))
    correction = np.maximum(smoothed(mass / plain), 1e-12)
    correction /= (plain * correction).sum(axis=1, keepdims=True) * cell
    heights = plain * correction

    # What a value adds at its own place, with its mirror images.
    itself = np.ones((len(h), size))
    for wall in np.compress(closed, [low, high]):
        itself += gaussian(2 / h, cells - wall)
    itself = np.maximum(itself / (math.sqrt(2 * math.pi) * h[:, None]), 1 / (high - low))
    say = np.minimum(at_points(itself / plain) * seen.own, 1)
    predicted = at_points(heights) * slope * (1 - say) * (1 - _CORRECTION_SHARE * say)

    drawn = np.zeros((len(h), size + 2))
    np.multiply(heights, warp.slope(warp.back(cells)), out=drawn[:, 1:-1])
    top = drawn.max(axis=1, keepdims=True)
    rising = np.diff(drawn) > 1e-9 * top
    peaks = (rising[:, :-1] & ~rising[:, 1:] & (drawn[:, 1:-1] > PEAK_HEIGHT * top)).sum(axis=1)
    return Candidates(warp, walls, cells, h, heights, score(seen, predicted, say, peaks) - cost)
