"""Why the plain bootstrap cannot see bias, and the smoothed one can."""

import math
from functools import cache

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import number
from bwcore.densities import DENSITIES
from bwcore.figures import style
from bwcore.figures.scene import Dial
from bwcore.figures.slider import Mark, Stop, log_stops
from bwcore.figures.view import View
from bwcore.lessons import parts
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.sample import Sample
from bwcore.selectors.families.smoothed import bootstrap_mise
from bwcore.selectors.selection import select
from bwcore.spectrum.integrals import spectrum_of

DENSITY = DENSITIES["separated-bimodal"]
N = 200
SEED = 3
RESAMPLES = 10
_VIEW = View(-3.5, 3.5)
_OPENING = "The **bootstrap** judges h by drawing new samples from a **stand-in** for the unknown truth. "
_IDEAS = {
    "plain": _OPENING
    + "The plain one draws from the data, and takes your own estimate as the stand-in. But in the long run "
    "the new estimates average to exactly that curve, however flat it is. So it sees their scatter, and "
    "never any bias.",
    "smoothed": _OPENING
    + "The smoothed one draws from a fixed **pilot** estimate, and takes that as the stand-in. A large h "
    "now flattens the pilot much as it flattens the truth. The gap that opens is the bias.",
}
_TRY = "Drag h to the far right. Does the bootstrap notice anything wrong? Now try the other kind."


@cache
def scene(kind: str) -> Scene:
    sample, grid = Sample(DENSITY.draw(N, SEED), resolution=None), _VIEW.grid(141)
    chosen, best = select(sample, "boot"), DENSITY.h_mise(N)
    pilot: float = chosen.evidence["pilots"]["g"] if kind == "smoothed" else 0.0
    rng = np.random.default_rng(SEED)
    resamples = [
        Sample(rng.choice(sample.values, N) + pilot * rng.standard_normal(N), resolution=None)
        for _ in range(RESAMPLES)
    ]
    values = log_stops(0.06, 0.8, 0.3, 26)

    def seen(h: Floats) -> tuple[Floats, Floats]:
        """The squared bias and the total error, as endless resamples would measure them."""
        spectrum = spectrum_of(sample)
        if pilot:
            return spectrum.squared_bias(h, pilot), bootstrap_mise(spectrum, h, pilot)
        return np.zeros_like(h), spectrum.variance(h) - spectrum.psi0(math.sqrt(2) * h) / N

    def stop(h: float) -> Stop:
        estimates = parts.bundle((grid, parts.estimate_on(grid, resample, h)) for resample in resamples)
        stand_in, average = (
            parts.estimate_on(grid, sample, width) for width in (pilot or h, math.hypot(h, pilot))
        )
        curves = [estimates, (grid, average), (grid, stand_in), (np.array([h]), seen(np.array([h]))[1])]
        return Stop(h, curves, f"Drag the bandwidth: <b>h = {h:g}</b>")

    def finding(h: float) -> str:
        bias, real = float(seen(np.array([h]))[0][0]), float(DENSITY.squared_bias(h))
        verdict = (
            f"Its total is least at h = {number(chosen.h, 2)}; the true total at {number(best, 2)}."
            if pilot
            else "Its total only falls as h grows, so it would smooth without end."
        )
        return (
            f"At h = {h:g} the squared bias is really {_without_exponent(real)}; the {kind} bootstrap sees "
            f"{_without_exponent(bias)}. {verdict}"
        )

    left = [
        parts.truth(grid, DENSITY.pdf(grid)),
        {**parts.faint("New estimates", style.BLUE), "showlegend": False},
        parts.line("Long-run average", style.BLUE),
        parts.dashed("Stand-in", style.INK),
    ]
    h = np.geomspace(values[0], values[-1], 100)
    bias, total = seen(h)
    right = [
        parts.truth(h, DENSITY.mise(h, N), "True total"),
        parts.line("Total seen", style.INK, (h, total)),
        parts.line("Bias² seen", style.VERMILION, (h, bias), width=2.2),
        parts.dot("Total seen at h", style.INK),
    ]
    panels = [
        parts.density_panel(f"Estimates from {RESAMPLES} new samples", left, _VIEW, 0.62),
        parts.over_h("The error that the bootstrap sees", right, values, parts.from_zero("Error", 0.085)),
    ]
    marks = [Mark(best, "Truly best")]
    marks += [Mark(chosen.h, "The bootstrap's pick", style.INK)] if pilot else []
    return Scene(_IDEAS[kind], _TRY, panels, Dial("h", [stop(h) for h in values], 0.3, marks), finding)


def _without_exponent(value: float) -> str:
    """Two significant digits with no power of ten, so that two small errors can be compared at a glance."""
    return np.format_float_positional(value, 2, fractional=False, trim="-")


LESSON = Lesson(
    "bootstrap",
    "Bootstrap",
    "Can the bootstrap see bias?",
    scene,
    Choice("kind", "Bootstrap", {"plain": "Plain", "smoothed": "Smoothed"}),
)
