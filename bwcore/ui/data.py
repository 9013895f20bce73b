"""The one object that the data panel gives a page."""

from dataclasses import dataclass

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.figures.analysis import Analysis
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.ui.options import Options
from bwcore.ui.source import Source


@dataclass(frozen=True, eq=False)
class Rows:
    """The values in use, lined up with the table's rows: NaN where a row is left out or set aside."""

    values: Floats
    counts: Floats | None
    weights: Floats | None
    aside: dict[float, float]  # each value that was found and set aside, with its share of the data


class Data(Analysis):
    """An Analysis of what the visitor chose. It lasts until they choose something else.

    source: the name, and the table, column and bundled data set if there are any.
    options: the bounds, scale and rounding that made `sample`.
    rows: for splitting by another column of the table.
    """

    def __init__(self, source: Source, options: Options, rows: Rows, sample: Sample, kernel: str) -> None:
        super().__init__(
            sample, label=source.label, kernel=kernel, truth=None if rows.aside else source.truth
        )
        self.name = source.name
        self.table = source.table
        self.source = source
        self.options = options
        self.rows = rows

    def nearest(self, value: float) -> float:
        """The recorded value closest to this one, which may have lost digits on its way through a log."""
        values = self.rows.values
        return self.memo(("nearest", value), lambda: float(values[np.nanargmin(np.abs(values - value))]))

    @property
    def notes(self) -> tuple[Note, ...]:
        """What reading the file and checking the values turned up."""
        return (*self.source.notes, *self.sample.notes)


def prepare(source: Source, options: Options) -> tuple[Rows, Sample]:
    counts, weights = (
        source.table.numbers(column).values if source.table and column else None
        for column in (options.counts_column, options.weights_column)
    )
    values, shares = source.values, {}
    if options.aside:
        mass = np.prod([np.isfinite(values), *(c for c in (counts, weights) if c is not None)], axis=0)
        if (total := np.nansum(mass)) > 0:
            shares = {at: float(np.nansum(mass[values == at]) / total) for at in options.aside}
        values = np.where(np.isin(values, options.aside), np.nan, values)

    # The reader has already counted the cells that it left out; Sample need not count them again.
    missing = np.isnan(values)
    if missing.all():
        raise DataError("Every value has been set aside.")
    kept = ~missing if missing.any() else slice(None)
    sample = Sample(
        values[kept],
        counts=None if counts is None else counts[kept],
        weights=None if weights is None else weights[kept],
        bounds=options.bounds,
        resolution=options.resolution,
        log=options.log,
    )
    return Rows(values, counts, weights, {at: share for at, share in shares.items() if share}), sample
