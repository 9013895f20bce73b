"""Turns any array-like into one column of floats, with NaN where a value is missing."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import EXACT_INTEGERS, Floats
from bwcore.common.time_values import as_array, is_missing, times_in
from bwcore.errors import DataError
from bwcore.sample.units import NUMBERS, InUnits, Units, units_of


def as_column(data: Any, name: str = "values") -> tuple[Floats, float]:
    return with_units(data, name)[:2]


def with_units(data: Any, name: str = "values") -> tuple[Floats, float, Units]:
    """Return (offsets, origin, units). The sum of the first two is the data.

    The origin is 0 except for integers too long for a float, such as times in nanoseconds.
    """
    if isinstance(data, InUnits):
        return *as_column(data.numbers, name), data.units
    array, units = _flat_array(data, name), NUMBERS
    if times := times_in(array, data):
        units = units_of(times)
        array = times.values if times.has_unit else units.numbers(times)
    missing = np.ma.getmaskarray(data).ravel() if np.ma.isMaskedArray(data) else None
    if array.dtype.kind in "mM":
        missing = np.isnat(array) if missing is None else missing | np.isnat(array)
        array = array.astype(np.int64)
    origin = 0.0
    if array.dtype.kind in "iu":
        column, origin = _from_integers(array, missing)
    elif array.dtype.kind in "fb":
        column = array.astype(np.float64, copy=False)
    else:
        column = np.array([_as_float(item, name) for item in array.tolist()], dtype=np.float64)
    return (column if missing is None else np.where(missing, np.nan, column)), origin, units


def _flat_array(data: Any, name: str) -> NDArray[Any]:
    if isinstance(data, str | bytes | Mapping):
        raise DataError(f"The {name} must be a sequence of numbers, not a {type(data).__name__}.")
    if isinstance(data, Iterable) and not hasattr(data, "__array__"):
        data = list(data)
    try:
        array = as_array(data)
    except ValueError as error:
        raise DataError(f"The {name} are rows of unequal length. Pass one flat column.") from error
    if sum(length > 1 for length in array.shape) > 1:
        shape = " × ".join(map(str, array.shape))
        raise DataError(f"The {name} form a {shape} matrix. Pass one column at a time.")
    return array.ravel()


def _from_integers(array: NDArray[Any], missing: NDArray[np.bool_] | None) -> tuple[Floats, float]:
    present = array if missing is None else array[~missing]
    if present.size:
        low, high = int(present.min()), int(present.max())
        if max(-low, high) > EXACT_INTEGERS and high - low < EXACT_INTEGERS:
            origin = float(low)
            return (array - array.dtype.type(low)).astype(np.float64) + (low - int(origin)), origin
    return array.astype(np.float64), 0.0


def _as_float(item: object, name: str) -> float:
    if isinstance(item, Real | Decimal | np.bool_):
        try:
            return float(item)
        except OverflowError as error:
            raise DataError(f"One of the {name} is too large to compute with.") from error
    if is_missing(item):
        return np.nan
    if type(item).__name__ == "Period":
        raise DataError(
            f"The {name} are pandas periods, such as {item}, which are stretches of time and not moments. "
            "Pass their starts, as in column.dt.to_timestamp()."
        )
    raise DataError(
        f"The {name} must be real numbers, but one is {str(item)[:40]!r} ({type(item).__name__})."
    )
