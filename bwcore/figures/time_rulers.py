"""The rulers of one sample's figures. Here alone is it decided how each kind of time is ticked."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bwcore.common.time_words import DAY, HOUR, MINUTE, YEAR, measure_for
from bwcore.figures import style
from bwcore.figures.rulers import AS_GIVEN, Ruler, Spec
from bwcore.sample.axis import Axis
from bwcore.sample.units import (
    NUMBERS,
    Dates,
    DateTimes,
    DaysOfWeek,
    DaysOfYear,
    Durations,
    Time,
    TimesOfDay,
    Units,
)

# For ticks less than a second, a minute, a day, a month and a year apart, and for those further apart.
_APART = (None, 999, 59_999, 1000 * DAY - 1, 27_000 * DAY, 360_000 * DAY, None)
_FORMATS: dict[type[Units], tuple[str, ...]] = {
    DateTimes: ("%H:%M:%S.%L", "%H:%M:%S", "%-d %b %H:%M", "%-d %b %Y", "%b %Y", "%Y"),
    TimesOfDay: ("%H:%M:%S.%L", "%H:%M:%S", "%H:%M", "%H:%M", "%H:%M", "%H:%M"),
    Durations: ("%-H:%M:%S.%L", *["%-H:%M:%S"] * 5),
    DaysOfWeek: ("%H:%M:%S.%L", "%a %H:%M:%S", "%a %H:%M", "%a", "%a", "%a"),
    DaysOfYear: ("%H:%M:%S.%L", "%H:%M:%S", "%-d %b %H:%M", "%-d %b", "%-d %b", "%-d %b"),
}
_DIGITS: tuple[tuple[float, Any], ...] = (
    (5 * DAY, "m"),
    (HOUR, "s"),
    (1, "ms"),
    (0, "us"),
)  # No more than show.
_FIRST_MONDAY = 4 * DAY
_CALENDAR = (-1969 * YEAR, 8029 * YEAR)  # Plotly's has the years 0 to 9999.
_SHORTEST_CLOCK = 0.1  # Seconds. Plotly's ticks end at the millisecond.
_ROUND_DURATIONS = np.array(
    [10.0**power for power in range(-9, 2)]
    + [MINUTE, 10 * MINUTE, HOUR, 6 * HOUR, DAY, 10 * DAY, 100 * DAY]
    + [YEAR * 10.0**power for power in range(10)]
)
_BETWEEN = np.array([3, 30, 3 * MINUTE, 30 * MINUTE, 3 * HOUR, 12 * HOUR, 3 * DAY, 30 * DAY, 3 * YEAR])
_FEWEST_TICKS, _MOST_TICKS = 4, 8


@dataclass(frozen=True, kw_only=True)
class Places(Ruler):
    """Positions as numbers since `origin`. A hover words them as the sentences do, to `spread`/100.

    On a log axis `spread` is 0, and each position stands in for it.
    """

    units: Time
    spread: float
    origin: float = 0.0

    def drawn(self, values: Any) -> Any:
        return super().drawn(np.asarray(values, dtype=np.float64) - self.origin)

    def hover(self, field: str, values: Any) -> tuple[str, Spec]:
        places = np.asarray(values, dtype=np.float64).tolist()
        return "%{customdata}", {
            "customdata": np.array([self.units.position(x, self.spread or x) for x in places])
        }


@dataclass(frozen=True, kw_only=True)
class Clock(Places):
    """Positions on Plotly's own axis of dates, whose ticks follow a zoom. `origin` is in seconds."""

    def drawn(self, values: Any) -> Any:
        # As text: Plotly would move a number by the time zone of the browser.
        seconds = np.clip(self.units.seconds(np.asarray(values, dtype=np.float64)) - self.origin, *_CALENDAR)
        moments = np.rint(np.nan_to_num(seconds) * 1e6).astype(np.int64).view("M8[us]")
        span = self.spread * float(self.units.tick)
        text = np.datetime_as_string(moments, next(code for least, code in _DIGITS if span >= least))
        return np.where(np.isnan(seconds), "", text)

    def finished(self, axis: Spec) -> Spec:
        formats = next(found for kind, found in _FORMATS.items() if isinstance(self.units, kind))
        stops = [{"dtickrange": list(_APART[at : at + 2]), "value": text} for at, text in enumerate(formats)]
        axis = super().finished(axis) | {"type": "date", "tickformatstops": stops}
        axis["hoverformat"] = formats[2 if self.spread * self.units.tick > HOUR else 1]
        if isinstance(self.units, DateTimes):
            axis["hoverformat"] = "%-d %b %Y %H:%M" + ":%S" * (self.spread * self.units.tick <= HOUR)
        if isinstance(self.units, Durations):  # A clock would come round again.
            axis |= {"minallowed": "1970-01-01", "maxallowed": "1970-01-01T23:59:59"}
        left, right = axis.get("domain", (0, 1))
        # Plotly's own count is for labels half as long.
        return axis | {"nticks": round(2 + (5 if isinstance(self.units, DateTimes) else 8) * (right - left))}


