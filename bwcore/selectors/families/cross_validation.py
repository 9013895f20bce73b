"""Least-squares and biased cross-validation."""

import math
from functools import partial

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.numerics.solve import Interval, minima
from bwcore.sample.measurements import Scale
from bwcore.selectors.registry import CROSS_VALIDATION, selector
from bwcore.selectors.result import Selection
from bwcore.selectors.search import Optimum, pick, search_range
from bwcore.selectors.weights import gaussian_weight
from bwcore.spectrum.integrals import Spectrum, gaussian


def cv_score(spectrum: Spectrum, h: Floats) -> Floats:
    """ψ₀(√2 h) − 2 (n/(n−1)) ψ°₀(h), as one integral."""
    frequencies, weights = spectrum.rule(float(h.min()), 2 * float(h.max()))
    kernel = gaussian(h, frequencies)
    n = spectrum.n
    return np.asarray(spectrum.variance(h) + (kernel * (kernel - 2 * n / (n - 1))) @ weights)


@selector(
    "cv",
    "Cross-validation",
    CROSS_VALIDATION,
    formula=r"\text{largest local minimum of }\ \psi_0(\sqrt2\,h) - \tfrac{2n}{n-1}\,\psi^\circ_0(h)",
    source="Rudemo (1982); Bowman (1984)",
    uses_floor=True,
    rate=1 / 10,
)
def cv(
    spectrum: Spectrum,
    *,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "largest",
) -> Selection:
    curve = minima(partial(cv_score, spectrum), search_range(spectrum, scale, interval))
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, {}, gaussian_weight(0.0), notes)


@selector(
    "bcv",
    "Biased cross-validation",
    CROSS_VALIDATION,
    formula=r"\text{smallest local minimum of }\ \tfrac{R(K)}{nh} + \tfrac{h^4}{4}\,\psi^\circ_4(\sqrt2\,h)",
    source="Scott and Terrell (1987)",
    rate=1 / 10,
)
def bcv(
    spectrum: Spectrum,
    *,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "smallest",
) -> Selection:

    def criterion(h: Floats) -> Floats:
        g = math.sqrt(2) * h
        return spectrum.variance(h) + spectrum.moment(4, g, diagonal=False) / (16 * g)

    curve = minima(criterion, search_range(spectrum, scale, interval))
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, {}, gaussian_weight(math.sqrt(2) * h), notes)
