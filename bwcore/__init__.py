"""Choose, understand and teach the bandwidth of a kernel density estimate."""

from bwcore.common.resources import VERSION
from bwcore.errors import DataError
from bwcore.estimate.density import kde
from bwcore.inference import band, mode_test
from bwcore.sample import Sample
from bwcore.selectors.selection import compare, select
from bwcore.spectrum.cutoffs import cutoffs
from bwcore.takeaway.notebook import plot

__version__ = VERSION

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
