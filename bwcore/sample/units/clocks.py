"""Times with no date: durations, and places in a day, a week or a year."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass

from bwcore.common import digits
from bwcore.common import time_words as words
from bwcore.common.time_words import DAY, MINUTE
from bwcore.sample.units.plain import NUMBERS
from bwcore.sample.units.ticks import Time, day_and_clock, decimals_for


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
            return words.clock_text(seconds, decimals_for(detail) or 0)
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
            else (words.clock_text(seconds, decimals_for(detail) or 0))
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
        return words.clock_text(seconds if seconds == DAY else seconds % DAY, decimals_for(detail), 2)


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
        day, clock = day_and_clock(seconds, detail, self.tick >= DAY)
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
        day, _ = day_and_clock(seconds, DAY, self.tick >= DAY)
        return words.date_text(day % 365).removesuffix(" 1970")


def _on_a_stopwatch(seconds: float) -> bool:
    return MINUTE <= abs(seconds) < DAY
