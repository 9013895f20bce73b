"""Finds values that lie further out than the rest of the tail can explain."""

from dataclasses import dataclass

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import kept
from bwcore.sample.measurements import Measurements

_FEWEST = 5  # With fewer values there is no tail to compare with.
_NEAREST = 6  # Scales from the median. A normal value lies further out twice in a billion times.
_MOST, _LARGEST_SHARE = 100, 0.05  # More far values than this are a part of the data.
_COPIES_OF_A_CODE = 20  # Rows counted at one value on a second look, so that the tail behind it shows.
_TAIL_POINTS = 20  # That the tail's weight is estimated from.
_FALSE_ALARMS = 0.002  # For the outermost gap. The others get less, so that the sum stays small.
_LIGHTEST_TAIL = 0.1  # The least Hill's estimate, or any gap after a short tail would be significant.
_LEAST_JUMP = 2  # Times as far out as the next value. A smaller gap does not look like one.


@dataclass(frozen=True)
class Strays:
    """`farthest` is in the data's units; `inflation` is the sd with the strays over the sd without.

    beyond: the distance from the centre that parts them from the rest.
    """

    count: int
    farthest: float
    inflation: float
    beyond: float


@kept
def strays(data: Measurements) -> Strays | None:
    points = data.summary.points
    low, high = -float(points.x[0]), float(points.x[-1])
    if data.n < _FEWEST or (data.iqr > 0 and max(low, high) < _NEAREST * data.scale()):
        return None
    most = min(_MOST, max(int(_LARGEST_SHARE * data.n), min(2, data.n // 8), 1))
    tail = min(_TAIL_POINTS, (data.n - most) // 2)
    cut = _where_the_tail_breaks(data, most, tail, np.inf)
    if cut is None and most == _MOST:  # A code such as 999 can fill more rows than are looked at.
        cut = _where_the_tail_breaks(data, most, tail, _COPIES_OF_A_CODE)
    if cut is None:
        return None
    x, times = _rows(data)
    count = round(float(times[np.abs(x) >= cut].sum()))
    if count > max(most, _LARGEST_SHARE * data.n):
        return None
    rest = points[np.abs(points.x) < cut]
    mean = np.average(rest.x, weights=rest.mass)
    sd = float(np.sqrt(np.average((rest.x - mean) ** 2, weights=rest.mass)))
    farthest = data.as_given(data.minimum if low > high else data.maximum)
    return Strays(count, farthest, data.sd / sd if sd else np.inf, cut)


def _where_the_tail_breaks(data: Measurements, most: int, tail: int, copies: float) -> float | None:
    """A distance from the centre that parts the strays from the rest."""
    distances = _largest_distances(data, most + tail + 1, copies)
    distances = distances[distances > 0]
    most = min(most, len(distances) - tail - 1)
    if most < 1:
        return None
    # In a Pareto tail, rank × the log gap to the next point is exponential with one mean at all ranks
    # (Rényi). Each gap is tested against that mean as the points after it show it (Hill's estimate).
    logs = np.log(distances)
    ranks = np.arange(1, most + 1)
    gaps = logs[:-1] - logs[1:]
    after = ranks[:, None] + np.arange(tail)
    index = np.maximum(gaps[after] @ np.arange(1, tail + 1) / tail, _LIGHTEST_TAIL)
    chance = (1 + np.sqrt(ranks) * gaps[:most] / (tail * index)) ** -float(tail)
    far = distances[:most] > (_NEAREST * data.scale() if data.iqr > 0 else 0)
    # Strays at ever greater distances would vouch for each other, so each also faces the tail below them all.
    below = max(gaps[most : most + tail] @ np.arange(most + 1, most + tail + 1) / tail, _LIGHTEST_TAIL)
    alone = most * (1 + (logs[:most] - logs[most]) / (tail * below)) ** -float(tail)
    unlikely = (chance * ranks**2 < _FALSE_ALARMS) | (alone < _FALSE_ALARMS / 10)
    apart = np.flatnonzero(unlikely & (gaps[:most] > np.log(_LEAST_JUMP)) & far)
    return 1.5 * float(distances[apart[-1] + 1]) if len(apart) else None


def _rows(data: Measurements) -> tuple[Floats, Floats]:
    """Ascending positions, and how many observations each stands for."""
    summary = data.summary
    if data.weights is None:
        return summary.points.x, summary.points.mass * data.n
    return data.ordered.values - summary.centre, data.ordered.observations


def _largest_distances(data: Measurements, count: int, copies: float) -> Floats:
    """From the centre, descending, one for each observation, but at most `copies` at one position."""
    x, times = _rows(data)
    if copies < np.inf:
        firsts = np.flatnonzero(np.diff(x, prepend=-np.inf))
        x, times = x[firsts], np.minimum(np.add.reduceat(times, firsts), copies)
        count = min(count, round(float(times.sum())))
    if len(x) > 4 * count:  # Binning can share one observation between two points.
        ends = np.r_[: 2 * count, -2 * count : 0]
        x, times = x[ends], times[ends]
    order = np.argsort(-np.abs(x))
    at = np.cumsum(times[order]).searchsorted(np.arange(min(count, data.n)) + 0.5)
    return np.asarray(np.abs(x[order[np.minimum(at, len(x) - 1)]]))
