"""What a number means: a plain number, a date, a time of day, a duration. A new kind is one more class here.

A *position* is a place on the axis, such as a mode or a bound. A *length* is a distance along it, such as h.
"""

import datetime as dt
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from bwcore.common import digits
from bwcore.common import time_words as words
from bwcore.common.arguments import described, real_numbers
from bwcore.common.arrays import Floats
from bwcore.common.time_values import Family, Times, as_array, times_in
from bwcore.common.time_words import DAY, HOUR, MINUTE, MONTH, YEAR
from bwcore.errors import DataError

# NumPy's codes, with their names and their length in seconds.
_TICKS: dict[str, tuple[str, Fraction]] = {
    code: (name, Fraction(seconds))
    for code, name, seconds in [
        ("Y", "years", YEAR),
        ("M", "months", MONTH),
        ("W", "weeks", 7 * DAY),
        ("D", "days", DAY),
        ("h", "hours", HOUR),
        ("m", "minutes", MINUTE),
        ("s", "seconds", 1),
    ]
} | {
    f"{'munpfa'[at]}s": (f"{prefix}seconds", Fraction(1, 1000 ** (at + 1)))
    for at, prefix in enumerate(["milli", "micro", "nano", "pico", "femto", "atto"])
}
_CALENDAR = ("Y", "M")  # As dates, these ticks are of unequal length.
_LAST_SECOND = 1e18  # NumPy's calendar holds this many on either side of 1970.
_ROUND_STEPS = (*(10.0**power for power in range(-9, 2)), MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, DAY)


@dataclass(frozen=True)
class Units:
    """Plain numbers, whose unit is not known."""

    kind: ClassVar[str] = "number"
    plural: ClassVar[str] = "plain numbers"
    is_time: ClassVar[bool] = False
    has_zero: ClassVar[bool] = True  # Whether 0 means "none", so that ratios and logarithms make sense.

    @property
    def name(self) -> str | None:
        """What the numbers count, such as "days"."""
        return None

    @property
    def period(self) -> float | None:
        """After how much this kind comes round again, if it does."""
        return None

    def position(self, value: float, spread: float) -> str:
        """A computed position, told apart from those a hundredth of `spread` away."""
        return digits.position(value, spread)

    def exact(self, value: float) -> str:
        """A position that someone typed or recorded. `point` reads it back."""
        return digits.exact(value)

    def length(self, value: float, spell: Callable[[float], str] = digits.number) -> str:
        """A length, with its number written by `spell`. `span` reads it back."""
        return spell(value)

    def computed(self, value: float, places: int = 3) -> str:
        """A length to so many significant digits."""
        return self.length(value, lambda amount: digits.number(amount, places))

    def brief(self, value: float, places: int = 3) -> str:
        """The same without trailing zeros."""
        return self.length(value, lambda amount: digits.brief(amount, places))

    def roughly(self, value: float, width: float) -> str:
        """A position that is known to about `width`, to a digit between a tenth of that and all of it."""
        unit = math.floor(math.log10(width * (1 + 1e-9)))
        if not (rounded := round(value, -unit)):
            return "0"
        return digits.number(rounded, min(15, max(1, math.floor(math.log10(abs(rounded))) - unit + 1)))

    def roundest(self, low: float, high: float) -> float | None:
        """The position in that range with the fewest digits."""
        coarsest = -math.floor(math.log10(max(abs(low), abs(high))))
        rounded = (round((low + high) / 2, places) + 0.0 for places in range(coarsest, coarsest + 16))
        return next((candidate for candidate in rounded if low <= candidate <= high), None)

    def rounding(self, step: float) -> str:
        """What follows "rounded to"."""
        return f"a step of {self.brief(step, 4)}"

    def points(self, given: Any, name: str = "points") -> Floats:
        """The numbers of positions given as numbers, time values or text, in their own shape."""
        if times := _times(given):
            raise self._mismatch(name, times)
        return real_numbers(name, given)

    def point(self, given: Any, name: str = "The value") -> float:
        found = self.points(given, name)
        if found.ndim:
            raise DataError(f"{name} must be one value, not {described(given)}.")
        return float(found)

    def span(self, given: Any, name: str = "The length") -> Any:
        """The number of a length given as a time value or text. The caller checks anything else."""
        if times := _times(given):
            raise self._mismatch(name, times)
        return given

    def times(self, numbers: Any) -> NDArray[Any]:
        """Positions as datetime64 or timedelta64, where they are times."""
        return self.points(numbers, "The points")

    @property
    def described(self) -> str:
        """The kind, as far as it decides what can share an axis."""
        return self.plural

    def goes_with(self, other: "Units") -> bool:
        return self.described == other.described

    def converted(self, numbers: Floats, source: "Units") -> Floats:
        """Positions in units that go with these."""
        return numbers if source == self else self.points(source.times(numbers))

    def carried(self, length: float, source: "Units") -> float:
        """A length that was found on other data."""
        return length

    def _mismatch(self, name: str, times: Times) -> DataError:
        return DataError(f"{name} cannot be a {times.family}, as the data are {self.plural}.")


