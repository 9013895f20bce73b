"""A bandwidth for data whose ties make them noisier than their number suggests."""

import math

import numpy as np

from bwcore.common.keeping import kept
from bwcore.sample.diagnostics.ties import ties
from bwcore.selectors.registry import SELECTORS
from bwcore.selectors.result import NoAnswer
from bwcore.spectrum.integrals import Spectrum, peak_height

_ORDER = 6
_RUNGS = 6  # The most steps down in κ. Each costs a selection.
_STANDARD_ERRORS = 3  # Noise within so many of κ may be κ and chance.
_PRECISION = 1.2  # Of κ. As h goes with κ^(1/5), that is 4% of h.


def plug_in(spectrum: Spectrum) -> tuple[str, float]:
    """Sheather and Jones's bandwidth or, where their equation has no root, the direct plug-in."""
    spectrum = spectrum.independent
    try:
        return "sj", SELECTORS["sj"].function(spectrum).h
    except NoAnswer:
        return "dpi", SELECTORS["dpi"].function(spectrum).h


@kept
def above_heaps(spectrum: Spectrum) -> tuple[str, float, float]:
    """The plug-in's name, its h for n/κ observations, and κ: the noise that the heaps leave at that h."""
    tied = ties(spectrum.data)

    def attempt(factor: float) -> tuple[str, float, float]:
        return *plug_in(spectrum.with_copies(factor)), factor

    def suffices(h: float, factor: float) -> bool:
        """ψ₆(h) over its diagonal is the mean of n·P around λ = 2.5/h, past the density's own detail."""
        noise = float(spectrum.moment(_ORDER, h)) * spectrum.n / peak_height(_ORDER)
        error = math.sqrt(2.5 * float(spectrum.independent.moment(0, h)))  # Its relative standard error.
        return noise <= factor * (1 + _STANDARD_ERRORS * error)

    # Counting every heap as one observation is safe but smooths too much, since evenly spaced heaps
    # add no noise at lower frequencies. So κ comes down from there for as long as it suffices.
    safe = attempt(tied.repeats * tied.heaping)
    rungs = min(_RUNGS, math.ceil(math.log2(tied.heaping)))
    for factor in np.geomspace(safe[2], tied.repeats, rungs + 1)[1:]:
        lower = attempt(float(factor))
        if not suffices(*lower[1:]):
            break
        safe = lower
    else:
        return safe
    failing = lower[2]
    while safe[2] > _PRECISION * failing:
        middle = attempt(math.sqrt(safe[2] * failing))
        safe, failing = (middle, failing) if suffices(*middle[1:]) else (safe, middle[2])
    return safe
