"""Why cross-validation is jumpy: a chance sidelobe in |φ̃|², and what cutting it off does."""

from functools import cache, lru_cache

import numpy as np

from bwcore.common.digits import number
from bwcore.densities import DENSITIES
from bwcore.figures import style
from bwcore.figures.scene import Dial, Panel
from bwcore.figures.slider import Mark, Stop
from bwcore.figures.view import View
from bwcore.lessons import parts
from bwcore.lessons.lesson import SCENES_KEPT, Lesson, Scene
from bwcore.sample import Sample
from bwcore.selectors.selection import select
from bwcore.spectrum.cutoffs import power_curve

DENSITY = DENSITIES["normal"]
N = 100
REPEATS = 300
_HIGHEST = 16.0
_TOP = 10.0  # of the spectrum's axis, in multiples of the noise level
_VIEW = View(-3.5, 3.5)
_IDEA = (
    "The **spectrum** shows how strongly the data ripple at each frequency. The true shape lies at the far "
    "left; the humps after it, or **sidelobes**, are chance. Cross-validation trusts every frequency, so it "
    "can mistake a tall sidelobe for real detail. A **cut-off** ignores all frequencies past a chosen one."
)
_TRY = "Drag the cut-off to the left, to ignore the sidelobes one by one. Then draw again a few times."


@lru_cache(SCENES_KEPT)
def scene(seed: int) -> Scene:
    sample, grid = _sample(seed), _VIEW.grid(300)
    spectrum, cv, chiu = power_curve(sample, _HIGHEST, 500), select(sample, "cv"), select(sample, "csm")
    frequency, power = spectrum.frequency, N * spectrum.power
    peaks = 1 + np.flatnonzero((power[1:-1] > power[:-2]) & (power[1:-1] >= power[2:]))
    tallest = peaks[np.argmax(power[peaks])]
    top = max(_TOP, 1.05 * power[tallest])
    stops = [_stop(sample, float(cutoff), top) for cutoff in np.arange(1.0, _HIGHEST + 0.1, 0.5)]

    ends = frequency[[0, -1]]
    shade = {"fill": "toself", "fillcolor": style.translucent(style.GREY, 0.25), "line": {"width": 0}}
    left = [
        parts.truth(frequency, N * DENSITY.power(frequency)),
        parts.line("This sample", style.INK, (frequency, power), width=2.2),
        {"name": "Noise level", "x": ends, "y": [1, 1], "line": style.GUIDE_LINE, "showlegend": False},
        {"name": "Ignored", **shade},
    ]
    by_cv = parts.NOTHING if cv.status == "failed" else parts.drawn(sample, cv.h, _VIEW)
    right = [
        {**parts.truth(grid, DENSITY.pdf(grid)), "showlegend": False},
        parts.selector("Cross-validation", "cv", by_cv, width=1.8),
        parts.selector("With the cut-off", "csm"),
    ]
    strength = style.titled("|φ(λ)|² ÷ noise level", range=[0, top], tickvals=[0, 1, *range(2, 30, 2)])
    panels = [
        Panel(
            f"The spectrum of {N} normal values",
            left,
            style.titled("Frequency λ", range=[0, _HIGHEST]),
            strength,
        ),
        parts.density_panel("The estimate that follows", right, _VIEW, 0.7),
    ]

    picked = "finds no bandwidth" if cv.status == "failed" else f"picks h = {number(cv.h, 2)}"
    text = (
        f"The tallest sidelobe here, near λ = {number(frequency[tallest], 2)}, is "
        f"{number(power[tallest], 2)} times the noise level. "
        f"Cross-validation {picked}; the best on average is "
        f"{number(DENSITY.h_mise(N), 2)}. Over {REPEATS} such samples, nine in ten of its picks run from "
        f"{usual_range('cv')}; with Chiu's automatic cut-off, from {usual_range('csm')}."
    )
    marks = (
        [Mark(chiu.evidence["cutoff"], "Chiu's cut-off", style.selector_colour("csm"))]
        if "cutoff" in chiu.evidence
        else []
    )
    dial = Dial("cutoff", stops, _HIGHEST, marks, log=False, under_axis=True, label="Cut-off frequency")
    return Scene(_IDEA, _TRY, panels, dial, lambda _: text)


@cache
def usual_range(method: str) -> str:
    picks = [select(_sample(seed), method).h for seed in range(1, REPEATS + 1)]
    low, high = np.nanquantile(picks, [0.05, 0.95])
    return f"{number(low, 2)} to {number(high, 2)}"


def _sample(seed: int) -> Sample:
    return Sample(DENSITY.draw(N, seed), resolution=None)


def _stop(sample: Sample, cutoff: float, top: float) -> Stop:
    shade = (np.array([cutoff, cutoff, _HIGHEST, _HIGHEST]), np.array([0, top, top, 0]))
    found = select(sample, "csm", cutoff=cutoff)
    text = f"Drag the cut-off: <b>λ = {cutoff:g}</b> gives"
    if found.status == "failed":
        return Stop(cutoff, [shade, parts.NOTHING], f"{text} no bandwidth")
    return Stop(
        cutoff, [shade, parts.drawn(sample, found.h, _VIEW)], f"{text} <b>h = {number(found.h, 2)}</b>"
    )


# The first sample is an unlucky one, picked to show the effect.
LESSON = Lesson("sidelobe", "Sidelobes", "Why is cross-validation so jumpy?", scene, first_seed=114)
