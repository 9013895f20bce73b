"""The axis of values that come round again: directions, hours, days of the year."""

import math
from typing import Any

import numpy as np

from bwcore.common.arguments import positive_number
from bwcore.common.arrays import Floats
from bwcore.common.digits import brief
from bwcore.common.time_values import as_array, times_in
from bwcore.errors import DataError
from bwcore.sample.axis import Axis, Values
from bwcore.sample.folding import Fold, fold_for, length_of
from bwcore.sample.rows import Rows
from bwcore.sample.units import DaysOfYear, Units

_PRINTED = 1e-3  # Of the period. π to three decimals lies outside ±π by less.
_MOST_NUMBERED = 31  # Weekdays, months and days of a month are counted from 1.
_MOST_TURNS = 1e12  # Further out, a float says too little of where in the period it lies.
_CELLS = 360  # The fewest on which a whole turn is drawn.


class Circle(Axis):
    """x and x + period are one place. It is shown from `start` to `end`. `fold` brought dates onto it."""

    name = "circle"
    period: float

    def __init__(self, period: float, start: float = 0.0, fold: Fold | None = None) -> None:
        self.period, self.start, self.end, self.fold = period, start, start + period, fold

    @property
    def described(self) -> str:
        """Such as "a period of 360" or "time of day"."""
        if self.units.period == self.period:
            return self.units.kind
        length = (
            "2π" if self.period == math.tau else self.units.length(self.period, lambda one: brief(one, 8))
        )
        return f"a period of {length}"

    @property
    def badge(self) -> str:
        """To follow the name of the data."""
        return f"{'by' if self.units.period == self.period else 'with'} {self.described}"

    @property
    def treatment(self) -> str:
        how = f"taken by {self.described}" if self.units.period == self.period else f"given {self.described}"
        leap = " 29 February was counted with the 28th." * isinstance(self.units, DaysOfYear)
        return f"The values were {how}, and the kernel was wrapped round that circle.{leap}"

    @property
    def reaches_zero(self) -> bool:
        return False

    def points(self, given: Any, name: str) -> Floats:
        if self.fold and (times := times_in(as_array(given), given)) and times.family == "date":
            return self.fold(self.fold.source.points(given, name))
        return super().points(given, name)

    def shown(self, x: Values) -> Values:
        found = wrapped(np.asarray(x, dtype=np.float64), self.start, self.period)
        return found if isinstance(x, np.ndarray) else float(found)

    def placed(self, x: Floats) -> Floats:
        """Where values lie that were given as the sample's were."""
        return self.shown(self.fold(x) if self.fold else x)

    def roughly(self, x: float, width: float) -> str:
        """Near 0 rather than near 360. However wide a peak, its place needs a twelfth of a turn."""
        width = min(width, self.period / 12)
        text = self.units.roughly(x, width)
        return (
            "0"
            if not (self.start or self.units.is_time) and text == self.units.roughly(self.end, width)
            else text
        )

    def outside(self, x: Floats) -> Floats:
        """The values that lie on another turn than the one that is shown."""
        return x[np.abs(x - (self.start + self.end) / 2) > (0.5 + _PRINTED) * self.period]

    def check(self, x: Floats) -> None:
        if (farthest := float(np.abs(x).max())) > _MOST_TURNS * self.period:
            raise DataError(
                f"The value {farthest:g} is too many periods of {self.period:g} out to be placed."
            )

    def widest_cell(self, width: float) -> float:
        return self.period / _CELLS


def circle_for(period: Any, rows: Rows) -> Circle:
    """The circle of that period, shown as the values were given: from 0, from 1, or about 0."""
    if isinstance(period, Circle):
        return period
    period = length_of(period, rows.units)
    if fold := fold_for(period, rows.units):
        return Circle(fold.period, _start_of(fold.units), fold).meaning(fold.units)
    length = positive_number("The period", rows.units.span(period, "The period"))
    low, high = rows.origin + rows.low, rows.origin + rows.high
    if not 1e-100 < length < 1e12 * (high - low):
        raise DataError(f"The period {length:g} is out of all proportion to the data's spread.")
    if rows.units.period:
        start = _start_of(rows.units)
    elif low < 0 and max(-low, high) <= (0.5 + _PRINTED) * length:
        start = -length / 2
    elif low >= 1 and high == length <= _MOST_NUMBERED and not (rows.offsets % 1).any():
        start = 0.5
    else:
        start = 0.0
    return Circle(length, start).meaning(rows.units)


def _start_of(units: Units) -> float:
    """A whole day is centred on its number."""
    return -0.5 if units.period and units.name == "days" else 0.0


def wrapped(x: Floats, start: float, period: float) -> Floats:
    """The same places, from `start` up to a period on. 370.1 becomes the very float that 10.1 is."""
    turns = np.floor((x - start) / period)
    if not turns.any():
        return x
    moved = x - turns * period
    tidy = np.round(moved, 9 - math.floor(math.log10(period)))
    error = 4 * np.spacing(np.maximum(np.abs(x), period)) * (turns != 0)
    moved = np.where(np.abs(tidy - moved) <= error, tidy, moved)
    return np.where((moved < start) | (moved >= start + period), start, moved)
