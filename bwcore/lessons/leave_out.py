"""Cross-validation: leave one value out, and see how well the rest predict it."""

from functools import cache

import numpy as np
from scipy.optimize import minimize_scalar

from bwcore.common.arrays import Floats
from bwcore.common.digits import number
from bwcore.estimate.density import kde
from bwcore.figures import style
from bwcore.figures.names import label
from bwcore.figures.scene import Dial, Trace
from bwcore.figures.slider import Mark, Stop, log_stops
from bwcore.figures.view import View
from bwcore.lessons import parts
from bwcore.lessons.bumps import VALUES
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.numerics.kernels import GAUSSIAN
from bwcore.sample import Sample
from bwcore.selectors.selection import select

_LEFT_OUT = {"crowded": VALUES == 2.7, "lone": VALUES == 8.4, "each": np.full(VALUES.size, True)}
_START = 0.3
_BANDWIDTHS = log_stops(0.2, 6.0, _START, 44)
_VIEW = View(-0.5, 10.5)
_TOP = 0.36
_IDEA = (
    "We never see the truth, but the data can test h. **Leave one value out**, and draw the curve from the "
    "rest. The higher it stands at the missing value, the better they **predict** it. **Cross-validation** "
    "does this for every value in turn, and picks the h that predicts best."
)
_TRY = {
    "crowded": "Drag h until the prediction is highest. Then leave out the lone value. Is the same h best?",
    "lone": "Drag h until the prediction is highest. Then leave out each value in turn, to settle on one h.",
    "each": "Drag h to the best score. Which values suffer when h is smaller, and which when it is larger?",
}


@cache
def scene(which: str) -> Scene:
    out, grid = _LEFT_OUT[which], _VIEW.grid(141 if which == "each" else 301)
    places, each = VALUES[out], which == "each"
    rests = [Sample(VALUES[place != VALUES], resolution=None) for place in places]
    word = "score" if each else "prediction"

    def score(h: float, *, kept_in: bool = False) -> float:
        """The geometric mean of the heights, which for one value is its height."""
        return float(np.exp(np.log(_heights(h, kept_in=kept_in)[out]).mean()))

    def stop(h: float) -> Stop:
        heights = _heights(h)[out]
        stems = parts.bundle((np.full(2, x), np.array([0, y])) for x, y in zip(places, heights, strict=True))
        curves = parts.bundle((grid, kde(rest, h)(grid)) for rest in rests)
        text = f"Drag the bandwidth: <b>h = {h:g}</b>, {word} {_height(score(h))}"
        return Stop(h, [curves, stems, (places, heights), parts.point(h, score(h))], text)

    h = np.geomspace(_BANDWIDTHS[0], _BANDWIDTHS[-1], 240)
    fair, flattered = (np.array([score(one, kept_in=kept_in) for one in h]) for kept_in in (False, True))
    best = float(minimize_scalar(lambda one: -score(one), bounds=(h[0], h[-1]), method="bounded").x)
    squared = select(Sample(VALUES, resolution=None), "cv").h

    def finding(h: float) -> str:
        if each:
            return (
                f"At h = {h:g} the score is {_height(score(h))}. It is the geometric mean of the ten "
                f"predictions, so one bad miss sinks it. It is highest at h = {number(best, 2)}: the pick of "
                f"{label('mlcv').lower()}. The usual kind, in the next lesson, scores by squared error and "
                f"picks {number(squared, 2)}."
            )
        return (
            f"At h = {h:g} the other nine give the value {places[0]:g} a height of {_height(score(h))}. They "
            f"predict it best at h = {number(best, 2)}. Kept in, it would stand on its own bump, and the "
            "smallest h would always win."
        )

    left = [
        parts.faint("Ten curves of nine", style.BLUE) if each else parts.line("The other nine", style.BLUE),
        parts.line("Predictions" if each else "Prediction", style.VERMILION),
        parts.dot("Heights", style.VERMILION),
        _on_axis("The rest", VALUES[~out], style.INK, style.INK),
        _on_axis("Left out", places, style.PAPER, style.VERMILION) | {"showlegend": True},
    ]
    right = [
        parts.line("When left out", style.VERMILION, (h, fair)),
        parts.dashed("When kept in", style.MUTED, (h, flattered)),
        parts.dot("At this h", style.VERMILION),
    ]
    title = "Ten values, each left out in turn" if each else f"Ten values, with {places[0]:g} left out"
    panels = [
        parts.density_panel(title, left, _VIEW, _TOP),
        parts.over_h(f"The {word} at every h", right, _BANDWIDTHS, parts.from_zero(word.capitalize(), _TOP)),
    ]
    marks = [Mark(best, f"Best {word}", style.VERMILION)]
    dial = Dial("h", [stop(h) for h in _BANDWIDTHS], _START, marks)
    return Scene(_IDEA, _TRY[which], panels, dial, finding)


def _heights(h: float, *, kept_in: bool = False) -> Floats:
    """At each value, the estimate from the others; or from all, if it is `kept_in`."""
    bumps = GAUSSIAN((VALUES[:, None] - VALUES) / h) / h
    return np.asarray(np.mean(bumps, axis=1, where=kept_in | ~np.eye(VALUES.size, dtype=bool)))


def _height(value: float) -> str:
    return number(value, 3) if value >= 0.001 else "almost 0"


def _on_axis(name: str, x: Floats, fill: str, edge: str) -> Trace:
    marker = {"size": 11, "color": fill, "line": {"color": edge, "width": 2}}
    look = {"mode": "markers", "marker": marker, "cliponaxis": False, "showlegend": False}
    return {"name": name, "x": x, "y": np.zeros(x.size), **look}


LESSON = Lesson(
    "leaveout",
    "Cross-validation",
    "How can the data choose h?",
    scene,
    Choice("value", "Value left out", {"crowded": "Crowded", "lone": "Lone", "each": "Each in turn"}),
)
