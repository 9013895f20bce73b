"""Neighbouring values merged into runs, so that the work does not grow with n."""

import numpy as np

from bwcore.common.arrays import Floats, Indices


def run_starts(x: Floats, runs: int) -> Indices | None:
    """Runs are short in the tails and in gaps, where values are few. None if merging would save little."""
    if len(x) <= 2 * runs:
        return None
    from_end = np.geomspace(1, len(x) / 2, runs // 4).astype(np.intp)
    evenly = np.linspace(0, len(x), runs, endpoint=False).astype(np.intp)
    across = x.searchsorted(np.linspace(x[evenly[1]], x[evenly[-1]], runs // 2))
    return np.unique(np.concatenate([evenly, from_end, len(x) - from_end, across]))


def extents_of(x: Floats, firsts: Indices) -> Floats:
    """A run reaches half its own spacing past its outer values, but no further than half-way to the next."""
    lasts = np.append(firsts[1:], len(x)) - 1
    spacing = (x[lasts] - x[firsts]) / np.maximum(lasts - firsts, 1)
    gaps = np.r_[0, x[firsts[1:]] - x[lasts[:-1]], 0]
    below, above = np.minimum(spacing, gaps[:-1]) / 2, np.minimum(spacing, gaps[1:]) / 2
    return np.maximum.accumulate(np.column_stack([x[firsts] - below, x[lasts] + above]).ravel())


def merged(x: Floats, mass: Floats, own: Floats, runs: int) -> tuple[Floats, Floats, Floats]:
    """Runs of neighbours as single points."""
    firsts = run_starts(x, runs)
    return (x, mass, own) if firsts is None else joined(x, mass, own, firsts)


def joined(x: Floats, mass: Floats, own: Floats, firsts: Indices) -> tuple[Floats, Floats, Floats]:
    total = np.add.reduceat(mass, firsts)

    def mean(values: Floats) -> Floats:
        if mass.strides == (0,):  # Equal masses need no product, which would be as large as the sample.
            return np.asarray(np.add.reduceat(values, firsts) * mass[0] / total)
        return np.asarray(np.add.reduceat(values * mass, firsts) / total)

    return np.clip(mean(x), x[firsts], x[np.append(firsts[1:], len(x)) - 1]), total, mean(own)
