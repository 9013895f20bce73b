"""Checks on the options that users pass."""

import math
from collections.abc import Iterable
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats, Seed
from bwcore.errors import DataError

_MOST_DRAWS = 10**9  # 8 GB of values.


def positive_number(name: str, value: object) -> float:
    if (
        isinstance(value, Real)
        and not isinstance(value, bool | np.timedelta64)
        and 0 < float(value) < math.inf
    ):
        return float(value)
    raise DataError(f"{name} must be a positive number, not {described(value)}.")


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return int(value)
    raise DataError(f"{name} must be a whole number from {least:,} to {most:,}, not {described(value)}.")


def real_numbers(name: str, value: object) -> Floats:
    """A number or an array of them, in its own shape."""
    if value is not None:  # NumPy would read it as NaN.
        with suppress(TypeError, ValueError, OverflowError):
            return np.asarray(value, dtype=np.float64)
    raise DataError(f"{name} must be a number or an array of numbers, not {described(value)}.")


def check_kind(name: str, value: object, kind: Any, wanted: str) -> None:
    if not isinstance(value, kind):
        raise DataError(f"{name} must be {wanted}, not {described(value)}.")


def check_progress(progress: object) -> None:
    if not (progress is None or callable(progress)):
        raise DataError(f"progress must be a function or None, not {described(progress)}.")


def flag(name: str, value: object) -> bool:
    """The text "no" is true to Python, so only what equals True or False is taken."""
    if value is None or (isinstance(value, Integral | np.bool_) and value in (0, 1)):
        return bool(value)
    raise DataError(f"{name} must be True or False, not {described(value)}.")


def names(name: str, value: object) -> list[str]:
    """One name, or several."""
    listed: list[Any] = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    for one in listed:
        check_kind(name, one, str, "one or more names")
    return listed


def described(value: object) -> str:
    """A wrong argument in a few words, however large it is."""
    if value is None or isinstance(value, str | Real | tuple):
        return repr(value.item() if isinstance(value, np.generic) else value)[:60]
    return f"an object of type {type(value).__name__}"


def checked_level(level: object) -> float:
    if isinstance(level, Real) and 0 < float(level) < 1:
        return float(level)
    raise DataError(f"The level must lie between 0 and 1, such as 0.95 for 95%, not {level!r}.")


def quantile_levels(name: str, value: object) -> Floats:
    levels = real_numbers(name, value)
    if not ((levels >= 0) & (levels <= 1)).all():
        raise DataError("A quantile's level must lie between 0 and 1.")
    return levels


def number_of_draws(n: object) -> int:
    return whole_number("n", n, 0, _MOST_DRAWS)


def random_generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise DataError(
            f"rng must be a seed of 0 or more, a NumPy Generator or None, not {described(rng)}."
        ) from error
