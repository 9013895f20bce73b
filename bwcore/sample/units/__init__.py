"""What a number means: a plain number, a date, a time of day, a duration. A new kind is one more class here.

A *position* is a place on the axis, such as a mode or a bound. A *length* is a distance along it, such as h.
"""

from bwcore.sample.units.choosing import DATE_TIMES, DATES, DURATIONS, TIMES_OF_DAY, finest, units_of
from bwcore.sample.units.clocks import DaysOfWeek, DaysOfYear, Durations, TimesOfDay
from bwcore.sample.units.moments import Dates, DateTimes
from bwcore.sample.units.plain import NUMBERS, InUnits, Units
from bwcore.sample.units.ticks import Time

__all__ = [
    "DATES",
    "DATE_TIMES",
    "DURATIONS",
    "NUMBERS",
    "TIMES_OF_DAY",
    "DateTimes",
    "Dates",
    "DaysOfWeek",
    "DaysOfYear",
    "Durations",
    "InUnits",
    "Time",
    "TimesOfDay",
    "Units",
    "finest",
    "units_of",
]
