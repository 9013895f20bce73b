"""Sorts out the ties that rounding does not explain: repeated rows, point masses and heaps."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.common.digits import FLOAT_ERROR
from bwcore.common.keeping import kept
from bwcore.numerics.points import Points
from bwcore.sample.diagnostics.cells import Cells, Roughness, favoured_period, spikes
from bwcore.sample.diagnostics.order import stays_put
from bwcore.sample.diagnostics.positions import spread_quantiles
from bwcore.sample.measurements import Measurements
from bwcore.sample.rounding import find_step
from bwcore.sample.summaries import NORMAL_IQR

_CANDIDATES = 32  # Only so many of the tallest cells, or of the commonest counts, are examined.
_MOST_CELLS = 8192  # Bounds the cost of the tests for roughness.
_NO_LATTICE = 10**6  # Cells between distinct values that were not rounded.
_ROUGHNESS_CELL = 0.6  # Times s n^(−1/5): the cells of a histogram that estimates ∫f².
_NEGLIGIBLE = 1.1  # Ties that raise the noise by less than this move no bandwidth.

# Copied rows.
_FEWEST_COUNTS = 10  # Ten counts share a factor by chance once in a thousand times.
_ONE_EXCEPTION_IN = 20  # Values. A few rows may have been added after the copying.
_FEW_COPIES = 3  # Heaps pile up more than this on some value.
_EVEN_SHARE, _EVEN_LIFT = 0.35, 1.4  # Even ties: this share of values tied, and lift over the mean count.

# Point masses.
_FALSE_SPIKES = 5e-3  # The chance of one, over all the cells.
_MOST_MASSES = 3  # More spikes than this are heaps.
_LEAST_MASS, _LEAST_MASS_SHARE = 5, 0.05  # Rows, and their share of all. Less is not worth setting aside.
_TOWERS = 3  # Times what its neighbours predict, and times the next spike: a sharp peak does neither.
_OWN_SHARE = 0.9  # Of its cell. A step given by hand can put many values in one.

# Heaps.
_HEAP_HEIGHT, _HEAP_ROWS = 1.5, 7  # Times the neighbours, and rows. In a large sample less is significant.
_LEAST_PULLED = 0.1  # A smaller share on round numbers is not the whole story, so no spacing is named.
_FINE_LATTICE = 10  # Cells in one scale. On a coarser lattice ties are the rule.
_LONE_LIFT = 1.25  # Values from several fine lattices, such as cents in different years' prices, give less.
_SPARSE = 0.25  # Pairs in adjacent cells, for each row. With fewer, cells are too empty to show dispersion.
_FEWEST_HEAPS = 6  # Fewer tied values fit some lattice too easily.
_COARSER = 1.5  # Steps: between the rounding lattice itself and every second point of it.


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
    spacing: how far apart the heaps lie, where that shows.
    lift: the same factor for ties that are too few to deserve a name.
    in_runs: the repeats are consecutive rows, and not equally many of each. It changes only what they are
        called, since no number may depend on the order of rows that were not declared a series.
    """

    masses: tuple[PointMass, ...] = ()
    repeats: float = 1.0
    every_row: bool = False
    heaping: float = 1.0
    spacing: float | None = None
    lift: float = 1.0
    exceptions: int = 0
    in_runs: bool = False

    @property
    def kind(self) -> str:
        """Of the note on these ties."""
        return "heaped" if self.heaping > 1 and not self.in_runs else "repeated"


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
        counts = np.add.reduceat(data.ordered.observations, data.ordered.values.searchsorted(distinct.x))
    found = _in_counts(data, counts)
    if found.masses:
        return replace(found, repeats=1.0, every_row=False) if data.noise.clusters else found
    if clusters := data.noise.clusters:  # The floor holds what a cluster repeats, so that counts once.
        fresh = np.sort(data.rows.offsets[clusters.fresh(data.rows.offsets)])
        return _in_counts(data, np.diff(fresh.searchsorted(distinct.x), append=len(fresh)).astype(np.float64))
    uneven = found.heaping > 1 or (found.repeats > 1 and not found.every_row)
    return replace(found, in_runs=True) if uneven and stays_put(data) else found


def _in_counts(data: Measurements, counts: Floats) -> Ties:
    copies = _copies(counts.astype(np.int64))
    found = _among_single_rows(data, np.maximum(np.rint(counts / copies), 1), copies)
    return replace(found, exceptions=int(np.count_nonzero(counts % copies)))


def _copies(counts: Indices) -> int:
    """The factor that the counts share, or nearly all of them."""
    if len(counts) < _FEWEST_COUNTS:
        return 1
    spared = len(counts) // _ONE_EXCEPTION_IN
    if np.count_nonzero(counts == 1) > spared:
        return 1
    sizes, often = np.unique(counts, return_counts=True)
    common = sizes[np.argsort(-often, kind="stable")[:_CANDIDATES]]
    factors = np.union1d(np.gcd.outer(common, common), np.gcd.reduce(sizes))
    return max((int(k) for k in factors if often[sizes % k > 0].sum() <= spared), default=1)


