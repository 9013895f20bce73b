"""Dates and date-times, with or without a zone."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from bwcore.common import time_words as words
from bwcore.common.arrays import Floats
from bwcore.common.time_values import Times
from bwcore.common.time_words import DAY, MINUTE, MONTH, YEAR
from bwcore.errors import DataError
from bwcore.sample.units.plain import given_times
from bwcore.sample.units.ticks import CALENDAR, Time, day_and_clock, in_ticks, round_step


@dataclass(frozen=True)
class DateTimes(Time):
    """Since 1970 began: in UTC if there is a zone, which is then the one that they are shown and typed in."""

    zone: dt.tzinfo | None = None

    kind, plural, family, example = "date-time", "date-times", "date", "2024-04-30 or 2024-04-30 18:30"
    whole_days: ClassVar[bool] = False

    def seconds(self, numbers: Any) -> Any:
        if self.code not in CALENDAR:
            return super().seconds(numbers)
        start, length = self._calendar(np.floor(np.nan_to_num(numbers)))
        return start + length * (numbers % 1)

    @property
    def described(self) -> str:
        return "dates with a time zone" if self.zone else "dates"

    def offset(self, seconds: float) -> float:
        """How far the zone's clocks are ahead of UTC at that moment."""
        if self.zone is not None:
            with suppress(OverflowError, ValueError, OSError):  # Beyond Python's calendar, UTC is shown.
                return (
                    dt.datetime.fromtimestamp(seconds, self.zone).utcoffset() or dt.timedelta()
                ).total_seconds()
        return 0.0

    def zone_name(self, seconds: float) -> str:
        return str(dt.timezone(dt.timedelta(seconds=self.offset(seconds)))) if self.zone else ""

    def points(self, given: Any, name: str = "points") -> Floats:
        times = given_times(given)
        if times and times.family == "date" and bool(times.zone) != bool(self.zone):
            if times.zone:
                raise DataError(f"{name} cannot have a time zone, as the data have none.")
            if not times.has_unit:  # NumPy's values cannot have a zone, and stand for UTC.
                raise DataError(f"{name} must have a time zone, as the data are in {self.zone}.")
        return super().points(given, name)

    def numbers(self, times: Times) -> Floats:
        values = times.values
        if np.datetime_data(values.dtype)[0] in CALENDAR:
            values = values.astype("M8[D]")
        if self.code not in CALENDAR:
            return in_ticks(values, self.tick)
        whole = np.where(np.isnat(values), 0, values.astype(f"M8[{self.count}{self.code}]").astype(np.int64))
        start, length = self._calendar(whole)
        return np.asarray(whole + (in_ticks(values, Fraction(1)) - start) / length)

    def times(self, numbers: Any) -> NDArray[Any]:
        return self._counted(numbers, "M8")

    def roundest(self, low: float, high: float) -> float | None:
        """The start of a year, a month or a day, if the range holds one."""
        middle = (low + high) / 2
        for code in (*CALENDAR, "D"):
            starts = self.points(self.times([middle]).astype(f"M8[{code}]") + np.arange(2)).tolist()
            if inside := [start for start in starts if low <= start <= high]:
                return float(min(inside, key=lambda start: abs(start - middle)))
        return super().roundest(low, high)

    def _calendar(self, whole: Any) -> tuple[Floats, Floats]:
        """When these months or years begin, and how long they are, in seconds."""
        ticks = np.asarray(whole).astype(np.int64).astype(f"M8[{self.count}{self.code}]")
        start, end = ((ticks + later).astype("M8[s]").astype(np.float64) for later in (0, 1))
        return start, end - start

    def _read(self, text: str) -> float | None:
        date = words.read_date(text)
        return None if date is None else self.point(date if date.tzinfo else date.replace(tzinfo=self.zone))

    def _said(self, seconds: float, detail: float) -> str:
        day, clock = day_and_clock(seconds + self.offset(seconds), detail, self.whole_days)
        return words.date_text(day) + (f"{clock} {self.zone_name(seconds)}".rstrip() if clock else "")

    def _roughly(self, seconds: float, width: float) -> str:
        if width >= MONTH:
            return self._said(seconds, DAY).split(" ", 2 if width >= YEAR else 1)[-1]
        step, ahead = round_step(width), self.offset(seconds)
        return self._said(seconds if step == DAY else round((seconds + ahead) / step) * step - ahead, step)

    def _recorded(self, seconds: float, detail: float) -> str:
        local = seconds + self.offset(seconds)
        day, clock = day_and_clock(local, min(detail, MINUTE) if local % DAY else DAY, False)
        return words.date_text(day) + (f"{clock} {self.zone_name(seconds)}".rstrip() if clock else "")


@dataclass(frozen=True)
class Dates(DateTimes):
    """Date-times that all fall on midnight, which stands for the whole day."""

    kind, plural, example = "date", "dates", "2024-04-30"
    whole_days = True
