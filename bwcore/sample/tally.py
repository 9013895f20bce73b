"""Summarises a large sample without a sort: the bulk is binned finely and the tails are kept exact."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats
from bwcore.numerics.points import Points
from bwcore.sample.summaries import Ordered, Summary, base_width, robust_scale, standard_deviation

SMALLEST_TALLY = 50_000  # A smaller sample is quick to sort.
_PROBE_SIZE = 8192
_MOST_TIES = 40  # In the probe. A few come from the precision of a file; many mean rounding or heaping.
_LUMPY = 1.5  # Times the variance of independent values. Less moves h by under a tenth.
_MOST_BINS = 2**17
_VALUES_PER_BIN = 3  # With more bins than that allows, binning would save little.
_OVERHANG = 0.15  # Of the probe's range: the bins reach past it, since the whole sample does.
_FINEST_BIN = 1e-13  # Of the centre. A finer bin holds only a few hundred floats.
_CHUNK = 2**15  # Fits the processor's cache with its two work arrays.
_BLOCK = 2**20
_COUNT_UNIT = 4.0 * _BLOCK


def _draw_probe(values: Floats) -> Floats:
    """A sorted subsample. Jittered places, so that neither order nor a period in the rows can bias it."""
    stride = len(values) // _PROBE_SIZE
    jitter = np.random.default_rng(0).integers(stride, size=_PROBE_SIZE)
    return np.sort(values[np.arange(_PROBE_SIZE) * len(values) // _PROBE_SIZE + jitter])


def tally(rows: Ordered) -> Summary | None:
    """The summary, or None where binning would not pay and the values should be sorted instead."""
    values = rows.unsorted
    n, probe = len(values), _draw_probe(values)
    if np.count_nonzero(probe[1:] == probe[:-1]) > _MOST_TIES:
        return None
    lower, centre, upper = probe[np.arange(1, 4) * len(probe) // 4].tolist()
    width = base_width(robust_scale(float(np.std(probe - centre)), upper - lower), n)
    slack, most = (
        min(_OVERHANG * (probe[-1] - probe[0]), upper - lower),
        min(n // _VALUES_PER_BIN, _MOST_BINS),
    )
    start = max(probe[0] - slack, centre - width * most / 2)
    bins = int(min((probe[-1] + slack - start) / width, most))
    if width < _FINEST_BIN * abs(centre) or not start < lower <= upper < start + (bins - 1) * width:
        return None
    counts, fraction_sums, tails = _bin(values, start, width, bins)

    below = int(np.searchsorted(tails, centre))
    ranks = below + np.cumsum(counts)  # How many values lie below each bin's upper edge.
    if not ranks[0] < 0.25 * n - 2 < 0.75 * n + 2 < ranks[-1]:
        return None
    cells = np.append(counts - fraction_sums, 0.0)
    cells[1:] += fraction_sums
    occupied = np.flatnonzero(cells > 0)
    x = np.concatenate([tails[:below] - centre, start - centre + occupied * width, tails[below:] - centre])
    mass = np.concatenate([np.ones(below), cells[occupied], np.ones(len(tails) - below)]) / n
    points = Points(x, mass)
    sd = standard_deviation(points, n, added_variance=width**2 / 6 * (1 - len(tails) / n))
    find_iqr = partial(_iqr, values, ranks, start, width)
    return Summary(centre, points, width, True, sd, find_iqr, rows, partial(_is_lumpy, counts, tails))


def _is_lumpy(counts: Floats, tails: Floats) -> bool:
    """Whether values coincide too often. Ties share a bin, wherever they stand among the rows.

    The second difference of independent counts has six times their mean as its variance.
    """
    bends = np.diff(counts, 2)
    runs = np.diff(np.flatnonzero(np.diff(tails, prepend=-np.inf, append=np.inf)))
    return bool(np.einsum("i,i", bends, bends) / 6 + runs @ runs > _LUMPY * (counts.sum() + len(tails)))


def _bin(values: Floats, start: float, width: float, bins: int) -> tuple[Floats, Floats, Floats]:
    """Each bin's count and sum of fractional positions, and the sorted values that lie outside."""
    counts, fraction_sums = np.zeros(bins), np.zeros(bins)
    unit = _COUNT_UNIT + np.arange(bins)
    tails = [np.empty(0)]
    scaled, index = np.empty(_CHUNK), np.empty(_CHUNK, dtype=np.intp)
    for block in range(0, len(values), _BLOCK):
        # Scattering is the slow step. Adding a large unit to each position lets one sum carry the count too.
        packed = np.zeros(bins + 1)
        for first in range(block, min(block + _BLOCK, len(values)), _CHUNK):
            chunk = values[first : first + _CHUNK]
            position, cell = scaled[: len(chunk)], index[: len(chunk)]
            np.subtract(chunk, start, out=position)
            position *= 1 / width
            if position.min() < 0 or position.max() >= bins:
                outside = np.flatnonzero((position < 0) | (position >= bins))
                tails.append(chunk[outside])
                position[outside] = bins
            np.copyto(cell, position, casting="unsafe")
            position += _COUNT_UNIT
            np.add.at(packed, cell, position)
        block_counts = np.rint(packed[:-1] / unit)
        counts += block_counts
        fraction_sums += packed[:-1] - block_counts * unit
    return counts, np.clip(fraction_sums, 0, counts), np.sort(np.concatenate(tails))


def _iqr(values: Floats, ranks: Floats, start: float, width: float) -> float:
    """Exact. The running count names the quartiles' bins, so only those bins are sorted."""
    wanted = np.array([0.25, 0.75]) * (len(values) - 1)
    firsts: NDArray[np.intp] = np.searchsorted(ranks, np.floor(wanted), side="right")
    lasts: NDArray[np.intp] = np.searchsorted(ranks, np.ceil(wanted), side="right")
    (a, c), (b, d) = start + (firsts - 0.5) * width, start + (lasts + 1.5) * width
    found = []
    for first in range(0, len(values), 2 * _CHUNK):
        chunk = values[first : first + 2 * _CHUNK]
        found.append(chunk[np.flatnonzero(((chunk > a) & (chunk < b)) | ((chunk > c) & (chunk < d)))])
    near = np.sort(np.concatenate(found))
    places = np.searchsorted((near - start) * (1 / width), firsts) + wanted - ranks[firsts - 1]
    lower, upper = np.interp(places, np.arange(len(near)), near).tolist()
    return float(upper - lower)
