"""What all kinds of time share: their numbers count ticks of a known length."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from bwcore.common import digits
from bwcore.common import time_words as words
from bwcore.common.arguments import real_numbers
from bwcore.common.arrays import Floats
from bwcore.common.time_values import Family, Times
from bwcore.common.time_words import DAY, HOUR, MINUTE, MONTH, YEAR
from bwcore.errors import DataError
from bwcore.sample.units.plain import Units, array_of, given_times

# NumPy's codes, with their names and their length in seconds.
TICKS: dict[str, tuple[str, Fraction]] = {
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
CALENDAR = ("Y", "M")  # As dates, these ticks are of unequal length.
_LAST_SECOND = 1e18  # NumPy's calendar holds this many on either side of 1970.
_ROUND_STEPS = (*(10.0**power for power in range(-9, 2)), MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, DAY)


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
        return f"steps of {self.count} " * (self.count > 1) + TICKS[self.code][0]

    @property
    def tick(self) -> Fraction:
        """In seconds."""
        return self.count * TICKS[self.code][1]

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

    def rounded(self, value: float, places: int = 3) -> float:
        size = self._of_seconds(words.measure_for(value * float(self.tick))[0])
        return super().rounded(value / size, places) * size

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
            name, seconds = TICKS[code]
            if math.isclose(step * self.tick, seconds, rel_tol=2e-3 if code in CALENDAR else 1e-6):
                return f"whole {name}"
        return super().rounding(step)

    def points(self, given: Any, name: str = "points") -> Floats:
        if times := given_times(given):
            if times.family != self.family:
                raise self._mismatch(name, times)
            return self.numbers(times)
        texts = array_of(given)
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
        if not (times := given_times(given)):
            return given
        if times.family != "duration" or times.values.ndim:
            raise DataError(f"{name} must be one length of time, not a {times.family} or several.")
        return float(in_ticks(times.values, self.tick))

    def numbers(self, times: Times) -> Floats:
        return in_ticks(times.values, self.tick)

    def times(self, numbers: Any) -> NDArray[Any]:
        return self._counted(numbers, "m8")

    def _counted(self, numbers: Any, kind: str) -> NDArray[Any]:
        """In microseconds, or in the data's own unit if that is finer."""
        code = self.code if self.tick < TICKS["us"][1] else "us"
        numbers = self.points(numbers, "The points")
        ticks = np.rint(
            self.seconds(numbers) * 1e6
            if self.code in CALENDAR
            else numbers * float(self.tick / TICKS[code][1])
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
        step = round_step(width)
        return self._said(seconds if step == DAY else round(seconds / step) * step, step)


def in_ticks(values: NDArray[Any], tick: Fraction) -> Floats:
    """Whole and fractional ticks are found apart, so that nothing overflows and whole ones stay whole."""
    code, count = np.datetime_data(values.dtype)
    ratio = count * TICKS[code][1] / tick
    counts = values.astype(np.int64)
    if ratio.denominator < 2**63:
        whole, rest = np.divmod(counts, ratio.denominator)
        numbers = whole * float(ratio.numerator) + rest * float(ratio.numerator) / ratio.denominator
    else:
        numbers = counts.astype(np.float64) * float(ratio)
    return np.where(np.isnat(values), np.nan, numbers)


def round_step(width: float) -> float:
    return max((step for step in _ROUND_STEPS if step <= width), default=_ROUND_STEPS[0])


def decimals_for(detail: float) -> int | None:
    """Of the seconds on a clock that shows that much detail. None if minutes will do."""
    return None if detail >= MINUTE else min(9, max(0, math.ceil(-math.log10(detail) - 1e-9)))


def day_and_clock(seconds: float, detail: float, whole_days: bool) -> tuple[int, str]:
    """A whole day is centred on its number. Any other moment belongs to the day that it falls in."""
    if whole_days:
        return round(seconds / DAY), ""
    if detail >= DAY / 2:
        return math.floor(seconds / DAY), ""
    decimals = decimals_for(detail)
    step = MINUTE if decimals is None else 10.0**-decimals
    day = math.floor((seconds + step / 2) / DAY)
    return day, " " + words.clock_text(max(0.0, seconds - day * DAY), decimals, 2)
