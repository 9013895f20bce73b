"""The sum of groups' estimates whose widths vary, smooth enough that its modes can be counted."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import PchipInterpolator

from bwcore.common.arrays import Floats
from bwcore.estimate.curve import Estimate
from bwcore.estimate.fixed import read_off
from bwcore.sample.axis import Axis

_POINTS_IN_H = 10
_POINTS_IN_HEIGHT = 75  # As a curve rises from 0 to its top. An adaptive one can do that within one width.
_CLIFF = 1e-3  # Of a curve's last step: how far past its end it has come down to 0.


def adaptive_sum(parts: Sequence[tuple[float, Estimate]], along: Axis) -> tuple[Floats, Floats]:
    """`parts` are shares and estimates, of which some may have fallen back to a fixed h."""
    x = np.unique(np.concatenate([_enough_points(estimate, along) for _, estimate in parts]))
    x = x[along.holds(x)]
    total = np.zeros(len(x))
    for share, estimate in parts:
        total += share * (_smooth(estimate, along, x) if estimate.adaptive else read_off(estimate, x))
    return x, total


def _enough_points(estimate: Estimate, along: Axis) -> Floats:
    """Its grid, thinned where that is much finer than the curve, and a point just past each end."""
    x, y = estimate.x, estimate.density * along.stretch(estimate.x)
    widths, rises = np.diff(x) / estimate.local_h(x[1:]), np.abs(np.diff(y)) / y.max()
    steps = np.floor(np.cumsum(_POINTS_IN_H * widths + _POINTS_IN_HEIGHT * rises))
    kept, ends = np.flatnonzero(np.diff(steps, prepend=0)), x[[0, -1]]
    return np.concatenate([ends, x[kept], x[kept + 1], ends + _CLIFF * (ends - x[[1, -2]])])


def _smooth(estimate: Estimate, along: Axis, x: Floats) -> Floats:
    """Straight pieces will not do: where one curve bends up and another down, their corners add to a saw."""
    knots, kept = np.unique(along.forward(estimate.x) / estimate.h, return_index=True)
    heights = (estimate.density * along.stretch(estimate.x))[kept]
    top = heights.max()  # With h, it keeps the slopes finite in any units.
    with np.errstate(over="ignore"):
        curve = PchipInterpolator(knots, heights / top, extrapolate=False)
    return np.asarray(top * np.nan_to_num(curve(along.forward(x) / estimate.h)) / along.stretch(x))
