"""An estimate in its confidence bands, above a SiZer map or a mode tree on the same axis."""

import math
from collections.abc import Sequence
from textwrap import wrap
from typing import Any

import numpy as np
import plotly.graph_objects as go
from scipy.optimize import isotonic_regression

from bwcore.common.arrays import Floats
from bwcore.common.digits import position
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.escaping import plotly_text
from bwcore.figures.estimates import bandwidths_of
from bwcore.figures.mode_findings import about_modes, apart_from
from bwcore.figures.names import AUTO, OWN, short_label
from bwcore.figures.saving import saved_as
from bwcore.figures.scale_space import Panel, sizer_panel
from bwcore.figures.view import View
from bwcore.inference.bands import Band, both_bands
from bwcore.inference.corrected_band import band_bandwidth, finest_held
from bwcore.inference.mode_count import ModeCount, count_modes
from bwcore.inference.sizer import FEWEST_IN_WINDOW, sizer
from bwcore.sample import Sample, measurements_of

USUAL_LEVEL = 0.8
_SPLIT = 0.48  # The lower panel's share of the height.
_GAP = 0.08  # Holds the lower panel's legend.
_LABEL_HEIGHT = 14
_LINE, _LINE_HEIGHT = 80, 18  # Of a title, in characters and pixels.
_SPIKES = {"spikemode": "across", "spikethickness": 1, "spikecolor": style.GREY, "spikedash": "solid"}
_LEGEND = {"orientation": "h", "x": 0, "yanchor": "bottom", "bgcolor": "rgba(0, 0, 0, 0)"}

Trace = dict[str, Any]


def band_traces(canvas: Canvas, bands: Sequence[Band], name: str) -> list[Trace]:
    """The bands, widest first, and their estimate. `name` is the selector's. Small enough to keep."""
    traces = []
    for one in bands:
        (x, upper), (back, lower) = (_across(canvas.view, one.x, edge) for edge in (one.upper, one.lower))
        kind = "simultaneous" if one.simultaneous else "pointwise"
        traces.append(
            {
                "name": f"{100 * one.level:g}% {kind}",
                "meta": kind,
                "x": np.concatenate([x, back[::-1]]),
                "y": np.concatenate([upper, lower[::-1]]),
                "mode": "none",
                "fill": "toself",
                "fillcolor": style.translucent(style.SKY, 0.23 if one.simultaneous else 0.42),
                "hoverinfo": "skip",
            }
        )
    x, y = canvas.view.curve(bands[0].x, bands[0].density)
    line = style.OWN_LINE if name == OWN else {**style.selector_line(name), "width": 2.4}
    text = f"{short_label(name)}, h = {canvas.analysis.said(bands[0].h)}"
    hover = "%{y:.3g} at %{x}<extra></extra>"
    curve = {"name": text, "meta": "estimate", "x": x, "y": y, "mode": "lines", "line": line}
    return [*traces, {**curve, "legendrank": 1, "hovertemplate": hover}]


def about_bands(sample: Sample, h: float) -> str:
    """What the default bands around an estimate of that bandwidth hold."""
    width = finest_held(band_bandwidth(sample, h))
    size = (
        f"a factor of {position(math.exp(min(width, 700)), 10 * width)}"
        if sample.log
        else measurements_of(sample).axis.units.computed(width, 2)
    )
    return (
        "The simultaneous band aims to hold the whole true density, and the pointwise band any one point of "
        f"it. Both average over peaks and dips narrower than about {size}."
    )


def _across(view: View, x: Floats, edge: Floats) -> tuple[Floats, Floats]:
    """An edge of a band, carried level to the ends of the view, where the estimate is 0."""
    x, y = view.curve(x, edge)
    return np.concatenate([[min(view.low, x[0])], x, [max(view.high, x[-1])]]), np.pad(y, 1, mode="edge")


