"""Mixtures of normal densities, whose MISE has a closed form (Marron and Wand, 1992)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from bwcore.common.arrays import Floats
from bwcore.densities.base import Density
from bwcore.errors import DataError
from bwcore.numerics.kernels import normal_density

MAX_COMPONENTS = 50


@dataclass(frozen=True, init=False)
class NormalMixture(Density):
    """The density Σ weight · N(mean, sd²). It has all that `Density` offers, with the MISE in closed form.

    Parameters
    ----------
    weights, means, sds : array_like
        One of each for 1 to 50 components. The weights are divided by their sum.
    label, source : str, optional
        For display.

    Attributes
    ----------
    weights, means, sds : tuple of float
        Without the components of weight 0.

    References
    ----------
    Marron and Wand (1992).

    Examples
    --------
    >>> from bwcore.densities import NormalMixture
    >>> mine = NormalMixture(weights=[3, 1], means=[0, 2], sds=[1, 0.3])
    >>> mine.weights, round(mine.h_mise(400), 2)
    ((0.75, 0.25), 0.19)
    """

    weights: tuple[float, ...]
    means: tuple[float, ...]
    sds: tuple[float, ...]

    def __init__(
        self,
        weights: ArrayLike,
        means: ArrayLike,
        sds: ArrayLike,
        *,
        label: str = "Your mixture",
        source: str = "",
    ) -> None:
        super().__init__(label=label, source=source)
        w, mean, sd = _column(weights, "weight"), _column(means, "mean"), _column(sds, "standard deviation")
        _check(w, mean, sd)
        # Weights that already sum to 1 stay as they are, so that a saved mixture reloads to the last bit.
        if abs(w.sum() - 1) > 1e-12:
            w = w / w.sum()
        for name, column in (("weights", w), ("means", mean), ("sds", sd)):
            object.__setattr__(self, name, tuple(column[w > 0].tolist()))

    def _draw(self, n: int, generator: np.random.Generator) -> Floats:
        component = np.searchsorted(np.cumsum(self.weights)[:-1], generator.random(n), side="right")
        noise = generator.standard_normal(n)
        return np.asarray(np.take(self.means, component) + np.take(self.sds, component) * noise)

    def _pdf(self, x: Floats) -> Floats:
        return self._smoothed(x, 0.0)

    def _smoothed(self, x: Floats, h: float) -> Floats:
        total = np.zeros(x.shape)
        for weight, mean, sd in zip(self.weights, self.means, self.sds, strict=True):
            total += weight * normal_density(x - mean, float(np.hypot(sd, h)))
        return total

    def _power(self, frequencies: Floats) -> Floats:
        total = np.zeros(frequencies.shape, dtype=complex)
        for weight, mean, sd in zip(self.weights, self.means, self.sds, strict=True):
            total += weight * np.exp(
                1j * frequencies * (mean - self.means[0]) - 0.5 * (sd * frequencies) ** 2
            )
        return np.asarray(np.abs(total) ** 2)

    @cached_property
    def roughness(self) -> float:
        return float(self._overlap(np.zeros(())))

    @property
    def plot_range(self) -> tuple[float, float]:
        means, sds = np.array(self.means), np.array(self.sds)
        # Follow each component until it is too low to see beside the tallest, and for two sds at least.
        peaks = np.array(self.weights) / sds
        reach = sds * np.sqrt(np.maximum(2 * np.log(500 * peaks / peaks.max()), 4))
        return float((means - reach).min()), float((means + reach).max())

    @property
    def feature_widths(self) -> tuple[float, float]:
        return min(self.sds), max(self.sds) + max(self.means) - min(self.means)

    def _smoothed_roughness(self, h: Floats) -> Floats:
        return self._overlap(2 * h**2)

    def _squared_bias(self, h: Floats) -> Floats:
        return np.asarray(np.maximum(self._overlap(2 * h**2) - 2 * self._overlap(h**2) + self.roughness, 0))

    def _derivative_roughness(self, order: int) -> float:
        weight, distance, spread = self._pairs
        sd = np.sqrt(spread)
        shape = special.eval_hermitenorm(2 * order, np.clip(distance / sd, -40, 40)) * (-1 / spread) ** order
        return float(shape * normal_density(distance, sd) @ weight)

    @cached_property
    def _pairs(self) -> tuple[Floats, Floats, Floats]:
        """The weight, mean and variance of each component of X − X′."""
        weight = np.outer(self.weights, self.weights).ravel()
        distance = np.subtract.outer(self.means, self.means).ravel()
        return weight, distance, np.add.outer(np.square(self.sds), np.square(self.sds)).ravel()

    def _overlap(self, variance: Floats) -> Floats:
        """∫f · (f ∗ N(0, variance))."""
        weight, distance, spread = self._pairs
        return np.asarray(normal_density(distance, np.sqrt(spread + variance[..., None])) @ weight)


def _column(cells: ArrayLike, name: str) -> Floats:
    listed = np.atleast_1d(np.asarray(cells, dtype=object))
    if listed.ndim != 1:
        raise DataError(f"Give one {name} for each component of the mixture.")
    numbers = np.empty(listed.size)
    for row, cell in enumerate(listed):
        try:
            numbers[row] = float(cell)
        except (TypeError, ValueError, OverflowError):
            numbers[row] = np.nan
        if not np.isfinite(numbers[row]):
            raise DataError(f"Component {row + 1} of the mixture needs a finite number as its {name}.")
    return numbers


def _check(weights: Floats, means: Floats, sds: Floats) -> None:
    if not weights.size == means.size == sds.size:
        raise DataError(
            "A mixture needs as many weights as means and standard deviations; "
            f"there are {weights.size}, {means.size} and {sds.size}."
        )
    if not 1 <= weights.size <= MAX_COMPONENTS:
        raise DataError(f"A mixture needs 1 to {MAX_COMPONENTS} components; there are {weights.size}.")
    faults = {
        "has a negative weight": weights < 0,
        "needs a standard deviation above 0": sds <= 0,
        "has a number beyond 1e50": np.abs([weights, means, sds]).max(axis=0) > 1e50,
        "has a standard deviation below 1e-50": sds < 1e-50,
        "is too narrow to compute with at its mean": sds < 1e-10 * np.abs(means),
    }
    for fault, rows in faults.items():
        if rows.any():
            raise DataError(f"Component {rows.argmax() + 1} of the mixture {fault}.")
    if weights.sum() == 0:
        raise DataError("At least one weight of the mixture must be above 0.")
