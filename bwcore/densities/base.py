"""What every known density offers: draws, its curve, its spectrum, and the exact error of an estimate."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from bwcore.common.arrays import Floats, Seed
from bwcore.densities.ise import SampleError, as_bandwidths
from bwcore.errors import DataError
from bwcore.numerics.solve import lowest_point
from bwcore.spectrum.integrals import ROUGHNESS


@dataclass(frozen=True)
class Density(ABC):
    """A known density. Every h is the standard deviation of a Gaussian kernel.

    Methods that take `h` or `x` return an array of the same shape, and NaN for a NaN bandwidth.
    """

    label: str = field(default="Your mixture", kw_only=True, compare=False)
    source: str = field(default="", kw_only=True, compare=False)

    @abstractmethod
    def draw(self, n: int, rng: Seed = None) -> Floats:
        """n independent values."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Floats:
        """The density at x."""

    @abstractmethod
    def smoothed(self, x: ArrayLike, h: float) -> Floats:
        """The density convolved with the kernel, which is the mean of the estimate at x."""

    @abstractmethod
    def power(self, frequencies: ArrayLike) -> Floats:
        """|φ(λ)|², the squared modulus of the characteristic function."""

    @property
    @abstractmethod
    def roughness(self) -> float:
        """∫f²."""

    @property
    @abstractmethod
    def plot_range(self) -> tuple[float, float]:
        """An interval that shows the shape. A heavy tail goes on beyond it."""

    @property
    @abstractmethod
    def feature_widths(self) -> tuple[float, float]:
        """Roughly the widths of the finest feature and of the whole, between which searches run."""

    @abstractmethod
    def _smoothed_roughness(self, h: Floats) -> Floats:
        """∫(K_h ∗ f)²."""

    @abstractmethod
    def _squared_bias(self, h: Floats) -> Floats:
        """∫(K_h ∗ f − f)²."""

    def squared_bias(self, h: ArrayLike) -> Floats:
        """The integrated squared bias, which does not depend on n."""
        return self._squared_bias(as_bandwidths(h))

    def integrated_variance(self, h: ArrayLike, n: float) -> Floats:
        """The integrated variance of an estimate from n values."""
        if not 1 <= n < np.inf:
            raise DataError(f"The sample size must be at least 1, not {n}.")
        h = as_bandwidths(h)
        return np.asarray((ROUGHNESS / h - self._smoothed_roughness(h)) / n)

    def mise(self, h: ArrayLike, n: float) -> Floats:
        """The exact mean integrated squared error of an estimate from n values."""
        return self.integrated_variance(h, n) + self.squared_bias(h)

    def h_mise(self, n: float) -> float:
        """The bandwidth at the global minimum of the MISE."""
        return _mise_landscape(self, n)[0]

    def error_of(self, values: ArrayLike) -> SampleError:
        """The ISE of estimates from these values, prepared once for any number of bandwidths."""
        return SampleError(self, values)

    def ise(self, values: ArrayLike, h: ArrayLike) -> Floats:
        """The integrated squared error. For repeated calls on one sample, keep `error_of(values)`."""
        return self.error_of(values)(h)

    def plausible_bandwidths(self, n: float) -> tuple[float, float]:
        """The span of the bandwidths whose MISE is within five times the least."""
        return _mise_landscape(self, n)[1:]


@lru_cache(maxsize=512)
def _mise_landscape(density: Density, n: float) -> tuple[float, float, float]:
    if not 1 <= n < np.inf:
        raise DataError(f"The sample size must be at least 1, not {n}.")
    finest, widest = density.feature_widths
    low, high = 0.02 * finest * n ** (-1 / 3), 10 * widest
    best, least = lowest_point(lambda h: density.mise(h, n), (low, high))
    grid = np.geomspace(low, high, int(10 * np.log(high / low)))
    plausible = grid[density.mise(grid, n) <= 5 * least]
    return best, float(plausible[0]), float(plausible[-1])
