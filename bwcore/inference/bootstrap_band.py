"""Faraway and Jhun's (1990) band: how far the estimates of resamples stray from the pilot."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.special import ndtri

from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.estimate.curve import Estimate
from bwcore.inference.grid import smooth
from bwcore.inference.observations import Observations
from bwcore.inference.resampling import Progress, resampled_masses
from bwcore.numerics.kernels import KERNELS
from bwcore.sample.units import Units

_REACH = 5.0  # In bandwidths. A Gaussian is down to 4e-6 of its height there.
_MANY_CELLS = 3000  # A heavy tail has many more, each with a value or two in reach.
_MOST_GRID_CELLS, _MOST_RESAMPLED_CELLS = 4_000_000, 100_000
_MOST_KEPT = 2**24  # Deviations held for the pointwise quantiles.
_CONTENDER = 0.5  # Of the worst noise. Any cell as noisy could hold the largest deviation.


@dataclass(frozen=True, eq=False)
class Deviations:
    x: Floats
    pointwise: Floats
    largest: float
    bias: float


def deviations(
    seen: Observations,
    estimate: Estimate,
    pilot_h: float,
    level: float,
    resamples: int,
    generator: np.random.Generator,
    progress: Progress | None,
) -> Deviations:
    """Quantiles of |resample's estimate − pilot|: at each cell, and of the largest over all cells."""
    h, kernel = estimate.h, KERNELS[estimate.kernel]
    cell = max(min(h, pilot_h), h / 3) / (8 if kernel.compact else 5)
    grid = seen.grid(cell, _REACH * (h + pilot_h), stencil=2)
    check_size(len(grid), h, seen.data.axis.smoothed)
    pilot_taps = grid.kernel(kernel, pilot_h, _REACH)
    mass, squares = (smooth(cells, pilot_taps) for cells in seen.binned(grid))
    taps = grid.kernel(kernel, h, _REACH) / grid.cell
    pilot = mass / grid.cell
    bias = smooth(mass, taps) - pilot
    sd = np.sqrt(smooth(squares, taps**2))

    # The largest deviation comes from the noisiest cells. They are resampled with all that they can see.
    inner, outer = _noisiest(sd + np.abs(bias), len(taps))
    check_size(int(outer.sum()), h, seen.data.axis.smoothed, _MOST_RESAMPLED_CELLS)
    rest = [np.append(cells[outer], cells[~outer].sum()) for cells in (mass, squares)]
    largest, kept = [], list[np.ndarray]()
    for cells in resampled_masses(rest[0], rest[1], resamples, generator, progress):
        deviation = np.abs(smooth(cells[:, :-1], taps) - pilot[outer])[:, inner[outer]]
        largest.append(deviation.max(axis=1))
        if len(kept) * deviation.size < _MOST_KEPT:
            kept.append(deviation)
    pointwise = ndtri((1 + level) / 2) * np.hypot(sd, bias)
    pointwise[inner] = np.quantile(np.concatenate(kept), level, axis=0)
    half_width = float(np.quantile(np.concatenate(largest), level))
    return Deviations(grid.x, pointwise, max(half_width, 1e-15 * pilot.max()), float(np.abs(bias).max()))


def check_size(cells: int, h: float, units: Units, most: int = _MOST_GRID_CELLS) -> None:
    if cells > most:
        raise DataError(
            f"At h = {units.brief(h)} the estimate has too many spikes for a band. Use a larger h."
        )


def _noisiest(noise: Floats, window: int) -> tuple[np.ndarray, np.ndarray]:
    """The cells to take deviations at, and those with their neighbours within the window."""
    if len(noise) <= _MANY_CELLS:
        return np.ones(len(noise), dtype=bool), np.ones(len(noise), dtype=bool)
    inner = noise >= min(np.partition(noise, -_MANY_CELLS // 2)[-_MANY_CELLS // 2], _CONTENDER * noise.max())
    return inner, maximum_filter1d(inner, window)
