"""The Cauchy, χ², lognormal and beta densities. Their MISE is an integral over frequency."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import special

from bwcore.common.arrays import Floats
from bwcore.densities.base import Density
from bwcore.numerics.kernels import normal_density

HERMITE = special.roots_hermitenorm(8)
LEGENDRE = special.roots_legendre(96)


@dataclass(frozen=True)
class _Spectral(Density):
    """A density of about unit scale, integrated by the trapezoid rule in log frequency."""

    log_step: ClassVar[float] = 0.1
    has_corner: ClassVar[bool] = False

    @property
    def feature_widths(self) -> tuple[float, float]:
        return 0.1, 2.0

    @cached_property
    def _spectrum(self) -> tuple[Floats, Floats]:
        frequency = np.exp(np.arange(-20, 11, self.log_step))
        return frequency, self._power(frequency) * frequency * self.log_step / np.pi

    def _smoothed_roughness(self, h: Floats) -> Floats:
        frequency, weight = self._spectrum
        return np.reshape([(weight * np.exp(-((one * frequency) ** 2))).sum() for one in h.flat], h.shape)

    def _squared_bias(self, h: Floats) -> Floats:
        frequency, weight = self._spectrum
        terms = [(weight * np.expm1(-0.5 * (one * frequency) ** 2) ** 2).sum() for one in h.flat]
        return np.reshape(terms, h.shape)

    def _derivative_roughness(self, order: int) -> float:
        frequency, weight = self._spectrum
        return np.inf if self.has_corner else float(frequency ** (2 * order) @ weight)


@dataclass(frozen=True)
class _Edged(_Spectral):
    """A density that is smooth except at the ends of its support."""

    support: ClassVar[tuple[float, float]]  # an infinite end is cut where no mass is left

    def _smoothed(self, x: Floats, h: float) -> Floats:
        low, high = self.support
        total = np.zeros(x.shape)
        for node, weight in zip(*HERMITE, strict=True):
            total += weight / np.sqrt(2 * np.pi) * self._pdf(x + h * node)
        near = (np.abs(x - low) < 16 * h) | (np.abs(x - high) < 16 * h)
        centre = x[near][:, None]
        y, weight = self._rule(np.clip(centre - 7.5 * h, low, high), np.clip(centre + 7.5 * h, low, high))
        total[near] = (weight * self._pdf(y) * normal_density(centre - y, h)).sum(axis=1)
        return total

    def _rule(self, left: Floats, right: Floats) -> tuple[Floats, Floats]:
        """Quadrature nodes and weights between the limits."""
        half = (right - left) / 2
        return left + half * (1 + LEGENDRE[0]), half * LEGENDRE[1]


@dataclass(frozen=True)
class Cauchy(_Spectral):
    """The standard Cauchy density."""

    roughness = 1 / (2 * np.pi)
    plot_range = (-8.0, 8.0)

    def _draw(self, n: int, generator: np.random.Generator) -> Floats:
        return generator.standard_cauchy(n)

    def _pdf(self, x: Floats) -> Floats:
        return np.asarray(1 / (np.pi * (1 + x**2)))

    def _smoothed(self, x: Floats, h: float) -> Floats:
        return np.asarray(special.voigt_profile(x, h, 1.0))

    def _power(self, frequencies: Floats) -> Floats:
        return np.asarray(np.exp(-2 * np.abs(frequencies)))


@dataclass(frozen=True)
class ChiSquared(_Edged):
    """(χ²₄ − 4)/√8, with mean 0 and variance 1: a gamma density of shape 2 and rate √2, shifted."""

    has_corner = True
    support = (-np.sqrt(2), 30.0)
    roughness = np.sqrt(2) / 4
    plot_range = (-2.0, 5.0)

    def _draw(self, n: int, generator: np.random.Generator) -> Floats:
        return np.asarray((generator.chisquare(4, n) - 4) / np.sqrt(8))

    def _pdf(self, x: Floats) -> Floats:
        y = np.clip(x + np.sqrt(2), 0, 1000)  # It is 0 as a float long before, and ∞ · 0 would be NaN.
        return np.asarray(2 * y * np.exp(-np.sqrt(2) * y))

    def _power(self, frequencies: Floats) -> Floats:
        return np.asarray((1 + frequencies**2 / 2) ** -2)


@dataclass(frozen=True)
class Lognormal(_Edged):
    """The exponential of a standard normal value."""

    support = (np.exp(-8), np.exp(9))
    roughness = np.exp(1 / 4) / (2 * np.sqrt(np.pi))
    plot_range = (-0.5, 8.0)

    def _draw(self, n: int, generator: np.random.Generator) -> Floats:
        return generator.lognormal(size=n)

    def _pdf(self, x: Floats) -> Floats:
        log = np.log(np.maximum(x, 1e-300))
        return np.asarray(np.exp(-log * (log / 2 + 1)) / np.sqrt(2 * np.pi))

    def _power(self, frequencies: Floats) -> Floats:
        # φ(λ) = ∫N(t) exp(iλeᵗ) dt oscillates wildly. Along t + iπ/2 the same integral decays instead.
        frequency = np.abs(frequencies)
        step = 0.2
        total = np.zeros(frequency.shape, dtype=complex)
        for t in np.arange(-20, 9, step):
            total += np.exp(-0.5 * (t + 0.5j * np.pi) ** 2) * np.exp(-frequency * np.exp(t))
        return np.asarray(np.abs(total * step) ** 2 / (2 * np.pi))

    def _rule(self, left: Floats, right: Floats) -> tuple[Floats, Floats]:
        log, weight = super()._rule(np.log(left), np.log(right))
        return np.exp(log), weight * np.exp(log)


HALF_WIDTH = np.sqrt(5)


@dataclass(frozen=True)
class Beta(_Edged):
    """Beta(2, 2), standardised to mean 0 and variance 1.

    Faraway and Jhun do not state the scale. Their best fixed half-widths are 1.20 and 0.70 at n = 50 and
    400; this scale has 1.18 and 0.71, and the unit interval has 0.27 and 0.16.
    """

    log_step = 0.003  # |φ|² oscillates
    has_corner = True
    support = (-HALF_WIDTH, HALF_WIDTH)
    roughness = 0.6 / HALF_WIDTH
    plot_range = (-3.2, 3.2)

    def _draw(self, n: int, generator: np.random.Generator) -> Floats:
        return np.asarray(HALF_WIDTH * (2 * generator.beta(2, 2, n) - 1))

    def _pdf(self, x: Floats) -> Floats:
        u = x / HALF_WIDTH
        return np.asarray(0.75 / HALF_WIDTH * np.maximum(1 - u**2, 0))

    def _power(self, frequencies: Floats) -> Floats:
        u = np.maximum(HALF_WIDTH * np.abs(frequencies), 1e-8)
        return np.asarray((3 * special.spherical_jn(1, u) / u) ** 2)
