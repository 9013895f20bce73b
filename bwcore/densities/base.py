"""What every known density offers: draws, its curve, its spectrum, and the exact error of an estimate."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from bwcore.common.arguments import described, number_of_draws, random_generator, real_numbers
from bwcore.common.arrays import Floats, Seed
from bwcore.densities.ise import SampleError, as_bandwidths
from bwcore.errors import DataError
from bwcore.numerics.solve import lowest_point
from bwcore.spectrum.integrals import ROUGHNESS


@dataclass(frozen=True)
class Density(ABC):
    """A known density f. Take one from `DENSITIES`, or make a `NormalMixture`.

    Every h is the standard deviation of a Gaussian kernel. An array of places, frequencies or bandwidths
    gives one of the same shape, with NaN for the NaN bandwidth of a selector that failed.

    Attributes
    ----------
    label, source : str
        Its name for people, and the paper that it comes from.
    roughness, plot_range, feature_widths
        See each property.

    Examples
    --------
    >>> from bwcore.densities import DENSITIES
    >>> f = DENSITIES["normal"]
    >>> f"{f.pdf(0):.3f} {f.smoothed(0, h=1):.3f} {f.power(1):.3f}"
    '0.399 0.282 0.368'
    >>> h = f.h_mise(100)
    >>> f"{h:.3f}: {f.mise(h, 100):.5f} = {f.squared_bias(h):.5f} + {f.integrated_variance(h, 100):.5f}"
    '0.445: 0.00541 = 0.00165 + 0.00376'
    >>> f"{f.h_amise(100):.3f}: {f.amise(f.h_amise(100), 100):.5f}"
    '0.422: 0.00836'
    >>> low, high = f.plausible_bandwidths(100)
    >>> x = f.draw(100, rng=0)
    >>> low < h < high, bool(f.error_of(x).best[1] <= f.ise(x, h))
    (True, True)
    """

    label: str = field(default="Your mixture", kw_only=True, compare=False)
    source: str = field(default="", kw_only=True, compare=False)

    def draw(self, n: int, rng: Seed = None) -> Floats:
        """Draw independent values.

        Parameters
        ----------
        n : int
        rng : int, Generator or None, optional
            The seed. None gives other values each time.

        Returns
        -------
        ndarray
        """
        return self._draw(number_of_draws(n), random_generator(rng))

    def pdf(self, x: ArrayLike) -> Floats:
        """The density itself.

        Parameters
        ----------
        x : array_like

        Returns
        -------
        ndarray
        """
        return self._pdf(real_numbers("x", x))

    def smoothed(self, x: ArrayLike, h: float) -> Floats:
        """The density convolved with the kernel, which is the mean of the estimate.

        Parameters
        ----------
        x : array_like
        h : float

        Returns
        -------
        ndarray
        """
        return self._smoothed(real_numbers("x", x), _one_bandwidth(h))

    def power(self, frequencies: ArrayLike) -> Floats:
        """|φ(λ)|², the squared modulus of the characteristic function.

        Parameters
        ----------
        frequencies : array_like
            In radians per unit of x.

        Returns
        -------
        ndarray
        """
        return self._power(real_numbers("frequencies", frequencies))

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
    def _draw(self, n: int, generator: np.random.Generator) -> Floats: ...
    @abstractmethod
    def _pdf(self, x: Floats) -> Floats: ...
    @abstractmethod
    def _smoothed(self, x: Floats, h: float) -> Floats: ...
    @abstractmethod
    def _power(self, frequencies: Floats) -> Floats: ...

    @abstractmethod
    def _smoothed_roughness(self, h: Floats) -> Floats:
        """∫(K_h ∗ f)²."""

    @abstractmethod
    def _squared_bias(self, h: Floats) -> Floats:
        """∫(K_h ∗ f − f)²."""

    @abstractmethod
    def _derivative_roughness(self, order: int) -> float:
        """∫(f⁽ʳ⁾)², for r of 2 or more. It is infinite if f has a corner."""

    def squared_bias(self, h: ArrayLike) -> Floats:
        """The integrated squared bias, which does not depend on n.

        Parameters
        ----------
        h : array_like

        Returns
        -------
        ndarray
        """
        return self._squared_bias(as_bandwidths(h))

    def integrated_variance(self, h: ArrayLike, n: float) -> Floats:
        """The integrated variance of an estimate from n values.

        Parameters
        ----------
        h : array_like
        n : float

        Returns
        -------
        ndarray
        """
        h, n = as_bandwidths(h), _sample_size(n)
        return np.asarray((ROUGHNESS / h - self._smoothed_roughness(h)) / n)

    def mise(self, h: ArrayLike, n: float) -> Floats:
        """The exact mean integrated squared error of an estimate from n values.

        Parameters
        ----------
        h : array_like
        n : float

        Returns
        -------
        ndarray
        """
        return self.integrated_variance(h, n) + self.squared_bias(h)

    def h_mise(self, n: float) -> float:
        """The bandwidth at the global minimum of the MISE for n values.

        Parameters
        ----------
        n : float

        Returns
        -------
        float
        """
        return _mise_landscape(self, _sample_size(n))[0]

    def amise(self, h: ArrayLike, n: float) -> Floats:
        """The asymptotic MISE, R(K)/(nh) + h⁴∫f″²/4. It is infinite if f has a corner.

        Parameters
        ----------
        h : array_like
        n : float

        Returns
        -------
        ndarray
        """
        h, n = as_bandwidths(h), _sample_size(n)
        return np.asarray(ROUGHNESS / (n * h) + h**4 * self._derivative_roughness(2) / 4)

    def h_amise(self, n: float) -> float:
        """The bandwidth with the least AMISE, at which the plug-in selectors aim. NaN if f has a corner.

        Parameters
        ----------
        n : float

        Returns
        -------
        float
        """
        return float((ROUGHNESS / (_sample_size(n) * self._derivative_roughness(2))) ** 0.2) or np.nan

    def error_of(self, values: ArrayLike) -> SampleError:
        """The ISE of estimates from one sample, prepared once for any number of bandwidths.

        Parameters
        ----------
        values : array_like

        Returns
        -------
        SampleError
        """
        return SampleError(self, values)

    def ise(self, values: ArrayLike, h: ArrayLike) -> Floats:
        """The integrated squared error ∫(f̂ − f)². For many calls on one sample, keep `error_of(values)`.

        Parameters
        ----------
        values : array_like
        h : array_like

        Returns
        -------
        ndarray
        """
        return self.error_of(values)(h)

    def plausible_bandwidths(self, n: float) -> tuple[float, float]:
        """The span of the bandwidths whose MISE for n values is within five times the least.

        Parameters
        ----------
        n : float

        Returns
        -------
        low, high : float
        """
        return _mise_landscape(self, _sample_size(n))[1:]


def _one_bandwidth(h: float) -> float:
    given = real_numbers("h", h)
    if given.ndim or given < 0:
        raise DataError(f"h must be one bandwidth of 0 or more, not {described(h)}.")
    return float(given)


def _sample_size(n: object) -> float:
    if isinstance(n, Real) and 1 <= float(n) < np.inf:
        return float(n)
    raise DataError(f"The sample size must be at least 1, not {described(n)}.")


@lru_cache(maxsize=512)
def _mise_landscape(density: Density, n: float) -> tuple[float, float, float]:
    finest, widest = density.feature_widths
    low, high = 0.02 * finest * n ** (-1 / 3), 10 * widest
    best, least = lowest_point(lambda h: density.mise(h, n), (low, high))
    grid = np.geomspace(low, high, int(10 * np.log(high / low)))
    plausible = grid[density.mise(grid, n) <= 5 * least]
    return best, float(plausible[0]), float(plausible[-1])
