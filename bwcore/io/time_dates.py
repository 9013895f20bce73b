"""Dates and date-times: the order of their parts, their century and their zone."""

import datetime as dt

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bwcore.common import phrases
from bwcore.common.arrays import Floats
from bwcore.common.time_words import DAY, HOUR, MINUTE
from bwcore.io.overrides import AmbiguityError, Choice
from bwcore.io.time_fields import Fields, Reading
from bwcore.io.time_forms import MONTH_NUMBERS
from bwcore.io.wording import quoted
from bwcore.sample.units import DATE_TIMES, DATES, DateTimes

_LATEST_SHORT_YEAR = 2049
# An order is proved when the cells that only it can read are at least ten times those against it.
_STRAY_SHARE = 0.1


def read_dates(name: str, fields: Fields, order: str | None) -> Reading:
    if "first" in fields:
        days, remarks = _in_order(name, fields, order)
    else:
        days, remarks = _days(fields, *_parts(fields)), []
    short = np.isfinite(days) & (fields.lengths("year") == 2)
    if short.any():
        first, last = (DATES.exact(end(days[short]))[-4:] for end in (np.min, np.max))
        years = first if first == last else f"{first} to {last}"
        remarks.append(f"The two-digit years of {quoted(name)} were read as {years}.")
    if fields.form.family == "month" or ("week" in fields and not fields.has("weekday").any()):
        at, cell = fields.example(np.isfinite(days))
        first = DATES.exact(days[at])
        remarks.append(f"Each cell of {quoted(name)} stands for its first day: {quoted(cell)} is {first}.")
    clock = fields.hours() * HOUR + fields.number("minute", 0) * MINUTE + fields.number("second", 0)
    return _in_a_zone(name, fields, days * DAY + np.where(clock <= DAY, clock, np.nan), remarks)


def without_zone(seconds: Floats, remarks: tuple[str, ...] = ()) -> Reading:
    """Date-times that all fall on midnight are dates."""
    if (seconds[:100] % DAY > 0).any() or (seconds % DAY > 0).any():
        return Reading(seconds, DATE_TIMES, remarks)
    return Reading(seconds / DAY, DATES, remarks)


def could_be_dates(fields: Fields) -> Floats:
    """The days of the cells in whichever order reads the most."""
    if "first" in fields:
        return max(_orders(fields).values(), key=lambda days: np.isfinite(days).sum())
    year, month, day = _parts(fields)
    if fields.form.family == "month":
        short = year[fields.lengths("year") == 2]
        seasons = "month" in fields and ((year + 1) % 100 == month)[fields.fit].all()  # 2010-11, 2011-12
        if seasons or (len(short) and short.min() >= 1 and 28 <= short.max() <= 31):  # Mar-30 is a day
            return np.full(len(year), np.nan)
    return _days(fields, year, month, day)


def _parts(fields: Fields) -> tuple[Floats, Floats, Floats]:
    month = fields.looked_up("name", MONTH_NUMBERS) if "name" in fields else fields.number("month", 1)
    if "quarter" in fields:
        month = 3 * fields.number("quarter") - 2
    return fields.number("year"), month, fields.number("day", 1)


def _days(fields: Fields, year: Floats, month: Floats, day: Floats) -> Floats:
    """Since 1970; NaN where the calendar has no such day."""
    if (short := (fields.lengths("year") == 2) & (month <= 12)).any():
        year = np.where(short, _with_century(year, np.unique(year[short])), year)
    days = _parsed(year, month, day)
    if "week" not in fields:
        return days
    # Week 1 holds 4 January, and a week belongs to the year of its Thursday.
    monday = days + 3 - (days + 6) % 7 + 7 * (fields.number("week") - 1)
    real = (days <= monday + 3) & (monday + 3 < _parsed(year + 1, month, day))
    return np.where(real, monday + fields.number("weekday", 1) - 1, np.nan)


def _parsed(year: Floats, month: Floats, day: Floats) -> Floats:
    codes = np.where((year > 0) & (day < 100), year * 10_000 + month * 100 + day, 0)
    distinct, index = np.unique(np.nan_to_num(codes).astype(np.int64), return_inverse=True)
    text = pc.utf8_lpad(pa.array(distinct).cast(pa.string()), 8, "0")
    times = pc.strptime(text, "%Y%m%d", "s", error_is_null=True)
    real = np.asarray(pc.day(times).fill_null(-1)) == distinct % 100  # Arrow takes 31 April for 1 May.
    return np.where(real, np.asarray(times.cast(pa.int64()).fill_null(0)) / DAY, np.nan)[index]