def _among_single_rows(data: Measurements, counts: Floats, copies: int) -> Ties:
    """The ties that remain in `counts`, from which the `copies` of every row have been divided out."""
    copied = Ties(repeats=copies, every_row=copies > 1)
    x = data.axis.back(data.ordered.distinct.x)
    cells, firsts = _cells(x, counts, data.step)
    scale, rows = _scale_in_cells(data), cells.count.sum()

    towering, heaps = _tall_cells(cells, window=int(np.clip(scale * data.n**-0.2 / 4, 1, _NO_LATTICE // 10)))
    if masses := tuple(_masses(data, counts, firsts, towering)):
        return replace(copied, masses=masses)  # What else is wrong shows once they are set aside.

    neighbours = cells.count[1:] * cells.count[:-1] @ (np.diff(cells.index) == 1)
    lift = float((cells.count @ cells.count - neighbours) / rows)
    roughness = Roughness(cells.middle(_MOST_CELLS))
    if data.step is not None and roughness.is_periodic():
        heaped = replace(copied, heaping=max(lift, _NEGLIGIBLE))
        period, share = favoured_period(cells, longest=2 * scale)
        return heaped if share < _LEAST_PULLED else replace(heaped, spacing=period * data.step)

    fine, few_copies = scale >= _FINE_LATTICE, counts.max() <= _FEW_COPIES
    lone = fine and (lift > _LONE_LIFT or few_copies) and roughness.has_lone_ties()
    if lift < _NEGLIGIBLE or not (heaps > _MOST_MASSES or lone or roughness.zigzags()):
        sparse = fine and neighbours < _SPARSE * rows
        return replace(copied, lift=copies * (lift if sparse else roughness.dispersion()))

    # Copied rows are tied about equally often; among heaps a few values take most of the ties.
    even = few_copies or (np.mean(counts > 1) > _EVEN_SHARE and lift < _EVEN_LIFT * cells.count.mean())
    spacing = _spacing(Points(x, counts), data.step)
    if lone and even and spacing is None:
        return Ties(repeats=copies * lift)
    return replace(copied, heaping=lift, spacing=spacing)


def _tall_cells(cells: Cells, window: int) -> tuple[Indices, int]:
    """The cells that tower over all others, and how many stand out as heaps do."""
    size = len(cells.count)
    tallest = np.argpartition(-cells.count, min(_CANDIDATES, size - 1))[:_CANDIDATES]
    expected, chance = spikes(cells, tallest, window)
    significant = chance < _FALSE_SPIKES / size
    heaps = significant & (cells.count[tallest] > np.maximum(_HEAP_HEIGHT * expected, _HEAP_ROWS))
    return tallest[dominant(cells.count[tallest], cells.count.sum(), expected, significant)], int(heaps.sum())


def _masses(data: Measurements, counts: Floats, firsts: Indices, towering: Indices) -> Iterator[PointMass]:
    """The value, if there is one, that fills each of the towering cells."""
    distinct = data.ordered.distinct
    for cell in towering.tolist():
        rivals = counts[firsts[cell] : firsts[cell + 1] if cell + 1 < len(firsts) else None]
        if rivals.max() > _OWN_SHARE * rivals.sum():
            at = int(firsts[cell] + rivals.argmax())
            value = data.as_given(float(distinct.x[at]) + data.rows.origin)
            yield PointMass(position=at, value=value, share=float(distinct.mass[at]))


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


def dominant(
    count: Floats, n: float, expected: Floats | float = 0, significant: np.ndarray | bool = True
) -> Indices:
    """The few counts, if any, that tower over what their neighbours predict and over every other spike."""
    order = np.argsort(expected - count)
    excess = np.append((count - expected)[order], 0.0)
    # A small share matters too once it doubles the noise.
    matters = (count >= _LEAST_MASS) & ((count >= _LEAST_MASS_SHARE * n) | ((count - expected) ** 2 >= n))
    towers = (significant & matters & (count >= _TOWERS * expected))[order]
    for size in range(min(_MOST_MASSES, len(order)), 0, -1):
        if towers[:size].all() and excess[size - 1] >= _TOWERS * excess[size]:
            return order[:size]
    return order[:0]


def _spacing(values: Points, step: float | None) -> float | None:
    """The step of a coarser lattice that holds the tied values, if there is one."""
    tied = values[values.mass > 1]
    found = find_step(Points(tied.x, tied.mass / tied.mass.sum())) if len(tied) >= _FEWEST_HEAPS else None
    return found if found is not None and found > _COARSER * (step or 0.0) else None
