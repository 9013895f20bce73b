"""A slider inside a figure. Every position is computed beforehand, so curves follow it with no server."""

import base64
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression

from bwcore.common.arrays import Floats
from bwcore.common.internals import unvalidated
from bwcore.figures import style
from bwcore.figures.rulers import AS_GIVEN, Ruler
from bwcore.figures.view import compact
from bwcore.sample.units import NUMBERS, Units

BANDWIDTH = "Bandwidth h"

# Pixels. Plotly keeps the first and last stop this far inside the rail, and we push them back out.
_RAIL_INSET = 10
_RAIL_TOP = 74  # under the axis and the readout
_MARKS_TOP = _RAIL_TOP + 21
_LABEL_DROP = 24
_LABEL_ROW = 14
_CHARACTER = 6.2
_LABEL_GAP = 14
_LEFT_MARGIN = 45
_CORNER = 70  # kept free at the right, for a page's download buttons
# Labels are spaced for a plot this wide, and only move apart on a wider one.
_PLOT_WIDTH = 600
_NARROW_PLOT_WIDTH = 280

# The name lets a download leave these annotations out, along with the slider.
_BELOW: dict[str, Any] = {"name": "slider", "y": 0, "xref": "paper", "yref": "paper", "yanchor": "middle"}


@dataclass(frozen=True)
class Stop:
    """One position: its value, the (x, y) of each moving trace, and the text shown above the rail."""

    value: float
    curves: Sequence[tuple[ArrayLike, ArrayLike]]
    label: str


@dataclass(frozen=True)
class Mark:
    """A value pointed out along the rail. The label is Plotly text; an empty one leaves only the pointer."""

    value: float
    label: str
    colour: str = style.MUTED


def log_stops(
    low: float, high: float, through: float, count: int = 61, units: Units = NUMBERS
) -> list[float]:
    """About `count` values, even on a log scale, that cover `low` to `high` and include `through`.

    All but `through` have three significant digits, so that what is shown is what is used.
    """
    low, high = min(low, through), max(high, through)
    step = math.log(high / low) / (count - 1)
    first, last = math.floor(math.log(low / through) / step), math.ceil(math.log(high / through) / step)
    return [units.rounded(through * math.exp(step * k)) if k else through for k in range(first, last + 1)]


def add_slider(
    figure: go.Figure,
    traces: Sequence[int],
    stops: Sequence[Stop],
    *,
    start: float,
    name: str = BANDWIDTH,
    marks: Sequence[Mark] = (),
    log: bool = True,
    domain: tuple[float, float] = (0, 1),
    narrow: bool = False,
    rulers: Sequence[tuple[Ruler, Ruler]] = (),
) -> None:
    """Put a slider under `figure` that redraws the traces with the given indices.

    The stops must be evenly spaced (in their logs, if `log`) for the marks to line up. The slider opens
    at the stop nearest `start`. It spans `domain` of the plot's width. Give the axes fixed
    ranges, or they will move with the curves. `narrow` lays the labels out for a phone.
    `rulers` are those of each trace's x and y axes, if any has one. A screen reader says `name`,
    and then the stop's label without its opening "Drag …: ".
    """
    rulers = rulers or [(AS_GIVEN, AS_GIVEN)] * len(traces)
    if narrow and any(up.unit for _, up in rulers):  # Units leave a phone no room for the lead-in.
        stops = [replace(stop, label=stop.label.partition(": ")[2] or stop.label) for stop in stops]
    place = np.log if log else np.asarray
    places = place([stop.value for stop in stops])
    active = int(np.argmin(np.abs(places - place(start))))
    for index, (x, y), (across, _) in zip(traces, _drawn(stops[active], rulers), rulers, strict=True):
        trace = figure.data[index]
        trace.update(x=np.asarray(x), y=np.asarray(y))
        if trace.customdata is not None:  # Its words would stay behind as the curve moves.
            live = trace.hovertemplate.replace("%{customdata}", across.field("%{x}"))
            trace.update(customdata=None, hovertemplate=live)

    left, right = domain
    inside = [mark for mark in marks if stops[0].value <= mark.value <= stops[-1].value]
    inside.sort(key=lambda mark: mark.value)
    along = [(float(np.interp(place(m.value), places[[0, -1]], domain)), m) for m in inside]
    annotations, rows = _mark_annotations(along, _NARROW_PLOT_WIDTH if narrow else _PLOT_WIDTH)
    slider = {
        "name": name,
        "active": active,
        "steps": [_step(stop, traces, rulers) for stop in stops],
        "x": left,
        "len": right - left,
        "y": 0,
        "yanchor": "top",
        "pad": {"t": _RAIL_TOP, "l": -_RAIL_INSET, "r": -_RAIL_INSET, "b": 0},
        "currentvalue": {"visible": False},
        "ticklen": 0,
        "minorticklen": 0,
        "tickwidth": 0,
        "font": {"size": 1},
        "bgcolor": style.GREY,
        "activebgcolor": style.INK,
        "bordercolor": style.GREY,
        "transition": {"duration": 0},
    }
    readout = {**_BELOW, "text": stops[active].label, "x": 0, "xanchor": "left", "yshift": 11 - _RAIL_TOP}
    readout["font"] = {"size": 14}
    # The steps write to the first annotation. Validating thousands of points in them would take seconds.
    with unvalidated(figure.layout):
        earlier = [a.to_plotly_json() for a in figure.layout.annotations]
        figure.layout.annotations = [readout, *earlier, *annotations]
        figure.layout.sliders = [slider]
    figure.layout.margin.b = _MARKS_TOP + _LABEL_DROP + _LABEL_ROW * max(rows, 1) + 4


