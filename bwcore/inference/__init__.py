"""How sure an estimate is: confidence bands, the SiZer map, the mode tree and Silverman's test."""

from bwcore.inference.bands import Band, band
from bwcore.inference.silverman import ModeTest, mode_test
from bwcore.inference.sizer import SizerMap, sizer
from bwcore.inference.tree import Branch, ModeTree, mode_tree

__all__ = ["Band", "Branch", "ModeTest", "ModeTree", "SizerMap", "band", "mode_test", "mode_tree", "sizer"]
