"""The selectors' estimates and the adaptive one, overlaid or side by side."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.common.phrases import counted
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import ADAPTIVE, AUTO, COMPARED, FIRST_CURVES, OWN, label, selectors_in, short_label
from bwcore.figures.rulers import ruler_of
from bwcore.figures.saving import saved_as
from bwcore.figures.slider import Mark, Stop, add_slider, log_stops
from bwcore.figures.view import compact
from bwcore.figures.width_strip import adaptive_trace, draws_adaptive, point_mass_traces, strip

_MOST_LABELS = 7
_PANEL_HEIGHT = 200


def overlay(
    canvas: Canvas,
    methods: Sequence[str] = FIRST_CURVES,
    *,
    own: float | None = None,
    backdrop: Iterable[str] = ("histogram",),
    slider: bool = True,
    narrow: bool = False,
    height: int = 520,
) -> go.Figure:
    """One curve for each selector that has an answer, and a slider for a bandwidth of the visitor's own.

    ADAPTIVE among the `methods` adds that curve, and a strip that shows its width.
    """
    analysis = canvas.analysis
    chosen = bandwidths_of(analysis, methods)
    typical = analysis.typical_h
    traces = canvas.background(backdrop)
    moving = len(traces)
    if slider or own:
        # It lies under the others, so it stays hidden until it leaves the recommended curve.
        traces.append(
            {
                **estimate_trace(canvas, OWN, own or typical),
                "line": style.OWN_LINE,
                "legendrank": 2000,
                "showlegend": bool(own) or AUTO not in chosen,
                "hovertemplate": None,
                **(saved_as(label(OWN), showlegend=True) if slider else {}),
            }
        )
    traces += overlaid_traces(canvas, chosen)
    if adaptive := draws_adaptive(analysis, methods):
        traces.append({**adaptive_trace(canvas), "legendrank": 1 if analysis.adaptive_leads else 1500})
    # Plotly makes a legend's columns as wide as its longest name, and a variant's can be very long.
    for trace in traces:
        if "meta" in trace and (narrow or ":" in trace["meta"]):
            trace["name"] = short_label(trace["meta"])
    xaxis, yaxis = canvas.axes(trace for trace in traces if trace.get("visible", True) is True)
    axes = {"xaxis": xaxis, "yaxis": yaxis}
    if adaptive:
        traces += point_mass_traces(canvas, yaxis["range"][1])
    if adaptive and analysis.width_varies:
        widths, changes = strip(canvas)
        traces += widths
        axes = {name: axes.get(name, {}) | change for name, change in changes.items()}
    legend: dict[str, Any] = {"font": {"size": 12}}
    if len(chosen) > _MOST_LABELS + 2:
        # So long a legend would squeeze the plot flat from above.
        beside = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "maxheight": 1}
        legend = {"font": {"size": 11}, **({"maxheight": 120} if narrow else beside)}
    figure = style.figure(traces, height=height, legend=legend, showlegend=True, **axes)
    if slider:
        labelled = len(chosen) <= _MOST_LABELS
        marks = [
            Mark(h, short_label(name) if labelled or name == AUTO else "", style.selector_colour(name))
            for name, h in chosen.items()
        ]
        add_slider(
            figure,
            [moving],
            _stops(canvas, typical, own),
            start=own or typical,
            marks=marks,
            narrow=narrow,
            rulers=[(ruler_of(xaxis), ruler_of(yaxis))],
        )
    return figure


def small_multiples(
    canvas: Canvas,
    methods: Sequence[str] = FIRST_CURVES,
    *,
    own: float | None = None,
    backdrop: Iterable[str] = ("histogram",),
    columns: int = 3,
) -> go.Figure:
    """A panel for each selector, from the roughest to the smoothest, and one for the adaptive curve."""
    chosen = bandwidths_of(canvas.analysis, methods, own)
    background = canvas.background(backdrop)
    curves = [estimate_trace(canvas, name, chosen[name]) for name in sorted(chosen, key=chosen.__getitem__)]
    if draws_adaptive(canvas.analysis, methods):
        curves.append(adaptive_trace(canvas))
    xaxis, yaxis = canvas.axes([*background, *curves])
    columns = max(1, min(2 if len(curves) == 4 else columns, columns, len(curves)))
    rows = max(1, math.ceil(len(curves) / columns))
    plot_height = max(_PANEL_HEIGHT * rows, 440)
    title_room, tick_room = 42 / plot_height, 26 / plot_height

    traces: list[dict[str, Any]] = []
    layout: dict[str, Any] = {"annotations": []}
    for index, curve in enumerate(curves):
        row, column = divmod(index, columns)
        suffix = str(index + 1) if index else ""
        left, top = column / columns, 1 - row / rows - title_room
        bottom = 1 - (row + 1) / rows + tick_room
        layout[f"xaxis{suffix}"] = {
            **xaxis,
            "domain": [left, left + 0.94 / columns],
            "anchor": f"y{suffix}",
            "nticks": 6,
            "title": xaxis["title"] if row == rows - 1 and column == 0 else {},
        } | ({"matches": "x"} if index else {})
        layout[f"yaxis{suffix}"] = {
            **yaxis,
            "domain": [bottom, top],
            "anchor": f"x{suffix}",
            "nticks": 4,
            "showticklabels": column == 0,
            "title": yaxis["title"] if column == 0 and ruler_of(yaxis).unit else {},
        } | ({"matches": "y"} if index else {})
        stems = point_mass_traces(canvas, 0.9 * yaxis["range"][1]) if curve["meta"] == ADAPTIVE else []
        traces += [_in_panel(trace, suffix) for trace in (*background, curve, *stems)]
        text = f"<b>{curve['name']}</b><br>{_panel_facts(canvas, chosen.get(curve['meta']))}"
        place = {
            "x": left,
            "y": top,
            "xref": "paper",
            "yref": "paper",
            "xanchor": "left",
            "yanchor": "bottom",
        }
        layout["annotations"].append({"text": text, "align": "left", **place})
    return style.figure(
        traces, height=plot_height + 60, showlegend=False, margin={"t": 4, "l": 40, "b": 36}, **layout
    )


def _panel_facts(canvas: Canvas, h: float | None) -> str:
    """`h` is None for the adaptive curve."""
    analysis, drawn = canvas.analysis, canvas.estimate(h) if h else canvas.adaptive
    width = (
        "width varies" if not h and analysis.width_varies else f"h = {analysis.said(h or analysis.typical_h)}"
    )
    return f"{width} · {counted(drawn.modes, 'mode')}"


def bandwidth_limits(analysis: Analysis) -> tuple[float, float]:
    """How far a bandwidth set by hand may go before drawing it is slow or pointless."""
    typical = analysis.typical_h
    return typical / 200, typical * 1000


def stop_count(analysis: Analysis) -> int:
    """How many positions a slider gets. Each costs an estimate, and a big sample's are dearer and longer."""
    return 48 if analysis.sample.n < 100_000 else 28


