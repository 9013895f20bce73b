"""Names for the array types that the package passes around."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Column = ArrayLike | Iterable[float | None]  # A list, an array, a masked array, a pandas or Polars series.
Seed = int | np.random.Generator | np.random.SeedSequence | None
