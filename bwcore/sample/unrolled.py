"""A sample on a circle, cut open at a seam that turns with the data.

So its sd, quartiles, strays and ties are found as on a line, and none depends on where 0 happens to be.
"""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.common.digits import brief
from bwcore.common.keeping import lock
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.numerics.points import Points, turned_images
from bwcore.sample.axis import Bounds
from bwcore.sample.circle import Circle, circle_for, wrapped
from bwcore.sample.clusters import blocks
from bwcore.sample.measurements import Measurements
from bwcore.sample.rounding import find_step
from bwcore.sample.rows import Resolution, Rows, checked_resolution
from bwcore.sample.summaries import Ordered

_SAME_PLACE = 1e-13  # Of the period: what wrapping can do to equal values.
_SAME_VARIANCE = 1e-11  # Of the squared period.
_MOST_RIVALS = 64  # More cuts tie only where the data repeat round the circle, and then any will do.
_FEW = 0.2  # Of the rows. When more lie outside one turn, the data are meant to be folded.
_NEARLY_ALL = 0.8
_FEWEST_STEPS = 3.9  # In a turn, as on a compass of four points.
_FEWEST_FOR_OWN_STEP = 12  # Distinct values. Fewer fit a lattice as given by chance.


def on_circle(rows: Rows, period: Any, resolution: Any) -> "Unrolled":
    """Checks the period and the rounding step. The rows have their final form, but for a series' blocks."""
    circle = circle_for(period, rows)
    step = checked_resolution(resolution, rows.units)
    if circle.fold:
        step = circle.units.carried(step, rows.units) if isinstance(step, float) else step
        rows = replace(rows, offsets=circle.fold(rows.origin + rows.offsets), origin=0.0, units=circle.units)
    elif len(outside := circle.outside(rows.origin + rows.offsets)):
        rows = replace(rows, notes=(*rows.notes, _about_turns(outside, len(rows.offsets), circle)))
    if isinstance(step, float) and step > circle.period / 2:
        raise DataError(f"The resolution must be at most half the period, not {circle.units.brief(step)}.")
    if rows.clusters and rows.clusters.block:  # A jump from 359 to 1 is no loss of memory.
        rows = replace(rows, clusters=blocks(Unrolled(rows, circle, (None, None), step).rows.offsets))
    return Unrolled(rows, circle, (None, None), step)


def _about_turns(outside: Floats, rows: int, circle: Circle) -> Note:
    said = circle.units.exact if circle.units.is_time else partial(brief, digits=6)
    farthest = float(outside[np.abs(outside).argmax()])
    text = (
        f"Wrapped round into {said(circle.start)} to {said(circle.end)}: "
        f"{counted(len(outside), 'value')} outside it, as far as {circle.units.exact(farthest)}."
    )
    if len(outside) < _FEW * rows:
        return Note("off_turn", f"{text} Check for a code for missing.", farthest)
    return Note("wrapped", text, farthest)


class Unrolled(Measurements):
    """The values run for one period from `seam`, which lies opposite their mean along the circle."""

    axis: Circle

    def __init__(self, rows: Rows, axis: Circle, bounds: Bounds, resolution: Resolution) -> None:
        period = axis.period
        axis.check(rows.offsets)
        self._shown = axis.shown(math.fmod(rows.origin, period) + rows.offsets)
        lock(self._shown)
        self.seam = _opposite_the_mean(self._shown, rows.mass, period)
        offsets = wrapped(self._shown, self.seam, period)
        low, high = float(offsets.min()), float(offsets.max())
        if high - low <= _SAME_PLACE * period:
            raise DataError(
                f"Round the circle all {rows.n:,} values are at one place "
                f"({rows.units.exact(float(self._shown[0]))}), so there is no spread to smooth."
            )
        super().__init__(
            replace(rows, offsets=offsets, origin=0.0, low=low, high=high), axis, bounds, resolution
        )
        self.given = rows

    @property
    def values(self) -> Floats:
        return self._shown

    @property
    def extremes(self) -> tuple[float, float]:
        return float(self._shown.min()), float(self._shown.max())

    def as_given(self, value: float) -> float:
        """360 rather than 0, if nearly all the rows there have it so. It can then be set aside."""
        nearest = int(np.abs(self.rows.offsets - value).argmin())
        names, rows = np.unique(self.given.offsets[self._shown == self._shown[nearest]], return_counts=True)
        if rows.max() < _NEARLY_ALL * rows.sum():
            return float(self._shown[nearest])
        return self.given.origin + float(names[rows.argmax()])

    def in_data_units(self, positions: Floats) -> Floats:
        return self.axis.shown(np.asarray(positions + self.centre))

    def positions(self, x: Floats) -> Floats:
        return wrapped(x, self.seam, self.axis.period) - self.centre

    def images(self, x: Floats, reach: float) -> tuple[Floats, Indices]:
        across = x[0] + self.axis.period - x[-1]  # Each end has the other, however far off it is.
        return turned_images(x, self.seam - self.centre, self.axis.period, reach + across)

    def _lattice(self) -> float | None:
        """Wrapping breaks a lattice that does not divide the period, such as whole days in 365.25."""
        given: Points = Ordered(self.given.offsets, self.given.mass, self.given.each).distinct
        step = find_step(given) if len(given) >= _FEWEST_FOR_OWN_STEP else None
        if step and step < self.axis.period and abs(math.remainder(self.axis.period / step, 1)) > 0.01:
            return step
        # Two opposite values are two spikes, and no even spread that was rounded.
        step = super()._lattice()
        return step if step and step < self.axis.period / _FEWEST_STEPS else None


def _opposite_the_mean(values: Floats, mass: Floats | None, period: float) -> float:
    """The cut that leaves the least variance. Unlike a mean of unit vectors, it exists for any data."""
    points = Ordered(values, mass, mass).distinct
    x, mass = (points.x - points.x[0]) / period, points.mass
    # A cut before the i-th value moves all earlier ones up by a turn.
    moved, moment = np.cumsum(mass) - mass, np.cumsum(mass * x) - mass * x
    means = mass @ x + moved
    variances = 2 * moment + moved - means**2
    rivals = np.flatnonzero(variances <= variances.min() + _SAME_VARIANCE)[:_MOST_RIVALS].tolist()

    def tails(cut: int) -> float:
        return float(mass @ np.abs(x + (np.arange(len(x)) < cut) - means[cut]) ** 3)

    mean = float(points.x[0] + period * means[min(rivals, key=tails) if len(rivals) > 1 else rivals[0]])
    return math.remainder(mean, period) - period / 2
