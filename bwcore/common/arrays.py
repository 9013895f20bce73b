"""Names for the array types that the package passes around."""

from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Column = ArrayLike | Iterable[float | None]  # A list, an array, a masked array, a pandas or Polars series.
Seed = int | np.random.Generator | np.random.SeedSequence | None


class Frame(Protocol):
    """A table of pandas, Polars or Arrow."""

    @property
    def columns(self) -> Any: ...
    def __getitem__(self, name: str, /) -> Any: ...
