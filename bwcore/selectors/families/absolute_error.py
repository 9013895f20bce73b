"""The smoothed bootstrap's estimate of the mean integrated absolute error, which has no closed form."""

import math

import numpy as np
from scipy import fft

from bwcore.common.arrays import Floats
from bwcore.numerics.binning import Layout
from bwcore.numerics.points import NO_WALLS
from bwcore.numerics.solve import Curve, Interval, minima
from bwcore.selectors.result import NoAnswer
from bwcore.spectrum.integrals import Spectrum

_CELLS_PER_PILOT = 8
_MOST_CELLS = 2**22  # In one batch of resamples.


def absolute_error_curve(
    spectrum: Spectrum, pilot: float, span: Interval, resamples: int, rng: np.random.Generator
) -> Curve:
    """Resamples are counts in narrow cells, so their cost does not grow with n. All h share the same ones."""
    if spectrum.data.walls != NO_WALLS:
        raise NoAnswer("The L1 loss is not available with bounds.")
    if spectrum.data.axis.period:
        raise NoAnswer("The L1 loss is not available with a period.")
    low, high = max(span[0], pilot / 4), min(span[1], 8 * pilot)
    width = pilot / _CELLS_PER_PILOT
    points = spectrum.data.summary.exact_points
    layout = Layout(points.x, width, margin=math.ceil((4 * pilot + 3 * high) / width))
    size = fft.next_fast_len(layout.length, real=True)
    frequencies = 2 * math.pi * fft.rfftfreq(size, width)

    def smooth(transform: np.ndarray, h: float) -> Floats:
        return np.asarray(fft.irfft(transform * np.exp(-0.5 * (h * frequencies) ** 2), size))

    truth = np.maximum(smooth(fft.rfft(layout.spread(points.mass), size), pilot), 0)
    truth /= truth.sum()
    n, batch, seed = round(spectrum.n), max(1, _MOST_CELLS // size), int(rng.integers(2**63))

    def error(bandwidths: Floats) -> Floats:
        draws, total = np.random.default_rng(seed), np.zeros(len(bandwidths))
        for done in range(0, resamples, batch):
            transform = fft.rfft(draws.multinomial(n, truth, min(batch, resamples - done)) / n)
            total += [np.abs(smooth(transform, h) - truth).sum() for h in bandwidths.tolist()]
        return total / resamples

    return minima(error, (low, high))
