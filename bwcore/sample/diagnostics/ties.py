"""Sorts out the ties that rounding does not explain: repeated rows, point masses and heaps."""

from dataclasses import dataclass, replace

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.common.digits import FLOAT_ERROR
from bwcore.common.keeping import kept
from bwcore.numerics.points import Points
from bwcore.sample.diagnostics.cells import Cells, Roughness, favoured_period, spikes
from bwcore.sample.diagnostics.positions import observations, spread_quantiles
from bwcore.sample.measurements import Measurements
from bwcore.sample.rounding import find_step
from bwcore.sample.summaries import NORMAL_IQR

_MOST_MASSES = 3
_CANDIDATES = 32
_MOST_CELLS = 8192
_NO_LATTICE = 10**6  # Cells between distinct values that were not rounded.
_ROUGHNESS_CELL = 0.6  # Times s n^(−1/5): the cells of a histogram that estimates ∫f².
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


@kept
def ties(data: Measurements) -> Ties:
    if not (data.summary.binned or data.has_ties) or _are_chance(data):
        return NO_TIES
    return _find(data)


def _are_chance(data: Measurements) -> bool:
    """Too few to matter, or no more than a float's last digits cause at an offset like a Unix time."""
    if data.step is not None and not data.summary.binned:
        return False
    excess = data.tie_floor - _NEGLIGIBLE * data.noise.floor
    if excess <= 0:
        return True
    points, width = data.summary.points, _ROUGHNESS_CELL * data.scale() * data.noise.n**-0.2
    cells = np.add.reduceat(points.mass, np.flatnonzero(np.diff(points.x // width, prepend=-np.inf)))
    # Two values tie by chance with a probability of 2·error·∫f²; half as much again is allowed.
    return bool(excess < 3 * FLOAT_ERROR * abs(data.summary.centre) * (cells @ cells) / width)


def _find(data: Measurements) -> Ties:
    distinct = data.ordered.distinct
    if data.weights is None:
        counts = np.rint(distinct.mass * data.n)
    else:
        counts = np.add.reduceat(observations(data), data.ordered.values.searchsorted(distinct.x))
    copies = _copies(counts.astype(np.int64))
    found = _among_single_rows(data, np.maximum(np.rint(counts / copies), 1), copies)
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


def _among_single_rows(data: Measurements, counts: Floats, copies: int) -> Ties:
    distinct = data.ordered.distinct
    x = data.axis.back(distinct.x)
    cells, firsts = _cells(x, counts, data.step)
    scale = _scale_in_cells(data)

    tallest = np.argpartition(-cells.count, min(_CANDIDATES, len(firsts) - 1))[:_CANDIDATES]
    window = int(np.clip(scale * data.n**-0.2 / 4, 1, _NO_LATTICE // 10))
    expected, chance = spikes(cells, tallest, window)
    significant = chance < 5e-3 / len(firsts)
    masses = []
    for cell in _dominant(cells, tallest, expected, significant).tolist():
        rivals = counts[firsts[cell] : firsts[cell + 1] if cell + 1 < len(firsts) else None]
        at = int(firsts[cell] + rivals.argmax())
        if counts[at] > 0.9 * cells.count[cell]:  # A step given by hand can put many values in one cell.
            value = data.as_given(float(distinct.x[at]) + data.rows.origin)
            masses.append(PointMass(at, value, float(distinct.mass[at])))
    if masses:  # What else is wrong shows once they are set aside.
        return Ties(tuple(masses), copies, copies > 1)

    neighbours = cells.count[1:] * cells.count[:-1] @ (np.diff(cells.index) == 1)
    lift = float((cells.count @ cells.count - neighbours) / cells.count.sum())
    roughness = Roughness(cells.middle(_MOST_CELLS))
    if data.step is not None and roughness.is_periodic():
        period, share = favoured_period(cells, 2 * scale)
        if share < 0.1:  # Too little to be the whole story.
            return Ties((), copies, copies > 1, max(lift, _NEGLIGIBLE))
        return Ties((), copies, copies > 1, max(lift, _NEGLIGIBLE), period * data.step, share)
    heaps = np.count_nonzero(significant & (cells.count[tallest] > np.maximum(1.5 * expected, 7)))
    # Values from several fine lattices, such as cents in different years' prices, tie a little too.
    lone = scale >= 10 and (lift > 1.25 or counts.max() <= 3) and roughness.has_lone_ties()
    if lift < _NEGLIGIBLE or not (heaps > _MOST_MASSES or lone or roughness.zigzags()):
        sparse = neighbours < 0.25 * cells.count.sum() and scale >= 10
        return Ties((), copies, copies > 1, lift=copies * (lift if sparse else roughness.dispersion()))
    spacing = _spacing(Points(x, counts), data.step)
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


def _scale_in_cells(data: Measurements) -> float:
    if data.step is None:
        return np.inf
    if data.axis.is_linear:
        return data.scale() / data.step
    lower, upper = data.in_data_units(spread_quantiles(data, np.array([0.25, 0.75])))
    return float(upper - lower) / NORMAL_IQR / data.step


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
