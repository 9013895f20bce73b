"""Known densities, against which an estimate's error is exact."""

from bwcore.densities.base import Density
from bwcore.densities.catalogue import DENSITIES, MARRON_WAND
from bwcore.densities.ise import SampleError
from bwcore.densities.mixture import NormalMixture

__all__ = ["DENSITIES", "MARRON_WAND", "Density", "NormalMixture", "SampleError"]
