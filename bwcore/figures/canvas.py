"""Everything that figures of one sample's density share: the view, the data behind the curves, the curves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.density import kde
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.escaping import plotly_text
from bwcore.figures.view import View, bulk, histogram, rug_line
from bwcore.sample import Sample

BACKDROPS = ("histogram", "rug")
# A peak counts as a mode if it is at least this high beside the highest.
MODE_HEIGHT = 0.05
_FEWEST_BINS_IN_H = 6


@dataclass(frozen=True)
class Drawn:
    """An estimate cut down to what a screen can show."""

    x: Floats
    y: Floats
    modes: int


class Canvas:
    """`log_axis` applies only to a sample on the log scale. Results are kept by the Analysis."""

    def __init__(self, analysis: Analysis, log_axis: bool = False) -> None:
        self.analysis = analysis
        self._log_axis = log_axis and analysis.sample.log

    @cached_property
    def view(self) -> View:
        return self.analysis.memo(("view", self._log_axis), self._find_view)

    @property
    def outside(self) -> int:
        """How many observations lie beyond the view."""

        def count() -> int:
            values, sample = self.analysis.values, self.analysis.sample
            beyond = (values < self.view.low) | (values > self.view.high)
            if sample.weights is None or values.size == sample.n:
                return int(beyond.sum())
            return max(int(beyond.sum()), round(sample.n * float(sample.weights[beyond].sum())))

        return self.analysis.memo(("outside", self._log_axis), count)

    def estimate(self, h: float) -> Drawn:
        def draw() -> Drawn:
            sample = self.analysis.sample
            if self._bins_suffice(h):
                sample = self.analysis.memo("bins", lambda: self._from_bins(-math.inf, math.inf)[0])
            return self._draw(sample, h)

        return self.analysis.memo(("drawn", self._log_axis, h), draw)

    def glimpse(self, h: float) -> Drawn:
        """`estimate(h)` for a slider. It leaves out a big sample's far, faint tails, which cost the most."""
        near = self.analysis.memo(("near", self._log_axis), self._near) if self._bins_suffice(h) else None
        if near is None or not self.analysis.typical_h / 12 < h < (self.view.high - self.view.low) / 5:
            return self.estimate(h)
        sample, share = near
        return self.analysis.memo(("glimpse", h), lambda: self._draw(sample, h, share))

    def is_comb(self, h: float) -> bool:
        """Whether this estimate is a thicket of spikes, which would hide every curve drawn with it."""
        drawn = self.estimate(h)
        return self.view.peak(drawn.x, drawn.y) > 3 * self._typical_peak

    def background(self, backdrop: Iterable[str] = ("histogram",)) -> list[dict[str, Any]]:
        """The traces that go under estimates: a histogram, a rug or both, then the truth if it is known."""
        analysis, view = self.analysis, self.view
        makers = {
            "histogram": lambda: histogram(analysis.sample, analysis.values, view),
            "rug": lambda: rug_line(analysis.values, 0.04 * self._typical_peak),
            "truth": self._truth,
        }
        names = [*backdrop, "truth"] if analysis.truth else backdrop
        return [analysis.memo((name, self._log_axis), makers[name]) for name in names]

    def axes(self, traces: Iterable[dict[str, Any]]) -> tuple[dict[str, Any], dict[str, Any]]:
        """The x and y axes. A spike far above the typical estimate is cut off, not made room for."""
        peaks = {trace["name"]: self.view.peak(trace["x"], trace["y"]) for trace in traces}
        usual = max(self._typical_peak, peaks.get("True density", 0))
        top = 1.06 * min(max([usual, *peaks.values()]), 1.7 * usual)
        height = "Density of log x" if self._log_axis else "Density"
        return (
            style.titled(plotly_text(self.analysis.label), **self.view.axis()),
            style.titled(height, range=[0, top], nticks=6),
        )

    @property
    def _typical_peak(self) -> float:
        typical = self.estimate(self.analysis.typical_h)
        return self.view.peak(typical.x, typical.y)

    def _draw(self, sample: Sample, h: float, share: float = 1.0) -> Drawn:
        estimate = kde(sample, h, self.analysis.kernel)
        return Drawn(*self.view.curve(estimate.x, share * estimate.density), len(estimate.modes(MODE_HEIGHT)))

    def _bins_suffice(self, h: float) -> bool:
        """Whether a big sample's own bins would change the curve by less than the eye can see."""
        summary = self.analysis.sample.summary
        return summary.binned and h >= _FEWEST_BINS_IN_H * summary.width

    def _from_bins(self, low: float, high: float) -> tuple[Sample, float]:
        """The bins between two values as a Sample, and their share of the whole."""
        sample = self.analysis.sample
        points = sample.summary.points
        x = points.x + sample.centre
        x = np.exp(x) if sample.log else x
        x = x if sample.bounds == (None, None) else np.clip(x, *sample.bounds)
        kept = (x >= low) & (x <= high)
        part = Sample(
            x[kept], weights=points.mass[kept], bounds=sample.bounds, resolution=None, log=sample.log
        )
        return part, float(points.mass[kept].sum())

    def _near(self) -> tuple[Sample, float] | None:
        """The bins within two widths of the view, unless what lies beyond could count as a mode."""
        reach = 2 * (self.view.high - self.view.low)
        low, high = self.view.low - reach, self.view.high + reach
        typical = self.estimate(self.analysis.typical_h)
        far = typical.y[(typical.x < low) | (typical.x > high)]
        # A twelfth of the bandwidth raises a peak at most twelvefold.
        if self.analysis.sample.log or not far.size or 12 * far.max() > MODE_HEIGHT * typical.y.max():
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
            return View(*analysis.exact.plot_range)
        low, high = bulk(sample, sample.values if self._log_axis else analysis.values, self._log_axis)
        h = analysis.typical_h if sample.n < 15 else analysis.selection("silverman").h
        margin = float(np.clip(2.5 * h, 0.02 * (high - low), 0.6 * (high - low)))
        if self._log_axis:
            low, high = math.exp(low - margin), math.exp(high + margin)
        elif sample.log:
            low, high = 0, min(high * math.exp(2 * h), high + 0.3 * (high - low))
        else:
            low, high = low - margin, high + margin
        lower, upper = sample.bounds
        return View(
            low if lower is None else max(low, lower),
            high if upper is None else min(high, upper),
            self._log_axis,
        )
