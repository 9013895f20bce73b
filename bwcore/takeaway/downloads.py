"""The table and the curves, as CSV."""

from collections.abc import Mapping, Sequence

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.curve import Estimate
from bwcore.figures.bandwidths import Row
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import ADAPTIVE, label
from bwcore.io.time_cells import grid_cells, titled
from bwcore.io.write import csv_text
from bwcore.sample.units import DateTimes

_FEWEST_POINTS, _MOST_POINTS = 512, 8192
_FAITHFUL = 0.002  # Of its peak: how far straight lines between the rows may stray from the adaptive curve.

CURVES_FILE = "bandwidth-curves.csv"
WIDTH, POINT_MASS = f"{ADAPTIVE}_width", f"{ADAPTIVE}_point_mass"


def table_csv(rows: Sequence[Row], unit: str | None = None) -> str:
    """A line for each selector. The two columns of ISE are empty unless the true density is known.

    For times, a last column names the `unit` of h.
    """
    header = ["method", "selector", "h", "modes", "status", "ise", "ise_over_best", "notes"]
    lines = (
        [r.name, label(r.name), r.h, r.modes, r.status, r.ise, r.ise_over_best, " ".join(map(str, r.notes))]
        for r in rows
    )
    return csv_text([*header, "unit"], ([*line, unit] for line in lines)) if unit else csv_text(header, lines)


def curves_csv(canvas: Canvas, bandwidths: Mapping[str, float], *, adaptive: bool = False) -> str:
    """A column for each estimate, over the range that the plot opens on. Heights are per unit of the data."""
    analysis, view = canvas.analysis, canvas.view
    span = view.along.forward(view.high) - view.along.forward(view.low)
    estimates = {name: analysis.estimate(h) for name, h in bandwidths.items()}
    resolved = [h for h in bandwidths.values() if 4 * span / h <= _MOST_POINTS]
    grid = view.grid(max(_FEWEST_POINTS, int(4 * span / min(resolved, default=span))))
    # Bumps too narrow for any even grid bring their own points.
    for estimate in (one for one in estimates.values() if one.h not in resolved):
        own = estimate.x[(estimate.x >= view.low) & (estimate.x <= view.high)]
        grid = np.union1d(grid, own[:: 1 + own.size // _MOST_POINTS])
    if adaptive:
        grid = _refined(grid, analysis.adaptive)
    columns = {name: estimate(grid) for name, estimate in estimates.items()}
    if adaptive:
        curve = analysis.adaptive
        columns |= {ADAPTIVE: curve(grid), WIDTH: curve.local_h(grid)}
        if curve.point_masses:
            columns[POINT_MASS] = np.array([curve.point_masses.get(at, 0.0) for at in grid.tolist()])
    if analysis.truth:
        columns["truth"] = analysis.truth.pdf(grid)
    units = analysis.axis.units
    first = analysis.label if isinstance(units, DateTimes) else titled(analysis.label, units)
    cells = [grid_cells(grid, units), *(column.tolist() for column in columns.values())]
    return csv_text([first, *columns], zip(*cells, strict=True))


def _refined(grid: Floats, curve: Estimate) -> Floats:
    """The grid with the point masses, and with the curve's own points if it would miss a peak or an edge."""
    own = np.append(curve.x, np.nextafter(curve.x[[0, -1]], [-np.inf, np.inf]))
    own = own[(own > grid[0]) & (own < grid[-1])]
    heights = curve(own)
    if np.any(np.abs(np.interp(own, grid, curve(grid)) - heights) > _FAITHFUL * heights.max(initial=0)):
        grid = np.union1d(grid, own)
    return np.union1d(grid, list(curve.point_masses))


def csv_bytes(text: str) -> bytes:
    # Excel needs a byte-order mark to show accents, but R would take one for part of the first name.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")
