"""Which units a column of times gets, and which several columns share."""

from fractions import Fraction

import numpy as np

from bwcore.common.time_values import Times
from bwcore.common.time_words import DAY
from bwcore.sample.units.clocks import Durations, TimesOfDay
from bwcore.sample.units.moments import Dates, DateTimes
from bwcore.sample.units.plain import Units
from bwcore.sample.units.ticks import CALENDAR, TICKS, Time, in_ticks

# As they come from files and from Python's objects.
DATES, DATE_TIMES, TIMES_OF_DAY, DURATIONS = Dates("D"), DateTimes(), TimesOfDay(), Durations()


def units_of(times: Times) -> Time:
    """An array keeps its own unit. Python's objects count days if they are dates, and else seconds."""
    code, count = np.datetime_data(times.values.dtype)
    if not times.has_unit:
        code, count = "D" if times.family == "date" and TICKS[code][1] >= DAY else "s", 1
    if times.family != "date":
        return Durations(code, count) if times.family == "duration" else TIMES_OF_DAY
    present = times.values[~np.isnat(times.values)]
    days = in_ticks(present[:64], Fraction(DAY))  # Spares most columns the whole pass.
    if times.zone or ((days % 1).any() and code not in CALENDAR):
        return DateTimes(code, count, times.zone)
    whole = code in CALENDAR or not (in_ticks(present, Fraction(DAY)) % 1).any()
    return (Dates if whole else DateTimes)(code, count)


def finest(several: list[Units]) -> Units:
    """The units that lose nothing of any of these, if they go together."""
    return min(several, key=lambda one: (isinstance(one, Dates), one.tick if isinstance(one, Time) else 0))
