"""Chiu's selectors, which ignore the spectrum past a cut-off frequency."""

import math
from typing import Literal

import numpy as np

from bwcore.common.arguments import positive_number
from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.numerics.solve import Interval, minima
from bwcore.sample.measurements import Scale
from bwcore.sample.typed import typed_rate
from bwcore.selectors.option_kinds import Frequency
from bwcore.selectors.pilots import NO_CURVATURE, amise_factor
from bwcore.selectors.registry import STABILIZED, selector
from bwcore.selectors.result import NoAnswer, Selection
from bwcore.selectors.search import Optimum, pick, search_range
from bwcore.selectors.weights import cutoff_weight
from bwcore.spectrum.cutoffs import THRESHOLD, cutoffs_in, profile
from bwcore.spectrum.integrals import Spectrum, gaussian

_CRITERION = (
    r"\text{lowest minimum of }\ \tfrac{R(K)}{nh} + \tfrac1\pi \int_0^\Lambda T(\lambda)\,"
    r"\big(1 - W(h\lambda)\big)^2 d\lambda,\quad "
)
_FUNCTIONAL = r"G_r = \tfrac1\pi \int_0^\Lambda \lambda^r\,T(\lambda)\,d\lambda"


def _cutoff(
    spectrum: Spectrum,
    kind: Literal["threshold", "cv", "modified"],
    given: Frequency | None,
    c: float = THRESHOLD,
) -> float:
    if given is not None:
        if isinstance(given, str) and spectrum.data.axis.smoothed.is_time:
            given = typed_rate(given, spectrum.data.axis.smoothed, "cutoff")
        given = positive_number("cutoff", given)
        relative = given * spectrum.spread
        # Values of every magnitude can hold signal even further out.
        if not 1e-15 < relative < max(1e15, 100 * spectrum.reach * spectrum.spread):
            raise DataError(f"The cutoff {given:g} is out of all proportion to the data's spread.")
        return given
    found = cutoffs_in(spectrum, c)
    cutoff: float = getattr(found, kind)
    if math.isnan(cutoff):
        wanted = "no_threshold" if kind == "threshold" else "no_cutoff"
        raise NoAnswer(next(str(note) for note in found.notes if note.kind == wanted))
    return cutoff


def _stabilized(
    spectrum: Spectrum, cutoff: float, scale: Scale, interval: Interval | None, solution: Optimum
) -> Selection:
    frequencies, weights = profile(spectrum, cutoff).rule(cutoff)
    low, high = search_range(spectrum, scale, interval)
    if interval is None:  # A cut-off set by hand can let in noise from past the spectrum's reach.
        low = min(low, 0.25 / min(cutoff, spectrum.limit))

    def criterion(h: Floats) -> Floats:
        return np.asarray(spectrum.variance(h) + (1 - gaussian(h, frequencies)) ** 2 @ weights)

    curve = minima(criterion, (low, high))
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, {"cutoff": cutoff}, cutoff_weight(cutoff), notes)


@selector(
    "cs",
    "Chiu's threshold",
    STABILIZED,
    formula=_CRITERION + r"\Lambda \text{ where } |\tilde\varphi|^2 \text{ first falls below } c/n",
    source="Chiu (1991)",
    rate=1 / 2,
    uses_floor=True,
)
def cs(
    spectrum: Spectrum,
    *,
    c: float = THRESHOLD,
    cutoff: Frequency | None = None,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "best",
) -> Selection:
    return _stabilized(spectrum, _cutoff(spectrum, "threshold", cutoff, c), scale, interval, solution)


@selector(
    "csi",
    "Chiu's CV cut-off",
    STABILIZED,
    formula=_CRITERION + r"\Lambda \text{ minimising } \mathrm{CV}_\infty",
    source="Chiu (1992)",
    rate=1 / 2,
    uses_floor=True,
)
def csi(
    spectrum: Spectrum,
    *,
    cutoff: Frequency | None = None,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "best",
) -> Selection:
    return _stabilized(spectrum, _cutoff(spectrum, "cv", cutoff), scale, interval, solution)


@selector(
    "csm",
    "Chiu's modified",
    STABILIZED,
    formula=_CRITERION + r"\Lambda \text{ minimising the modified } \mathrm{CV}_\infty",
    source="Chiu (1992)",
    rate=1 / 2,
    uses_floor=True,
)
def csm(
    spectrum: Spectrum,
    *,
    cutoff: Frequency | None = None,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "best",
) -> Selection:
    return _stabilized(spectrum, _cutoff(spectrum, "modified", cutoff), scale, interval, solution)


def _plug_in(spectrum: Spectrum, given: Frequency | None, *, adjusted: bool) -> Selection:
    cutoff = _cutoff(spectrum, "modified", given)
    frequencies, weights = profile(spectrum, cutoff).rule(cutoff)
    fourth, sixth = (float((frequencies / cutoff) ** order @ weights) / cutoff for order in (4, 6))
    if fourth <= 0:
        raise NoAnswer(NO_CURVATURE)
    h = amise_factor(spectrum.n) * fourth**-0.2 / cutoff
    if adjusted:
        h *= 1 + 0.15 * (h * cutoff) ** 2 * sixth / fourth
        if h <= 0:
            raise NoAnswer("Its adjustment makes the bandwidth negative: the cut-off lets in too much noise.")
    return Selection(h, None, {"cutoff": cutoff}, cutoff_weight(cutoff))


@selector(
    "cpi",
    "Chiu's plug-in",
    STABILIZED,
    formula=r"h = A(G_4),\quad " + _FUNCTIONAL,
    source="Chiu (1991)",
    rate=2 / 5,  # It finds h_AMISE at the rate 1/2, but that is itself so far from h_MISE.
)
def cpi(spectrum: Spectrum, *, cutoff: Frequency | None = None) -> Selection:
    return _plug_in(spectrum, cutoff, adjusted=False)


@selector(
    "cpa",
    "Chiu's adjusted plug-in",
    STABILIZED,
    formula=r"h = h_1\big(1 + 0.15\,h_1^2\,G_6/G_4\big),\quad h_1 = A(G_4),\quad " + _FUNCTIONAL,
    source="Chiu (1991)",
    rate=1 / 2,
)
def cpa(spectrum: Spectrum, *, cutoff: Frequency | None = None) -> Selection:
    return _plug_in(spectrum, cutoff, adjusted=True)