@dataclass(frozen=True)
class Time(Units):
    """Numbers that count ticks, each `count` times NumPy's unit `code`."""

    code: str = "s"
    count: int = 1

    is_time = True
    has_zero = False
    family: ClassVar[Family | None] = None  # Of the time values that are positions.
    example: ClassVar[str]  # Of a position in text.

    @property
    def name(self) -> str:
        return f"steps of {self.count} " * (self.count > 1) + _TICKS[self.code][0]

    @property
    def tick(self) -> Fraction:
        """In seconds."""
        return self.count * _TICKS[self.code][1]

    def seconds(self, numbers: Any) -> Any:
        """Positions in seconds since the origin."""
        return numbers * float(self.tick)

    def position(self, value: float, spread: float) -> str:
        if not abs(value * self.tick) < _LAST_SECOND:
            return digits.number(value)
        return self._said(float(self.seconds(value)), spread * float(self.tick) / 100 if spread > 0 else 1)

    def exact(self, value: float) -> str:
        if not abs(value * self.tick) < _LAST_SECOND:
            return digits.exact(value)
        seconds = float(self.seconds(value))
        slack = 4 * math.ulp(seconds)
        steps = (DAY, MINUTE, *(10.0**-power for power in range(9)))
        detail = next((step for step in steps if abs(math.remainder(seconds, step)) <= slack), 1e-9)
        return self._recorded(seconds, detail)

    def length(self, value: float, spell: Callable[[float], str] = digits.number) -> str:
        return words.length_text(value * float(self.tick), spell)

    def roughly(self, value: float, width: float) -> str:
        if not abs(value * self.tick) < _LAST_SECOND:
            return digits.number(value)
        return self._roughly(float(self.seconds(value)), width * float(self.tick) * (1 + 1e-9))

    def roundest(self, low: float, high: float) -> float | None:
        for step in map(self._of_seconds, reversed(_ROUND_STEPS)):
            if low <= (candidate := round((low + high) / 2 / step) * step) <= high:
                return candidate
        return None

    def rounding(self, step: float) -> str:
        for code in ("Y", "M", "W", "D", "h", "m", "s", "ms"):
            name, seconds = _TICKS[code]
            if math.isclose(step * self.tick, seconds, rel_tol=2e-3 if code in _CALENDAR else 1e-6):
                return f"whole {name}"
        return super().rounding(step)

    def points(self, given: Any, name: str = "points") -> Floats:
        if times := _times(given):
            if times.family != self.family:
                raise self._mismatch(name, times)
            return self.numbers(times)
        texts = _array(given)
        if texts.dtype.kind in "UO" and all(isinstance(text, str) for text in texts.flat):
            return np.array([self._typed(str(text), name) for text in texts.flat]).reshape(texts.shape)
        return real_numbers(name, given)

    def carried(self, length: float, source: Units) -> float:
        return length * float(source.tick / self.tick) if isinstance(source, Time) else length

    def span(self, given: Any, name: str = "The length") -> Any:
        if isinstance(given, str):
            if (seconds := words.read_length(given)) is None:
                raise DataError(f"{name} must be a length of time, such as 12 min or 2 days, not {given!r}.")
            return self._of_seconds(seconds)
        if not (times := _times(given)):
            return given
        if times.family != "duration" or times.values.ndim:
            raise DataError(f"{name} must be one length of time, not a {times.family} or several.")
        return float(_in_ticks(times.values, self.tick))

    def numbers(self, times: Times) -> Floats:
        return _in_ticks(times.values, self.tick)

    def times(self, numbers: Any) -> NDArray[Any]:
        return self._counted(numbers, "m8")

    def _counted(self, numbers: Any, kind: str) -> NDArray[Any]:
        """In microseconds, or in the data's own unit if that is finer."""
        code = self.code if self.tick < _TICKS["us"][1] else "us"
        numbers = self.points(numbers, "The points")
        ticks = np.rint(
            self.seconds(numbers) * 1e6
            if self.code in _CALENDAR
            else numbers * float(self.tick / _TICKS[code][1])
        )
        return np.asarray(np.where(np.abs(ticks) < 2.0**63, ticks, -(2.0**63)), np.int64).view(
            f"{kind}[{code}]"
        )

    def _of_seconds(self, seconds: float) -> float:
        return seconds * self.tick.denominator / self.tick.numerator

    def _typed(self, text: str, name: str) -> float:
        if (number := self._read(text)) is None:
            raise DataError(f"{name} must be a {self.kind}, such as {self.example}, not {text!r}.")
        return number

    def _read(self, text: str) -> float | None:
        raise NotImplementedError

    def _said(self, seconds: float, detail: float) -> str:
        """A position, to the nearest `detail` seconds or better."""
        raise NotImplementedError

    def _recorded(self, seconds: float, detail: float) -> str:
        return self._said(seconds, detail)

    def _roughly(self, seconds: float, width: float) -> str:
        step = _round_step(width)
        return self._said(seconds if step == DAY else round(seconds / step) * step, step)


