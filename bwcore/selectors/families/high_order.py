"""The root-n plug-in of Hall, Sheather, Jones and Marron, whose pilot kernel is a polynomial of order six."""

import math
from functools import partial

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.legendre import leggauss

from bwcore.common.arrays import Floats
from bwcore.sample.measurements import Scale
from bwcore.selectors.pilots import NO_CURVATURE, amise_factor, staged_length
from bwcore.selectors.registry import PLUG_IN, selector
from bwcore.selectors.result import NoAnswer, Selection
from bwcore.spectrum.integrals import Spectrum
from bwcore.spectrum.lags import LAGS
from bwcore.spectrum.tiers import TIER_RATIO


def _kernel(u: Floats) -> Floats:
    square = u * u
    return np.asarray(6435 / 32768 * np.maximum(1 - square, 0) ** 5 * (15 + square * (323 * square - 170)))


_FOURTH_DERIVATIVE_AT_0 = 24 * 6435 / 32768 * (Polynomial([1, -1]) ** 5 * Polynomial([15, -170, 323])).coef[2]
_NEGLIGIBLE_PAST = 150
_SMOOTH_BELOW = 50  # Up to here the kernel's transform is smooth enough for the spectrum's nodes.


def _transform(width: float, frequencies: Floats) -> Floats:
    nodes, weights = leggauss(128)
    t = width * np.asarray(frequencies)
    return np.where(
        t < _NEGLIGIBLE_PAST, np.cos(np.multiply.outer(t, nodes)) @ (weights * _kernel(nodes)), 0.0
    )


def _off_diagonal(spectrum: Spectrum, a: float) -> float:
    """n⁻² Σ L⁽⁴⁾((Xᵢ − Xⱼ)/a) over i ≠ j."""
    if a * spectrum.limit < _SMOOTH_BELOW:
        frequencies, weights = spectrum.rule(1 / spectrum.limit, a)
        return float(a * ((a * frequencies) ** 4 * _transform(a, frequencies)) @ weights)
    tiers = spectrum.tiers
    lags = tiers.lags(math.ceil(math.log(1.25 * a / (LAGS * tiers.width(0)), TIER_RATIO)))
    # L⁽⁴⁾ has a kink, and its sum over a grid would not cancel as its integral does. A fourth difference
    # of L does cancel, and one taken at the rounding step is blind to the aliases too.
    stride = max(lags.width, spectrum.step or 0.0) / a
    u = np.arange(min(LAGS, int((1 + 3 * stride) * a / lags.width) + 2)) * (lags.width / a)
    difference = np.array([-1, 12, -39, 56, -39, 12, -1]) / (6 * stride**4)
    kernel = difference @ _kernel(u + stride * np.arange(-3, 4)[:, None])
    return float(lags.mass[: len(u)] @ kernel - kernel[0] / spectrum.n)


@selector(
    "hsjm",
    "Hall–Sheather–Jones–Marron",
    PLUG_IN,
    formula=r"h = h_1\big(1 + 0.15\,h_1^2\,I_3/I_2\big),\quad h_1 = A(I_2),\quad I_3 = -\psi_{6,1}",
    source="Hall, Sheather, Jones and Marron (1991)",
    rate=1 / 2,
)
def hsjm(spectrum: Spectrum, *, scale: Scale = "min") -> Selection:
    s = spectrum.scale(scale)
    a = 5.78684 * s * spectrum.n ** (-1 / 11)
    moment = _off_diagonal(spectrum, a) + _FOURTH_DERIVATIVE_AT_0 / spectrum.n
    if moment <= 0:
        raise NoAnswer(NO_CURVATURE)
    length4 = a * moment**-0.2
    length6, pilots = staged_length(spectrum, 6, 1, s)
    first = amise_factor(spectrum.n) * length4
    h = first * (1 + 0.15 * (first / length6) ** 2 * (length4 / length6) ** 5)
    return Selection(h, None, {"pilots": {"a": a, **pilots}}, partial(_transform, a))
