"""The estimates drawn round their circle."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.errors import DataError
from bwcore.figures import style
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import bandwidths_of, overlaid_traces
from bwcore.figures.names import FIRST_SHOWN
from bwcore.figures.turn import ticks
from bwcore.sample.circle import Circle

ABOUT_POLAR = (
    "The density is the distance from the inner ring. This view makes high peaks look larger than they are, "
    "so compare areas in the flat one."
)
_HOLE = 0.3  # Of the radius. Without one, every low stretch would crowd into the centre.
_LONGEST_CHORD = 2  # Degrees.

Trace = dict[str, Any]


def polar(
    canvas: Canvas,
    methods: Sequence[str] = FIRST_SHOWN,
    *,
    own: float | None = None,
    backdrop: Iterable[str] = ("histogram",),
    narrow: bool = False,
    height: int = 490,
) -> go.Figure:
    """Clockwise from the top, as a compass and a clock go. Radians run the other way, from the right."""
    analysis = canvas.analysis
    if not isinstance(circle := analysis.axis, Circle):
        raise DataError("The polar figure needs a sample with a period.")
    curves = overlaid_traces(canvas, bandwidths_of(analysis, methods, own))
    flat = [*canvas.background(backdrop), *curves]
    xaxis, yaxis = canvas.axes(trace for trace in flat if trace.get("visible", True) is True)
    rates, (places, names) = analysis.rulers.rates, ticks(circle)
    once = places < places[0] + circle.period * (1 - 1e-9)
    look = {"gridcolor": style.translucent(style.GREY, 0.25), "tickfont": {"color": style.MUTED, "size": 13}}
    is_radians = circle.period == math.tau
    axes = {
        "hole": _HOLE,
        "bgcolor": "rgba(0, 0, 0, 0)",
        "angularaxis": {
            **look,
            "rotation": 0 if is_radians else 90,
            "direction": "counterclockwise" if is_radians else "clockwise",
            "tickvals": (360 * places[once] / circle.period % 360).tolist(),
            "ticktext": names[: once.sum()],
            "linecolor": style.GREY,
        },
        "radialaxis": {
            **look,
            "range": [0, yaxis["range"][1] * rates.factor],
            "nticks": 4,
            "showticklabels": False,
            "showline": False,
            "ticks": "",
        },
    }
    traces = [_around(trace, canvas, circle, yaxis["range"][1]) for trace in flat]
    beside = {"orientation": "v", "x": 0, "y": 1, "yanchor": "top"}
    return style.figure(
        traces,
        height=height,
        polar=axes,
        showlegend=True,
        legend={"font": {"size": 12}, **({"y": 1.08} if narrow else beside)},
        margin={"l": 45, "r": 45, "t": 30, "b": 55},
        annotations=[_caption(xaxis["title"]["text"])],
    )


def _around(trace: Trace, canvas: Canvas, circle: Circle, top: float) -> Trace:
    """A flat trace, with enough points that its level stretches become arcs."""
    x, y = trace["x"], np.minimum(trace["y"], top)
    if "fill" in trace:  # Back along the inner ring, to leave the hole empty.
        x, y = np.append(x, x[0]), np.append(y, 0)
    pieces = np.ceil(np.abs(np.diff(x)) / circle.period * 360 / _LONGEST_CHORD)
    knots = np.append(0, np.cumsum(np.maximum(pieces, 1)))
    x, y = (np.interp(np.arange(knots[-1] + 1), knots, values) for values in (x, y))
    bent = {key: value for key, value in trace.items() if key not in ("x", "y")}
    bent |= {
        "type": "scatterpolar",
        "theta": 360 * x / circle.period,
        "r": canvas.analysis.rulers.rates.drawn(y),
    }
    if hover := trace.get("hovertemplate"):
        height = canvas.analysis.rulers.rates.field("%{r:.3g}")
        bent["hovertemplate"] = hover.replace("%{y:.3g}", height).replace("%{x}", "%{customdata}")
        bent["customdata"] = [circle.units.position(at, circle.period / 10) for at in x.tolist()]
        return bent
    return bent | {"hoverinfo": "skip"} | ({"fill": "toself"} if "fill" in trace else {})


def _caption(text: str) -> dict[str, Any]:
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0, "yanchor": "top", "yshift": -28}
    return {"text": text, "font": {"color": style.MUTED, "size": 14}, **place}