@dataclass(frozen=True)
class Durations(Time):
    kind, plural, family, example = "duration", "durations", "duration", "3:57:58 or 12 min"
    has_zero = True

    def _read(self, text: str) -> float | None:
        with suppress(ValueError):
            return float(text)
        seconds = words.read_length(text)
        return None if seconds is None else self._of_seconds(seconds)

    def _said(self, seconds: float, detail: float) -> str:
        if _on_a_stopwatch(seconds):
            return words.clock_text(seconds, _decimals(detail) or 0)
        size = words.measure_for(seconds)[0]
        return words.length_text(seconds, lambda amount: digits.position(amount, 100 * detail / size))

    def _roughly(self, seconds: float, width: float) -> str:
        if _on_a_stopwatch(seconds) and width < abs(seconds):
            return super()._roughly(seconds, width)
        size = words.measure_for(seconds)[0]
        text = words.length_text(seconds, lambda amount: NUMBERS.roughly(amount, width / size))
        return "0" if text.startswith("0 ") else text

    def _recorded(self, seconds: float, detail: float) -> str:
        if abs(seconds) < MINUTE:
            return words.length_text(seconds, digits.exact)
        return (
            f"{seconds / DAY:,.0f} day{'s' * (seconds != DAY)}"
            if detail == DAY
            else (words.clock_text(seconds, _decimals(detail) or 0))
        )


@dataclass(frozen=True)
class TimesOfDay(Time):
    """Since midnight."""

    kind, plural, family, example = "time of day", "times of day", "time of day", "18:30"

    @property
    def period(self) -> float:
        return self._of_seconds(DAY)

    def _read(self, text: str) -> float | None:
        seconds = words.read_clock(text)
        return None if seconds is None else self._of_seconds(seconds)

    def _said(self, seconds: float, detail: float) -> str:
        return words.clock_text(seconds if seconds == DAY else seconds % DAY, _decimals(detail), 2)


