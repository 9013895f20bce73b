"""One h cannot fit both a peak and a tail."""

from functools import cache

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import brief, percent
from bwcore.common.phrases import counted
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.estimate.peaks import peaks
from bwcore.figures import names, style
from bwcore.figures.scene import Dial, Panel, Trace
from bwcore.figures.slider import Mark, Stop, log_stops
from bwcore.figures.view import View, rug
from bwcore.io import read_table
from bwcore.io.datasets import DATASETS
from bwcore.lessons import parts
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.sample import Sample
from bwcore.selectors.selection import select

# In miles.
CROWD = (200, 550)
_PEAK, _TAIL = View(0, 1000), View(1000, 4000)
_TOLD_AT = (300, 2000)  # where the adaptive width is quoted
_PEAK_TOP, _TAIL_TOP = 0.0045, 0.00045
_IDEA = (
    "Most rivers are short, and a few are very long. Where values crowd, a small h is needed to keep the "
    "**peak**. Out in the **tail** that same h draws a bump on each lone river. An **adaptive** estimate "
    "lets the width vary: narrow in the crowd, and wide where values are scarce."
)
_TRY = "Drag h until the tail has no bumps. What has become of the peak? Then add the adaptive curve."


@cache
def scene(curves: str) -> Scene:
    rivers = DATASETS["rivers"]
    sample = Sample(read_table(rivers.path).numbers(rivers.column).values)
    adaptive = kde(sample, adaptive=True) if curves == "adaptive" else None
    grids = _PEAK.grid(201), _TAIL.grid(401)
    fixed = {h: kde(sample, h) for h in log_stops(25, 600, 50, 32)}
    crowded = np.mean((sample.values >= CROWD[0]) & (sample.values <= CROWD[1]))

    def share(estimate: Estimate) -> str:
        return percent(float(np.ptp(estimate.cdf(CROWD))))

    def bumps(estimate: Estimate) -> str:
        count = np.count_nonzero(peaks(estimate(grids[1]), min_height=0))  # Index 0 is no bump.
        return counted(int(count), "bump") if count else "no bumps"

    def finding(h: float) -> str:
        text = (
            f"Of these {sample.n} rivers, {percent(float(crowded))} are {CROWD[0]} to {CROWD[1]} miles long. "
            f"At h = {h:g} the curve has {share(fixed[h])} of its area there, "
            f"and {bumps(fixed[h])} in the tail."
        )
        if adaptive is None:
            return text
        narrow, wide = (brief(float(adaptive.local_h(at)), 2) for at in _TOLD_AT)
        return (
            f"{text} The adaptive one has {share(adaptive)} and {bumps(adaptive)}. Its h is {narrow} for "
            f"a river of {_TOLD_AT[0]:,} miles, and {wide} for one of {_TOLD_AT[1]:,}."
        )

    def panel(title: str, data: Trace, view: View, grid: Floats, top: float) -> Panel:
        traces = [data, parts.line("One h", style.BLUE)]
        if adaptive is not None:
            look = {"name": names.label(names.ADAPTIVE), "line": style.selector_line(names.ADAPTIVE)}
            traces.append({**look, "x": grid, "y": adaptive(grid)})
        xaxis = style.titled(rivers.columns[rivers.column], **view.axis())
        return Panel(title, traces, xaxis, parts.from_zero("Density", top))

    long = sample.values[sample.values > _TAIL.low]
    panels = [
        panel("The peak", parts.bars(sample, _PEAK), _PEAK, grids[0], _PEAK_TOP),
        panel(
            f"The tail, drawn {_PEAK_TOP / _TAIL_TOP:.0f} times taller", rug(long), _TAIL, grids[1], _TAIL_TOP
        ),
    ]
    stops = [
        Stop(h, [(grid, estimate(grid)) for grid in grids], f"Drag the bandwidth: <b>h = {h:g} miles</b>")
        for h, estimate in fixed.items()
    ]
    recommended = Mark(select(sample).h, names.label(names.AUTO), style.BLUE)
    return Scene(_IDEA, _TRY, panels, Dial("h", stops, 50, [recommended]), finding)


LESSON = Lesson(
    "tails",
    "Peak and tail",
    "Why can one h not fit both a peak and a tail?",
    scene,
    Choice("curves", "Curves", {"fixed": "One h", "adaptive": "Add adaptive"}),
)
