"""A figure of one or two panels whose curves follow one slider, with type large enough for a projector."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.figures import style
from bwcore.figures.saving import SLIDER
from bwcore.figures.slider import BANDWIDTH, Mark, Stop, add_slider

Trace = dict[str, Any]

_HEIGHT, _STACKED_HEIGHT = 510, 660


@dataclass(frozen=True)
class Panel:
    """A trace with no "x" follows the slider. Each stop lists those traces' curves, panel by panel."""

    title: str
    traces: Sequence[Trace]
    xaxis: dict[str, Any]
    yaxis: dict[str, Any]


@dataclass(frozen=True)
class Dial:
    """The slider. `name` goes into links."""

    name: str
    stops: Sequence[Stop]
    start: float
    marks: Sequence[Mark] = field(default_factory=tuple)
    log: bool = True
    under_axis: bool = False  # whether to line it up with the first panel's x axis, which must be linear
    label: str = BANDWIDTH  # for screen readers

    def nearest(self, value: float) -> Stop:
        place = np.log if self.log else np.asarray
        distances = np.abs(place([stop.value for stop in self.stops]) - place(value))
        return self.stops[int(np.argmin(distances))]


def scene_figure(panels: Sequence[Panel], dial: Dial, value: float, *, narrow: bool = False) -> go.Figure:
    """`narrow` stacks the panels, for a phone."""
    size = 12 if narrow else 15
    traces: list[Trace] = []
    layout: dict[str, Any] = {}
    for index, (panel, (across, up)) in enumerate(zip(panels, _domains(len(panels), narrow), strict=True)):
        suffix = "2" * index
        on = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "legend": f"legend{suffix}"}
        traces += [{"mode": "lines", "hoverinfo": "skip", **trace, **on} for trace in panel.traces]
        layout[f"xaxis{suffix}"] = _axis(panel.xaxis, across, f"y{suffix}", size)
        layout[f"yaxis{suffix}"] = _axis(panel.yaxis, up, f"x{suffix}", size)
        layout[f"legend{suffix}"] = {
            **style.TEMPLATE["layout"]["legend"],  # type: ignore[dict-item]
            "x": across[0],
            "y": up[1],
            "font": {"size": size - 1},
            "title": {"text": f"<b>{panel.title}</b>", "side": "top", "font": {"size": size + 1}},
        }
    layout["saved"] = {"legend.title.text": f"<b>{panels[0].title}</b><br>{SLIDER}"}
    height = _STACKED_HEIGHT if narrow and len(panels) > 1 else _HEIGHT
    figure = style.figure(traces, height=height, showlegend=True, margin={"t": 56}, dragmode=False, **layout)
    moving = [index for index, trace in enumerate(traces) if "x" not in trace]
    left, right = 0.0, 1.0
    if dial.under_axis:
        ends = [dial.stops[0].value, dial.stops[-1].value]
        left, right = np.interp(ends, layout["xaxis"]["range"], layout["xaxis"]["domain"]).tolist()
    add_slider(
        figure,
        moving,
        dial.stops,
        start=value,
        name=dial.label,
        marks=dial.marks,
        log=dial.log,
        domain=(left, right),
        narrow=narrow,
    )
    figure.layout.annotations[0].font.size = size + 1
    return figure


def _domains(count: int, narrow: bool) -> list[tuple[list[float], list[float]]]:
    if count == 1:
        return [([0, 1], [0, 1])]
    if narrow:
        return [([0, 1], [0.59, 1]), ([0, 1], [0, 0.35])]
    return [([0, 0.5], [0, 1]), ([0.59, 1], [0, 1])]


def _axis(axis: dict[str, Any], domain: list[float], anchor: str, size: int) -> dict[str, Any]:
    title = {**axis["title"], "font": {"size": size}, "standoff": 4}
    placed = {"domain": domain, "anchor": anchor, "fixedrange": True}
    return {**axis, **placed, "title": title, "tickfont": {"size": size - 1}}
