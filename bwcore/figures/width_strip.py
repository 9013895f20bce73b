"""The adaptive curve as it is drawn: the curve, its point masses, and a strip that shows its width."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import percent
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import ADAPTIVE, AUTO, label

_STRIP_TOP, _CURVES_BOTTOM = 0.13, 0.17  # Of the plot's height.
_STRIP_POINTS = 240
_STRIP_ROOM = 1.3  # The factor left free above and below the strip's lines.
_TALLEST_STEM = 0.92  # Of the plot's height.


def draws_adaptive(analysis: Analysis, methods: Sequence[str]) -> bool:
    """Whether it is asked for, and would not merely trace the recommended curve."""
    if ADAPTIVE not in methods:
        return False
    return analysis.adaptive.adaptive or AUTO not in methods or analysis.kernel != "gaussian"


def adaptive_trace(canvas: Canvas) -> dict[str, Any]:
    return {
        "name": label(ADAPTIVE),
        "meta": ADAPTIVE,
        "legendgroup": ADAPTIVE,
        "x": canvas.adaptive.x,
        "y": canvas.adaptive.y,
        "mode": "lines",
        "line": style.selector_line(ADAPTIVE),
        "hovertemplate": f"<b>{label(ADAPTIVE)}</b><br>%{{y:.3g}} at %{{x}}<extra></extra>",
    }


def point_mass_traces(canvas: Canvas, top: float) -> list[dict[str, Any]]:
    """A labelled stem for each point mass. A share is no density, so stems compare only with each other."""
    masses, colour = canvas.analysis.adaptive.point_masses, style.selector_colour(ADAPTIVE)
    middle = canvas.view.grid(3)[1]
    return [
        {
            "name": "Point mass",
            "legendgroup": ADAPTIVE,
            "showlegend": False,
            "x": np.array([at, at]),
            "y": np.array([0, _TALLEST_STEM * top * share / max(masses.values())]),
            "mode": "lines+markers+text",
            "line": {"color": colour, "width": 1.5},
            "marker": {"color": colour, "size": [0, 9], "opacity": 1, "line": {"width": 0}},
            "text": ["", f" <b>{percent(share)}</b> at {canvas.analysis.axis.units.exact(at)} "],
            "textposition": "top right" if at < middle else "top left",
            "textfont": {"color": colour, "size": 13},
            "hoverinfo": "text",
        }
        for at, share in masses.items()
    ]


def strip(canvas: Canvas) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """The adaptive width and the recommended h along the axis, and what each axis needs to hold them."""
    x, varying, fixed = _widths(canvas)
    lines = {ADAPTIVE: ("Adaptive width", varying), AUTO: ("Recommended h", fixed)}
    traces = [
        {
            "name": title,
            "x": x,
            "y": y,
            "yaxis": "y2",
            "mode": "lines",
            "line": {**style.selector_line(name), "width": 1.6},
            "showlegend": False,
            "hovertemplate": f"<b>{title}</b><br>%{{y:.3g}} at %{{x}}<extra></extra>",
        }
        for name, (title, y) in lines.items()
    ]
    low, high = float(np.minimum(varying, fixed).min()), float(np.maximum(varying, fixed).max())
    # The strip is too low for a longer title, so its ticks name their unit.
    ruler = replace(canvas.view.rulers.lengths, caption="")
    units = canvas.view.along.meaning(canvas.analysis.axis.units).smoothed
    ticks = sorted({units.rounded(end, 2) for end in (low, high)})
    side = style.titled(
        "Width",
        type="log",
        range=[math.log10(end * ruler.factor) for end in (low / _STRIP_ROOM, high * _STRIP_ROOM)],
        tickvals=[tick * ruler.factor for tick in ticks],
        ticktext=[units.brief(tick, 2) for tick in ticks],
        tickfont={"size": 11},
        domain=[0, _STRIP_TOP],
        fixedrange=True,
        **ruler.carried,
    )
    return traces, {"xaxis": {"anchor": "y2"}, "yaxis": {"domain": [_CURVES_BOTTOM, 1]}, "yaxis2": side}


def _widths(canvas: Canvas) -> tuple[Floats, Floats, Floats]:
    """Places in view that lie among the data, and both widths there, in units of the axis as it is drawn."""
    analysis, view = canvas.analysis, canvas.view
    x = view.within((float(analysis.values.min()), float(analysis.values.max()))).grid(_STRIP_POINTS)
    fixed = np.full(x.size, analysis.typical_h) * analysis.axis.stretch(x)
    return x, analysis.adaptive.local_h(x) / view.along.stretch(x), fixed / view.along.stretch(x)