@dataclass(frozen=True)
class DaysOfWeek(Time):
    """Since Monday began."""

    kind, plural, example = "day of the week", "days of the week", "Tue or Tue 18:30"

    @property
    def period(self) -> float:
        return self._of_seconds(7 * DAY)

    def _read(self, text: str) -> float | None:
        day, _, clock = text.strip().partition(" ")
        seconds = words.read_clock(clock or "0:00")
        if seconds is None or day[:3].title() not in words.WEEKDAYS:
            return None
        return self._of_seconds(words.WEEKDAYS.index(day[:3].title()) * DAY + seconds)

    def _said(self, seconds: float, detail: float) -> str:
        day, clock = _day_and_clock(seconds, detail, self.tick >= DAY)
        return words.WEEKDAYS[day % 7] + clock


@dataclass(frozen=True)
class DaysOfYear(Time):
    """Since 1 January began, in a year of 365 days."""

    kind, plural, example = "day of the year", "days of the year", "30 Apr"

    @property
    def period(self) -> float:
        return self._of_seconds(365 * DAY)

    def _read(self, text: str) -> float | None:
        date = words.read_date(f"{text.strip()} 1970")
        return None if date is None else self._of_seconds((date - dt.datetime(1970, 1, 1)).total_seconds())

    def _said(self, seconds: float, detail: float) -> str:
        day, _ = _day_and_clock(seconds, DAY, self.tick >= DAY)
        return words.date_text(day % 365).removesuffix(" 1970")


@dataclass(frozen=True)
class DateTimes(Time):
    """Since 1970 began: in UTC if there is a zone, which is then the one that they are shown and typed in."""

    zone: dt.tzinfo | None = None

    kind, plural, family, example = "date-time", "date-times", "date", "2024-04-30 or 2024-04-30 18:30"
    whole_days: ClassVar[bool] = False

    def seconds(self, numbers: Any) -> Any:
        if self.code not in _CALENDAR:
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
        times = _times(given)
        if times and times.family == "date" and bool(times.zone) != bool(self.zone):
            if times.zone:
                raise DataError(f"{name} cannot have a time zone, as the data have none.")
            if not times.has_unit:  # NumPy's values cannot have a zone, and stand for UTC.
                raise DataError(f"{name} must have a time zone, as the data are in {self.zone}.")
        return super().points(given, name)

    def numbers(self, times: Times) -> Floats:
        values = times.values
        if np.datetime_data(values.dtype)[0] in _CALENDAR:
            values = values.astype("M8[D]")
        if self.code not in _CALENDAR:
            return _in_ticks(values, self.tick)
        whole = np.where(np.isnat(values), 0, values.astype(f"M8[{self.count}{self.code}]").astype(np.int64))
        start, length = self._calendar(whole)
        return np.asarray(whole + (_in_ticks(values, Fraction(1)) - start) / length)

    def times(self, numbers: Any) -> NDArray[Any]:
        return self._counted(numbers, "M8")

    def _calendar(self, whole: Any) -> tuple[Floats, Floats]:
        """When these months or years begin, and how long they are, in seconds."""
        ticks = np.asarray(whole).astype(np.int64).astype(f"M8[{self.count}{self.code}]")
        start, end = ((ticks + later).astype("M8[s]").astype(np.float64) for later in (0, 1))
        return start, end - start

    def _read(self, text: str) -> float | None:
        date = words.read_date(text)
        return None if date is None else self.point(date if date.tzinfo else date.replace(tzinfo=self.zone))

    def _said(self, seconds: float, detail: float) -> str:
        day, clock = _day_and_clock(seconds + self.offset(seconds), detail, self.whole_days)
        return words.date_text(day) + (f"{clock} {self.zone_name(seconds)}".rstrip() if clock else "")

    def _roughly(self, seconds: float, width: float) -> str:
        if width >= MONTH:
            return self._said(seconds, DAY).split(" ", 2 if width >= YEAR else 1)[-1]
        step, ahead = _round_step(width), self.offset(seconds)
        return self._said(seconds if step == DAY else round((seconds + ahead) / step) * step - ahead, step)

    def _recorded(self, seconds: float, detail: float) -> str:
        local = seconds + self.offset(seconds)
        day, clock = _day_and_clock(local, min(detail, MINUTE) if local % DAY else DAY, False)
        return words.date_text(day) + (f"{clock} {self.zone_name(seconds)}".rstrip() if clock else "")


