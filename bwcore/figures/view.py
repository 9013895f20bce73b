"""The part of the axis on which densities are drawn, and what is drawn there besides estimates."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bwcore.common.arrays import Floats
from bwcore.estimate.peaks import peaks
from bwcore.figures import style
from bwcore.figures.rulers import Ruler
from bwcore.figures.time_rulers import NO_UNITS, Rulers
from bwcore.figures.turn import bars, ticks
from bwcore.sample import Sample, measurements_of
from bwcore.sample.axis import PLAIN, Axis, Bounds
from bwcore.sample.circle import Circle

_RUG_TICKS = 600
_BUCKETS = 360
_TAIL_BUCKETS = 30
_FAR_STEPS = 60


@dataclass(frozen=True)
class View:
    """An interval in the data's units. Heights are per unit of what is evenly spaced, so areas stay true."""

    low: float
    high: float
    along: Axis = PLAIN
    rulers: Rulers = NO_UNITS

    def axis(self) -> dict[str, Any]:
        if isinstance(self.along, Circle) and not self.along.units.is_time:
            places, names = ticks(self.along)
            return {"range": [self.low, self.high], "tickvals": places.tolist(), "ticktext": names}
        if timed := self.rulers.time_axis(self.low, self.high, log=self.along.ticks == "log"):
            return timed
        if self.along.ticks == "log":
            return style.log_axis(self.low, self.high)
        # Ticks such as Unix times differ only in their last digits, which a power of ten would bury.
        is_offset = 1e6 < abs(self.low) < 1e15 and abs(self.low) > 1000 * (self.high - self.low)
        return {"range": [self.low, self.high]} | ({"tickformat": ",.15~r", "nticks": 5} if is_offset else {})

    @property
    def density(self) -> Ruler:
        """The ruler of the heights."""
        return self.rulers.densities(self.low, self.high)

    def grid(self, points: int) -> Floats:
        low, high = map(self.along.forward, (self.low, self.high))
        grid = self.along.back(np.linspace(low, high, points, dtype=np.float64))
        grid[[0, -1]] = self.low, self.high
        return grid

    def within(self, bounds: Bounds) -> "View":
        lower, upper = bounds
        return replace(
            self,
            low=self.low if lower is None else max(self.low, lower),
            high=self.high if upper is None else min(self.high, upper),
        )

    def heights(self, x: Floats, density: Floats) -> Floats:
        return density * self.along.stretch(x)

    def modes(self, x: Floats, density: Floats) -> int:
        """How many modes a density has as it is drawn here, in the view or beyond it."""
        return len(peaks(self.heights(x, density), closed=bool(self.along.period)))

    def curve(self, x: Floats, density: Floats) -> tuple[Floats, Floats]:
        """A density as it is drawn: few points, every peak's height kept, and coarse beyond the view."""
        y = self.heights(x, density)
        first, last = np.searchsorted(x, [self.low, self.high])
        first, last = max(first - 1, 0), min(last + 1, x.size)
        along = self.along.forward(x)
        # The next point beyond the view can belong to a far stray, and must not widen the buckets in view.
        low, high = map(self.along.forward, (self.low, self.high))
        near = np.clip(along, low - (high - low) / 2, high + (high - low) / 2)
        parts = [
            (along, 0, first, _TAIL_BUCKETS),
            (near, first, last, _BUCKETS),
            (along, last, x.size, _TAIL_BUCKETS),
        ]
        kept = _with_turns(y, np.concatenate([_bucket_starts(at[a:b], count) for at, a, b, count in parts]))
        kept[self._receding(along)] = True
        return x[kept], y[kept]

    def _receding(self, along: Floats) -> NDArray[np.intp]:
        """Points ever further out. Even steps would draw a very long tail as a shelf at the view's edge."""
        low, high = map(self.along.forward, (self.low, self.high))
        if not along.size or (reach := max(low - along[0], along[-1] - high)) <= high - low:
            return np.empty(0, dtype=np.intp)
        distances = np.geomspace((high - low) / _TAIL_BUCKETS, reach, _FAR_STEPS)
        return np.minimum(along.searchsorted(np.append(low - distances, high + distances)), along.size - 1)

    def peak(self, x: Floats, y: Floats) -> float:
        return float(y[(x >= self.low) & (x <= self.high)].max(initial=0))


def outline(x: Floats, y: Floats, buckets: int) -> NDArray[np.intp]:
    """The indices of about `buckets` points that draw like the whole curve, and at most four times as many.

    A stretch that only rises or falls keeps its first point; one that turns also keeps its extremes and end.
    """
    return np.flatnonzero(_with_turns(y, _bucket_starts(x, buckets)))


def _bucket_starts(x: Floats, buckets: int) -> NDArray[np.bool_]:
    """Marks the first point of each even stretch, and the last of all."""
    if x.size <= buckets:
        return np.ones(x.size, dtype=bool)
    width = (x[-1] - x[0]) / buckets
    starts = np.zeros(x.size, dtype=bool)
    starts[x.searchsorted(x[0] + width * np.arange(buckets))] = starts[-1] = True
    starts[:-1] |= x[1:] - x[:-1] > width  # Before a gap in the grid, the curve must come down to the axis.
    return starts


