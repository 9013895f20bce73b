"""Bias against variance: many samples at once, and the exact MISE split in two."""

from functools import cache

import numpy as np

from bwcore.common.digits import number, percent
from bwcore.densities import DENSITIES
from bwcore.figures import style
from bwcore.figures.scene import Dial
from bwcore.figures.slider import Mark, Stop, log_stops
from bwcore.figures.view import View
from bwcore.lessons import parts
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.sample import Sample

DENSITY = DENSITIES["separated-bimodal"]
SAMPLES = 12
_VIEW = View(-3.5, 3.5)
_IDEA = (
    "Every sample gives its own estimate. With a small h they scatter widely: that is **variance**. With a "
    "large h they agree, but on a curve that is too flat: that is **bias**. Variance plus squared bias is "
    "the total error, called **MISE**: the squared gap to the truth, summed along x and averaged over "
    "samples."
)
_TRY = "Drag h until the total error is least. Then take larger samples. Which curve drops, and which stays?"


@cache
def scene(size: str) -> Scene:
    n, grid = int(size), _VIEW.grid(151)
    samples = [Sample(DENSITY.draw(n, seed), resolution=None) for seed in range(SAMPLES)]
    values, best = log_stops(0.05, 0.7, 0.08, 26), DENSITY.h_mise(n)

    def share_of_variance(h: float) -> float:
        return float(DENSITY.integrated_variance(h, n) / DENSITY.mise(h, n))

    def stop(h: float) -> Stop:
        estimates = parts.bundle((grid, parts.estimate_on(grid, sample, h)) for sample in samples)
        total = float(DENSITY.mise(h, n))
        curves = [estimates, (grid, DENSITY.smoothed(grid, h)), parts.point(h, total)]
        return Stop(h, curves, f"Drag the bandwidth: <b>h = {h:g}</b>, total error {number(total, 2)}")

    def finding(h: float) -> str:
        share = share_of_variance(h)
        cause = (
            f"variance makes up {percent(share)}" if share > 0.5 else f"bias makes up {percent(1 - share)}"
        )
        return (
            f"At h = {h:g}, {cause} of the error. With {n:,} values the total is least at "
            f"h = {number(best)}, where it is {number(float(DENSITY.mise(best, n)), 2)}."
        )

    left = [
        parts.truth(grid, DENSITY.pdf(grid)),
        parts.faint("Estimates", style.BLUE),
        parts.line("Long-run average", style.VERMILION),
    ]
    h = np.geomspace(values[0], values[-1], 120)
    right = [
        parts.dashed("Variance", style.BLUE, (h, DENSITY.integrated_variance(h, n))),
        parts.line("Bias²", style.VERMILION, (h, DENSITY.squared_bias(h)), width=2.2),
        parts.line("Total", style.INK, (h, DENSITY.mise(h, n))),
        parts.dot("Total at h", style.INK),
    ]
    # The axes are the same for every n, so that the curves can be seen to move.
    panels = [
        parts.density_panel(f"{SAMPLES} samples of {n:,} values", left, _VIEW, 0.72),
        parts.over_h("The exact error, split in two", right, values, parts.from_zero("Error", 0.068)),
    ]
    dial = Dial("h", [stop(h) for h in values], 0.08, [Mark(best, "Least error", style.INK)])
    return Scene(_IDEA, _TRY, panels, dial, finding)


LESSON = Lesson(
    "tradeoff",
    "Bias and variance",
    "Why not make h very small, or very large?",
    scene,
    Choice("n", "Values in each sample", {"100": "100", "400": "400", "1600": "1,600"}),
)
