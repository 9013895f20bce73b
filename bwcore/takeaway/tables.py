"""The table, the curves and the values, as CSV."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from bwcore.arrays import Floats
from bwcore.figures.bandwidths import Row
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import label
from bwcore.io.write import csv_text
from bwcore.takeaway.origin import Origin

_FEWEST_POINTS, _MOST_POINTS = 512, 8192


def table_csv(rows: Sequence[Row]) -> str:
    """A line for each selector. The two columns of ISE are empty unless the true density is known."""
    header = ["method", "selector", "h", "modes", "status", "ise", "ise_over_best", "notes"]
    lines = (
        [r.name, label(r.name), r.h, r.modes, r.status, r.ise, r.ise_over_best, " ".join(map(str, r.notes))]
        for r in rows
    )
    return csv_text(header, lines)


def curves_csv(canvas: Canvas, bandwidths: Mapping[str, float]) -> str:
    """A column for each estimate, over the range that the plot opens on. Heights are per unit of the data."""
    analysis, view = canvas.analysis, canvas.view
    span = math.log(view.high / view.low) if view.log_axis else view.high - view.low
    finest = min(bandwidths.values(), default=span)
    grid = view.grid(int(np.clip(4 * span / finest, _FEWEST_POINTS, _MOST_POINTS)))
    columns = {name: analysis.estimate(h)(grid) for name, h in bandwidths.items()}
    if analysis.truth:
        columns["truth"] = analysis.truth.pdf(grid)
    return csv_text([analysis.label, *columns], np.column_stack([grid, *columns.values()]).tolist())


def values_csv(origin: Origin, values: Floats, counts: Floats | None, weights: Floats | None) -> str:
    """The numbers as they were read, in the form that the generated lines expect of `data`."""
    columns = np.column_stack([values, *(factor for factor in (counts, weights) if factor is not None)])
    return csv_text([origin.column, *origin.factors], (row.tolist() for row in columns[~np.isnan(values)]))
