"""Smoothed cross-validation and the smoothed bootstrap: MISE as a pilot estimate predicts it."""

import math
from functools import partial
from typing import Literal

import numpy as np

from bwcore.common.arguments import random_generator, whole_number
from bwcore.common.arrays import Floats, Seed
from bwcore.errors import DataError
from bwcore.numerics.solve import Curve, Interval, minima
from bwcore.sample.measurements import Scale
from bwcore.selectors.families.absolute_error import absolute_error_curve
from bwcore.selectors.pilots import MOST_STAGES, pilot_factor, staged_length
from bwcore.selectors.registry import SMOOTHED, selector
from bwcore.selectors.result import NoAnswer, Selection
from bwcore.selectors.search import Optimum, pick, search_range
from bwcore.selectors.selection import selected
from bwcore.selectors.weights import gaussian_weight
from bwcore.spectrum.integrals import Spectrum


def bootstrap_mise(spectrum: Spectrum, h: Floats, pilot: Floats | float) -> Floats:
    """BMISE(h, g): the exact MISE of samples drawn from the pilot estimate."""
    overlap = spectrum.psi0(math.sqrt(2) * np.hypot(h, pilot))
    return spectrum.variance(h) - overlap / spectrum.n + spectrum.squared_bias(h, pilot)


def _taken(
    spectrum: Spectrum, curve: Curve, pilots: dict[str, float], g: float, solution: Optimum
) -> Selection:
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, {"pilots": pilots}, gaussian_weight(math.sqrt(2) * g), notes)


@selector(
    "scv",
    "Smoothed cross-validation",
    SMOOTHED,
    formula=r"\text{lowest minimum of }\ \tfrac{R(K)}{nh} + B^\circ(h, g),\quad "
    r"g = \big(\tfrac{21}{40\sqrt2}\big)^{1/13} s\,n^{-2/13}",
    source="Hall, Marron and Park (1992)",
    rate=4 / 13,
)
def scv(
    spectrum: Spectrum, *, scale: Scale = "min", interval: Interval | None = None, solution: Optimum = "best"
) -> Selection:
    g = (21 / (40 * math.sqrt(2))) ** (1 / 13) * spectrum.scale(scale) * spectrum.n ** (-2 / 13)

    def criterion(h: Floats) -> Floats:
        return spectrum.variance(h) + spectrum.squared_bias(h, g, diagonal=False)

    return _taken(spectrum, minima(criterion, search_range(spectrum, scale, interval)), {"g": g}, g, solution)


@selector(
    "jmp",
    "Jones–Marron–Park",
    SMOOTHED,
    formula=r"\text{smallest local minimum of }\ \tfrac{R(K)}{nh} + B\big(h,\ C\,n^{-23/45} h^{-2}\big)",
    source="Jones, Marron and Park (1991)",
    rate=4 / 9,  # 1/2 only where its reference density is right.
)
def jmp(
    spectrum: Spectrum,
    *,
    stages: int = 0,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "smallest",
) -> Selection:
    s = spectrum.scale(scale)
    stages = whole_number("stages", stages, 0, MOST_STAGES)
    length4, length8 = (staged_length(spectrum, order, stages, s)[0] for order in (4, 8))
    factor = (441 / (64 * math.pi)) ** (1 / 18) * (4 * math.pi) ** -0.2 * spectrum.n ** (-23 / 45) * length8

    def criterion(h: Floats) -> Floats:
        return spectrum.variance(h) + spectrum.squared_bias(h, factor * (length4 / h) ** 2)

    curve = minima(criterion, search_range(spectrum, scale, interval))
    h, notes = pick(curve, solution, spectrum)
    g = factor * (length4 / h) ** 2
    return Selection(
        h, curve, {"pilots": {"g": g}, "stages": stages}, gaussian_weight(math.sqrt(2) * g), notes
    )


@selector(
    "boot",
    "Smoothed bootstrap",
    SMOOTHED,
    formula=r"\text{lowest minimum of }\ \mathrm{BMISE}\big(h,\ g/\sqrt2\big),\quad "
    r"g = c\,h_{\mathrm{SJ}}^{5/7} \text{, Sheather and Jones's pilot}",
    source="Jones, Marron and Sheather (1996)",
    rate=5 / 14,
)
def boot(
    spectrum: Spectrum,
    *,
    pilot: Literal["sj", "dpi"] = "sj",
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "best",
) -> Selection:
    if pilot not in ("sj", "dpi"):
        raise DataError(f"pilot must be 'sj' or 'dpi', not {pilot!r}.")
    if pilot == "dpi":
        length6, pilots = staged_length(spectrum, 6, 1, spectrum.scale(scale))
        g = pilot_factor(4, spectrum.n) * length6 / math.sqrt(2)
    else:
        solved = selected(spectrum, "sj", scale=scale)
        if solved.status == "failed":
            raise NoAnswer(f"It takes its pilot from Sheather–Jones, which failed. {solved.notes[0]}")
        pilots = solved.evidence.get("pilots", {"g": solved.h})  # It has none where the density is flat.
        g = pilots["g"] / math.sqrt(2)
    curve = minima(partial(bootstrap_mise, spectrum, pilot=g), search_range(spectrum, scale, interval))
    return _taken(spectrum, curve, {**pilots, "g": g}, g, solution)


@selector(
    "taylor",
    "Taylor's bootstrap",
    SMOOTHED,
    formula=r"\text{smallest local minimum of }\ \mathrm{BMISE}(h, h)",
    source="Taylor (1989)",
)
def taylor(
    spectrum: Spectrum,
    *,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "smallest",
) -> Selection:
    curve = minima(lambda h: bootstrap_mise(spectrum, h, h), search_range(spectrum, scale, interval))
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, {"pilots": {"g": h}}, gaussian_weight(math.sqrt(2) * h), notes)


@selector(
    "fj",
    "Faraway–Jhun",
    SMOOTHED,
    formula=r"\text{lowest minimum of }\ \mathrm{BMISE}(h, h_{\mathrm{CV}})",
    source="Faraway and Jhun (1990)",
)
def fj(
    spectrum: Spectrum,
    *,
    steps: int = 1,
    loss: Literal["l2", "l1"] = "l2",
    resamples: int = 100,
    rng: Seed = 0,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "best",
) -> Selection:
    steps, resamples = whole_number("steps", steps, 1, 20), whole_number("resamples", resamples, 1, 100_000)
    if loss not in ("l2", "l1"):
        raise DataError(f"loss must be 'l2' or 'l1', not {loss!r}.")
    span = search_range(spectrum, scale, interval)
    result = selected(spectrum, "cv", scale=scale, interval=interval)
    if result.status == "failed":
        raise NoAnswer(f"It takes its pilot from cross-validation, which failed. {result.notes[0]}")
    pilots: dict[str, float] = {}
    generator = random_generator(rng) if loss == "l1" else None
    for step in range(steps):
        g = pilots[f"h{step}"] = result.h
        if generator is None:
            curve = minima(partial(bootstrap_mise, spectrum, pilot=g), span)
        else:
            curve = absolute_error_curve(spectrum, g, span, resamples, generator)
        result = _taken(spectrum, curve, pilots, g, solution if step == steps - 1 else "best")
    return result
