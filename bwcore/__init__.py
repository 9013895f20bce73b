"""Choose, understand and teach the bandwidth of a kernel density estimate."""

from bwcore.cutoff import cutoffs
from bwcore.errors import DataError
from bwcore.estimate import kde
from bwcore.inference import band, mode_test
from bwcore.plotting import plot
from bwcore.sample import Sample
from bwcore.selectors.selection import compare, select

__version__ = "0.1.0"

__all__ = [
    "DataError",
    "Sample",
    "band",
    "compare",
    "cutoffs",
    "kde",
    "mode_test",
    "plot",
    "select",
]
