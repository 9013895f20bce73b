"""Plug-in selectors that step down a ladder of pilots and need no search."""

import numpy as np

from bwcore.common.arguments import whole_number
from bwcore.sample.measurements import Scale
from bwcore.selectors.families.cross_validation import cv_score
from bwcore.selectors.pilots import MOST_STAGES, amise_factor, staged_length
from bwcore.selectors.registry import PLUG_IN, selector
from bwcore.selectors.result import Ladder, Selection
from bwcore.selectors.weights import gaussian_weight
from bwcore.spectrum.integrals import Spectrum


@selector(
    "dpi",
    "Direct plug-in",
    PLUG_IN,
    formula=r"h = A(\psi_{4,\ell}) = \big(R(K)/(n\,\psi_{4,\ell})\big)^{1/5}",
    source="Sheather and Jones (1991); Wand and Jones (1995)",
    rate=5 / 14,
)
def dpi(spectrum: Spectrum, *, stages: int = 2, scale: Scale = "min") -> Selection:
    stages = whole_number("stages", stages, 0, MOST_STAGES)
    length, pilots = staged_length(spectrum, 4, stages, spectrum.scale(scale))
    weight = gaussian_weight(pilots["g4"]) if pilots else None
    return Selection(amise_factor(spectrum.n) * length, None, {"pilots": pilots, "stages": stages}, weight)


@selector(
    "ct",
    "Chacón–Tenreiro",
    PLUG_IN,
    formula=r"h = A(\psi_{4,\ell})\ \text{ for the } "
    r"\ell \in \{2, \dots, 10\} \text{ with the lowest CV score}",
    source="Chacón and Tenreiro (2013)",
    rate=5 / 14,
)
def ct(spectrum: Spectrum, *, min_stages: int = 2, max_stages: int = 10, scale: Scale = "min") -> Selection:
    fewest = whole_number("min_stages", min_stages, 0, MOST_STAGES)
    stages = tuple(range(fewest, whole_number("max_stages", max_stages, fewest, MOST_STAGES) + 1))
    rungs = [dpi(spectrum, stages=count, scale=scale) for count in stages]
    bandwidths = np.array([rung.h for rung in rungs])
    ladder = Ladder(stages, bandwidths, cv_score(spectrum, bandwidths))
    best = rungs[int(np.argmin(ladder.cv_score))]
    return Selection(best.h, None, {**best.evidence, "ladder": ladder}, best.frequency_weight)
