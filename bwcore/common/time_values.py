"""Recognises the time types of Python, NumPy, pandas, Polars and Arrow, without importing the last three."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, Literal
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from bwcore.errors import DataError

Family = Literal["date", "duration", "time of day"]

_FAMILIES: dict[Family, Any] = {
    "date": dt.date | np.datetime64,
    "duration": dt.timedelta | np.timedelta64,
    "time of day": dt.time,
}


@dataclass(frozen=True)
class Times:
    """Time values of one family. A time of day is the duration since midnight; a zoned date is in UTC."""

    family: Family
    values: NDArray[Any]  # datetime64 or timedelta64, with NaT where one is missing.
    zone: dt.tzinfo | None = None
    has_unit: bool = True  # False for Python's objects, which count in no unit of their own.


def is_missing(item: object) -> bool:
    return item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant")


def as_array(data: Any) -> NDArray[Any]:
    # A series with a time zone would otherwise arrive as Python objects.
    has_time_zone = getattr(getattr(data, "dtype", None), "tz", None) is not None
    return np.asarray(data, dtype=f"datetime64[{data.dtype.unit}]" if has_time_zone else None)


def times_in(array: NDArray[Any], source: Any) -> Times | None:
    """The times in `as_array(source)`, in its shape. None if it holds none."""
    if array.dtype.kind == "M":
        unit, _ = np.datetime_data(array.dtype)
        return Times("date", array.astype("M8[D]") if unit == "generic" else array, _zone(source))
    if array.dtype.kind == "m":
        return None if np.datetime_data(array.dtype)[0] == "generic" else Times("duration", array)
    if array.dtype.kind != "O":
        return None
    items = array.ravel().tolist()
    if not any(issubclass(kind, tuple(_FAMILIES.values())) for kind in set(map(type, items))):
        return None
    items = [None if is_missing(item) or item != item else item for item in items]
    types = {type(item) for item in items if item is not None}
    families = {next((name for name, kind in _FAMILIES.items() if issubclass(t, kind)), None) for t in types}
    if not any(families):
        return None
    family = families.pop()
    if families or family is None:
        named = " and ".join(sorted(kind.__name__ for kind in types))
        raise DataError(f"Values of different kinds are mixed: {named}. Give them all as one kind.")
    zones = {getattr(item, "tzinfo", None) for item in items if item is not None}
    if len(zones) > 1 and (None in zones or family != "date"):
        raise DataError("Some of the times have a time zone that the others lack. Give them all the same.")
    zone = zones.pop() if len(zones) == 1 else dt.UTC
    values = np.array([_in_numpy(item) for item in items], dtype="M8" if family == "date" else "m8")
    return Times(family, values.reshape(array.shape), zone if family == "date" else None, has_unit=False)


def _in_numpy(item: Any) -> Any:
    if hasattr(item, "to_numpy"):  # pandas keeps nanoseconds, which NumPy would drop.
        return item.to_numpy()
    if isinstance(item, dt.time):
        return np.timedelta64(dt.datetime.combine(dt.date.min, item, None) - dt.datetime.min)
    if isinstance(item, dt.datetime) and item.tzinfo:
        return np.datetime64(item.replace(tzinfo=None)) - np.timedelta64(item.utcoffset())
    return item


def _zone(column: Any) -> dt.tzinfo | None:
    kind = getattr(column, "dtype", getattr(column, "type", None))
    zone: dt.tzinfo | str | None = getattr(kind, "tz", getattr(kind, "time_zone", None))
    if not isinstance(zone, str):
        return zone
    return dt.datetime.strptime(zone, "%z").tzinfo if zone[0] in "+-" else ZoneInfo(zone)
