"""How far heaps and holes can move a smoothed curve, at each place and bandwidth.

A heap is one recorded value that is commoner than both its neighbours by more than chance, and a hole is one
that is rarer. Their rows came from close by, or went there, so the effect fades once h passes their spacing.
"""

from dataclasses import dataclass

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import kept
from bwcore.sample.diagnostics.ties import NO_TIES, ties
from bwcore.sample.measurements import Measurements

# A squared excess must pass its variance by chance so many times: in a heaped sample, and in any other.
_IF_HEAPED, _OTHERWISE = 1, 5
_ROUGH = 1.15  # Counts that vary so much more than by chance are taken as heaped, though no note says so.
_UNEVEN = 4  # Where no step is known, values may have moved by the heaps' spacing over this.
_CONVERSION = 6  # Changing units leaves slow beats, whose share of the variance is under (step/h)² over this.


@dataclass(frozen=True, eq=False)
class Heaps:
    """Positions, the squared excess mass at each, and there the distance between heaps and the step."""

    x: Floats
    squares: Floats
    spacing: Floats
    step: Floats

    def left_at(self, h: float) -> Floats:
        """What remains of `squares` at that bandwidth."""
        fading = np.exp(-2 * np.minimum(np.pi * h / self.spacing, 30) ** 2)
        beats = np.minimum(self.step / h, 30) ** 2 / _CONVERSION
        return np.asarray(self.squares * np.minimum(fading + beats, 1))


@kept
def heaps_in(data: Measurements) -> Heaps | None:
    tied = ties(data)
    if data.step is None and tied is NO_TIES:
        return None
    values, mass, each = recorded_values(data)
    is_rough = tied.heaping > 1 or tied.lift > _ROUGH * tied.repeats
    chance = tied.repeats * each * (_IF_HEAPED if is_rough else _OTHERWISE)
    excess = mass.copy() if data.step is None else _above_neighbours(mass)
    squares = excess**2 - chance * (2 * mass - excess)
    usable = (squares > 0) & data.axis.holds(values)
    # A point mass is a mode in its own right. But several, among other heaps, are just the tallest of those.
    if len(tied.masses) == 1 or np.count_nonzero(usable & (excess > 0)) <= len(tied.masses) + 1:
        usable[
            [np.abs(data.axis.shown(values) - data.axis.shown(point.value)).argmin() for point in tied.masses]
        ] = False
    x = data.positions(np.where(data.axis.holds(values), values, values[-1]))

    tiers = [(holes := np.flatnonzero(usable & (excess < 0)), squares[holes])]
    at = np.flatnonzero(usable & (excess > 0))
    excess, squares = excess[at], squares[at]
    while len(at) > 1:  # Some heaps stand above the heaps beside them, and lie further apart.
        excess = np.maximum(_above_neighbours(excess), 0)
        above = np.clip(excess**2 - 2 * chance[at] * mass[at], 0, squares)
        tiers.append((at, squares - above))
        at, excess, squares = at[above > 0], excess[above > 0], above[above > 0]
    tiers.append((at, squares))
    where = np.concatenate([x[at] for at, _ in tiers])
    if not len(where):
        return None
    spacing = np.concatenate([_wider_gap(x[at]) for at, _ in tiers])
    step = spacing / _UNEVEN
    if data.step is not None:
        step = np.broadcast_to(data.axis.moved(where + data.centre, data.step), len(where))
    return Heaps(where, np.concatenate([squares for _, squares in tiers]), spacing, step)


def recorded_values(data: Measurements) -> tuple[Floats, Floats, Floats]:
    """Ascending values in the data's units, the mass of each, and that of one row there.

    Where the data are rounded, the empty steps beside a value are among them.
    """
    ordered = data.ordered
    distinct = ordered.distinct
    values, mass = data.axis.back(distinct.x + data.rows.origin), distinct.mass
    squares = mass * data.noise.floor
    if data.weights is not None:
        squares = np.add.reduceat(ordered.mass * ordered.each, ordered.values.searchsorted(distinct.x))
    if data.step is not None:
        anchor = values[mass.argmax()]
        steps = np.floor((values - anchor) / data.step + 0.499)
        lattice = np.unique([steps - 1, steps, steps + 1])
        mass, squares = (
            np.bincount(lattice.searchsorted(steps), one, len(lattice)).astype(float)
            for one in (mass, squares)
        )
        values = anchor + lattice * data.step
    return values, mass, np.divide(squares, mass, out=np.full(len(mass), data.noise.floor), where=mass > 0)


def _above_neighbours(heights: Floats) -> Floats:
    """How far each lies above the higher of its neighbours or, if negative, below the lower."""
    padded = np.pad(heights, 1)
    left, right = padded[:-2], padded[2:]
    return np.asarray(heights - np.clip(heights, np.minimum(left, right), np.maximum(left, right)))


def _wider_gap(x: Floats) -> Floats:
    if len(x) < 2:
        return np.full(len(x), np.inf)
    gaps = np.pad(np.diff(x), 1, mode="edge")
    return np.maximum(np.maximum(gaps[:-1], gaps[1:]), np.finfo(float).tiny ** 0.25)
