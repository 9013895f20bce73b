"""Spares a scan over bandwidths the values that cannot matter at each: long tails are most of its cost."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.inference.observations import Observations

_WORTHWHILE = 20_000  # Positions. Fewer are used as they are.
_MERGED = 16  # Cells in h. Values in one cell act as one at their mean, which narrows the kernel by 0.02%.
_CROWD, _CROWD_WIDTH = 4.5, 3  # Rows, within so many bandwidths. Where there are fewer, nothing is tested.
_AROUND = 6  # Bandwidths on each side of a crowd, from which values still bear on it.


def thinned(seen: Observations, bandwidths: Floats) -> Iterator[tuple[Observations, float]]:
    """Each of the ascending bandwidths, with the observations that bear on a test at it."""
    merged = seen
    for h in bandwidths.tolist():
        if len(seen.x) <= _WORTHWHILE:
            yield seen, h
            continue
        if merged.bin_width < h / _MERGED / 2:
            merged = _merged(merged, h / _MERGED)
        yield (merged if seen.weighted else _crowded(merged, h)), h


def _merged(seen: Observations, width: float) -> Observations:
    firsts = np.flatnonzero(np.diff(np.floor(seen.x / width), prepend=-np.inf))
    mass, squares, moment = (
        np.add.reduceat(one, firsts) for one in (seen.mass, seen.squares, seen.mass * seen.x)
    )
    used = mass > 0
    return replace(
        seen, x=np.sort(moment[used] / mass[used]), mass=mass[used], squares=squares[used], bin_width=width
    )


def _crowded(seen: Observations, h: float) -> Observations:
    x, rows = seen.x, np.append(0, np.cumsum(seen.mass)) * seen.data.n
    starts = rows[x.searchsorted(x + _CROWD_WIDTH * h, "right")] - rows[:-1] > _CROWD
    if not starts.any():
        return seen
    latest = np.maximum.accumulate(np.where(starts, x, -np.inf))
    coming = np.minimum.accumulate(np.where(starts, x, np.inf)[::-1])[::-1]
    kept = (x <= latest + (_CROWD_WIDTH + _AROUND) * h) | (coming <= x + _AROUND * h)
    return replace(seen, x=x[kept], mass=seen.mass[kept], squares=seen.squares[kept])
