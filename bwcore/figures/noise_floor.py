"""Words for the level that the spectrum is held against."""

import numpy as np

from bwcore.common.digits import brief
from bwcore.figures.analysis import Analysis
from bwcore.figures.power import frequencies
from bwcore.selectors.dependent_rows import units
from bwcore.spectrum.integrals import spectrum_of

_RAISED = 2  # Times 1/n: where a frequency of pure noise would pass for signal.


def noise_level(analysis: Analysis, *, twice: bool = False) -> str:
    if spectrum_of(analysis.sample).noise.clusters:
        return f"{'twice ' * twice}the noise floor"
    return "2/n" if twice else "1/n"


def about_floor(analysis: Analysis) -> str:
    """Empty for independent rows."""
    spectrum = spectrum_of(analysis.sample)
    if (clusters := spectrum.noise.clusters) is None:
        return ""
    highest = float(np.max(spectrum.lift(frequencies(analysis).curve.frequency)))
    floor = f"The noise floor, measured between {units(clusters)},"
    if highest < _RAISED:
        return f"{floor} stays near the 1/n of independent rows."
    return f"{floor} rises to {brief(highest, 2)} times the 1/n of independent rows."
