"""Known densities, against which an estimate's error is exact.

`DENSITIES` holds those of the literature by name, and `MARRON_WAND` names the 15 normal mixtures of
Marron and Wand (1992) among them, in order. `NormalMixture` makes your own.

>>> from bwcore.densities import DENSITIES, MARRON_WAND
>>> DENSITIES[MARRON_WAND[9]].label
'Claw'
"""

from bwcore.densities.base import Density
from bwcore.densities.catalogue import DENSITIES, MARRON_WAND
from bwcore.densities.ise import SampleError
from bwcore.densities.mixture import NormalMixture

__all__ = ["DENSITIES", "MARRON_WAND", "Density", "NormalMixture", "SampleError"]
