"""Where a mode lies, how well that is known, and the digits that it deserves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats
from bwcore.common.phrases import listed
from bwcore.estimate.peaks import peaks
from bwcore.inference.grid import smooth
from bwcore.inference.observations import Observations
from bwcore.sample import Sample
from bwcore.sample.diagnostics.ties import ties
from bwcore.selectors.selection import select

_CELLS_IN_H, _REACH = 12, 5.0
# Standard errors of a difference. The top of a flat stretch stands about so far above its dips.
_SAME_HEIGHT = 3.5
_FLAT_TOP = 9  # Bandwidths. A normal's peak has about five that are as high as its top.
_MOST_LISTED = 9


@dataclass(frozen=True)
class Peak:
    """x, h: its position and the bandwidth that shows it. place: in the data's units; `text` writes that.

    flat: the two ends, as text, of a top so wide that the peak could be anywhere on it.
    """

    x: float
    h: float
    place: float
    text: str
    flat: tuple[str, str] | None = None


def where(found: Sequence[Peak], most: int = _MOST_LISTED) -> str:
    """Such as "near 2 and 4.4"."""
    if len(found) > most:
        return f"from {found[0].text} to {found[-1].text}"
    if not any(peak.flat for peak in found):
        return f"near {listed([peak.text for peak in found])}"
    return listed(
        ["somewhere from {} to {}".format(*peak.flat) if peak.flat else f"near {peak.text}" for peak in found]
    )


class Curves:
    """The estimate at the recommended bandwidth h, and at any less that a mode needs to show."""

    def __init__(self, sample: Sample, seen: Observations) -> None:
        self._seen, self._h = seen, max(select(sample).h, seen.finest)
        self._usual = max(select(sample, "silverman").h, seen.finest)  # Flat data get a far wider h.
        self._known: dict[float, tuple[Floats, Floats, Floats]] = {}

    def top(self, low: float, high: float, h: float) -> Peak:
        """The highest peak between two dips, which show at h."""
        h, low, high = min(h, self._h), max(low, self._seen.turn[0]), min(high, self._seen.turn[1])
        while True:
            x, height, variance = self._curve(h)
            tops = peaks(height, 0)
            tops = tops[(low < x[tops]) & (x[tops] < high)]
            if len(tops):
                break
            h /= math.sqrt(2)  # Near a bound, a peak can merge with its mirror image's neighbour.
        if (resolved := self._resolved(x[tops], h)).any():
            tops = tops[resolved]
        top = int(tops[height[tops].argmax()])
        level = height[top] - height < _SAME_HEIGHT * np.sqrt(variance[top] + variance)
        level &= (low < x) & (x < high) & (height > height[top] / 2)
        gaps = np.flatnonzero(~np.pad(level, 1)) - 1
        first, last = x[gaps[gaps < top][-1] + 1], x[gaps[gaps > top][0] - 1]
        peak = self.peak(float(x[top]), h)
        seen = self._seen
        within = (first, last) if seen.data.axis.period else np.clip([first, last], *seen.x[[0, -1]]).tolist()
        ends = self.peak(within[0], h).text, self.peak(within[1], h).text
        is_flat = last - first >= _FLAT_TOP * min(h, self._usual) and ends[0] != ends[1]
        return replace(peak, flat=ends) if is_flat else peak

    def drawn(self) -> list[Peak]:
        x, height, _ = self._curve(self._h)
        tops, (low, high) = x[peaks(height)], self._seen.turn
        tops = tops[(low < tops) & (tops < high)]
        return [self.peak(at, self._h) for at in tops[self._resolved(tops, self._h)].tolist()]

    def _resolved(self, x: Floats, h: float) -> NDArray[np.bool_]:
        """Whether a peak there is more than one tooth of the rounding's comb."""
        return np.asarray(np.isfinite(self._seen.comb_slope(x, h)))

    def peak(self, x: float, h: float) -> Peak:
        """It is known to about a bandwidth, so it is written to a digit between a tenth of h and h."""
        data, units = self._seen.data, self._seen.data.axis.units
        for bound, wall in zip(data.bounds, data.walls, strict=True):
            if bound is not None and abs(x - wall) <= h / _CELLS_IN_H:
                return Peak(wall, h, bound, units.exact(bound))
        place = float(data.in_data_units(np.array(x)))
        width = h * data.axis.stretch(place)
        for mass in ties(data).masses:
            if abs(math.remainder(place - mass.value, data.axis.period or math.inf)) < width / 2:
                return Peak(x, h, data.axis.shown(mass.value), units.exact(mass.value))
        return Peak(x, h, place, data.axis.roughly(place, max(width, data.step or 0)))

    def _curve(self, h: float) -> tuple[Floats, Floats, Floats]:
        if h not in self._known:
            grid = self._seen.grid(h / _CELLS_IN_H, _REACH * h)
            mass, squares = self._seen.at(h).binned(grid)
            bell = grid.gaussian(h, _REACH)[0]
            self._known[h] = grid.x, smooth(mass, bell), np.maximum(smooth(squares, bell**2), 0)
        return self._known[h]