@dataclass(frozen=True)
class Rulers:
    """For positions, and for the lengths and rates (densities, frequencies) of the scale that is smoothed."""

    units: Units = NUMBERS
    lengths: Ruler = AS_GIVEN
    rates: Ruler = AS_GIVEN
    extent: tuple[float, float] = (0, 0)  # Of the data.

    @property
    def frequencies(self) -> Ruler:
        if self.rates == AS_GIVEN:
            return AS_GIVEN
        return Ruler(factor=self.rates.factor, unit=self.rates.unit, caption=f"radians {self.rates.unit}")

    def densities(self, low: float, high: float) -> Ruler:
        """For heights over that range: per minute if the ticks count minutes, so that areas are shares."""
        if self.rates == AS_GIVEN or not isinstance(self.units, Time):
            return AS_GIVEN
        across = _positions(self.units, low, high, self.extent)
        return self.rates if isinstance(across, Clock) else _per(self.units, self.units.tick / across.factor)

    def time_axis(self, low: float, high: float, *, log: bool) -> Spec | None:
        """The axis of positions from `low` to `high`. None for plain numbers."""
        if not isinstance(units := self.units, Time):
            return None
        if log:
            return _log_durations(units, low, high)
        return {"range": [low, high], **_positions(units, low, high, self.extent).carried}


NO_UNITS = Rulers()


def rulers_for(axis: Axis, h: float, extent: tuple[float, float]) -> Rulers:
    """`h` is a typical bandwidth in the data's units. Its measure, such as days, serves every figure."""
    if not isinstance(units := axis.units, Time) or not axis.is_linear:
        return Rulers(units, extent=extent)
    seconds = max(h * float(units.tick), DAY * isinstance(units, Dates))
    return Rulers(units, _in_measure(units, seconds), _per(units, seconds), extent)


def _per(units: Time, seconds: float) -> Ruler:
    size, _, noun = measure_for(seconds)
    return Ruler(factor=size / float(units.tick), unit=f"per {noun}", caption=f"per {noun}")


def _in_measure(units: Time, seconds: float) -> Ruler:
    size, symbol, noun = measure_for(seconds)
    return Ruler(factor=float(units.tick) / size, unit=symbol, caption=f"{noun}s")


def _positions(units: Time, low: float, high: float, extent: tuple[float, float]) -> Ruler:
    first, last = (float(units.seconds(end)) for end in (low, high))
    shared: dict[str, Any] = {"units": units, "spread": (high - low) / 10}
    is_clock = last - first >= _SHORTEST_CLOCK and _CALENDAR[0] < first < last < _CALENDAR[1]
    if isinstance(units, Durations):
        least, most = (float(units.seconds(end)) for end in extent)
        # Nearer to 0 than their own spread, durations read better as plain minutes or hours.
        if is_clock and max(MINUTE, (last - first) / 4) <= first and least >= 0 and max(most, last) < DAY:
            return Clock(**shared)
        return Places(**vars(_in_measure(units, max(-first, last) / 3)), **shared)
    if not is_clock:
        measure = _in_measure(units, (last - first) / 3)
        origin = (units.roundest(2 * low - high, low) or low) if last - first < _SHORTEST_CLOCK else 0.0
        since = f"{measure.caption} since {units.exact(origin)}"
        return Places(factor=measure.factor, unit=measure.unit, caption=since, origin=origin, **shared)
    if isinstance(units, DateTimes):
        # One offset for the whole axis, which would otherwise fold where the clocks go back.
        middle = (first + last) / 2
        day = units.roughly((low + high) / 2, DAY / float(units.tick)) * (last - first < HOUR / 2)
        caption = ", ".join(filter(None, [day, units.zone_name(middle)]))
        return Clock(caption=caption, origin=-units.offset(middle), **shared)
    return Clock(origin=-_FIRST_MONDAY * isinstance(units, DaysOfWeek), **shared)


def _log_durations(units: Time, low: float, high: float) -> Spec:
    """Ticks such as 10 s, 1 min and 1 hour; or numbers in one measure, if too few of those are in view."""
    measure = _in_measure(units, math.sqrt(low * high) * float(units.tick))
    axis = style.log_axis(low * measure.factor, high * measure.factor)
    shared: dict[str, Any] = {"units": units, "spread": 0, "factor": measure.factor, "unit": measure.unit}
    for seconds in (_ROUND_DURATIONS, np.union1d(_ROUND_DURATIONS, _BETWEEN)):
        ticks = seconds / float(units.tick)
        if (shown := int(((ticks >= low) & (ticks <= high)).sum())) >= _FEWEST_TICKS:
            ticks = ticks[:: math.ceil(shown / _MOST_TICKS)]
            named = {"tickvals": (ticks * measure.factor).tolist(), "ticktext": list(map(units.brief, ticks))}
            return {"type": "log", "range": axis["range"], **named, **Places(**shared).carried}
    return axis | Places(caption=measure.caption, **shared).carried
