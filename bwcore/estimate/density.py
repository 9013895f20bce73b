"""The kernel density estimate."""

import math
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from bwcore.common.arguments import check_kind, positive_number, real_numbers
from bwcore.common.arrays import Column, Floats
from bwcore.errors import DataError
from bwcore.estimate.peaks import peaks
from bwcore.estimate.sums import at_targets, interpolate, on_grid, pair_count, reach
from bwcore.numerics.kernels import KERNELS, KernelName, kernel_named
from bwcore.numerics.points import reflections
from bwcore.sample import Sample, as_sample, measurements_of
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select

_MOST_EXACT_PAIRS = 20_000_000
_FLAT_PAST = 8  # A kernel this many times wider than the interval between two bounds gives a flat line.


class Estimate:
    """A density estimate, as `kde` returns it. Call it to evaluate it anywhere.

    Attributes
    ----------
    x, density : ndarray
        The curve, in the data's units. The grid resolves every bump and skips empty stretches, so it may
        be uneven.
    h : float
        The Gaussian bandwidth, on the scale that is smoothed.
    kernel : str
    width : float
        The half-width at which that kernel smooths alike; h itself for the Gaussian.
    selection : Selection or None
        The result that gave h, if a selector did.

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> f = bwcore.kde(x, 0.8)
    >>> f([2.0, 4.5]).round(3).tolist(), f.modes().round().tolist()
    ([0.204, 0.017], [2.0, 7.0])
    """

    def __init__(
        self, sample: Sample, h: float, kernel: KernelName, selection: Selection | None = None
    ) -> None:
        shape = kernel_named(kernel)
        self.h, self.kernel, self.width, self.selection = h, kernel, shape.width(h), selection
        data = measurements_of(sample)
        self._axis, self._centre, self._walls = data.axis, data.centre, data.walls
        low, high = self._walls
        self._width = min(self.width, _FLAT_PAST * (high - low))
        summary = data.summary
        points = summary.points if h > 30 * summary.width else summary.exact_points
        self._points = points.joined(reflections(points, self._walls, reach(shape, self._width)))

        grid, values = on_grid(self._points, shape, self._width, data.axis.widest_cell(self._width))
        self._grid, self._values = grid, values
        if math.isfinite(low) or math.isfinite(high):
            ends = np.array([wall for wall in self._walls if grid[0] < wall < grid[-1]])
            inside = (grid > low) & (grid < high)
            values = np.concatenate([values[inside], at_targets(self._points, shape, self._width, ends)])
            grid = np.concatenate([grid[inside], ends])
            order = np.argsort(grid, kind="stable")
            grid, values = grid[order], values[order]

        x = data.in_data_units(grid)
        usable = data.axis.holds(x)
        self.x, self.density = x[usable], values[usable] / data.axis.stretch(x[usable])
        if sample.bounds != (None, None):
            self.x = np.clip(self.x, *sample.bounds)

    def __repr__(self) -> str:
        by = f", by {self.selection.method!r}" if self.selection else ""
        return f"Estimate(h={self.h:.4g}{by}, {self.kernel} kernel, {len(self.x):,} points)"

    def __call__(self, points: ArrayLike) -> Floats:
        """The density anywhere: the sum of kernels, or read off the grid if that has over 2e7 terms.

        Parameters
        ----------
        points : array_like
            In the data's units.

        Returns
        -------
        ndarray
            In the shape of `points`. It is 0 outside the bounds and NaN at NaN.
        """
        return self._at(points, _MOST_EXACT_PAIRS)

    def _at(self, points: ArrayLike, most_pairs: int) -> Floats:
        given = real_numbers("The points", points)
        x = given.ravel()
        density = np.where(np.isnan(x), np.nan, 0.0)
        usable = np.flatnonzero((np.abs(x) < 1e300) & self._axis.holds(x))
        targets = self._axis.forward(x[usable]) - self._centre
        slack = 1e-12 * self._width
        inside = (targets >= self._walls[0] - slack) & (targets <= self._walls[1] + slack)
        usable = usable[inside]
        density[usable] = self._smoothed(targets[inside], most_pairs) / self._axis.stretch(x[usable])
        shaped: Floats = density.reshape(given.shape)[()]
        return shaped

    def _smoothed(self, targets: Floats, most_pairs: int) -> Floats:
        shape = KERNELS[self.kernel]
        if pair_count(self._points, shape, self._width, targets) <= most_pairs:
            return at_targets(self._points, shape, self._width, targets)
        return interpolate(self._grid, self._values, shape, targets)

    def modes(self, min_height: float = 0.0) -> Floats:
        """The local maxima of `density`, which is per unit of the data even if logarithms were smoothed.

        Parameters
        ----------
        min_height : float, default 0
            Leave out those below this fraction of the highest. The app's counts use 0.05.

        Returns
        -------
        ndarray
            Their places on the grid `x`, ascending.
        """
        check_kind("min_height", min_height, Real, "a fraction of the highest peak")
        return self.x[peaks(self.density, min_height)]


def read_off(estimate: Estimate, points: Floats) -> Floats:
    """The density from its grid alone: quick, and good enough to draw."""
    return estimate._at(points, most_pairs=-1)


def kde(
    sample: Sample | Column, h: float | str | Selection = "auto", kernel: KernelName = "gaussian"
) -> Estimate:
    """Estimate the density.

    Parameters
    ----------
    sample : Sample or array_like
    h : float, str or Selection, default "auto"
        The standard deviation of a Gaussian kernel; or a selector, such as "sj" or "dpi:stages=3"; or a
        result of `select`.
    kernel : str, default "gaussian"
        Or "epanechnikov", "biweight", "triweight", "triangular", "cosine" or "uniform". h is converted to
        the half-width with the same asymptotic balance of bias and variance.

    Returns
    -------
    Estimate
        Draw its `x` and `density`, or call it. `selection.status` says whether to doubt a selector's h.

    Raises
    ------
    DataError
        If the selector fails on these data.

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> f = bwcore.kde(x, "sj", kernel="epanechnikov")
    >>> f.selection.method, round(f.width / f.h, 3), float(f(20))
    ('sj', 2.214, 0.0)
    """
    sample = as_sample(sample)
    chosen = select(sample, h) if isinstance(h, str) else h
    if not isinstance(chosen, Selection):
        bandwidth = positive_number("The bandwidth", chosen)
        if not 1e-12 < bandwidth / measurements_of(sample).summary.width < 1e100:
            raise DataError(f"The bandwidth {bandwidth:g} is out of all proportion to the data's spread.")
        return Estimate(sample, bandwidth, kernel)
    if chosen.status == "failed":
        raise DataError(f"The selector {chosen.method!r} has no bandwidth for these data. {chosen.notes[0]}")
    return Estimate(sample, chosen.h, kernel, chosen)
