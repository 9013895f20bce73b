"""Checks on the options that users pass."""

import math
from numbers import Integral, Real

import numpy as np

from bwcore.common.arrays import Seed
from bwcore.errors import DataError


def positive_number(name: str, value: object) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < math.inf:
        return float(value)
    raise DataError(f"{name} must be a positive number, not {value!r}.")


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return int(value)
    raise DataError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}.")


def random_generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise DataError(
            f"rng must be a seed of 0 or more, a NumPy Generator or None, not {rng!r}."
        ) from error
