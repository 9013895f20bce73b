"""SiZer (Chaudhuri and Marron 1999): where the slope is significant, at every bandwidth."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, stdtrit

from bwcore.common.arguments import checked_level
from bwcore.common.arrays import Column, Floats, Places
from bwcore.common.keeping import kept, lock
from bwcore.errors import DataError
from bwcore.estimate.peaks import Signs, reversals
from bwcore.inference.grid import Grid, smooth, smooth_squared
from bwcore.inference.observations import Observations, as_recorded, observe
from bwcore.inference.scales import bandwidths
from bwcore.inference.thinning import thinned
from bwcore.inference.turns import BINNING_SLOPE
from bwcore.notes import Note
from bwcore.sample import Sample, as_sample
from bwcore.sample.axis import PLAIN, Axis
from bwcore.sample.circle import Circle

RISING, FALLING, UNSURE, SPARSE = 1, -1, 0, 2

FEWEST_IN_WINDOW = 5  # Chaudhuri and Marron's least effective sample size.
_EMPTY = 1e-7  # Of the fullest cell. Less is the error of binning and of the kernel's cut-off, not data.
_LEVEL = 0.95
_CELLS_IN_H = 6
_REACH = 6.0  # In bandwidths. A Gaussian is down to 2e-8 of its height there.
_ROWS_IN_DECADE, _MOST_ROWS = 30, 100


@dataclass(frozen=True, eq=False)
class Row:
    """One bandwidth's verdicts. `states[i]` holds from `edges[i]` to `edges[i + 1]`; the rest is sparse.

    modes: the peaks that significant slopes set apart, if the row has both a rise and a fall. A slope one
        way only comes too easily by chance, in one row of many, to count as a mode at a bound.
    """

    h: float
    threshold: float
    edges: Floats = field(repr=False)
    states: Signs = field(repr=False)
    modes: Floats

    def __post_init__(self) -> None:
        lock(self.edges, self.states, self.modes)

    def at(self, x: Floats) -> Signs:
        padded = np.concatenate([[SPARSE], self.states, [SPARSE]]).astype(np.int8)
        return np.asarray(padded[np.searchsorted(self.edges, x, "right")])


@dataclass(frozen=True, eq=False)
class SizerMap:
    """Where the slope is significant at each bandwidth, as `sizer` returns it.

    Attributes
    ----------
    level : float
    rows : tuple of Row
        One for each bandwidth, ascending: its `h`, its t-value `threshold`, and the places of the `modes`
        that it supports. `states[i]` holds from `edges[i]` to `edges[i + 1]`, in the data's units.
    notes : tuple of Note
    h, supported
        See each property.

    Examples
    --------
    >>> from bwcore.inference import sizer
    >>> from bwcore.densities import DENSITIES
    >>> x = DENSITIES["separated-bimodal"].draw(400, rng=0)
    >>> sizer(x, h=[0.4, 2.0]).at([-2, -1, 1, 2, 9]).tolist()
    [[1, -1, 1, -1, 2], [1, 1, -1, -1, 2]]
    """

    level: float
    rows: tuple[Row, ...] = field(repr=False)
    notes: tuple[Note, ...]
    _axis: Axis = field(default=PLAIN, repr=False)

    @property
    def h(self) -> Floats:
        """Each row's bandwidth."""
        return np.array([row.h for row in self.rows])

    @property
    def supported(self) -> int:
        """The most modes that any one row supports."""
        return max(len(row.modes) for row in self.rows)

    def at(self, x: Places) -> Signs:
        """Read the map at some places.

        Parameters
        ----------
        x : array_like
            In the data's units.

        Returns
        -------
        ndarray of int
            A row for each h: 1 if rising, −1 if falling, 0 if not significant, 2 if the data are too sparse.
        """
        places = self._axis.shown(self._axis.points(x, "x"))
        return np.array([row.at(places) for row in self.rows])


