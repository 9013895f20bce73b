"""The default band: binomial intervals about an estimate with little bias, widened by Rice's formula.

The constants were tuned on Marron and Wand's densities. benchmarks/coverage.py checks them on other samples.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_cdt, maximum_filter1d
from scipy.special import ndtr, ndtri

from bwcore.common.arrays import Floats
from bwcore.inference.grid import Grid, smooth, smooth_squared
from bwcore.inference.observations import Observations, observe
from bwcore.numerics.kernels import GAUSSIAN
from bwcore.sample import Sample
from bwcore.selectors.selection import select

_NARROWER = 0.8  # Of h. Any wider, and the bias that is left shows on a skewed density.
_WIDEST = 1 / 3  # Times n^(−1/5), of the room between two bounds: the oversmoothed h of a uniform density.
_SPARSE_WIDTH = 1.8  # In the band's bandwidths. Where values are few, a wider window gives a calmer edge.
_HALF_DENSE = 3.0  # Observations in the window at which the narrow and the wide interval count alike.
_ANSCOMBE = 3 / 8  # Added to a count, it keeps the upper limit honest down to a count of 0.
_FULLY_NOISY = 15.0  # Observations in the window. With fewer, a limit is crossed less often.
_TAPER = 2.0  # In bandwidths. Smoothing spills mass this far towards an end, where the truth may be 0.
_PROBABLY = 1.0  # Standard errors on each side of a slope. A level density shows one in about 1 case in 12.
_PLAINLY = 3.0  # Standard errors, about what a simultaneous band allows.
_STEP = 0.4  # The last bandwidth's share of the last two: 1/2 at a step, and 1/4 on a ramp.
_BLURRED = 2.5  # In bandwidths. A peak this wide at half its height loses 8% of it, and narrower ones more.
_FINER = 0.4  # Of the band's bandwidth: the one at which detail is looked for.
_SURE = 0.95  # That such detail is no chance.
_CELLS_IN_H, _REACH = 5, 4.0

Limits = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class _Window:
    """An estimate as a binomial `share`: each value in the window adds `unit` / n to the cell's mass."""

    taps: Floats
    unit: Floats
    share: Floats

    @classmethod
    def of(cls, grid: Grid, seen: Observations, taps: Floats, mass: Floats) -> "_Window":
        unit = np.full(len(grid), taps @ taps)
        at_wall = np.abs(grid.x[[0, -1]] - seen.data.walls) < grid.cell
        if at_wall.any():
            mirrored = smooth_squared(np.ones(min(len(grid), 2 * len(taps))), taps, True)
            for step in np.array([1, -1])[at_wall]:
                unit[::step][: len(taps)] = mirrored[: len(taps)]
        return cls(taps, unit, np.minimum(mass / unit, 1))

    def limits(self, z: float, weight: Floats) -> Limits:
        """The noise of a count's square root does not depend on the count, until it nears all of n."""
        reach = z / 2 * np.sqrt(weight * (1 - self.share + weight))
        low = np.maximum(np.sqrt(self.share) - reach, 0)
        high = np.sqrt(self.share + _ANSCOMBE * weight) + reach
        return self.unit * low**2, self.unit * high**2


def band_bandwidth(sample: Sample, h: float) -> float:
    """Smoothing more does not make the truth smoother, so only an h below the usual one counts."""
    seen, usual = observe(sample), select(sample).h
    width = _NARROWER * min(h, usual, _WIDEST * seen.data.room * seen.n**-0.2)
    return width if seen.limit == "binning" else max(width, min(seen.finest, usual))


def finest_held(h: float) -> float:
    """The width of the narrowest peak or dip that a band of bandwidth h holds, not just its average."""
    return _BLURRED * h


def band_grid(seen: Observations, h: float) -> Grid:
    return seen.grid(h / _CELLS_IN_H, _REACH * _SPARSE_WIDTH * h, stencil=2)


