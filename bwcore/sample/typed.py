"""A position or a length that someone typed into a flag, a box or a link."""

import math

from bwcore.common.time_words import read_length
from bwcore.errors import DataError
from bwcore.sample.folding import FOLDS
from bwcore.sample.units import Units


def typed_position(text: str, units: Units, name: str) -> float:
    """`name` is what an error calls the text. A bare number is no date or time of day."""
    if units.is_time:
        return _finite(units.point(text.replace("−", "-"), name), text, name)
    return _finite(_number(text), text, name)


def typed_length(text: str, units: Units, name: str) -> float:
    """A bare number counts the data's own unit, as `--json` does."""
    number = _number(text)
    return _finite(units.span(text, name) if units.is_time and math.isnan(number) else number, text, name)


def typed_rate(text: str, units: Units, name: str) -> float:
    """So much per measure of time, as in "0.5/hour"."""
    amount, _, measure = text.partition("/")
    if not (measure.isalpha() and read_length(f"1{measure}") and math.isfinite(_number(amount))):
        raise DataError(f"{name} must be a rate, such as 0.5/hour or 2/day, not {text!r}.")
    return _number(amount) / float(units.span(f"1{measure}", name))


def typed_period(text: str, units: Units, name: str) -> float | str:
    """A length, 2pi, or the name of a fold."""
    word = text.strip().lower()
    if word in FOLDS:
        return word
    if word.replace("*", "") in ("2pi", "2π"):
        return math.tau
    if units.name == "seconds" and not math.isnan(_number(text)):  # By 24, nobody means seconds.
        raise DataError(f"{name} needs a unit for {units.plural}, as in {text}h; or give day, week or year.")
    return typed_length(text, units, name)


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        return math.nan


def _finite(value: float, text: str, name: str) -> float:
    if not math.isfinite(value):
        raise DataError(f"{name}: {text!r} is not a number such as 0 or -2.5.")
    return value
