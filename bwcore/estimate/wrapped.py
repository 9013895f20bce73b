"""The estimate on a circle: the sum of kernels over the values and their copies whole periods away."""

from functools import cached_property

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.estimate.distribution import Distribution
from bwcore.estimate.fixed import FixedEstimate
from bwcore.estimate.sums import reach
from bwcore.numerics.binning import coarsened
from bwcore.numerics.points import Points, turned_images
from bwcore.sample.circle import Circle

_FLAT_PAST = 2  # Periods. A wider Gaussian gives a line that is flat to all the digits of a float.
_FLAT_PAST_COMPACT = 16  # A wider compact kernel leaves a ripple of at most 3%, and all but the uniform 0.1%.
_CELLS = 4096  # They stand for the values under a Gaussian that reaches round more than once.


class _Winding(Distribution):
    """Each turn adds 1 to the cdf, so a difference of two is the probability of the arc between them."""

    def cdf(self, x: Floats) -> Floats:
        start, period = self._x[0], self._x[-1] - self._x[0]
        turns, within = np.divmod(np.where(np.isinf(x), 0, x - start), period)
        return np.where(np.isinf(x), x, turns + super().cdf(start + within))

    def region(self, level: float) -> Floats:
        arcs = super().region(level)
        if len(arcs) > 1 and (arcs[0, 0], arcs[-1, 1]) == (self._x[0], self._x[-1]):
            arcs[-1, 1] += arcs[0, 1] - arcs[0, 0]
            return arcs[1:]
        return arcs


class WrappedEstimate(FixedEstimate):
    """Its walls only cut one turn out of a curve that goes on."""

    _axis: Circle

    def _with_images(self, points: Points) -> Points:
        circle, period = self._axis, self._axis.period
        self._bounds = circle.start, circle.end
        self._walls = circle.start - self._centre, circle.end - self._centre
        self._width = min(self.width, period * (_FLAT_PAST_COMPACT if self._shape.compact else _FLAT_PAST))
        widest_gap = float(np.diff(points.x, append=points.x[0] + period).max())
        if not self._shape.compact and reach(self._shape, self._width) > period:
            points = coarsened(points, period / _CELLS)
        # Past the kernel's reach, so that even the far tail has its nearest value.
        x, owners = turned_images(
            points.x, self._walls[0], period, reach(self._shape, self._width) + widest_gap
        )
        return points.joined(Points(x, points.mass[owners]))

    def _in_data_units(self, grid: Floats, values: Floats) -> tuple[Floats, Floats]:
        x, density = super()._in_data_units(grid, values)
        start, end = self._axis.start, self._axis.end
        # A point of the grid can fall on an end but for rounding.
        apart = np.minimum(x - start, end - x) > 1e-6 * min(self._width, self._axis.period)
        x, density = (
            np.concatenate([[start], x[apart], [end]]),
            np.pad(density[apart], 1, constant_values=density[0]),
        )
        return x, np.full(len(x), 1 / self._axis.period) if self._is_flat else density

    @property
    def _is_flat(self) -> bool:
        return self._width < self.width

    def _targets(self, x: Floats) -> tuple[Indices, Floats]:
        usable = np.flatnonzero(np.abs(x) < 1e300)
        return usable, self._axis.shown(x[usable]) - self._centre

    def _smoothed(self, targets: Floats, most_pairs: int) -> Floats:
        if self._is_flat:
            return np.full(len(targets), 1 / self._axis.period)
        return super()._smoothed(targets, most_pairs)

    @cached_property
    def _distribution(self) -> Distribution:
        return _Winding(*self._outline(), {})
