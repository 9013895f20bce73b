"""Sorts out the ties that rounding does not explain: repeated rows, point masses and heaps."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import FLOAT_ERROR
from bwcore.numerics.points import Indices, Points
from bwcore.sample.diagnostics.cells import Cells, Roughness, favoured_period, spikes
from bwcore.sample.diagnostics.positions import observations, spread_quantiles
from bwcore.sample.rounding import find_step
from bwcore.sample.summaries import NORMAL_IQR

if TYPE_CHECKING:
    from bwcore.sample import Sample

_MOST_MASSES = 3
_CANDIDATES = 32
_MOST_CELLS = 8192
_NO_LATTICE = 10**6  # Cells between distinct values that were not rounded.
_NEGLIGIBLE = 1.1  # Ties that raise the noise by less than this move no bandwidth.


@dataclass(frozen=True)
class PointMass:
    """`position` is among the sample's sorted distinct values; `value` is in the data's units."""

    position: int
    value: float
    share: float


@dataclass(frozen=True)
class Ties:
    """`repeats` and `heaping` are the factors by which each lifts the noise in |φ̃|² above 1/n.

    every_row: each value occurs a multiple of `repeats` times, apart from `exceptions` values.
    spacing, share: how far apart the heaps lie and how much of the data moved to them, where that shows.
    lift: the same factor for ties that are too few to deserve a name.
    """

    masses: tuple[PointMass, ...] = ()
    repeats: float = 1.0
    every_row: bool = False
    heaping: float = 1.0
    spacing: float | None = None
    share: float | None = None
    lift: float = 1.0
    exceptions: int = 0


NO_TIES = Ties()


def may_be_tied(sample: Sample) -> bool:
    """A test of a few microseconds. A binned sample's probe skips rows, so it misses copies side by side."""
    if not sample.summary.binned:
        return sample.has_ties
    if sample.summary.rare_ties or sample.n > 4_000_000:
        return True
    block = np.sort(sample.ordered.unsorted[:512])
    return int(np.count_nonzero(block[1:] == block[:-1])) > 2


def ties(sample: Sample) -> Ties:
    if not (sample.summary.binned or sample.has_ties):
        return NO_TIES
    return sample.remember("ties", lambda: NO_TIES if _are_chance(sample) else _find(sample))


def _are_chance(sample: Sample) -> bool:
    """Too few to matter, or no more than a float's last digits cause at an offset like a Unix time."""
    if sample.step is not None and not sample.summary.binned:
        return False
    spectrum = sample.spectrum
    excess = (spectrum.tie_floor - _NEGLIGIBLE / spectrum.n) / FLOAT_ERROR
    if excess <= 0:
        return True
    # Two values tie by chance with a probability of 2·error·∫f²; half as much again is allowed.
    roughness = float(spectrum.psi0(np.asarray(sample.scale() * spectrum.n**-0.2 / 4)))
    return excess < 3 * abs(sample.summary.centre) * roughness


def _find(sample: Sample) -> Ties:
    distinct = sample.ordered.distinct
    if sample.weights is None:
        counts = np.rint(distinct.mass * sample.n)
    else:
        counts = np.add.reduceat(observations(sample), sample.ordered.values.searchsorted(distinct.x))
    copies = _copies(counts.astype(np.int64))
    found = _among_single_rows(sample, np.maximum(np.rint(counts / copies), 1), copies)
    return replace(found, exceptions=int(np.count_nonzero(counts % copies)))


def _copies(counts: Indices) -> int:
    """The factor that the counts share, or all but a twentieth of them, as when a row was added later."""
    if len(counts) < 10:  # Ten counts share a factor by chance once in a thousand times.
        return 1
    spared = len(counts) // 20
    if np.count_nonzero(counts == 1) > spared:
        return 1
    sizes, often = np.unique(counts, return_counts=True)
    common = sizes[np.argsort(-often, kind="stable")[:_CANDIDATES]]
    factors = np.union1d(np.gcd.outer(common, common), np.gcd.reduce(sizes))
    return max((int(k) for k in factors if often[sizes % k > 0].sum() <= spared), default=1)