def _with_turns(y: Floats, is_start: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Also marks the extremes and the end of each stretch that turns."""
    keep, starts = is_start.copy(), np.flatnonzero(is_start)
    if starts.size == y.size:
        return keep
    bucket, ends = is_start.cumsum() - 1, np.append(starts[1:], y.size) - 1
    beside = y[starts], y[np.minimum(ends + 1, y.size - 1)]
    for extreme in (np.maximum, np.minimum):
        value = extreme.reduceat(y, starts)
        turns = value != extreme(*beside)
        found = np.flatnonzero((y == value[bucket]) & turns[bucket])
        keep[found[:1]] = keep[found[1:][bucket[found[1:]] != bucket[found[:-1]]]] = True
        keep[ends[turns]] = True
    return keep


def compact(values: ArrayLike) -> NDArray[np.floating]:
    """The values in single precision, to send less, unless that would show (as on Unix times)."""
    array = np.asarray(values, dtype="<f8")
    finite = np.sort(array[np.isfinite(array)])
    if not finite.size or not 1e-30 < max(-finite[0], finite[-1]) < 1e30:
        return array
    lower, upper = finite[[finite.size // 4, 3 * finite.size // 4]]
    return array.astype("<f4") if max(-lower, upper) <= 1e3 * (upper - lower) else array


def bulk(sample: Sample, along: Axis) -> tuple[float, float]:
    """The least and greatest value worth opening on: all of them, unless a tail would squash the rest.

    The result is on the scale of that axis: the sample's own, or the plain one.
    """
    # Among a handful, each value is a large share of the picture.
    tail = 0.0 if sample.n < 15 else max(0.05, 1.5 / sample.n)
    values, quantiles = sample.values, sample.quantile([tail, 0.25, 0.75, 1 - tail])
    if along is not (own := measurements_of(sample).axis):
        values, quantiles = own.back(values), own.back(quantiles)
    low, lower, upper, high = quantiles.tolist()
    if upper > lower:
        low, high = max(low, lower - 8 * (upper - lower)), min(high, upper + 8 * (upper - lower))
    if high == low:
        return float(values.min()), float(values.max())
    return -_reach(-values, -low, high - low), _reach(values, high, high - low)


def _reach(values: Floats, edge: float, width: float) -> float:
    tail = values[values > edge]
    near, far = edge + 0.4 * width, edge + 2 * width
    is_heavy = np.any(tail > far) and np.count_nonzero((tail > near) & (tail <= far)) > 0.01 * values.size
    return float(tail[tail <= (near if is_heavy else far)].max(initial=edge))


def histogram(sample: Sample, values: Floats, view: View) -> dict[str, Any]:
    """A trace of bars on the scale of a density. `values` are in the data's units."""
    bins = int(np.clip(4 * sample.n_effective ** (1 / 3) + 6, 10, 120))
    if isinstance(view.along, Circle):
        return _bars(*bars(view.along, values, sample.weights, bins, sample.step))
    along = view.along.forward(values)
    low, high = view.along.forward(view.low), view.along.forward(view.high)
    width = (high - low) / bins
    if sample.step and view.along.is_linear:
        # Bins that hold unequal numbers of the possible values would show a false ripple.
        width = sample.step * max(1, round(width / sample.step))
        edge = along[np.argmin(np.abs(along - (low + high) / 2))] - sample.step / 2
        first = np.min(along, where=along >= low, initial=edge + sample.step / 2) - sample.step / 2
        low, bins = first, max(1, math.ceil((high - first) / width))
    mass, edges = np.histogram(along - low, bins, (0, bins * width), weights=sample.weights)
    x = view.along.back(low + edges)
    if sample.bounds != (None, None):
        x = np.clip(x, *sample.bounds)
    widths = np.diff(view.along.forward(x)) * (values.size if sample.weights is None else 1)
    return _bars(x, np.divide(mass, widths, out=np.zeros(bins), where=widths > 0))


def _bars(x: Floats, heights: Floats) -> dict[str, Any]:
    bins = len(heights)
    return {
        "name": "Histogram",
        "x": np.repeat(x, 3)[1:-1],
        "y": np.append(np.column_stack([np.zeros(bins), heights, heights]), 0),
        "mode": "lines",
        "fill": "tozeroy",
        "fillcolor": style.DATA_FILL,
        "line": {"width": 1 if bins < 60 else 0, "color": style.PAPER},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def rug(values: Floats) -> dict[str, Any]:
    """A trace with a tick for each value; of many values, an even selection."""
    every = math.ceil(values.size / _RUG_TICKS)
    ticks = np.unique(values[::every])
    return {
        "name": "Rug" if every == 1 else f"Rug (1 value in {every:,})",
        "x": ticks,
        "y": np.zeros(ticks.size),
        "mode": "markers",
        "marker": {"symbol": "line-ns-open", "size": 20, "color": style.MUTED, "opacity": 0.6},
        "hoverinfo": "x",
        "showlegend": every > 1,
    }


def rug_line(values: Floats, height: float) -> dict[str, Any]:
    """The rug as one line along the axis, which a browser draws far faster than hundreds of markers."""
    marks = rug(values)
    del marks["marker"]
    path = {"x": np.repeat(marks["x"], 3), "y": np.tile([0, height, 0], marks["x"].size)}
    return {**marks, **path, "mode": "lines", "line": {"width": 1, "color": style.MUTED}}
