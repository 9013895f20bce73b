"""The global minimum of an error curve that is cheap to evaluate on many bandwidths at once."""

from collections.abc import Callable

import numpy as np

from bwcore.common.arrays import Floats

STEP = 0.08  # in log h; the dips of a Gaussian error curve are several times wider


def lowest_point(curve: Callable[[Floats], Floats], low: float, high: float) -> tuple[float, float]:
    """The bandwidth in [low, high] at which the curve is lowest, and the value there."""
    grid = np.linspace(np.log(low), np.log(high), int(np.log(high / low) / STEP) + 3)
    values = curve(np.exp(grid))
    padded = np.concatenate([[np.inf], values, [np.inf]])
    dips = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
    # Two dips can be closer in height than the grid resolves, so refine all that are near the lowest.
    rivals = dips[values[dips] <= values.min() + 0.05 * abs(values.min())]
    found = [_refine(curve, grid[max(k - 1, 0)], grid[min(k + 1, grid.size - 1)]) for k in rivals]
    return min(found, key=lambda point: point[1])


def _refine(curve: Callable[[Floats], Floats], left: float, right: float) -> tuple[float, float]:
    grid = np.linspace(left, right, 17)
    values = curve(np.exp(grid))
    k = int(np.argmin(values))
    if k in (0, grid.size - 1):
        return float(np.exp(grid[k])), float(values[k])
    before, at, after = values[k - 1 : k + 2]
    shift = (before - after) / (2 * (before - 2 * at + after))
    return float(np.exp(grid[k] + shift * (grid[1] - grid[0]))), float(at - (before - after) * shift / 4)
