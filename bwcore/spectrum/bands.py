"""P(λ) = |φ̃(λ)|² at log-spaced frequencies, computed three octaves at a time as they are asked for.

A node at λ holds P smoothed to a resolution of about λ/30: the sum of cos(λd) over pairs at distance d,
tapered to zero near λd = 84. No Gaussian weight is sharp enough to notice, so sums over the nodes equal
the pair sums. A band therefore needs only the pairs within a fixed number of its own cells, whatever
the range of the data.
"""

import math
from functools import cache

import numpy as np
from scipy.special import ndtr

from bwcore.arrays import Floats
from bwcore.points import STENCIL, Points, Walls
from bwcore.spectrum.lags import LAGS, Lags, pair_lags
from bwcore.summaries import Summary

NODES_PER_OCTAVE = 20
NODES_PER_BAND = 3 * NODES_PER_OCTAVE
BAND_RATIO = 8
LOG_SPACING = math.log(2) / NODES_PER_OCTAVE
TOP_ANGLE = 0.5  # Radians per cell at the top of a band.

_ANGLES = TOP_ANGLE * np.exp(-LOG_SPACING * (np.arange(NODES_PER_BAND)[::-1] + 0.5))
_FLAT_AFTER = 7  # This many bands further down, cos(λd) is 1 for every lag.
_SHORT = 700  # Lags that end within this many cells also serve all coarser bands.


def _mass_below(lowest: float) -> float:
    """The total weight of the nodes under the one at `lowest`."""
    return lowest * LOG_SPACING / math.expm1(LOG_SPACING)


@cache
def _cosines(bands_down: int) -> Floats:
    """Turns lags into P at the nodes that many bands down. Row 0 gives the mean of P below those."""
    angles = _ANGLES / BAND_RATIO**bands_down
    phase = np.outer(angles, np.arange(LAGS))
    nodes = np.cos(phase) * ndtr((84 - phase) / 7)
    if bands_down == _FLAT_AFTER:
        return np.vstack([nodes[0], nodes])
    shares = np.append(_mass_below(_ANGLES[0]), _ANGLES * LOG_SPACING)
    return np.vstack([shares @ _cosines(bands_down + 1) / shares.sum(), nodes])


class Bands:
    """Band 0 uses the summary's bin width; band j uses cells 8^j times as wide."""

    def __init__(self, summary: Summary, walls: Walls) -> None:
        self.summary, self.walls = summary, walls
        self._lags: dict[int, Lags] = {}
        self._power: dict[int, Floats] = {}
        x = summary.points.x
        self._extent = float(x[-1] - x[0])
        if math.isfinite(walls[0]) or math.isfinite(walls[1]):
            self._extent = 2 * max(
                abs(wall - end) for wall in walls if math.isfinite(wall) for end in x[[0, -1]]
            )

    def width(self, band: int) -> float:
        return self.summary.width * float(BAND_RATIO) ** band

    def holding(self, frequency: float) -> int:
        return math.floor(math.log(TOP_ANGLE / (frequency * self.summary.width), BAND_RATIO))

    def frequencies(self, band: int) -> Floats:
        return _ANGLES / self.width(band)

    def source(self, band: int) -> Points:
        """Points that are accurate enough for the band, and as few as have been found."""
        finer = min(band - 1, self._last_needed())
        if finer <= 0:  # Band 0 is costly and not always needed, so band 1 does not build on it.
            return self.summary.exact_points if band < 0 else self.summary.points
        return self.lags(finer).thinned

    def damping(self, band: int, frequencies: Floats) -> Floats | float:
        """What linear binning in the first pass did to the amplitude of φ̃."""
        if band < 0 or not self.summary.binned:
            return 1.0
        return np.sinc(frequencies * self.summary.width / (2 * math.pi)) ** 2

    def lags(self, band: int) -> Lags:
        if band not in self._lags:
            self._lags[band] = pair_lags(self.source(band), self.width(band), self.walls)
        return self._lags[band]

    def power(self, band: int) -> Floats:
        """P at the band's nodes, ascending, preceded by the mean of P over all lower nodes."""
        if band not in self._power:
            self._power[band] = self._compute_power(band)
        return self._power[band]

    def weight_below(self, band: int) -> float:
        return _mass_below(_ANGLES[0] / self.width(band))

    def _last_needed(self) -> int:
        """The coarsest band whose lags are ever computed."""
        interval = self.walls[1] - self.walls[0]
        if math.isfinite(interval):
            return max(0, self.holding(math.pi / (2 * interval)))
        return max(0, math.ceil(math.log(self._extent / (_SHORT * self.summary.width), BAND_RATIO)))

    def _compute_power(self, band: int) -> Floats:
        last = self._last_needed()
        interval = self.walls[1] - self.walls[0]
        if band > last and math.isfinite(interval):
            # Between two walls the spectrum is a row of lines, and only the one at 0 lies this low.
            return np.append(math.pi / interval / self.weight_below(band), np.zeros(NODES_PER_BAND))
        lags = self.lags(min(band, last))
        used = LAGS if math.isfinite(interval) else int(min(LAGS, self._extent / lags.width + 4 * STENCIL))
        power = _cosines(min(max(band - last, 0), _FLAT_AFTER))[:, :used] @ lags.mass[:used]
        power[1:] /= self.damping(band, self.frequencies(band)) ** 2
        return np.asarray(power)