class Intervals:
    """Limits for the density at `x`, on the scale that is smoothed, from a Gaussian bandwidth h."""

    def __init__(self, seen: Observations, grid: Grid, h: float) -> None:
        self.x, self.h, self._seen, self._grid = grid.x, h, seen, grid
        self._mass, squares = seen.binned(grid)
        near, far, wide = (self._bell(times * h) for times in (1, math.sqrt(2), _SPARSE_WIDTH))
        at_near, at_far = smooth(self._mass, near), smooth(self._mass, far)
        # Twice the variance makes twice the bias, so this ratio cancels it (Terrell and Scott 1980).
        self._centre = np.divide(at_near**2, at_far, out=np.zeros(len(grid)), where=at_far > 0)
        self._sharp = _Window.of(grid, seen, _less(2 * near, far), self._centre)
        self._wide = _Window.of(grid, seen, wide, smooth(self._mass, wide))

        # What one observation weighs here. Where there are none, it is an average one.
        prior = near.max() / seen.n / 4
        self._weight = np.full(len(grid), 1 / seen.n)
        if not np.allclose(squares * seen.n, self._mass, rtol=1e-6, atol=0):
            self._weight = (smooth(squares, near) + prior / seen.n) / (at_near + prior)
        # The foot of a peak needs the narrow window as much as its top does.
        nearby = maximum_filter1d(self._wide.share / self._weight, len(near) // 2 | 1)
        self._dense = smooth(nearby / (nearby + _HALF_DENSE), near)

    def simultaneous(self, level: float) -> Limits:
        rate = self._dense * _crossings(self._sharp.taps) + (1 - self._dense) * _crossings(self._wide.taps)
        return self._limits(_threshold(float(rate[self._grid.own] @ self._noisy()), level))

    def pointwise(self, level: float) -> Limits:
        return self._limits(float(ndtri((1 + level) / 2)))

    def abrupt_ends(self) -> NDArray[np.bool_]:
        """Whether the last values, below and above, are too crowded for the band and far from a bound."""
        seen, ends = self._seen, self._seen.x[[0, -1]]
        if seen.data.axis.period:
            return np.zeros(2, dtype=bool)
        last, last_two = ((np.abs(seen.x - ends[:, None]) < k * self.h) @ seen.mass for k in (1, 2))
        upper = np.interp(ends, self.x, self._sharp.limits(_PLAINLY, self._weight)[1]) / self._grid.cell
        is_far = np.abs(ends - seen.data.walls) > _TAPER * self.h
        return np.asarray(is_far & (last > _STEP * last_two) & (last / (self.h + seen.finest / 2) > upper))

    def finer_detail(self) -> float | None:
        """Where, in the data's units, a much narrower kernel sees beyond doubt what this one does not."""
        h = max(_FINER * self.h, self._seen.finest)
        if h > _NARROWER * self.h:
            return None
        bell = self._bell(h)
        fine, taps = smooth(self._mass, bell), _less(bell, self._sharp.taps)
        height = np.maximum(np.maximum(fine, self._centre), self._wide.share * self._wide.unit)
        # One observation more in the variance, since a lone value is always a spike.
        mirrored = self._sharp.unit / (self._sharp.taps @ self._sharp.taps)
        variance = mirrored * height + self._weight * bell.max()
        z = np.abs(fine - self._centre) / np.sqrt(variance * self._weight * (taps @ taps))
        z[np.isinf(self._seen.comb_slope(self.x, h))] = 0
        z, x = z[self._grid.own], self.x[self._grid.own]
        is_sure = z.max() > _threshold(_crossings(taps) * self._noisy().sum(), _SURE)
        return float(self._seen.data.in_data_units(x)[z.argmax()]) if is_sure else None

    def _bell(self, h: float) -> Floats:
        return self._grid.kernel(GAUSSIAN, h, _REACH)

    def _noisy(self) -> Floats:
        return np.asarray(np.minimum(self._wide.share / self._weight / _FULLY_NOISY, 1)[self._grid.own])

    def _limits(self, z: float) -> Limits:
        both = zip(self._sharp.limits(z, self._weight), self._wide.limits(z, self._weight), strict=True)
        lower, upper = ((wide + self._dense * (sharp - wide)) / self._grid.cell for sharp, wide in both)
        return lower * self._taper, upper

    @cached_property
    def _taper(self) -> Floats:
        """0 in long gaps and past the last values. Not at a bound, unless the density falls towards it."""
        span, taper = _TAPER * self.h, np.ones(len(self.x))
        cells = round(span / self._grid.cell)
        if not (near_values := maximum_filter1d(self._mass > 0, 2 * cells + 1)).all():
            taper = np.clip((distance_transform_cdt(near_values) - cells - 2) / cells, 0, 1)
        if self._seen.data.axis.period:
            return taper
        lower, upper = self._sharp.limits(_PROBABLY, self._weight)
        for side, inward in ((0, 1), (-1, -1)):
            end, wall = self._seen.x[side], self._seen.data.walls[side]
            if abs(end - wall) > span or np.interp(wall + inward * span, self.x, lower) > upper[side]:
                # A cell's margin, so that no line between two cells rises before the last value.
                taper = np.clip((inward * (self.x - end) - self._grid.cell) / span, 0, taper)
        return taper


def _less(narrow: Floats, wide: Floats) -> Floats:
    return np.pad(narrow, (len(wide) - len(narrow)) // 2) - wide


def _crossings(taps: Floats) -> float:
    """Rice's formula: noise smoothed by these taps leaves ±u this often in a cell, times exp(−u²/2)."""
    return float(np.linalg.norm(np.diff(taps)) / np.linalg.norm(taps) / math.pi)


def _threshold(crossings: float, level: float) -> float:
    """The u at which noise starts within ±u and never leaves, with probability `level`."""
    u = np.linspace(1e-9, 10, 1001)
    risk = crossings * np.exp(-0.5 * u * u) - np.log1p(-2 * ndtr(-u))
    return float(np.interp(-math.log(-math.log(level)), -np.log(risk), u))
