"""Choose, understand and teach the bandwidth of a kernel density estimate.

Start with `select` for a bandwidth and `kde` for the curve, or give `bw_method` to SciPy, seaborn or pandas.
A `Sample` carries counts, weights, bounds and a log scale.
The packages `densities`, `groups`, `inference`, `io` and `study` are public too.
"""

from bwcore.common.resources import VERSION
from bwcore.errors import DataError
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.estimate.for_scipy import bw_method
from bwcore.inference import band, mode_test
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import compare, select
from bwcore.spectrum.cutoffs import Cutoffs, cutoffs
from bwcore.takeaway.notebook import plot

__version__ = VERSION

__all__ = [
    "Cutoffs",
    "DataError",
    "Estimate",
    "Note",
    "Sample",
    "Selection",
    "band",
    "bw_method",
    "compare",
    "cutoffs",
    "kde",
    "mode_test",
    "plot",
    "select",
]
