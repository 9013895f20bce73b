"""Why rules of thumb miss modes, and how pilot stages escape the normal reference."""

from functools import cache

import numpy as np

from bwcore.common.digits import number
from bwcore.common.phrases import counted
from bwcore.densities import DENSITIES, NormalMixture
from bwcore.figures import style
from bwcore.figures.scene import Dial, Panel
from bwcore.figures.slider import Mark, Stop
from bwcore.figures.view import View
from bwcore.lessons import parts
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.sample import Sample, measurements_of
from bwcore.selectors.selection import select

N = 1000
SEED = 2
STAGES = range(13)
_SHAPES = {"claw": "Claw", "smooth-comb": "Comb", "normal": "Normal"}
_IDEA = (
    "The best h depends on how wiggly the truth is, which we cannot know. A **rule of thumb** pretends that "
    "it is a bell curve, and so smooths narrow peaks away. A **pilot stage** measures the wiggles from the "
    "data instead. That needs a bandwidth too, so each added stage pushes the bell curve one step "
    "further back."
)
_TRY = "Add stages until the peaks appear. Then try Normal, where the rule is right. Do stages help there?"


@cache
def scene(shape: str) -> Scene:
    density = DENSITIES[shape]
    sample, view = Sample(density.draw(N, SEED), resolution=None), View(-3.4, 3.4)
    grid, error = view.grid(700), density.error_of(sample.values)
    found = np.array([select(sample, "dpi", stages=stages).h for stages in STAGES])
    best = density.h_mise(N)

    def stop(stages: int) -> Stop:
        h = float(found[stages])
        count = counted(stages, "stage") if stages else "none (the rule)"
        text = f"Drag to add pilot stages: <b>{count}</b>, h = {number(h, 2)}"
        return Stop(stages, [parts.drawn(sample, h, view), parts.point(stages, h)], text)

    def finding(value: float) -> str:
        stages = int(value)
        rule = f"The rule of thumb gives h = {number(found[0], 2)}; the best on average is {number(best, 2)}."
        if not stages:
            return rule
        ratio = float(error(found[stages]) / error(found[0]))
        return (
            f"{rule} With {counted(stages, 'stage')}, h = {number(found[stages], 2)} and the squared error "
            f"for this sample is {number(ratio, 2)} times the rule's."
        )

    assumed = NormalMixture([1], [sample.values.mean()], [measurements_of(sample).scale()])
    left = [
        parts.truth(grid, density.pdf(grid)),
        parts.dashed("What the rule assumes", style.OCHRE, (grid, assumed.pdf(grid))),
        parts.selector("Estimate", "dpi"),
    ]
    ends = np.array([-0.5, STAGES[-1] + 0.5])
    right = [
        parts.truth(ends, np.array([best, best]), "Best on average"),
        {
            **parts.selector("Chosen", "dpi", (np.array(STAGES, dtype=float), found), width=2),
            "mode": "lines+markers",
        },
        parts.dot("Chosen now", style.INK),
    ]
    stops = [stop(stages) for stages in STAGES]
    top = 1.05 * max(density.pdf(grid).max(), *(np.max(each.curves[0][1]) for each in stops))
    panels = [
        parts.density_panel(f"{N:,} values", left, view, top),
        Panel(
            "The bandwidth at each stage",
            right,
            style.titled("Pilot stages", range=ends.tolist(), dtick=2),
            parts.from_zero("Bandwidth h", 1.15 * max(found.max(), best)),
        ),
    ]
    dial = Dial("stages", stops, 0, [Mark(2, "The usual choice")], log=False, label="Pilot stages")
    return Scene(_IDEA, _TRY, panels, dial, finding)


LESSON = Lesson(
    "pilots",
    "Rules of thumb",
    "Why do rules of thumb miss peaks?",
    scene,
    Choice("density", "The truth", _SHAPES),
)
