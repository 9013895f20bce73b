"""Estimates and criteria with the Epanechnikov kernel, K(u) = ¾(1 − u²). Here h is its half-width."""

from functools import lru_cache

import numpy as np
from scipy import special

from bwcore.common.arrays import Floats
from bwcore.densities import Density
from bwcore.numerics.kernels import KERNELS
from bwcore.numerics.solve import lowest_point

ROUGHNESS = KERNELS["epanechnikov"].roughness


class GridEstimator:
    """Exact estimates at fixed points and half-widths, for many samples at once.

    The kernel is a quadratic, so an estimate needs only the count, sum and sum of squares of the values
    in its window, and those are differences of running totals between the windows' sorted edges.
    """

    def __init__(self, x: Floats, h: Floats) -> None:
        self._edges, rank = np.unique([x - h[:, None], x + h[:, None]], return_inverse=True)
        self._left, self._right = rank.reshape(2, h.size, x.size)
        width = h[:, None]
        self._coefficients = [0.75 / width**3 * c for c in (width**2 - x**2, 2 * x, -np.ones_like(x))]

    def __call__(self, samples: Floats) -> Floats:
        """Estimates by half-width, point and sample, from one sample in each row."""
        count, n = samples.shape
        values = np.sort(np.clip(samples, self._edges[0], self._edges[-1]), axis=1)
        slots = (np.searchsorted(self._edges, values) * count + np.arange(count)[:, None]).ravel()
        estimates = np.zeros((*self._left.shape, count))
        for power, coefficient in enumerate(self._coefficients):
            totals = np.bincount(slots, values.ravel() ** power, self._edges.size * count).reshape(-1, count)
            np.cumsum(totals, axis=0, out=totals)
            inside = totals[self._right]
            inside -= totals[self._left]
            inside *= coefficient[..., None] / n
            estimates += inside
        return estimates


def cross_validation(values: Floats, h: Floats) -> Floats:
    """∫f̂² less twice the mean leave-one-out estimate, for each half-width."""
    n = values.size
    distance = np.sort(np.abs(values[:, None] - values)[np.triu_indices(n, 1)])
    distance = distance[: np.searchsorted(distance, 2 * h.max())]
    totals = {power: np.concatenate([[0], np.cumsum(distance**power)]) for power in (0, 2, 3, 5)}

    def within(reach: float, power: int) -> Floats:
        """Σ uᵖ over the pairs whose distance u, in half-widths, is below the reach."""
        return np.asarray(totals[power][np.searchsorted(distance, reach * h)] / h**power)

    # (K ∗ K)(u) = (3/160)(32 − 40u² + 20u³ − u⁵) for 0 ≤ u ≤ 2.
    overlap = 3 / 160 * (32 * within(2, 0) - 40 * within(2, 2) + 20 * within(2, 3) - within(2, 5))
    neighbours = 0.75 * (within(1, 0) - within(1, 2))
    return np.asarray(((n * ROUGHNESS + 2 * overlap) / n**2 - 4 * neighbours / (n * (n - 1))) / h)


def smoothed_resamples(values: Floats, h: float, count: int, rng: np.random.Generator) -> Floats:
    """Samples from the estimate itself, one in each row."""
    shape = (count, values.size)
    noise = 2 * np.sin(np.arcsin(rng.uniform(-1, 1, shape)) / 3)  # the inverse of the kernel's distribution
    return np.asarray(rng.choice(values, shape) + h * noise)


def mise(density: Density, h: Floats, n: int) -> Floats:
    step = 0.01
    frequency = np.exp(np.arange(-16, 7, step))
    u = h[:, None] * frequency
    transform = 3 * special.spherical_jn(1, u) / u
    integrand = density.power(frequency) * frequency * ((1 - transform) ** 2 - transform**2 / n)
    return np.asarray(ROUGHNESS / (n * h) + integrand.sum(axis=1) * step / np.pi)


@lru_cache(maxsize=64)
def h_mise(density: Density, n: int) -> float:
    gaussian = density.h_mise(n)
    return lowest_point(lambda h: mise(density, h, n), (gaussian, 4 * gaussian))[0]