def sizer(sample: Sample | Column, level: float = _LEVEL, *, h: ArrayLike | None = None) -> SizerMap:
    """Test the slope of the Gaussian estimate everywhere, at many bandwidths.

    Parameters
    ----------
    sample : Sample or array_like
        On a log scale the slopes are those of the density of log x.
    level : float, default 0.95
        The probability that one row is free of false alarms. It does not hold over all rows at once.
    h : array_like, optional
        The bandwidths. By default from well below the recommended one to half the data's spread.

    Returns
    -------
    SizerMap

    References
    ----------
    Chaudhuri and Marron (1999).

    Examples
    --------
    >>> from bwcore.inference import sizer
    >>> from bwcore.densities import DENSITIES
    >>> x = DENSITIES["separated-bimodal"].draw(400, rng=0)
    >>> sizer(x).supported
    2
    """
    sample, level = as_sample(sample), checked_level(level)
    if h is None and level == _LEVEL:
        return _usual_map(sample)
    return _map(sample, level, h)


@kept
def recorded_map(sample: Sample) -> SizerMap:
    """The usual map, with no allowance for heaps."""
    return _map(sample, seen=as_recorded(sample))


def _map(
    sample: Sample, level: float = _LEVEL, h: ArrayLike | None = None, seen: Observations | None = None
) -> SizerMap:
    seen = seen or observe(sample)
    scales = bandwidths(sample, _ROWS_IN_DECADE, _MOST_ROWS, seen) if h is None else _checked(h, seen)
    if isinstance(seen.data.axis, Circle):
        seen = seen.turned(seen.data.axis.start - seen.data.centre)
    return SizerMap(
        level,
        tuple(_row(part.at(one, slope=True), one, 1 - level) for part, one in thinned(seen, scales)),
        seen.notes,
        seen.data.axis,
    )


_usual_map = kept(_map)


def _checked(h: Any, seen: Observations) -> Floats:
    units = seen.data.axis.smoothed
    try:
        scales = np.unique([float(units.span(one, "h")) for one in np.ravel(h)])
    except DataError:
        raise
    except (TypeError, ValueError) as error:
        raise DataError("h must be one or more numbers.") from error
    least = max(seen.finest, 1e-6 * seen.data.scale())
    if not (scales.size and scales[0] >= least and scales[-1] < 1e100 * seen.data.scale()):
        raise DataError(
            f"Every h must be finite and at least {units.brief(least, 4)}, "
            "the finest that these data resolve."
        )
    return scales


def _row(seen: Observations, h: float, alpha: float) -> Row:
    grid = seen.grid(h / _CELLS_IN_H, _REACH * h)
    mass, squares = seen.binned(grid)
    bell, derivative = grid.gaussian(h, _REACH)
    height, slope = smooth(mass, bell), smooth(mass, derivative)
    if seen.weighted:
        squared_height, cross = smooth(squares, bell), smooth(squares, derivative)
    else:
        squared_height, cross = height / seen.n, slope / seen.n
    mirrored = any(map(math.isfinite, seen.data.walls))
    variance = smooth_squared(squares, derivative, mirrored) - 2 * slope * cross + slope**2 / seen.n

    comb = seen.comb_slope(grid.x, h)
    enough = (height**2 >= FEWEST_IN_WINDOW * squared_height) & (squared_height > _EMPTY * squares.max())
    tested = enough & np.isfinite(comb) & (seen.n > FEWEST_IN_WINDOW)
    states = np.full(len(grid), SPARSE, dtype=np.int8)
    threshold, margin = math.nan, np.zeros(len(grid))
    if (own := tested[grid.own]).any():
        stretches = int(np.count_nonzero(np.diff(own, prepend=False) & own))
        threshold = row_threshold(own.sum() * grid.cell / h, stretches, alpha, seen.n)
        error = np.sqrt(np.maximum(variance[tested], 0) * seen.n / (seen.n - 1))
        margin[tested] = threshold * error + (comb[tested] + BINNING_SLOPE) * height[tested]
        states[tested] = np.sign(slope[tested]) * (np.abs(slope[tested]) > margin[tested])

    edges, runs = _runs(grid, states, slope, margin)
    signs = np.where(tested, states, 0).astype(np.int8)
    if isinstance(circle := seen.data.axis, Circle):
        edges = np.clip(edges + seen.data.centre, circle.start, circle.end)
        inside = np.flatnonzero(np.diff(edges) > 0)
        modes = _peaks(*_from_a_rise(signs[grid.own], height[grid.own], grid.x[grid.own], circle), seen)
        edges = np.append(edges[inside], edges[-1])
        return Row(h, threshold, edges, runs[inside], np.sort(seen.data.in_data_units(modes)))
    modes = _peaks(signs, height, grid.x, seen)
    return Row(h, threshold, seen.data.in_data_units(edges), runs, seen.data.in_data_units(modes))


