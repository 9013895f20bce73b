"""Names for the array types that the package passes around."""

import datetime as dt
from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

EXACT_INTEGERS = 2**53  # From here on, neighbouring whole numbers share a float.


class Labelled(Protocol):
    """Numbers that come with their units."""

    @property
    def numbers(self) -> Any: ...


Moment = dt.date | dt.time | dt.timedelta | np.datetime64 | np.timedelta64
Length = float | str | dt.timedelta | np.timedelta64
Places = ArrayLike | Moment | Iterable[Moment]
# A list, an array, a masked array, a pandas or Polars series.
Column = ArrayLike | Iterable[float | Moment | None] | Labelled
Seed = int | np.random.Generator | np.random.SeedSequence | None


class Frame(Protocol):
    """A table of pandas, Polars or Arrow."""

    @property
    def columns(self) -> Any: ...
    def __getitem__(self, name: str, /) -> Any: ...