def bandwidths_of(analysis: Analysis, methods: Iterable[str], own: float | None = None) -> dict[str, float]:
    found = analysis.selections(selectors_in(methods))
    chosen = {name: one.h for name, one in found.items() if one.status != "failed"}
    return chosen | ({OWN: own} if own else {})


def overlaid_traces(canvas: Canvas, chosen: dict[str, float]) -> list[dict[str, Any]]:
    """A comb would bury the others, so it starts hidden unless it is the visitor's own."""
    return [
        estimate_trace(canvas, name, h)
        | {"visible": "legendonly" if name != OWN and canvas.is_comb(h) else True}
        for name, h in chosen.items()
    ]


def estimate_trace(canvas: Canvas, name: str, h: float) -> dict[str, Any]:
    drawn = canvas.estimate(h)
    line = style.OWN_LINE if name == OWN else style.selector_line(name)
    named = f"<b>{label(name)}</b>, h = {canvas.analysis.said(h)}"
    return {
        "name": label(name),
        "meta": name,
        "x": drawn.x,
        "y": drawn.y,
        "mode": "lines",
        "line": {**line, "width": 0.7} if canvas.is_comb(h) else line,
        "hovertemplate": f"{named}<br>%{{y:.3g}} at %{{x}}<extra></extra>",
        **saved_as(label(name), f"h = {canvas.analysis.said(h)}"),
    }


def _in_panel(trace: dict[str, Any], suffix: str) -> dict[str, Any]:
    placed = {
        "x": compact(trace["x"]),
        "y": compact(trace["y"]),
        "xaxis": f"x{suffix}",
        "yaxis": f"y{suffix}",
    }
    thinner = {"line": {**style.TRUTH_LINE, "width": 3}} if trace.get("line") is style.TRUTH_LINE else {}
    return {**trace, **placed, **thinner}


def _stops(canvas: Canvas, typical: float, own: float | None) -> list[Stop]:
    # The range does not depend on which selectors are shown, so switching one on computes one curve.
    every = list(bandwidths_of(canvas.analysis, COMPARED).values())
    low = max(min(*every, typical / 4) / 1.15, typical / 12)
    high = min(max(*every, typical * 4) * 1.15, typical * 12)
    count, units = stop_count(canvas.analysis), canvas.analysis.axis.smoothed
    values = log_stops(low, high, typical, count, units)
    if own:
        if not values[0] <= own <= values[-1]:
            values = log_stops(min(low, own), max(high, own), own, count, units)
        values[int(np.argmin(np.abs(np.log(np.divide(values, own)))))] = own
    stops = []
    for h in values:
        drawn = canvas.glimpse(h)
        text = f"Drag for your own bandwidth: <b>h = {units.computed(h)}</b>, {counted(drawn.modes, 'mode')}"
        stops.append(Stop(h, [(drawn.x, drawn.y)], text))
    return stops
