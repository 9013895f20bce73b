"""Everything that figures of one sample's density share: the view, the data behind the curves, the curves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.density import kde
from bwcore.estimate.peaks import MODE_HEIGHT, peaks
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.escaping import plotly_text
from bwcore.figures.names import ADAPTIVE, label
from bwcore.figures.view import View, bulk, histogram, rug_line
from bwcore.sample import Sample, measurements_of
from bwcore.sample.axis import PLAIN
from bwcore.sample.circle import Circle

BACKDROPS = ("histogram", "rug")
_FEWEST_BINS_IN_H = 6
_TAIL_SHOWN = 0.2  # Of the range of the data: how far beyond them the adaptive curve is drawn.

# Heights are in units of the recommended curve's highest point.
_SPIKE = 3  # A curve this high has collapsed onto ties.
# A comb has this many teeth more than the recommended curve, and climbs this much more in all. Fewer teeth
# can be followed by eye however deep they are, and shallower ones are a ripple that hides nothing.
_COMB_TEETH, _COMB_CLIMB = 10, 3
_HEADROOM, _ADAPTIVE_HEADROOM = 1.7, 3  # The adaptive curve is rightly higher at an edge or a sharp peak.


@dataclass(frozen=True)
class Drawn:
    """An estimate cut down to what a screen can show."""

    x: Floats
    y: Floats
    modes: int


class Canvas:
    """Curves are drawn on the scale that is smoothed, unless `plain`. Results are kept by the Analysis."""

    def __init__(self, analysis: Analysis, *, plain: bool = False) -> None:
        self.analysis = analysis
        self._data = measurements_of(analysis.sample)
        self._along = PLAIN if plain and not analysis.sample.period else analysis.axis

    @cached_property
    def view(self) -> View:
        return self.analysis.memo(("view", self._along), self._find_view)

    @property
    def outside(self) -> int:
        """How many observations lie beyond the view."""

        def count() -> int:
            values, sample = self.analysis.values, self.analysis.sample
            beyond = (values < self.view.low) | (values > self.view.high)
            if sample.weights is None or values.size == sample.n:
                return int(beyond.sum())
            return max(int(beyond.sum()), round(sample.n * float(sample.weights[beyond].sum())))

        return self.analysis.memo(("outside", self._along), count)

    def estimate(self, h: float) -> Drawn:
        return self.analysis.memo(("drawn", self._along, h), lambda: self._draw(self._sample_for(h), h))

    def modes(self, h: float) -> int:
        """`estimate(h).modes`, for a curve that need not be drawn."""

        def count() -> int:
            estimate = kde(self._sample_for(h), h, self.analysis.kernel)
            return self.view.modes(estimate.x, estimate.density)

        return self.analysis.memo(("peaks", self._along, h), count)

    @property
    def adaptive(self) -> Drawn:
        def draw() -> Drawn:
            x, density = self.analysis.adaptive.x, self.analysis.adaptive.density
            # Its faint tails can run to many times the data's range, and would squash them when all is shown.
            ends = self._along.forward(np.array([self.analysis.values.min(), self.analysis.values.max()]))
            low, high = self._along.back(ends + _TAIL_SHOWN * np.ptp(ends) * np.array([-1, 1]))
            first, last = np.searchsorted(x, [min(low, self.view.low), max(high, self.view.high)])
            near = slice(max(first - 1, 0), last + 1)
            return Drawn(*self.view.curve(x[near], density[near]), self.view.modes(x, density))

        return self.analysis.memo(("drawn", self._along, ADAPTIVE), draw)

    def glimpse(self, h: float) -> Drawn:
        """`estimate(h)` for a slider. It leaves out a big sample's far, faint tails, which cost the most."""
        near = self.analysis.memo(("near", self._along), self._near) if self._bins_suffice(h) else None
        if near is None or not self.analysis.typical_h / 12 < h < (self.view.high - self.view.low) / 5:
            return self.estimate(h)
        sample, share = near
        return self.analysis.memo(("glimpse", h), lambda: self._draw(sample, h, share))

    def is_comb(self, h: float) -> bool:
        """Whether this estimate is a thicket of spikes, which would hide every curve drawn with it."""
        drawn, unit = self.estimate(h), self._typical_peak
        teeth, climb = self._raggedness(drawn)
        usual_teeth, usual_climb = self._raggedness(self.estimate(self.analysis.typical_h))
        is_ragged = teeth >= usual_teeth + _COMB_TEETH and climb > usual_climb + _COMB_CLIMB * unit
        return is_ragged or self.view.peak(drawn.x, drawn.y) > _SPIKE * unit

    def background(self, backdrop: Iterable[str] = ("histogram",)) -> list[dict[str, Any]]:
        """The traces that go under estimates: a histogram, a rug or both, then the truth if it is known."""
        analysis, view = self.analysis, self.view
        makers = {
            "histogram": lambda: histogram(analysis.sample, analysis.values, view),
            "rug": lambda: rug_line(analysis.values, 0.04 * self._typical_peak),
            "truth": self._truth,
        }
        names = [*backdrop, "truth"] if analysis.truth else backdrop
        return [analysis.memo((name, self._along), makers[name]) for name in names]

    def axes(self, traces: Iterable[dict[str, Any]]) -> tuple[dict[str, Any], dict[str, Any]]:
        """The x and y axes. A spike far above the typical estimate is cut off, not made room for."""
        highest = {trace["name"]: self.view.peak(trace["x"], trace["y"]) for trace in traces}
        usual, adaptive = (
            max(self._typical_peak, highest.get("True density", 0)),
            highest.get(label(ADAPTIVE), 0),
        )
        if adaptive and self.analysis.adaptive.point_masses:
            usual = min(usual, _HEADROOM * adaptive)  # A fixed curve's hump on a point mass is a spike too.
        room = max(_HEADROOM * usual, min(adaptive, _ADAPTIVE_HEADROOM * usual))
        top = 1.06 * min(max([usual, *highest.values()]), room)
        return (
            style.titled(plotly_text(self.analysis.label), **self.view.axis()),
            style.titled(self._along.height, range=[0, top], nticks=6, **self.view.density.carried),
        )

    @property
    def _typical_peak(self) -> float:
        typical = self.estimate(self.analysis.typical_h)
        return self.view.peak(typical.x, typical.y)

    def _raggedness(self, drawn: Drawn) -> tuple[int, float]:
        """How many peaks a curve has in view, and how far it climbs over all of them."""
        y = np.append(0, drawn.y[(drawn.x >= self.view.low) & (drawn.x <= self.view.high)])
        return len(peaks(y)), float(np.maximum(np.diff(y), 0).sum())

    def _draw(self, sample: Sample, h: float, share: float = 1.0) -> Drawn:
        estimate = kde(sample, h, self.analysis.kernel)
        return Drawn(
            *self.view.curve(estimate.x, share * estimate.density),
            self.view.modes(estimate.x, estimate.density),
        )

    def _sample_for(self, h: float) -> Sample:
        if self._bins_suffice(h):
            return self.analysis.memo("bins", lambda: self._from_bins(-math.inf, math.inf)[0])
        return self.analysis.sample

    def _bins_suffice(self, h: float) -> bool:
        """Whether a big sample's own bins would change the curve by less than the eye can see."""
        summary = self._data.summary
        return summary.binned and h >= _FEWEST_BINS_IN_H * summary.width

    def _from_bins(self, low: float, high: float) -> tuple[Sample, float]:
        """The bins between two values as a Sample, and their share of the whole."""
        data, points = self._data, self._data.summary.points
        x = data.in_data_units(points.x)
        x = x if data.bounds == (None, None) else np.clip(x, *data.bounds)
        circle = Circle(data.axis.period, data.axis.start) if isinstance(data.axis, Circle) else None
        kept = (x >= low) & (x <= high)
        part = Sample(
            x[kept], None, points.mass[kept], data.bounds, None, log=self.analysis.sample.log, period=circle
        )
        return part, float(points.mass[kept].sum())

    def _near(self) -> tuple[Sample, float] | None:
        """The bins within two widths of the view, unless what lies beyond could count as a mode."""
        reach = 2 * (self.view.high - self.view.low)
        low, high = self.view.low - reach, self.view.high + reach
        typical = self.estimate(self.analysis.typical_h)
        far = typical.y[(typical.x < low) | (typical.x > high)]
        # A twelfth of the bandwidth raises a peak at most twelvefold.
        if not (self._data.axis.is_linear and far.size) or 12 * far.max() > MODE_HEIGHT * typical.y.max():
            return None
        return self._from_bins(low, high)

    def _truth(self) -> dict[str, Any]:
        assert self.analysis.truth
        grid = self.view.grid(4000)
        x, y = self.view.curve(grid, self.analysis.truth.pdf(grid))
        return {"name": "True density", "x": x, "y": y, "mode": "lines", "line": style.TRUTH_LINE}

    def _find_view(self) -> View:
        analysis, sample = self.analysis, self.analysis.sample
        if analysis.exact:
            return View(*analysis.exact.plot_range, rulers=analysis.rulers)
        if isinstance(circle := analysis.axis, Circle):
            return View(circle.start, circle.end, circle, analysis.rulers)
        low, high = bulk(sample, self._along)
        h = analysis.typical_h if sample.n < 15 else analysis.selection("silverman").h
        margin = float(np.clip(2.5 * h, 0.02 * (high - low), 0.6 * (high - low)))
        if self._along is analysis.axis:
            low, high = self._along.back(low - margin), self._along.back(high + margin)
        else:
            low, high = analysis.axis.plain_range(low, high, margin, h)
        return View(low, high, self._along, analysis.rulers_along(self._along)).within(sample.bounds)
