"""A slider inside a figure. Every position is computed beforehand, so curves follow it with no server."""

import base64
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from bwcore.figures import style
from bwcore.figures.text import number

# Pixels. Plotly keeps the first and last stop this far inside the rail, and we push them back out.
_RAIL_INSET = 10
_RAIL_TOP = 70  # under the axis and the readout
_MARKS_TOP = _RAIL_TOP + 21
_MARK_ROW = 14
_NARROWEST_PLOT = 520
_CHARACTER = 6.4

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


def log_stops(low: float, high: float, through: float, count: int = 61) -> list[float]:
    """About `count` values, even on a log scale, that cover `low` to `high` and include `through`.

    All but `through` have three significant digits, so that what is shown is what is used.
    """
    low, high = min(low, through), max(high, through)
    step = math.log(high / low) / (count - 1)
    first, last = math.floor(math.log(low / through) / step), math.ceil(math.log(high / through) / step)
    return [float(f"{through * math.exp(step * k):.3g}") if k else through for k in range(first, last + 1)]


def add_slider(
    figure: go.Figure,
    traces: Sequence[int],
    stops: Sequence[Stop],
    *,
    start: float,
    marks: Sequence[Mark] = (),
    log: bool = True,
    domain: tuple[float, float] = (0, 1),
) -> None:
    """Put a slider under `figure` that redraws the traces with the given indices.

    The stops must be evenly spaced (in their logs, if `log`) for the marks to line up. The slider opens
    at the stop nearest `start`. It spans `domain` of the plot's width. Give the axes fixed
    ranges, or they will move with the curves.
    """
    place = np.log if log else np.asarray
    places = place([stop.value for stop in stops])
    active = int(np.argmin(np.abs(places - place(start))))
    for index, (x, y) in zip(traces, stops[active].curves, strict=True):
        figure.data[index].update(x=np.asarray(x), y=np.asarray(y))

    left, right = domain
    inside = [mark for mark in marks if stops[0].value <= mark.value <= stops[-1].value]
    inside.sort(key=lambda mark: mark.value)
    along = [(float(np.interp(place(m.value), places[[0, -1]], domain)), m) for m in inside]
    rows = _rows(along)
    annotations = [
        part for (x, mark), row in zip(along, rows, strict=True) for part in _annotations(x, mark, row)
    ]
    slider = {
        "active": active,
        "steps": [_step(stop, traces) for stop in stops],
        "x": left,
        "len": right - left,
        "y": 0,
        "yanchor": "top",
        "pad": {"t": _RAIL_TOP, "l": -_RAIL_INSET, "r": -_RAIL_INSET, "b": 0},
        "currentvalue": {"visible": False},
        "ticklen": 0,
        "minorticklen": 0,
        "tickwidth": 0,
        "font": {"size": 1, "color": "rgba(0, 0, 0, 0)"},
        "bgcolor": style.GREY,
        "activebgcolor": style.INK,
        "bordercolor": style.GREY,
        "transition": {"duration": 0},
    }
    readout = {**_BELOW, "text": stops[active].label, "x": 0, "xanchor": "left", "yshift": 11 - _RAIL_TOP}
    readout["font"] = {"size": 14}
    # The steps write to the first annotation. Validating thousands of points in them would take seconds.
    figure.layout._validate = False
    figure.layout.annotations = [
        readout,
        *(a.to_plotly_json() for a in figure.layout.annotations),
        *annotations,
    ]
    figure.layout.sliders = [slider]
    figure.layout._validate = True
    figure.layout.margin.b = _MARKS_TOP + _MARK_ROW * (max(rows, default=0) + 1) + 14


def _step(stop: Stop, traces: Sequence[int]) -> dict[str, Any]:
    change = {"x": [_packed(x) for x, _ in stop.curves], "y": [_packed(y) for _, y in stop.curves]}
    return {
        "method": "update",
        "label": number(stop.value),
        "value": repr(float(stop.value)),
        "args": [change, {"annotations[0].text": stop.label}, list(traces)],
    }


def _packed(values: ArrayLike) -> Mapping[str, str]:
    """Plotly's binary form of an array, in single precision unless that would show (as on Unix times)."""
    array = np.asarray(values, dtype="<f8")
    finite = array[np.isfinite(array)]
    if finite.size:
        size = np.abs(finite).max()
        bulk = np.quantile(finite, [0.25, 0.75])
        if 1e-30 < size < 1e30 and np.abs(bulk).max() < 1e3 * (bulk[1] - bulk[0]):
            array = array.astype("<f4")
    return {"dtype": array.dtype.str[1:], "bdata": base64.b64encode(array.tobytes()).decode()}


def _rows(along: Sequence[tuple[float, Mark]]) -> list[int]:
    """For each mark, the lowest row in which its label clears those to its left; -1 if it has no label."""
    ends: list[float] = []
    rows = []
    for x, mark in along:
        if not mark.label:
            rows.append(-1)
            continue
        half = (len(mark.label) + 1) * _CHARACTER / _NARROWEST_PLOT / 2
        row = next((row for row, end in enumerate(ends) if end <= x - half), len(ends))
        ends[row : row + 1] = [x + half]
        rows.append(row)
    return rows


def _annotations(x: float, mark: Mark, row: int) -> list[dict[str, Any]]:
    at = {**_BELOW, "x": x, "xanchor": "center", "font": {"size": 12, "color": mark.colour}}
    pointer = {**at, "text": "▲", "yshift": -_MARKS_TOP}
    label = {**at, "text": mark.label, "yshift": -_MARKS_TOP - _MARK_ROW * (row + 1)}
    return [pointer, label] if mark.label else [pointer]
