"""The one pass over the data: a sort for small or tied samples, fine binning for large ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import FLOAT_ERROR
from bwcore.numerics.points import Points

NORMAL_IQR = 1.349
_CHUNK = 2**15


def base_width(scale: float, n: float) -> float:
    """The bin width that serves every bandwidth down to a fourteenth of the normal reference."""
    return float(scale * n**-0.2 / 192)


def robust_scale(sd: float, iqr: float) -> float:
    return min(sd, iqr / NORMAL_IQR) if iqr > 0 else sd


@dataclass(frozen=True)
class Summary:
    """What the selectors need of a sample. Positions are measured from `centre`."""

    centre: float
    points: Points
    width: float
    binned: bool
    sd: float
    find_iqr: Callable[[], float]  # A pass of its own for a binned sample, which a given h does not need.
    ordered: "Ordered"
    is_lumpy: Callable[[], bool] | None = None  # For a binned sample: whether its bins show ties.

    @cached_property
    def iqr(self) -> float:
        return self.find_iqr()

    @cached_property
    def exact_points(self) -> Points:
        """The distinct values, never binned. For a binned sample this is what costs a sort."""
        if not self.binned:
            return self.points
        return _merge_ties(self.ordered.sorted_from(self.centre), None, self.centre)


def _merge_ties(values: Floats, mass: Floats | None, centre: float) -> Points:
    """Sorted values that differ by floating-point error alone count as equal."""
    n = len(values)
    is_new = np.ones(n + 1, dtype=bool)
    for start in range(0, n - 1, _CHUNK):
        part = values[start : start + _CHUNK + 1]
        error = FLOAT_ERROR * (np.abs(part[1:]) + abs(centre))
        is_new[start + 1 : start + len(part)] = part[1:] - part[:-1] > error
    if is_new.all():
        return Points(values, np.broadcast_to(1 / n, n) if mass is None else mass)
    edges = np.flatnonzero(is_new)
    return Points(
        values[edges[:-1]], np.diff(edges) / n if mass is None else np.add.reduceat(mass, edges[:-1])
    )


def standard_deviation(points: Points, n: float, added_variance: float = 0.0) -> float:
    """The points are measured from a median, which is within one sd of the mean, so no digits cancel."""
    mean, mean_square = (
        np.einsum("i,i", points.x, points.mass),
        np.einsum("i,i,i", points.x, points.x, points.mass),
    )
    return math.sqrt((mean_square - mean**2 - added_variance) * n / (n - 1))


class Ordered:
    """The rows in ascending order, sorted on first use. `each` is the mass of one of a row's observations."""

    def __init__(self, values: Floats, mass: Floats | None, each: Floats | None) -> None:
        self.unsorted = values
        self._mass = self._each = None
        if mass is not None and each is not None:
            order = np.argsort(values) if (each == each[0]).all() else np.lexsort((each, values))
            self.values, self._mass, self._each = values[order], mass[order], each[order]

    @cached_property
    def values(self) -> Floats:
        return np.sort(self.unsorted)

    def sorted_from(self, centre: float) -> Floats:
        """`values` less the centre, with one copy and one sort at most."""
        if "values" in vars(self):
            return self.values - centre
        offsets = self.unsorted - centre
        offsets.sort()
        return offsets

    @property
    def mass(self) -> Floats:
        return np.full(len(self.values), 1 / len(self.values)) if self._mass is None else self._mass

    @property
    def each(self) -> Floats:
        return self.mass if self._each is None else self._each

    @property
    def observations(self) -> Floats:
        """How many observations each row stands for, whatever its weight."""
        return np.rint(self.mass / self.each)

    def quantile(self, p: Floats) -> Floats:
        """Linear interpolation between observations, as in NumPy and R, extended to weights."""
        if self._mass is None or self._each is None:
            rank = p * (len(self.values) - 1)
            below = self.values[np.floor(rank).astype(np.intp)]
            return np.asarray(below + (rank % 1) * (self.values[np.ceil(rank).astype(np.intp)] - below))
        ends = np.cumsum(self._mass)
        ranks = np.column_stack([ends - self._mass + self._each / 2, ends - self._each / 2]).ravel()
        wanted = ranks[0] + p * (ranks[-1] - ranks[0])
        # Rounding in the running sum must not pull a quantile off a run of equal values.
        nearest = np.clip(np.searchsorted(ranks, wanted - 1e-13), 0, len(ranks) - 1)
        wanted = np.where(np.abs(ranks[nearest] - wanted) < 1e-13, ranks[nearest], wanted)
        return np.asarray(np.interp(wanted, np.maximum.accumulate(ranks), np.repeat(self.values, 2)))

    @cached_property
    def distinct(self) -> Points:
        return _merge_ties(self.values, self._mass, 0.0)

    def summary(self, n: float) -> Summary:
        lower, centre, upper = self.quantile(np.array([0.25, 0.5, 0.75])).tolist()
        points = Points(self.distinct.x - centre, self.distinct.mass)
        sd = standard_deviation(points, n)
        iqr = upper - lower if upper - lower > FLOAT_ERROR * abs(upper) else 0.0
        return Summary(
            centre, points, base_width(robust_scale(sd, iqr), n), False, sd, partial(float, iqr), self
        )