def uncertainty_figure(
    canvas: Canvas,
    estimate: Sequence[Trace],
    found: ModeCount,
    panel: Panel,
    methods: Sequence[str],
    *,
    own: float | None = None,
    narrow: bool = False,
    height: int = 505,
) -> go.Figure:
    """`estimate` comes from `band_traces`. Each of `methods` has its h drawn across the lower panel."""
    upper = [*estimate[:-1], *canvas.background(()), estimate[-1]]
    xaxis, yaxis = canvas.axes(upper)
    if canvas.analysis.sample.n_effective > FEWEST_IN_WINDOW:
        heights = np.interp(found.modes, estimate[-1]["x"], estimate[-1]["y"])
        dots = {"name": "Supported mode", "x": found.modes, "y": heights, "hovertemplate": "%{x}"}
        upper.append({**dots, **style.chosen_dot(style.INK, 10), "showlegend": True})

    chosen = bandwidths_of(canvas.analysis, methods, own)
    # A selector that has collapsed must not squash the map: the axis stretches only for those near it.
    near = [h for h in chosen.values() if panel.low / 2.5 < h < panel.high * 2.5]
    low, high = min([panel.low, *(h / 1.12 for h in near)]), max([panel.high, *(h * 1.12 for h in near)])
    along = canvas.view.grid(40)  # Plotly shows a label only near a point.
    lines = [_line(canvas.analysis, name, h, along) for name, h in chosen.items() if low <= h <= high]
    lower = [{**trace, "yaxis": "y2", "legend": "legend2"} for trace in panel.traces]
    # A phone has no room for names beside the lines, so they get a legend underneath.
    lower += [{**line, "yaxis": "y2", "legend": "legend3", "showlegend": narrow} for line in lines]

    labels = [] if narrow else _labels(chosen, low, high, _SPLIT * (height - 80))
    font = {"size": 11 if narrow else 13}
    return style.figure(
        [*upper, *lower],
        height=height + 150 * narrow,
        margin={
            "r": 8 if narrow else max(125, 32 + 6 * max(map(len, map(short_label, chosen)), default=0)),
            "t": 24,
        },
        xaxis={**xaxis, "anchor": "y2", "showspikes": True, **_SPIKES},
        yaxis={**yaxis, "domain": [_SPLIT + _GAP, 1], "nticks": 5},
        yaxis2=style.titled(
            canvas.analysis.axis.titled("Bandwidth h"),
            domain=[0, _SPLIT],
            showgrid=False,
            ticks="outside",
            ticklen=4,
            fixedrange=True,
            **style.log_axis(low, high, canvas.analysis.rulers.lengths),
        ),
        legend={"font": font},
        legend2={**_LEGEND, "y": _SPLIT, "font": font},
        legend3={**_LEGEND, "y": -0.13, "yanchor": "top", "font": font},
        showlegend=True,
        annotations=labels,
    )


def usual_figure(analysis: Analysis, found: ModeCount, methods: Sequence[str]) -> tuple[go.Figure, Band]:
    """The figure as the Uncertainty page opens with it, and its simultaneous band."""
    canvas, sample = Canvas(analysis), analysis.sample
    bands = both_bands(sample, USUAL_LEVEL, 0, h=analysis.typical_h, kernel=analysis.kernel)
    panel = sizer_panel(sizer(sample), canvas.view)
    return uncertainty_figure(canvas, band_traces(canvas, bands, AUTO), found, panel, methods), bands[0]


def captioned_figure(analysis: Analysis, methods: Sequence[str]) -> go.Figure:
    """For where the figure stands alone: the verdict is its title, above all that qualifies it."""
    found = count_modes(analysis.sample)
    figure, band = usual_figure(analysis, found, methods)
    remarks = " ".join(dict.fromkeys(map(str, (*found.notes, *apart_from(found, band.notes)))))
    lines = [f"<b>{plotly_text(line)}</b>" for line in wrap(about_modes(found, analysis.sample), _LINE)]
    lines += map(plotly_text, wrap(remarks, _LINE))
    room = _LINE_HEIGHT * len(lines) + _LINE_HEIGHT
    title = {"text": "<br>".join(lines), "font": {"size": 13}, "x": 0, "xref": "paper", "xanchor": "left"}
    return figure.update_layout(
        title={**title, "y": 1, "yanchor": "top", "pad": {"t": _LINE_HEIGHT}},
        height=figure.layout.height + room,
        margin={"t": figure.layout.margin.t + room},
    )


def _line(analysis: Analysis, name: str, h: float, along: Floats) -> Trace:
    line = style.OWN_LINE if name == OWN else style.selector_line(name)
    return {
        "name": short_label(name),
        "meta": name,
        "x": along,
        "y": np.full(len(along), h),
        "mode": "lines",
        "line": {**line, "width": 2.2 if name in (AUTO, OWN) else 1.5},
        "hovertemplate": f"{short_label(name)}, h = {analysis.said(h)}<extra></extra>",
        **saved_as(short_label(name), f"h = {analysis.said(h)}"),
    }


def _labels(chosen: dict[str, float], low: float, high: float, pixels: float) -> list[dict[str, Any]]:
    """Names in the right margin, pushed apart just enough to be read, each with a thread to its line."""
    names = sorted(chosen, key=chosen.__getitem__)
    if len(names) * _LABEL_HEIGHT > 2 * pixels:
        names = [name for name in names if name in (AUTO, OWN, names[0], names[-1])]
    true = np.clip(np.log([chosen[name] / low for name in names]) / math.log(high / low), 0, 1) * pixels
    steps = _LABEL_HEIGHT * np.arange(len(names))
    moved = np.maximum(isotonic_regression(true - steps).x, 0) + steps
    labels = []
    for name, at, to in zip(names, true.tolist(), moved.tolist(), strict=True):
        colour = style.INK if name == OWN else style.selector_colour(name)
        off = " ↓" if chosen[name] < low else " ↑" if chosen[name] > high else ""
        labels.append(
            {
                "text": short_label(name) + off,
                "font": {"color": colour, "size": 12},
                "x": 1,
                "xref": "paper",
                "xanchor": "left",
                "y": _SPLIT * at / pixels,
                "yref": "paper",
                "showarrow": True,
                "ax": 20,
                "ay": at - to,
                "yanchor": "middle",
                "borderpad": 0,
                "arrowhead": 0,
                "arrowwidth": 1,
                "arrowcolor": colour,
            }
        )
    return labels