def _with_century(year: Floats, seen: Floats) -> Floats:
    """The years stay together: a fixed turning point would cut a column of births in two."""
    gaps = np.diff(seen, append=seen[0] + 100)
    ends = _LATEST_SHORT_YEAR - (_LATEST_SHORT_YEAR - seen[gaps == gaps.max()]) % 100
    full: Floats = ends.max() - (ends.max() - year) % 100
    return full


def _orders(fields: Fields) -> dict[str, Floats]:
    first, middle, last = map(fields.number, ("first", "middle", "year"))
    orders = {
        "day-first": _days(fields, last, middle, first),
        "month-first": _days(fields, last, first, middle),
    }
    if (fields.lengths("year") == 2).any():
        padded = np.where(fields.lengths("first") == 2, first, np.nan)
        orders["year-first"] = _days(fields, np.nan_to_num(padded), middle + 0 * padded, last)
    return orders


def _in_order(name: str, fields: Fields, order: str | None) -> tuple[Floats, list[str]]:
    orders = _orders(fields)
    read = {key: np.isfinite(days) for key, days in orders.items()}
    best = order if order in read else max(read, key=lambda key: read[key].sum())
    rivals = [
        key
        for key in read
        if (read[key] & ~read[best]).sum() >= _STRAY_SHARE * (read[best] & ~read[key]).sum()
        and not np.array_equal(orders[key], orders[best], equal_nan=True)
    ]
    # Nearly any 15/03/24 could be in 2015. That is worth asking only if it brings the dates closer together.
    if "year-first" in rivals and _span(orders["year-first"]) > _span(orders[best]):
        rivals.remove("year-first")
    if not rivals or best == order:
        at, cell = fields.example(read[best] & (fields.number("first") != fields.number("middle")))
        said = f"{quoted(name)} was read with the {best.replace('-', ' ')}: {quoted(cell)} is "
        return orders[best], [f"{said}{DATES.exact(orders[best][at])}."] if read[best][at] else []
    keys = [key for key in orders if key in (best, *rivals)]
    shared = np.logical_and.reduce([read[key] for key in keys]) & (orders[keys[0]] != orders[keys[1]])
    choices = []
    for key in keys:
        at, cell = fields.example(shared if shared.any() else read[key])
        choices.append(Choice(key, f"{cell} is {DATES.exact(orders[key][at])}"))
    parts = " or the ".join(key.removesuffix("-first") for key in keys)
    raise AmbiguityError(
        f"The dates in {quoted(name)} could start with the {parts}.", "dates", tuple(choices)
    )


def _span(days: Floats) -> float:
    return float(np.fmax.reduce(days) - np.fmin.reduce(days))


def _in_a_zone(name: str, fields: Fields, seconds: Floats, remarks: list[str]) -> Reading:
    texts, _ = fields.words("offset")
    offsets = fields.looked_up("offset", {text: _offset(text) for text in texts if text})
    offsets = np.where(np.isnan(offsets), fields.looked_up("zone", {"z": 0, "utc": 0, "gmt": 0}), offsets)
    seconds = np.where(np.abs(offsets) >= DAY, np.nan, seconds)
    read = np.isfinite(seconds)
    zoned = read & np.isfinite(offsets)
    if (named := read & ~zoned & fields.has("zone")).any():
        # CST is in Chicago, and in Shanghai.
        remarks.append(
            f"The times in {quoted(name)} were read as their clocks show them: a zone's name, as in "
            f"{quoted(fields.example(named)[1])}, does not tell its offset."
        )
    elif 2 * zoned.sum() >= read.sum() > 0:
        seen = [dt.timezone(dt.timedelta(seconds=offset)) for offset in np.unique(offsets[zoned])]
        if len(seen) > 1:
            some = phrases.listed(list(map(str, seen))) if len(seen) < 4 else f"{seen[0]} to {seen[-1]}"
            remarks.append(f"{quoted(name)} mixes time zones ({some}), so all were converted to UTC.")
        if (read & ~zoned).any():
            remarks.append(f"Most times in {quoted(name)} have a zone, so those without one do not fit.")
        return Reading(seconds - offsets, DateTimes(zone=seen[0] if len(seen) == 1 else dt.UTC), (*remarks,))
    elif zoned.any():
        remarks.append(f"Most times in {quoted(name)} have no zone, so those with one do not fit.")
        seconds = np.where(zoned, np.nan, seconds)
    return without_zone(seconds, tuple(remarks))


def _offset(text: str) -> int:
    digits = text[1:].replace(":", "")
    hours, minutes = (digits, "0") if len(digits) <= 2 else (digits[:-2], digits[-2:])
    return (int(hours) * HOUR + int(minutes) * MINUTE) * (-1 if text[0] == "-" else 1)