def _from_a_rise(signs: Signs, height: Floats, x: Floats, circle: Circle) -> tuple[Signs, Floats, Floats]:
    """One turn, begun where a rise follows a fall, so that no peak lies across its ends."""
    sloping = np.flatnonzero(signs)
    rises = sloping[signs[sloping] > np.roll(signs[sloping], 1)]
    first = int(rises[0]) if len(rises) else 0
    return np.roll(signs, -first), np.roll(height, -first), np.append(x[first:], x[:first] + circle.period)


def _runs(grid: Grid, states: Signs, slope: Floats, margin: Floats) -> tuple[Floats, Signs]:
    """The edges and states of unbroken stretches. An edge lies where the slope passes the margin."""
    starts = np.flatnonzero(np.diff(states, prepend=SPARSE + 1))
    before = np.maximum(starts - 1, 0)
    old, new = states[before], states[starts]

    def crossing(side: Signs) -> Floats:
        left, right = (slope[at] - side * margin[at] for at in (before, starts))
        known = (old != SPARSE) & (new != SPARSE) & (left != right)
        back = np.divide(right, right - left, out=np.full(len(starts), 0.5), where=known)
        return np.asarray(grid.x[starts] - grid.cell * np.clip(back, 0, 1))

    leaving = crossing(old)
    edges = np.where(new == UNSURE, leaving, crossing(new))
    # Between a rise and a fall there is always an unsure stretch, even if it is narrower than a cell.
    flips = np.flatnonzero(old * new == RISING * FALLING)
    edges = np.append(np.insert(edges, flips, leaving[flips]), grid.x[-1] + grid.cell / 2)
    return edges, np.insert(new, flips, UNSURE)


def row_threshold(length: float, stretches: int, alpha: float, n: float) -> float:
    """The t-value that pure noise passes, somewhere along `length` bandwidths, with probability `alpha`.

    By Rice's formula the standardised slope leaves ±u about √(3/2)/π · exp(−u²/2) times per bandwidth.
    Each separate stretch may also start outside.
    """
    u = np.linspace(0, 9, 451)
    exits = 2 * stretches * ndtr(-u) + length * math.sqrt(1.5) / math.pi * np.exp(-0.5 * u * u)
    normal = np.interp(-math.log(alpha), -np.log(exits), u)
    return float(-stdtrit(n - 1, ndtr(-normal)))


def _peaks(signs: Signs, height: Floats, x: Floats, seen: Observations) -> Floats:
    """The top of the estimate between each significant rise and the next significant fall."""
    if RISING not in signs or FALLING not in signs:
        return np.empty(0)
    before, after = reversals(signs)
    peaks = []
    for left, right in zip(np.maximum(before[::2], 0), after[::2] + 1, strict=True):
        top = left + int(np.argmax(height[left:right]))
        if top in (0, len(x) - 1):
            peaks.append(x[top] if seen.data.axis.period else seen.data.walls[int(top > 0)])
            continue
        a, b, c = height[top - 1 : top + 2]
        shift = np.clip((a - c) / (2 * (a - 2 * b + c)), -0.5, 0.5) if a + c < 2 * b else 0.0
        peaks.append(x[top] + shift * (x[top + 1] - x[top]))
    return np.array(peaks)