def _among_single_rows(sample: Sample, counts: Floats, copies: int) -> Ties:
    distinct = sample.ordered.distinct
    x = np.exp(distinct.x) if sample.log else distinct.x
    cells, firsts = _cells(x, counts, sample.step)
    scale = _scale_in_cells(sample)

    tallest = np.argpartition(-cells.count, min(_CANDIDATES, len(firsts) - 1))[:_CANDIDATES]
    window = int(np.clip(scale * sample.n**-0.2 / 4, 1, _NO_LATTICE // 10))
    expected, chance = spikes(cells, tallest, window)
    significant = chance < 5e-3 / len(firsts)
    masses = []
    for cell in _dominant(cells, tallest, expected, significant).tolist():
        rivals = counts[firsts[cell] : firsts[cell + 1] if cell + 1 < len(firsts) else None]
        at = int(firsts[cell] + rivals.argmax())
        if counts[at] > 0.9 * cells.count[cell]:  # A step given by hand can put many values in one cell.
            value = sample.as_given(float(distinct.x[at]) + (sample.centre - sample.summary.centre))
            masses.append(PointMass(at, value, float(distinct.mass[at])))
    if masses:  # What else is wrong shows once they are set aside.
        return Ties(tuple(masses), copies, copies > 1)

    neighbours = cells.count[1:] * cells.count[:-1] @ (np.diff(cells.index) == 1)
    lift = float((cells.count @ cells.count - neighbours) / cells.count.sum())
    roughness = Roughness(cells.middle(_MOST_CELLS))
    if sample.step is not None and roughness.is_periodic():
        period, share = favoured_period(cells, 2 * scale)
        if share < 0.1:  # Too little to be the whole story.
            return Ties((), copies, copies > 1, max(lift, _NEGLIGIBLE))
        return Ties((), copies, copies > 1, max(lift, _NEGLIGIBLE), period * sample.step, share)
    heaps = np.count_nonzero(significant & (cells.count[tallest] > np.maximum(1.5 * expected, 7)))
    # Values from several fine lattices, such as cents in different years' prices, tie a little too.
    lone = scale >= 10 and (lift > 1.25 or counts.max() <= 3) and roughness.has_lone_ties()
    if lift < _NEGLIGIBLE or not (heaps > _MOST_MASSES or lone or roughness.zigzags()):
        sparse = neighbours < 0.25 * cells.count.sum() and scale >= 10
        return Ties((), copies, copies > 1, lift=copies * (lift if sparse else roughness.dispersion()))
    spacing = _spacing(Points(x, counts), sample.step)
    # Copied rows are tied about equally often; among heaps a few values take most of the ties.
    even = counts.max() <= 3 or (np.mean(counts > 1) > 0.35 and lift < 1.4 * cells.count.mean())
    if lone and even and spacing is None:
        return Ties((), copies * lift)
    return Ties((), copies, copies > 1, lift, spacing)


def _cells(x: Floats, counts: Floats, step: float | None) -> tuple[Cells, Indices]:
    """The lattice's cells, and the first distinct value in each."""
    if step is None:
        return Cells(np.arange(len(x), dtype=np.float64) * _NO_LATTICE, counts), np.arange(len(x))
    index = np.clip(np.floor((x - x[counts.argmax()]) / step + 0.499), -1e15, 1e15)
    firsts = np.flatnonzero(np.diff(index, prepend=-np.inf))
    return Cells(index[firsts], np.add.reduceat(counts, firsts)), firsts


def _scale_in_cells(sample: Sample) -> float:
    if sample.step is None:
        return np.inf
    if not sample.log:
        return sample.scale() / sample.step
    lower, upper = np.exp(spread_quantiles(sample, np.array([0.25, 0.75])) + sample.centre)
    return float(upper - lower) / NORMAL_IQR / sample.step


def _dominant(cells: Cells, tallest: Indices, expected: Floats, significant: np.ndarray) -> Indices:
    """The few cells, if any, that tower over their neighbours and over every other spike."""
    count, n = cells.count[tallest], cells.count.sum()
    order = np.argsort(expected - count)
    excess = np.append((count - expected)[order], 0.0)
    # A small share matters too once it doubles the noise.
    matters = (count >= 5) & ((count >= 0.05 * n) | ((count - expected) ** 2 >= n))
    towers = (significant & matters & (count >= 3 * expected))[order]
    for size in range(min(_MOST_MASSES, len(order)), 0, -1):
        if towers[:size].all() and excess[size - 1] >= 3 * excess[size]:
            return tallest[order[:size]]
    return tallest[:0]


def _spacing(values: Points, step: float | None) -> float | None:
    """The step of a coarser lattice that holds the tied values, if there is one."""
    tied = values[values.mass > 1]
    found = find_step(Points(tied.x, tied.mass / tied.mass.sum())) if len(tied) >= 6 else None
    return found if found is not None and found > 1.5 * (step or 0.0) else None
