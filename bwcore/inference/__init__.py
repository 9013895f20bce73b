"""How sure an estimate is: bands, a count of modes, the SiZer map, the mode tree and Silverman's test."""

from bwcore.inference.bands import Band, band
from bwcore.inference.mode_count import ModeCount, count_modes
from bwcore.inference.silverman import ModeTest, mode_test
from bwcore.inference.sizer import SizerMap, sizer
from bwcore.inference.tree import Branch, ModeTree, mode_tree

__all__ = [
    "Band",
    "Branch",
    "ModeCount",
    "ModeTest",
    "ModeTree",
    "SizerMap",
    "band",
    "count_modes",
    "mode_test",
    "mode_tree",
    "sizer",
]
