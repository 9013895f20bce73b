"""The one object that the data panel gives a page."""

import numpy as np

from bwcore.figures.analysis import Analysis
from bwcore.io.request import Prepared
from bwcore.notes import Note
from bwcore.numerics.kernels import KernelName
from bwcore.ui.source import Source


class Data(Analysis):
    """An Analysis of what a visitor chose. For public data it is shared, so keep their settings out."""

    def __init__(self, source: Source, prepared: Prepared, kernel: KernelName) -> None:
        truth = None if prepared.aside or prepared.sample.period else source.truth
        super().__init__(prepared.sample, label=source.label, kernel=kernel, truth=truth)
        self.name = source.name
        self.table = prepared.table
        self.source = source
        self.request = prepared.request
        self.prepared = prepared

    def nearest(self, value: float) -> float:
        """The recorded value closest to this one, which may have lost digits on its way through a log."""
        values = self.prepared.values
        return self.memo(("nearest", value), lambda: float(values[np.nanargmin(np.abs(values - value))]))

    @property
    def notes(self) -> tuple[Note, ...]:
        """What reading the file and checking the values turned up."""
        return self.prepared.all_notes
