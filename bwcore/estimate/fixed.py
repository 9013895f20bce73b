"""The estimate with one bandwidth."""

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.estimate.curve import Estimate
from bwcore.estimate.sums import at_targets, interpolate, log_at_targets, on_grid, pair_count, reach
from bwcore.numerics.kernels import KernelName, kernel_named
from bwcore.numerics.points import Points, reflections
from bwcore.sample.measurements import Measurements
from bwcore.selectors.result import Selection

_MOST_EXACT_PAIRS = 20_000_000
_FLAT_PAST = 8  # A kernel this many times wider than the interval between two bounds gives a flat line.
_BINS_IN_H = 30  # With so many, a large sample's bins serve as well as its values.
_FAINT = 1e-4  # Of the highest point. Lower down, a value read off the grid has too few digits for its log.
_OUTLINE_POINTS = 8  # To a cell of a Gaussian's grid. Probabilities are then good to about 1e-5.


class FixedEstimate(Estimate):
    def __init__(
        self,
        data: Measurements,
        h: float,
        kernel: KernelName,
        selection: Selection | None = None,
        *,
        points: Points | None = None,
    ) -> None:
        self._shape = shape = kernel_named(kernel)
        self.h, self.kernel, self.width, self.selection = h, kernel, shape.width(h), selection
        self._axis, self._centre, self._walls, self._bounds = data.axis, data.centre, data.walls, data.bounds
        self._width = min(self.width, _FLAT_PAST * (self._walls[1] - self._walls[0]))
        summary = data.summary
        if points is None:
            points = summary.points if h > _BINS_IN_H * summary.width else summary.exact_points
        self._points = self._with_images(points)
        self._grid, self._values = on_grid(
            self._points, shape, self._width, data.axis.widest_cell(self._width)
        )
        self.x, self.density = self._in_data_units(self._grid, self._values)

    def _with_images(self, points: Points) -> Points:
        return points.joined(reflections(points, self._walls, reach(self._shape, self._width)))

    def _in_data_units(self, grid: Floats, values: Floats) -> tuple[Floats, Floats]:
        """The part between the walls, with a point on each wall that it reaches."""
        if ends := [wall for wall in self._walls if grid[0] < wall < grid[-1]]:
            inside = (grid > self._walls[0]) & (grid < self._walls[1])
            at = grid[inside].searchsorted(ends)
            heights = at_targets(self._points, self._shape, self._width, np.array(ends))
            grid, values = np.insert(grid[inside], at, ends), np.insert(values[inside], at, heights)
        x = self._axis.back(grid + self._centre)
        usable = self._axis.holds(x)
        x, density = x[usable], values[usable] / self._axis.stretch(x[usable])
        return x if self._bounds == (None, None) else np.clip(x, *self._bounds), density

    def _outline(self) -> tuple[Floats, Floats]:
        if self._shape.compact:
            return self.x, self.density
        places = np.arange((len(self._grid) - 1) * _OUTLINE_POINTS + 1) / _OUTLINE_POINTS
        grid = np.interp(places, np.arange(len(self._grid)), self._grid)
        values = interpolate(self._grid, self._values, self._shape, grid)
        # Interpolation rings faintly, which over a long empty stretch would add up to real mass.
        return self._in_data_units(grid, values * (np.interp(grid, self._grid, self._values) > 0))

    def _targets(self, x: Floats) -> tuple[Indices, Floats]:
        """Which points lie within the walls, and their positions."""
        usable = np.flatnonzero((np.abs(x) < 1e300) & self._axis.holds(x))
        targets, slack = self._axis.forward(x[usable]) - self._centre, 1e-12 * self._width
        inside = (targets >= self._walls[0] - slack) & (targets <= self._walls[1] + slack)
        return usable[inside], targets[inside]

    def _smoothed(self, targets: Floats, most_pairs: int) -> Floats:
        if most_pairs and pair_count(self._points, self._shape, self._width, targets) <= most_pairs:
            return at_targets(self._points, self._shape, self._width, targets)
        return interpolate(self._grid, self._values, self._shape, targets)

    def _pdf(self, x: Floats, most_pairs: int = _MOST_EXACT_PAIRS) -> Floats:
        (usable, targets), density = self._targets(x), np.zeros(len(x))
        density[usable] = self._smoothed(targets, most_pairs) / self._axis.stretch(x[usable])
        return density

    def _logpdf(self, x: Floats) -> Floats:
        (usable, targets), logs = self._targets(x), np.full(len(x), -np.inf)
        heights = self._smoothed(targets, _MOST_EXACT_PAIRS)
        with np.errstate(divide="ignore"):
            logs[usable] = np.log(heights)
        if not self._shape.compact:
            faint = heights < _FAINT * self._values.max()
            logs[usable[faint]] = log_at_targets(self._points, self._width, targets[faint])
        logs[usable] -= np.log(self._axis.stretch(x[usable]))
        return logs

    def _local_h(self, x: Floats) -> Floats:
        return np.where(self._axis.holds(x), self.h * self._axis.stretch(x), np.nan)


def read_off(estimate: Estimate, points: Floats) -> Floats:
    """The density from its grid alone: quick, and good enough to draw."""
    return estimate._pdf(points, most_pairs=0) if isinstance(estimate, FixedEstimate) else estimate(points)
