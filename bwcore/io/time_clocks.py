"""Times of day and durations, in seconds."""

import re
from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.time_words import DAY, HOUR, MINUTE
from bwcore.io.overrides import AmbiguityError, Choice
from bwcore.io.roles import words
from bwcore.io.time_fields import Fields, Reading
from bwcore.io.wording import quoted
from bwcore.notes import Note
from bwcore.sample.units import DURATIONS, TIMES_OF_DAY

# For each kind of guess, the other reading: its `Overrides.clock` and its name.
OTHER_READING = {"as_durations": ("time-of-day", "times of day"), "as_times_of_day": ("hours", "durations")}

_LASTING = re.compile(r"\b(duration|elapsed|length|lap|split|pace|net|chip|gun|spent|taken|runtime|total)\b")
_MOMENT = re.compile(r"\b(clock|of day|start|arrival|departure|sunrise|sunset|bedtime|timestamp|at|utc)\b")
# Few races last so long, and few days are half over so early.
_EARLIEST_MIDDLE_OF_A_DAY = 7 * HOUR


def read_lengths(fields: Fields) -> Reading:
    sizes = {"days": DAY, "hours": HOUR, "minutes": MINUTE, "second": 1}
    seconds = sum(fields.number(part, 0) * size for part, size in sizes.items())
    some = np.logical_or.reduce([fields.has(part) for part in sizes])
    return Reading(np.where(some, seconds * _signs(fields), np.nan), DURATIONS)


def read_clocks(name: str, fields: Fields, meaning: str | None) -> Reading:
    lead, minute, second = fields.hours(), fields.number("minute", 0), fields.number("second", 0)
    twelve, three, decimals = fields.has("half"), fields.has("second"), fields.lengths("minute") > 2
    fit = (fields.has("minute") | twelve) & ~(three & decimals)
    two = fit & ~three & ~twelve

    def seconds(size: Floats | float) -> Floats:
        clock = (lead * size + minute * (size / MINUTE) + second) * _signs(fields)
        return np.where(fit, clock + fields.number("days", 0) * DAY, np.nan)

    hours, minutes = seconds(HOUR), seconds(np.where(two, MINUTE, HOUR).astype(np.float64))
    of_day = np.where((hours <= DAY) & ~fields.has("sign") & ~fields.has("days"), hours, np.nan)
    if 2 * twelve.sum() > fit.sum():  # Beside 4:15 PM, a bare 4:15 could be either.
        return Reading(np.where(twelve | (lead > 12), of_day, np.nan), TIMES_OF_DAY)
    readings = {
        "time-of-day": Reading(of_day, TIMES_OF_DAY),
        "hours": Reading(np.where(twelve, np.nan, hours), DURATIONS),
        "minutes": Reading(np.where(twelve, np.nan, minutes), DURATIONS),
    }
    if meaning:  # It may have been given for another column, so say what it does to this one.
        reading = readings[meaning]
        read = reading.values > 0
        at, cell = fields.example(read & two if (read & two).any() else read)
        size = "a time of day" if meaning == "time-of-day" else DURATIONS.brief(reading.values[at])
        said = f"As set, {quoted(name)} was read as {reading.units.plural}: {quoted(cell)} is {size}."
        return replace(reading, remarks=(said,) * bool(read.any()))
    # One slip such as 25:10:00 does not turn times of day into durations.
    within_a_day = np.isfinite(of_day).sum() >= 0.98 * fit.sum()
    if two.any():
        # A list of results runs on from 59:58 to 1:00:03.
        runs_on = three.any() and lead[three].max() < 24 <= lead[two].max() < 60
        if not (runs_on or decimals.any() or re.search(r"(?<![h:])mm?:ss", name.lower())):
            at, cell = fields.example(two & (hours > 0) & np.isfinite(of_day if within_a_day else hours))
            raise _question(name, cell, int(lead[at]), int(minute[at]), of_day=bool(within_a_day))
        at, cell = fields.example(two)
        said = f"{quoted(name)} was read as durations: {quoted(cell)} is in minutes and seconds."
        return Reading(readings["minutes"].values, DURATIONS, (said,))
    if not within_a_day:
        return readings["hours"]
    late = np.nanmedian(of_day) >= _EARLIEST_MIDDLE_OF_A_DAY
    if not _LASTING.search(words(name)) and (late or twelve.any() or _MOMENT.search(words(name))):
        guess = Note("as_times_of_day", f"{quoted(name)} was read as times of day, not durations.")
        return replace(readings["time-of-day"], guess=guess)
    guess = Note("as_durations", f"{quoted(name)} was read as durations, not times of day.")
    return replace(readings["hours"], guess=guess)


def _signs(fields: Fields) -> Floats:
    return fields.looked_up("sign", {"-": -1, "−": -1}, 1)


def _question(name: str, cell: str, lead: int, rest: int, *, of_day: bool) -> AmbiguityError:
    choices = (
        Choice("time-of-day", f"{cell} is a time of day"),
        Choice("hours", f"{cell} is {lead} h {rest} min"),
        Choice("minutes", f"{cell} is {lead} min {rest} s"),
    )
    text = f"In {quoted(name)}, {quoted(cell)} could be hours and minutes, or minutes and seconds."
    return AmbiguityError(text, "clock", choices if of_day else choices[1:])
