"""A simulation's figures. Each needs results that are `ready`."""

from bwcore.figures.study.boxes import error_boxes
from bwcore.figures.study.oversmoothing import oversmoothing_bars
from bwcore.figures.study.rates import convergence_plot
from bwcore.figures.study.regret import regret_map
from bwcore.figures.study.spreads import bandwidth_distributions
from bwcore.figures.study.tracking import against_best

__all__ = [
    "against_best",
    "bandwidth_distributions",
    "convergence_plot",
    "error_boxes",
    "oversmoothing_bars",
    "regret_map",
]