@dataclass(frozen=True)
class Dates(DateTimes):
    """Date-times that all fall on midnight, which stands for the whole day."""

    kind, plural, example = "date", "dates", "2024-04-30"
    whole_days = True


NUMBERS = Units()
# As they come from files and from Python's objects.
DATES, DATE_TIMES, TIMES_OF_DAY, DURATIONS = Dates("D"), DateTimes(), TimesOfDay(), Durations()


@dataclass(frozen=True)
class InUnits:
    """Numbers with their meaning. It serves wherever a column of times does: in `Sample`, and in groups."""

    numbers: Any
    units: Units


def units_of(times: Times) -> Time:
    """An array keeps its own unit. Python's objects count days if they are dates, and else seconds."""
    code, count = np.datetime_data(times.values.dtype)
    if not times.has_unit:
        code, count = "D" if times.family == "date" and _TICKS[code][1] >= DAY else "s", 1
    if times.family != "date":
        return Durations(code, count) if times.family == "duration" else TIMES_OF_DAY
    present = times.values[~np.isnat(times.values)]
    days = _in_ticks(present[:64], Fraction(DAY))  # Spares most columns the whole pass.
    if times.zone or ((days % 1).any() and code not in _CALENDAR):
        return DateTimes(code, count, times.zone)
    whole = code in _CALENDAR or not (_in_ticks(present, Fraction(DAY)) % 1).any()
    return (Dates if whole else DateTimes)(code, count)


def finest(several: list[Units]) -> Units:
    """The units that lose nothing of any of these, if they go together."""
    return min(several, key=lambda one: (isinstance(one, Dates), one.tick if isinstance(one, Time) else 0))


def _array(given: Any) -> NDArray[Any]:
    try:
        return as_array(given.as_py() if hasattr(given, "as_py") else given)
    except (TypeError, ValueError):  # Such as ragged rows, which the check on numbers refuses.
        return np.array(None)


def _times(given: Any) -> Times | None:
    return times_in(_array(given), given)


def _in_ticks(values: NDArray[Any], tick: Fraction) -> Floats:
    """Whole and fractional ticks are found apart, so that nothing overflows and whole ones stay whole."""
    code, count = np.datetime_data(values.dtype)
    ratio = count * _TICKS[code][1] / tick
    counts = values.astype(np.int64)
    if ratio.denominator < 2**63:
        whole, rest = np.divmod(counts, ratio.denominator)
        numbers = whole * float(ratio.numerator) + rest * float(ratio.numerator) / ratio.denominator
    else:
        numbers = counts.astype(np.float64) * float(ratio)
    return np.where(np.isnat(values), np.nan, numbers)


def _round_step(width: float) -> float:
    return max((step for step in _ROUND_STEPS if step <= width), default=_ROUND_STEPS[0])


def _on_a_stopwatch(seconds: float) -> bool:
    return MINUTE <= abs(seconds) < DAY


def _decimals(detail: float) -> int | None:
    """Of the seconds on a clock that shows that much detail. None if minutes will do."""
    return None if detail >= MINUTE else min(9, max(0, math.ceil(-math.log10(detail) - 1e-9)))


def _day_and_clock(seconds: float, detail: float, whole_days: bool) -> tuple[int, str]:
    """A whole day is centred on its number. Any other moment belongs to the day that it falls in."""
    if whole_days:
        return round(seconds / DAY), ""
    if detail >= DAY / 2:
        return math.floor(seconds / DAY), ""
    decimals = _decimals(detail)
    step = MINUTE if decimals is None else 10.0**-decimals
    day = math.floor((seconds + step / 2) / DAY)
    return day, " " + words.clock_text(max(0.0, seconds - day * DAY), decimals, 2)
