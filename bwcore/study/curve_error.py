"""The integrated squared error of a curve that is straight between its points, as an adaptive one is."""

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.densities import Density, NormalMixture

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_AROUND_A_NORMAL = np.linspace(-8, 8, 33)  # In standard deviations.
# Steps of 0.005 near 0 that grow with the distance. They resolve the other densities, all of unit scale.
_AT_UNIT_SCALE = np.sinh(np.linspace(-12, 12, 4801))


def curve_ise(density: Density, x: Floats, y: Floats) -> float:
    """∫f̂(f̂ − 2f) + ∫f². The first is by Gauss's rule, on pieces where f̂ is straight and f is smooth."""
    cuts = _AT_UNIT_SCALE
    if isinstance(density, NormalMixture):
        cuts = (np.array(density.means) + np.outer(_AROUND_A_NORMAL, density.sds)).ravel()
    ends = np.union1d(x, cuts[(cuts > x[0]) & (cuts < x[-1])])
    half = np.diff(ends)[:, None] / 2
    at = ends[:-1, None] + half * (1 + _NODES)
    heights = np.interp(at, x, y)
    return float((half * _WEIGHTS * heights * (heights - 2 * density.pdf(at))).sum() + density.roughness)
