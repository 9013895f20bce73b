"""What rounding, an outlier or a boundary does."""

import math
from functools import cache
from typing import Any

import numpy as np

from bwcore.common.digits import number, percent
from bwcore.densities import DENSITIES
from bwcore.estimate.density import kde
from bwcore.figures import style
from bwcore.figures.scene import Dial, Panel
from bwcore.figures.slider import Stop, log_stops
from bwcore.figures.view import View, rug
from bwcore.lessons import parts
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.sample import Sample
from bwcore.selectors.selection import select

SEED = 1
_VIEW = View(-3.5, 3.5)


def _picks(found: dict[float, tuple[float, float]], methods: tuple[str, str], xaxis: dict[str, Any]) -> Panel:
    """The careless and the careful bandwidth as the flaw grows, each with a dot that follows the slider."""
    places, picks = np.array(list(found)), np.array(list(found.values()))
    careless, careful = methods
    traces = [
        parts.selector("Careless", careless, (places, picks[:, 0])),
        parts.selector("Careful", careful, (places, picks[:, 1])),
        parts.dot("Careless now", style.selector_colour(careless)),
        parts.dot("Careful now", style.selector_colour(careful)),
    ]
    return Panel("The bandwidth chosen", traces, xaxis, parts.from_zero("Bandwidth h", 1.1 * picks.max()))


def _rounding() -> Scene:
    density, grid = DENSITIES["normal"], _VIEW.grid(200)
    values = density.draw(2000, SEED)
    stops, found = [], {}
    for step in (round(0.05 * count, 2) for count in range(1, 17)):
        rounded = step * np.round(values / step)
        naive, aware = Sample(rounded, resolution=None), Sample(rounded, resolution=step)
        found[step] = select(naive, "sj").h, select(aware, "auto").h
        curves = [parts.drawn(naive, found[step][0], _VIEW), parts.drawn(aware, found[step][1], _VIEW)]
        ticks = np.unique(rounded)
        curves += [(ticks, np.zeros(ticks.size)), *(parts.point(step, h) for h in found[step])]
        stops.append(Stop(step, curves, f"Drag to round more coarsely: <b>step {step:g}</b>"))

    def finding(step: float) -> str:
        naive, aware = (number(h, 2) for h in found[step])
        return (
            f"At a step of {step:g}, the Sheather–Jones selector takes the values as exact and picks "
            f"h = {naive}. The recommended bandwidth allows for the step, and is {aware}."
        )

    traces = [
        parts.truth(grid, density.pdf(grid)),
        parts.selector("Taken as exact", "sj", width=2),
        parts.selector("Allowing for the step", "auto"),
        {key: value for key, value in rug(values).items() if key not in ("x", "y")} | {"showlegend": False},
    ]
    return Scene(
        "Real measurements are **rounded**, so many values tie. A selector that takes them as exact may "
        "conclude that the truth is a row of spikes, and shrink h to draw them. The cure is to ignore all "
        "detail finer than the rounding step.",
        "Round more and more coarsely. Does the estimate get worse gradually, or all at once?",
        [
            parts.density_panel("2,000 normal values, rounded", traces, _VIEW, 0.7),
            _picks(found, ("sj", "auto"), style.titled("Rounding step", range=[0, 0.83])),
        ],
        Dial("step", stops, 0.3, log=False, label="Rounding step"),
        finding,
    )


def _outlier() -> Scene:
    density, grid = DENSITIES["separated-bimodal"], _VIEW.grid(200)
    values = density.draw(299, SEED)
    stops, found = [], {}
    for place in log_stops(3, 300, 10, 30):
        sample = Sample(np.append(values, place), resolution=None)
        found[place] = select(sample, "normal").h, select(sample, "sj").h
        curves = [(grid, kde(sample, h)(grid)) for h in found[place]]
        curves += [parts.point(place, h) for h in found[place]]
        stops.append(Stop(place, curves, f"Drag the stray value: <b>x = {place:g}</b>"))

    def finding(place: float) -> str:
        rule, robust = (number(h, 2) for h in found[place])
        return (
            f"With one value at {place:g}{', off the plot,' if place > _VIEW.high else ''} the rule picks "
            f"h = {rule}. Sheather–Jones picks {robust}."
        )

    traces = [
        parts.truth(grid, density.pdf(grid)),
        parts.selector("Rule of thumb", "normal", width=3.5),
        parts.selector("Sheather–Jones", "sj"),
    ]
    return Scene(
        "One stray value, a typing slip perhaps, can inflate the standard deviation without limit. A rule "
        "of thumb that sets h in proportion to it then flattens everything else. The Sheather–Jones "
        "selector falls back on the **quartiles**, which one value barely moves.",
        "Move the stray value further out. How far must it go before the two peaks merge?",
        [
            parts.density_panel("299 good values and one stray", traces, _VIEW, 0.48),
            _picks(found, ("normal", "sj"), style.titled("The stray value", **style.log_axis(2.5, 370))),
        ],
        Dial("place", stops, 10, label="The stray value"),
        finding,
    )


def _boundary() -> Scene:
    values, view = np.random.default_rng(SEED).exponential(size=500), View(-1.5, 4.0)
    plain, mirrored = Sample(values, resolution=None), Sample(values, bounds=(0, None), resolution=None)
    grid = np.union1d(view.grid(300), [*np.linspace(-0.15, -1e-6, 40), 0.0])
    stops = [
        Stop(
            h,
            [
                (grid[grid <= 0], kde(plain, h)(grid[grid <= 0])),
                *((grid, kde(s, h)(grid)) for s in (plain, mirrored)),
            ],
            f"Drag the bandwidth: <b>h = {h:g}</b>",
        )
        for h in log_stops(0.04, 0.6, 0.2, 30)
    ]

    def finding(h: float) -> str:
        spilled = float(np.mean([math.erfc(value / (h * math.sqrt(2))) / 2 for value in values]))
        before, after = (number(float(kde(sample, h)(0.0)), 2) for sample in (plain, mirrored))
        return (
            f"At h = {h:g}, {percent(spilled)} of the area spills below 0. The true height at 0 is 1; "
            f"the plain estimate has {before}, and the reflected one {after}."
        )

    spill = {"fill": "tozeroy", "fillcolor": style.translucent(style.VERMILION, 0.25), "line": {"width": 0}}
    traces = [
        parts.truth(grid, np.where(grid >= 0, np.exp(-grid), 0.0)),
        {"name": "Spilled", **spill, "showlegend": False},
        parts.line("Plain", style.VERMILION, width=2),
        parts.line("Reflected at 0", style.BLUE),
    ]
    return Scene(
        "A waiting time cannot be negative, but the bumps do not know that. They spill over the "
        "**boundary**, and leave the curve too low beside it. **Reflection** folds the spilled area back, "
        "as a mirror would, and doubles the height at the edge.",
        "Look for an h at which the plain estimate reaches the truth at 0. Is there one?",
        [parts.density_panel("500 waiting times", traces, view, 1.15)],
        Dial("h", stops, 0.2),
        finding,
    )


@cache
def scene(flaw: str) -> Scene:
    return {"rounding": _rounding, "outlier": _outlier, "boundary": _boundary}[flaw]()


LESSON = Lesson(
    "flaws",
    "Real data",
    "What do rounding, an outlier or a boundary do?",
    scene,
    Choice("kind", "The flaw", {"rounding": "Rounding", "outlier": "Outlier", "boundary": "Boundary"}),
)
