"""Lengths of time, clock times and dates as people write them, and back. Lengths are in seconds."""

import datetime as dt
import math
import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from bwcore.common.digits import brief

MINUTE, HOUR, DAY = 60, 3600, 86_400
YEAR = 31_556_952  # The mean of the Gregorian calendar, as in NumPy.
MONTH = YEAR // 12
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

# Seconds, the symbol after a number, and the noun.
Measure = tuple[float, str, str]
MEASURES: tuple[Measure, ...] = (
    (1e-9, "ns", "nanosecond"),
    (1e-6, "µs", "microsecond"),
    (1e-3, "ms", "millisecond"),
    (1, "s", "second"),
    (MINUTE, "min", "minute"),
    (HOUR, "hours", "hour"),  # Not "h", which is the bandwidth.
    (DAY, "days", "day"),
    (YEAR, "years", "year"),
)
_TYPED = {word: size for size, symbol, noun in MEASURES for word in (symbol, noun, noun + "s")}
_TYPED |= {"us": 1e-6, "sec": 1, "secs": 1, "mins": MINUTE, "h": HOUR, "hr": HOUR, "hrs": HOUR, "d": DAY}
_TYPED |= {"w": 7 * DAY, "week": 7 * DAY, "weeks": 7 * DAY, "month": MONTH, "months": MONTH, "y": YEAR}
_PART = re.compile(r"((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?(?:e[-+]?\d+)?|\.\d+) *([a-zµ]+) *")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? *([ap]m)?")
_NAMED_MONTH = re.compile(r"(\d{1,2}) ([A-Za-z]{3})[a-z]* (\d{4}),?(?: (\d{1,2})(:.*))?")


def measure_for(seconds: float) -> Measure:
    """The largest measure of which that length holds at least one."""
    return next((one for one in reversed(MEASURES) if abs(seconds) >= one[0] * (1 - 1e-9)), MEASURES[0])


def length_text(seconds: float, spell: Callable[[float], str] = brief) -> str:
    """ "4.9 days", "12 min", "1 hour"."""
    if seconds == 0 or not math.isfinite(seconds):
        return spell(seconds)
    size, symbol, noun = measure_for(seconds)
    amount = spell(seconds / size)
    return f"{amount} {noun if amount == '1' and symbol == noun + 's' else symbol}"


def clock_text(seconds: float, decimals: int | None, width: int = 1) -> str:
    """ "3:57:58.2" with that many decimals, or "3:58" with None. The hours have at least `width` digits."""
    parts = 10 ** (decimals or 0)
    count = round(abs(seconds) / MINUTE) * MINUTE if decimals is None else round(abs(seconds) * parts)
    whole, fraction = divmod(count, parts)
    text = f"{'−' * (seconds < 0 < count)}{whole // HOUR:0{width}}:{whole // MINUTE % 60:02}"
    if decimals is None:
        return text
    return f"{text}:{whole % 60:02}" + f".{fraction:0{decimals}}" * bool(decimals)


def date_text(day: int) -> str:
    """ "30 Apr 2024", from the days since 1970. NumPy's calendar reaches further than Python's."""
    year, month, number = str(np.datetime64(day, "D")).rsplit("-", 2)
    return f"{int(number)} {MONTHS[int(month) - 1]} {int(year)}"


def read_length(text: str) -> float | None:
    """Of "4.9 days", "1 h 30 min" or "3:57:58". None for all else: "4:15" can be two things."""
    text = text.strip().lower().replace("−", "-")
    sign, text = (-1, text[1:]) if text.startswith("-") else (1, text)
    if (clock := _CLOCK.fullmatch(text)) and clock[3] and not clock[4]:
        return sign * (int(clock[1]) * HOUR + int(clock[2]) * MINUTE + float(clock[3]))
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text) or any(word not in _TYPED for _, word in parts):
        return None
    return sign * sum(float(amount.replace(",", "")) * _TYPED[word] for amount, word in parts)


def read_clock(text: str) -> float | None:
    """The time since midnight of "6:30", "18:30:15" or "6:30 PM"."""
    clock = _CLOCK.fullmatch(text.strip().lower())
    if not clock or (clock[4] and not 1 <= int(clock[1]) <= 12):
        return None
    hours = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
    seconds = hours * HOUR + int(clock[2]) * MINUTE + float(clock[3] or 0)
    return seconds if seconds <= DAY else None


def read_date(text: str) -> dt.datetime | None:
    """Of an ISO form, or of "30 Apr 2024 14:05". None for all else: 04/05/2024 can be two things."""
    text = re.sub(r" ?UTC$", "Z", text.strip()).replace(" UTC", "")
    if (named := _NAMED_MONTH.fullmatch(text)) and named[2].title() in MONTHS:
        text = f"{named[3]}-{MONTHS.index(named[2].title()) + 1:02}-{named[1]:0>2}"
        text += f" {named[4]:0>2}{named[5]}" if named[4] else ""
    with suppress(ValueError):
        return dt.datetime.fromisoformat(text) if "-" in text else None
    return None
