"""Folds dates and date-times onto one day, week or year, by the local clock and calendar."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bwcore.common.arguments import positive_number
from bwcore.common.arrays import Floats
from bwcore.common.time_words import DAY
from bwcore.errors import DataError
from bwcore.sample.units import Dates, DateTimes, DaysOfWeek, DaysOfYear, Durations, Time, TimesOfDay, Units

FOLDS: dict[str, type[Time]] = {"day": TimesOfDay, "week": DaysOfWeek, "year": DaysOfYear}

_FIRST_WEEKDAY = 3  # 1970 began on a Thursday.
_LEAP_DAY = 59  # Days before 29 February.
_DAYS_IN = {"day": (1, 1), "week": (7, 7), "year": (365, 366)}  # The least and most that mean each.


@dataclass(frozen=True)
class Fold:
    """From dates in `source` to places in `units`. With no `name`, they count from the start of 1970."""

    name: str | None
    source: DateTimes
    units: Time
    period: float

    def __call__(self, numbers: Floats) -> Floats:
        known = np.isfinite(numbers)
        if self.name is None:
            return np.where(known, np.where(known, numbers, 0) % self.period, np.nan)
        seconds = self.source.seconds(np.where(known, numbers, 0))
        days, clock = np.divmod(seconds + self._ahead(seconds), DAY)
        days = _day_of_year(days) if self.name == "year" else (days + _FIRST_WEEKDAY) % _DAYS_IN[self.name][0]
        # A date-time's float is good to a fraction of a microsecond, and its error would hide the rounding.
        return np.where(known, (days * DAY + np.round(clock, 6)) / float(self.units.tick), np.nan)

    def _ahead(self, seconds: Floats) -> Floats | float:
        """The zone's offset. It is looked up for each day, and for each value on a day that it changes."""
        if self.source.zone is None:
            return 0.0
        offset = np.vectorize(self.source.offset, otypes=[float])
        days, which = np.unique(seconds.ravel() // DAY, return_inverse=True)
        first, last = offset(days * DAY), offset((days + 1) * DAY)
        ahead, changing = first[which], (first != last)[which]
        ahead[changing] = offset(seconds.ravel()[changing])
        return np.asarray(ahead.reshape(seconds.shape))


def folds_of(units: Units) -> tuple[str, ...]:
    """The names of the periods that values in these units can be given."""
    if isinstance(units, DateTimes):
        return ("week", "year") if isinstance(units, Dates) else tuple(FOLDS)
    return tuple(name for name, kind in FOLDS.items() if isinstance(units, kind))


def length_of(period: Any, units: Units) -> Any:
    """A period that may be a name, as a number where the values need no folding."""
    if not (isinstance(period, str) and period in FOLDS):
        return period
    if period not in folds_of(units):
        raise DataError(f"{units.plural.capitalize()} have no {FOLDS[period].kind} to fold by.")
    return units.period or period


def fold_for(period: Any, units: Units) -> Fold | None:
    """None unless the values are dates. A period as long as a day, a week or a year is taken as that."""
    if period is None or not isinstance(units, DateTimes):
        return None
    name = period if isinstance(period, str) and period in FOLDS else None
    if name is None:
        length = positive_number("The period", units.span(period, "The period"))
        days = round(length * float(units.tick) / DAY, 9)
        name = next((name for name, (least, most) in _DAYS_IN.items() if least <= days <= most), None)
        if name is None:
            return Fold(None, units, Durations(units.code, units.count), length)
    folded = FOLDS[length_of(name, units)]("D" if isinstance(units, Dates) else "s")
    return Fold(name, units, folded, folded.period or math.nan)


def folded_units(period: Any, units: Units) -> Units:
    fold = fold_for(period, units)
    return fold.units if fold else units


def _day_of_year(days: Floats) -> Floats:
    """A date has the same place in every year, and 29 February shares that of the 28th."""
    years = days.astype(np.int64).astype("M8[D]").astype("M8[Y]")
    first, following = ((years + later).astype("M8[D]").astype(np.float64) for later in (0, 1))
    return np.asarray(days - first - ((following - first > 365) & (days - first >= _LEAP_DAY)))
