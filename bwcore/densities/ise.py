"""The integrated squared error of one sample's estimates, at a cost per bandwidth that is free of n.

ISE(h) = ∫f̂² − 2∫f̂f + ∫f². With a million values the three terms cancel to five digits, so ordinary
binning is too coarse. Each value is instead spread over six grid nodes with Lagrange's weights, which
keeps its first five moments. Both integrals are then short sums over lags, of the grid's correlation
with itself and with the density. One grid serves bandwidths within a factor of four.
"""

from functools import cached_property
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from bwcore.common.arguments import check_kind, real_numbers
from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.numerics.binning import STENCIL, Layout
from bwcore.numerics.kernels import normal_density
from bwcore.numerics.solve import lowest_point

REACH = 6.5  # standard deviations, beyond which a Gaussian holds under 1e-10
WIDEST = 16  # a grid serves bandwidths of 4 to 16 steps
CROSS_LAGS = int(REACH * WIDEST)
OWN_LAGS = int(REACH * WIDEST * np.sqrt(2))
BLUR = 1.5  # steps: the density, smoothed this much, loses nothing by being sampled on the grid
MAX_NODES = 8_000_000


@runtime_checkable
class Truth(Protocol):
    """What the ISE needs of a `Density`."""

    @property
    def roughness(self) -> float: ...
    def smoothed(self, x: ArrayLike, h: float) -> Floats: ...
    def plausible_bandwidths(self, n: float) -> tuple[float, float]: ...


def as_bandwidths(h: ArrayLike) -> Floats:
    """Positive bandwidths as an array. NaN, the h of a selector that failed, passes through."""
    h = real_numbers("h", h)
    if np.any(h <= 0) or np.any(np.isinf(h)):
        raise DataError("A bandwidth must be positive and finite.")
    return h


class SampleError:
    """The integrated squared error of one sample's estimates, as a function of h. It is not an exception.

    Parameters
    ----------
    density : Density
    values : array_like
        Finite values. `density.error_of(values)` makes the same.

    Attributes
    ----------
    best
        See the property.

    Examples
    --------
    >>> from bwcore.densities import DENSITIES
    >>> claw = DENSITIES["claw"]
    >>> error = claw.error_of(claw.draw(400, rng=0))
    >>> h, least = error.best
    >>> (error([h / 2, 2 * h]) > least).tolist()
    [True, True]
    """

    def __init__(self, density: Truth, values: ArrayLike) -> None:
        check_kind("density", density, Truth, "a density, such as DENSITIES['claw']")
        self._density = density
        self._values = np.sort(real_numbers("The values", values), axis=None)
        if self._values.size == 0 or not np.isfinite(self._values[[0, -1]]).all():
            raise DataError("The ISE needs at least one value, and every value must be finite.")
        self._tables: dict[float, tuple[Floats, Floats] | None] = {}

    def __call__(self, h: ArrayLike) -> Floats:
        """The ISE of the Gaussian estimate at each bandwidth.

        Parameters
        ----------
        h : array_like

        Returns
        -------
        ndarray
            In the shape of `h`, and NaN at NaN.
        """
        h = as_bandwidths(h)
        steps = 4.0 ** (np.floor(np.log2(h) / 2) - 1)
        ise = np.full(h.shape, np.nan)
        for step in set(steps[~np.isnan(h)].tolist()):
            served = steps == step
            ise[served] = self._from_grid(h[served], step)
        return ise

    @cached_property
    def best(self) -> tuple[float, float]:
        """The bandwidth with the least ISE for this sample, and that ISE."""
        low, high = self._density.plausible_bandwidths(self._values.size)
        h, ise = lowest_point(self, (low, high))
        for _ in range(8):  # an odd sample has its minimum beyond the usual span
            if 1.01 * low < h < high / 1.01:
                break
            low, high = min(low, h / 4), max(high, h * 4)
            h, ise = lowest_point(self, (low, high))
        return h, ise

    def _from_grid(self, h: Floats, step: float) -> Floats:
        if step not in self._tables:
            self._tables[step] = self._correlations(step)
        tables = self._tables[step]
        if tables is None:
            return np.array([self._from_neighbours(one) for one in h])
        own, cross = tables
        width = h[:, None] / step
        square = (normal_density(np.arange(own.size, dtype=float), np.sqrt(2) * width) * own).sum(axis=1)
        product = (
            normal_density(np.arange(cross.size, dtype=float), np.sqrt(width**2 - BLUR**2)) * cross
        ).sum(1)
        return np.asarray(square / step - 2 * product + self._density.roughness)

    def _correlations(self, step: float) -> tuple[Floats, Floats] | None:
        """Correlations at lags 0, 1, 2, …, with the negative lags folded in. None if the grid is too big."""
        layout = Layout(self._values, step, margin=CROSS_LAGS + STENCIL // 2)
        if layout.length > MAX_NODES:
            return None
        mass = layout.spread(np.broadcast_to(1 / self._values.size, self._values.size))
        length = fft.next_fast_len(layout.length, real=True)
        spectrum = fft.rfft(mass, length)
        truth = fft.rfft(self._density.smoothed(layout.positions(), BLUR * step), length)
        own = 2 * fft.irfft((spectrum * spectrum.conj()).real, length)[: OWN_LAGS + 1]
        cross = 2 * fft.irfft((spectrum * truth.conj()).real, length)[: CROSS_LAGS + 1]
        own[0] /= 2
        cross[0] /= 2
        return own, cross

    def _from_neighbours(self, h: float) -> float:
        """The pair sum itself, which is short when h is so small that few values overlap."""
        x, sd = self._values, np.sqrt(2) * h
        pairs = x.size / (np.sqrt(2 * np.pi) * sd)
        for lag in range(1, x.size):
            distance = x[lag:] - x[:-lag]
            distance = distance[distance < REACH * sd]
            if distance.size == 0:
                break
            pairs += 2 * normal_density(distance, sd).sum()
        return float(pairs / x.size**2 - 2 * self._density.smoothed(x, h).mean() + self._density.roughness)
