"""Likelihood cross-validation, the one selector that is no function of the spectrum."""

import math
from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.numerics.binning import Layout
from bwcore.numerics.kernels import GAUSSIAN
from bwcore.numerics.points import windows
from bwcore.numerics.solve import Interval, minima
from bwcore.sample.measurements import Measurements
from bwcore.selectors.registry import CROSS_VALIDATION, selector
from bwcore.selectors.result import NoAnswer, Selection
from bwcore.selectors.search import Optimum, pick, search_range
from bwcore.spectrum.integrals import Spectrum

_CELLS_PER_WIDTH, _REACH = 6, 8
# The grid's sums are good to 1e-6 of the mass nearby, so what is left after taking a point's own
# share away is trusted only above this fraction of that share.
_TRUSTED = 0.02


class _LeaveOneOut:
    def __init__(self, data: Measurements) -> None:
        rows = data.ordered
        if (rows.each == rows.each[0]).all():
            points = data.summary.exact_points
            self.x, self.mass, self.each = points.x, points.mass, np.full(len(points), rows.each[0])
        else:
            self.x, self.mass, self.each = rows.values - data.summary.centre, rows.mass, rows.each
        self._images = data.images
        gaps = np.diff(self.x)
        around = self.x[0] + (data.axis.period or math.inf) - self.x[-1]
        tied = self.mass > 1.5 * self.each
        self.nearest = np.where(tied, 0.0, np.minimum(np.append(gaps, around), np.append(around, gaps)))

    def loss(self, bandwidths: Floats) -> Floats:
        return np.array([-(self.mass * self._log_density(h)).sum() for h in bandwidths.tolist()])

    def _log_density(self, h: float) -> Floats:
        images, owners = self._images(self.x, _REACH * h)
        x, owner = np.concatenate([self.x, images]), np.concatenate([np.arange(len(self.x)), owners])
        order = np.argsort(x, kind="stable") if len(images) else np.arange(len(x))
        x, owner = x[order], owner[order]

        margin = _REACH * _CELLS_PER_WIDTH
        layout = Layout(x, h / _CELLS_PER_WIDTH, margin // 2)
        kernel = GAUSSIAN.taps(_CELLS_PER_WIDTH, 1, _REACH) * math.sqrt(2 * math.pi)
        smooth = np.convolve(layout.spread(self.mass[owner]), kernel)[margin:-margin]
        total = np.empty(len(x))
        total[order] = layout.gather(smooth)
        own_images = np.bincount(owners, np.exp(-0.5 * ((images - self.x[owners]) / h) ** 2), len(self.x))
        others = total[: len(self.x)] - self.each * (1 + own_images)

        isolated = np.flatnonzero(others < _TRUSTED * self.each)
        logs = np.log(np.maximum(others, _TRUSTED * self.each))
        logs[isolated] = self._exact_logs(isolated, x, owner, h)
        return np.asarray(logs - np.log((1 - self.each) * h * math.sqrt(2 * math.pi)))

    def _exact_logs(self, chosen: Indices, x: Floats, owner: Indices, h: float) -> Floats:
        """Summed relative to the nearest neighbour, which may be a million bandwidths away."""
        here, nearest = self.x[chosen], self.nearest[chosen]
        reach = np.hypot(nearest, _REACH * h) * (1 + 1e-12)
        rows, others = windows(np.searchsorted(x, here - reach), np.searchsorted(x, here + reach, "right"))
        mass = self.mass[owner[others]] - self.each[chosen[rows]] * (owner[others] == chosen[rows])
        exponent = np.minimum((nearest[rows] / h) ** 2 - ((x[others] - here[rows]) / h) ** 2, 0) / 2
        sums = np.bincount(rows, np.maximum(mass, 0) * np.exp(exponent), len(chosen))
        return np.asarray(np.log(sums) - 0.5 * (nearest / h) ** 2)


@selector(
    "mlcv",
    "Likelihood cross-validation",
    CROSS_VALIDATION,
    formula=r"\text{maximum of }\ \tfrac1n \sum_i \log \hat f_{h,-i}(X_i)",
    source="Habbema, Hermans and van den Broek (1974); Duin (1976)",
    on_request=True,
)
def mlcv(spectrum: Spectrum, *, interval: Interval | None = None, solution: Optimum = "best") -> Selection:
    data = _LeaveOneOut(spectrum.data)
    if interval is None:
        # At a maximum h² is a mean of squared distances to neighbours, which brackets it on both sides.
        least = math.sqrt((data.mass * data.nearest**2).sum())
        if least == 0:
            raise NoAnswer(
                "Every value is tied with another, so the likelihood grows without limit as h shrinks."
            )
        interval = (0.7 * least, 2 * max(spectrum.data.sd, least))
    else:
        interval = search_range(spectrum, interval=interval)
    loss = minima(data.loss, interval)
    curve = replace(loss, kind="maximum", value=-loss.value, solution_values=-loss.solution_values)
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, notes=notes)
