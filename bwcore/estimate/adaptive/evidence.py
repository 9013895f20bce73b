"""A sample as the adaptive estimate needs it: a few thousand points, and what one observation is."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.adaptive.condensed import Condensed
from bwcore.estimate.adaptive.runs import extents_of, joined, run_starts
from bwcore.numerics.points import Points, Walls
from bwcore.sample.diagnostics.ties import NO_TIES, ties
from bwcore.sample.measurements import Measurements
from bwcore.selectors.allowance import allowance_for_ties
from bwcore.selectors.heaps import above_heaps
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum

_RUNS = 2000  # Of neighbouring values that are merged.
_MOST_PIECES = 8  # Into which a rounded value is cut, across its step.
_END_VALUES = 4  # Whose mean spacing says how far past the last of them an edge lies.
_NEIGHBOURS = 2  # On each side, for the floor under a prediction.
_FLOOR = 0.02  # Of the density that those neighbours suggest. Tuned.


@dataclass(frozen=True, eq=False)
class Evidence:
    """Ascending positions, as `Measurements` measures them, with masses that sum to 1.

    own: the mass that goes when one observation there is left out.
    n: the number of independent observations.
    step: of rounding, at the lower end, or 0.
    finest: the least width, at the typical value, that rounding or heaps allow.
    edges: where the density would stop, if it stopped abruptly.
    extents: where each point begins and ends, in turn, if points are runs of values.
    teeth: how far apart the pieces of rounded values lie, or 0.
    """

    x: Floats
    mass: Floats
    own: Floats
    n: float
    step: float
    finest: float
    edges: Walls
    extents: Floats | None
    teeth: float

    def quantile(self, levels: list[float] | Floats) -> Floats:
        return np.asarray(np.interp(levels, self._levels, self.x))

    @cached_property
    def _levels(self) -> Floats:
        return np.cumsum(self.mass) - self.mass / 2

    @cached_property
    def floor(self) -> Floats:
        """The least density credited to a prediction, so that no lone value can outvote the rest."""
        at = np.arange(len(self.x))
        below, above = np.maximum(at - _NEIGHBOURS, 0), np.minimum(at + _NEIGHBOURS, at[-1])
        apart = np.maximum(self.x[above] - self.x[below], 1e-9 * (self.x[-1] - self.x[0]))
        share = np.minimum(self._levels[above] - self._levels[below], 2 * _NEIGHBOURS * self.own)
        return np.asarray(_FLOOR * share / apart)


def evidence_in(spectrum: Spectrum, walls: Walls, within: float) -> Evidence:
    """The values less than `within` from the centre. Rounded ones are spread evenly over their step."""
    data, allowance = spectrum.data, allowance_for_ties(spectrum)
    points, centre = sorted_values(data), data.summary.centre
    kept = slice(*points.x.searchsorted([centre - within, centre + within]))
    x, mass, own = points.x[kept], points.mass[kept], _own(data, points, allowance.noise.copies)[kept]
    low, high = (edge - centre for edge in _edges(x, mass, own))
    extents = None
    if (firsts := run_starts(x, _RUNS)) is not None:
        if data.has_ties:  # A few rounded values can hold most of the mass.
            running = np.cumsum(mass)
            firsts = np.union1d(firsts, running.searchsorted(running[-1] * np.arange(_RUNS) / _RUNS))
        extents = extents_of(x, firsts) - centre
        x, mass, own = joined(x, mass, own, firsts)
    x, total = x - centre, mass.sum()

    # Heaps can lie on several lattices at once, such as years and every fifth year.
    finest, teeth = above_heaps(spectrum)[1] if ties(data).heaping > 1 else 0.0, 0.0
    if comb := allowance.step:
        finest = max(finest, data.step_at(0.5, comb))
        low = min(low, x[0] + data.axis.moved(x[0] + data.centre, -(data.step or 0.0) / 2))
        high = max(high, x[-1] + data.axis.moved(x[-1] + data.centre, (data.step or 0.0) / 2))
        pieces = min(_MOST_PIECES, math.ceil(_RUNS / len(x)))
        teeth = data.step_at(0.02, comb) / pieces
        shifts = comb * ((np.arange(pieces) + 0.5) / pieces - 0.5)
        x, mass, own = (np.repeat(column, pieces) for column in (x, mass / pieces, own))
        x = x + data.axis.moved(x + data.centre, np.tile(shifts, len(x) // pieces))
    low, high = max(low, walls[0]), min(high, walls[1])
    x = np.clip(np.where(x < low, 2 * low - x, np.where(x > high, 2 * high - x, x)), low, high)
    order = np.argsort(x, kind="stable")
    mass, own = mass[order] / total, own[order] / total
    step = data.step_at(0.0, data.step) if data.step else 0.0
    if data.noise.clusters:  # With a row go as many others as move with it at the recommended bandwidth.
        counted = spectrum.with_copies(allowance.noise.copies)
        worth = counted.n / counted.inflation(selected(spectrum, "auto").h)
        own = own * max(1 / float(worth * (mass @ own)), 1.0)
    return Evidence(x[order], mass, own, float(1 / (mass @ own)), step, finest, (low, high), extents, teeth)


def sorted_values(data: Measurements) -> Points:
    """The distinct values. A large sample keeps its few chance ties, as merging takes three copies."""
    if data.summary.binned and data.step is None and ties(data) is NO_TIES:
        return Points(data.ordered.values, np.broadcast_to(1 / data.n, data.n))
    return data.ordered.distinct


def _own(data: Measurements, points: Points, copies: float) -> Floats:
    """For each distinct value, the mass of one observation."""
    rows = data.ordered
    if isinstance(data, Condensed):
        return rows.each
    if data.step is None:  # Ties that no rounding explains are one observation.
        return points.mass
    copies = max(copies, ties(data).lift)
    if data.weights is None:
        return np.broadcast_to(copies / data.n, len(points))
    firsts = rows.values.searchsorted(points.x)
    return np.asarray(copies * np.add.reduceat(rows.mass * rows.each, firsts) / points.mass)


def _edges(x: Floats, mass: Floats, own: Floats) -> Walls:
    """One mean spacing past each end."""
    found = []
    for end in (slice(None, _END_VALUES + 1), slice(None, -_END_VALUES - 2, -1)):
        observations = np.cumsum(np.maximum(mass[end] / own[end], 1))
        last = min(int(observations.searchsorted(_END_VALUES + 0.5)), len(observations) - 1)
        found.append(float(x[end][0] - (x[end][last] - x[end][0]) / max(observations[last] - 1, 1)))
    return found[0], found[1]
