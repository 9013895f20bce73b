"""A position or a length that someone typed into a flag, a box or a link."""

import math

from bwcore.errors import DataError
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


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        return math.nan


def _finite(value: float, text: str, name: str) -> float:
    if not math.isfinite(value):
        raise DataError(f"{name}: {text!r} is not a number such as 0 or -2.5.")
    return value
