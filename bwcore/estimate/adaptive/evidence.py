"""A sample as the adaptive estimate needs it: a few thousand points, and what one observation is."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.numerics.points import Points, Walls
from bwcore.sample.diagnostics.ties import NO_TIES, ties
from bwcore.sample.measurements import Measurements
from bwcore.selectors.allowance import allowance_for_ties
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum

_RUNS = 2000  # Of neighbouring values that are merged. Each is far narrower than any kernel.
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
    """

    x: Floats
    mass: Floats
    own: Floats
    n: float
    step: float
    finest: float
    edges: Walls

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
    x, mass, own = merged(x, mass, own, _RUNS)
    x, total = x - centre, mass.sum()

    finest = allowance.finest
    if comb := allowance.step:
        finest = max(finest, data.step_at(0.5, comb))
        low = min(low, x[0] + data.axis.moved(x[0] + data.centre, -(data.step or 0.0) / 2))
        high = max(high, x[-1] + data.axis.moved(x[-1] + data.centre, (data.step or 0.0) / 2))
        pieces = min(_MOST_PIECES, math.ceil(_RUNS / len(x)))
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
    return Evidence(x[order], mass, own, float(1 / (mass @ own)), step, finest, (low, high))


def sorted_values(data: Measurements) -> Points:
    """The distinct values. A large sample keeps its few chance ties, as merging takes three copies."""
    if data.summary.binned and data.step is None and ties(data) is NO_TIES:
        return Points(data.ordered.values, np.broadcast_to(1 / data.n, data.n))
    return data.ordered.distinct


def _own(data: Measurements, points: Points, copies: float) -> Floats:
    """For each distinct value, the mass of one observation."""
    rows = data.ordered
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


def merged(x: Floats, mass: Floats, own: Floats, runs: int) -> tuple[Floats, Floats, Floats]:
    """Runs of neighbours as single points. Runs are short in the tails and in gaps, where values are few."""
    if len(x) <= 2 * runs:
        return x, mass, own
    from_end = np.geomspace(1, len(x) / 2, runs // 4).astype(np.intp)
    evenly = np.linspace(0, len(x), runs, endpoint=False).astype(np.intp)
    across = x.searchsorted(np.linspace(x[evenly[1]], x[evenly[-1]], runs // 2))
    firsts: Indices = np.unique(np.concatenate([evenly, from_end, len(x) - from_end, across]))
    total = np.add.reduceat(mass, firsts)

    def mean(values: Floats) -> Floats:
        if mass.strides == (0,):  # Equal masses need no product, which would be as large as the sample.
            return np.asarray(np.add.reduceat(values, firsts) * mass[0] / total)
        return np.asarray(np.add.reduceat(values * mass, firsts) / total)

    return np.clip(mean(x), x[firsts], x[np.append(firsts[1:], len(x)) - 1]), total, mean(own)