def _drawn(stop: Stop, rulers: Sequence[tuple[Ruler, Ruler]]) -> list[tuple[ArrayLike, ArrayLike]]:
    return [(across.drawn(x), up.drawn(y)) for (x, y), (across, up) in zip(stop.curves, rulers, strict=True)]


def _step(stop: Stop, traces: Sequence[int], rulers: Sequence[tuple[Ruler, Ruler]]) -> dict[str, Any]:
    curves = _drawn(stop, rulers)
    change = {"x": [_packed(x) for x, _ in curves], "y": [_packed(y) for _, y in curves]}
    return {
        "method": "update",
        "label": "",
        "value": repr(float(stop.value)),
        "args": [change, {"annotations[0].text": stop.label}, list(traces)],
    }


def _packed(values: ArrayLike) -> Mapping[str, str] | ArrayLike:
    """Plotly's binary form of an array. Dates have none."""
    if np.asarray(values).dtype.kind == "U":
        return values
    array = compact(values)
    return {"dtype": array.dtype.str[1:], "bdata": base64.b64encode(array.tobytes()).decode()}


def _mark_annotations(along: Sequence[tuple[float, Mark]], width: float) -> tuple[list[dict[str, Any]], int]:
    """A pointer at each mark and a line from there to its label; and how many rows the labels take."""

    def at(x: float, mark: Mark) -> dict[str, Any]:
        font = {"size": 12, "color": mark.colour}
        return {**_BELOW, "x": x, "xanchor": "center", "yshift": -_MARKS_TOP, "font": font}

    annotations = [{**at(x, mark), "text": "▲"} for x, mark in along]
    labelled = [(x, mark) for x, mark in along if mark.label]
    sizes = np.array([len(mark.label) * _CHARACTER + _LABEL_GAP for _, mark in labelled])
    rows = math.ceil(sizes.sum() / (width + _LEFT_MARGIN - _CORNER))
    for row in range(rows):
        wanted = np.array([x * width for x, _ in labelled[row::rows]])
        shifts = _spread(wanted, sizes[row::rows], -_LEFT_MARGIN, width - _CORNER) - wanted
        for (x, mark), shift in zip(labelled[row::rows], shifts.tolist(), strict=True):
            top = -_MARKS_TOP - _LABEL_DROP - _LABEL_ROW * row
            annotations.append({**at(x, mark), "text": mark.label, "xshift": shift, "yshift": top})
            if not row:  # a line to a lower row would cross the labels above it
                line = {"showarrow": True, "arrowhead": 0, "arrowwidth": 0.8, "arrowcolor": mark.colour}
                ends = {"yshift": -_MARKS_TOP - 3, "ax": shift, "ay": _LABEL_DROP - 10}
                annotations.append({**at(x, mark), "text": "", **line, **ends})
    return annotations, rows


def _spread(wanted: Floats, sizes: Floats, low: float, high: float) -> Floats:
    """The centres nearest to those wanted at which labels of these sizes stay in order and apart."""
    packed = np.cumsum(sizes) - sizes / 2
    slack = isotonic_regression(wanted - packed).x
    return np.asarray(packed + np.clip(slack, low, max(low, high - sizes.sum())))
