"""P(λ) = |φ̃(λ)|² at log-spaced frequencies, computed three octaves at a time as they are asked for.

A node at λ holds P smoothed to a resolution of about λ/30: the sum of cos(λd) over pairs at distance d,
tapered to zero near λd = 84. No Gaussian weight is sharp enough to notice, so sums over the nodes equal
the pair sums. A tier therefore needs only the pairs within a fixed number of its own cells, whatever
the range of the data.
"""

import math
from functools import cache

import numpy as np
from scipy.special import ndtr

from bwcore.common.arrays import Floats
from bwcore.numerics.binning import STENCIL
from bwcore.numerics.points import Points, Walls
from bwcore.sample.summaries import Summary
from bwcore.spectrum.lags import LAGS, Lags, pair_lags

NODES_PER_OCTAVE = 20
NODES_PER_TIER = 3 * NODES_PER_OCTAVE
TIER_RATIO = 8
LOG_SPACING = math.log(2) / NODES_PER_OCTAVE
TOP_ANGLE = 0.5  # Radians per cell at the top of a tier.

_ANGLES = TOP_ANGLE * np.exp(-LOG_SPACING * (np.arange(NODES_PER_TIER)[::-1] + 0.5))
_FLAT_AFTER = 7  # This many tiers further down, cos(λd) is 1 for every lag.
_SHORT = 700  # Lags that end within this many cells also serve all coarser tiers.
_TAPER_AT, _TAPER_WIDTH = 84, 7  # In λd. The taper must end before the last lag, which is at 130 or more.


def _mass_below(lowest: float) -> float:
    """The total weight of the nodes under the one at `lowest`."""
    return lowest * LOG_SPACING / math.expm1(LOG_SPACING)


@cache
def _cosines(tiers_down: int) -> Floats:
    """Turns lags into P at the nodes that many tiers down. Row 0 gives the mean of P below those."""
    angles = _ANGLES / TIER_RATIO**tiers_down
    phase = np.outer(angles, np.arange(LAGS))
    nodes = np.cos(phase) * ndtr((_TAPER_AT - phase) / _TAPER_WIDTH)
    if tiers_down == _FLAT_AFTER:
        return np.vstack([nodes[0], nodes])
    shares = np.append(_mass_below(_ANGLES[0]), _ANGLES * LOG_SPACING)
    return np.vstack([shares @ _cosines(tiers_down + 1) / shares.sum(), nodes])


class Tiers:
    """Tier 0 uses the summary's bin width; tier j uses cells 8^j times as wide."""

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

    def width(self, tier: int) -> float:
        return self.summary.width * float(TIER_RATIO) ** tier

    def holding(self, frequency: float) -> int:
        return math.floor(math.log(TOP_ANGLE / (frequency * self.summary.width), TIER_RATIO))

    def frequencies(self, tier: int) -> Floats:
        return _ANGLES / self.width(tier)

    def source(self, tier: int) -> Points:
        """Points that are accurate enough for the tier, and as few as have been found."""
        finer = min(tier - 1, self._last_needed())
        if finer <= 0:  # Tier 0 is costly and not always needed, so tier 1 does not build on it.
            return self.summary.exact_points if tier < 0 else self.summary.points
        return self.lags(finer).thinned

    def damping(self, tier: int, frequencies: Floats) -> Floats | float:
        """What linear binning in the first pass did to the amplitude of φ̃."""
        if tier < 0 or not self.summary.binned:
            return 1.0
        return np.sinc(frequencies * self.summary.width / (2 * math.pi)) ** 2

    def lags(self, tier: int) -> Lags:
        if tier not in self._lags:
            self._lags[tier] = pair_lags(self.source(tier), self.width(tier), self.walls)
        return self._lags[tier]

    def power(self, tier: int) -> Floats:
        """P at the tier's nodes, ascending, preceded by the mean of P over all lower nodes."""
        if tier not in self._power:
            self._power[tier] = self._compute_power(tier)
        return self._power[tier]

    def weight_below(self, tier: int) -> float:
        return _mass_below(_ANGLES[0] / self.width(tier))

    def _last_needed(self) -> int:
        """The coarsest tier whose lags are ever computed."""
        interval = self.walls[1] - self.walls[0]
        if math.isfinite(interval):
            return max(0, self.holding(math.pi / (2 * interval)))
        return max(0, math.ceil(math.log(self._extent / (_SHORT * self.summary.width), TIER_RATIO)))

    def _compute_power(self, tier: int) -> Floats:
        last = self._last_needed()
        interval = self.walls[1] - self.walls[0]
        if tier > last and math.isfinite(interval):
            # Between two walls the spectrum is a row of lines, and only the one at 0 lies this low.
            return np.append(math.pi / interval / self.weight_below(tier), np.zeros(NODES_PER_TIER))
        lags = self.lags(min(tier, last))
        used = LAGS if math.isfinite(interval) else int(min(LAGS, self._extent / lags.width + 4 * STENCIL))
        power = _cosines(min(max(tier - last, 0), _FLAT_AFTER))[:, :used] @ lags.mass[:used]
        power[1:] /= self.damping(tier, self.frequencies(tier)) ** 2
        return np.asarray(power)
