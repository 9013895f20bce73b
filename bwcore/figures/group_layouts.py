"""The groups' estimates, overlaid or as ridgelines."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from bwcore.common.digits import percent
from bwcore.figures import style
from bwcore.figures.escaping import plotly_text
from bwcore.figures.group_curves import GroupCurve, GroupCurves, mass_place
from bwcore.figures.saving import saved_as
from bwcore.figures.view import compact

_LONGEST_LABEL = 28
_RIDGE_ROW = 18  # Pixels, at least.
_MOST_IN_LEGEND = 24
_MOST_FILLED = 4
# Ordered, with no stretch too pale for a light page or too deep for a dark one.
_RAMP = ["#3f6fe0", "#1ba3b8", "#3faa59", "#c9a000", "#ec6a2c", "#d8458f"]
_FIT_DASH = "5px,3px"

Trace = dict[str, Any]


def overlay(drawn: GroupCurves, label: str, *, narrow: bool = False, height: int = 490) -> go.Figure:
    """The curves on one axis. Fits get a panel of their own beside it, as in Park and Marron's Figure 1."""
    curves, colours = drawn.curves, _colours(len(drawn.curves))
    width = 2.4 if len(curves) <= _MOST_FILLED else 1.6 if len(curves) <= _MOST_IN_LEGEND else 1
    estimates, fits = [], []
    for at, (curve, colour) in enumerate(zip(curves, colours, strict=True)):
        shared = {"legendgroup": str(at), "line": {"color": colour, "width": width}}
        if curve.is_drawn:
            fill = {"fill": "tozeroy", "fillcolor": style.translucent(colour, 0.13)}
            estimates.append(
                {**_curve(drawn, curve), **shared, **(fill if len(curves) <= _MOST_FILLED else {})}
            )
            estimates += [{**mark, "legendgroup": str(at)} for mark in _masses(drawn, curve, 0, colour)]
        elif np.isfinite(curve.group.median):
            estimates.append(_mark(curve, 0, colour))
        if curve.fit is not None:
            fits.append({**_fit(curve), **shared, "xaxis": "x2", "yaxis": "y2"})
    if drawn.total is not None:
        x, y = drawn.total
        total = {"name": "All together", "meta": "total", "x": x, "y": y, "mode": "lines", "legendrank": 1}
        estimates.append({**total, "line": {**style.OWN_LINE, "width": 2.6}, "hoverinfo": "name"})

    xaxis = style.titled(plotly_text(x_title(drawn, label)), **drawn.view.axis())
    yaxis = style.titled(_y_title(drawn), range=[0, 1.06 * drawn.top], nticks=6, **drawn.view.density.carried)
    layout: dict[str, Any] = {"xaxis": xaxis, "yaxis": yaxis}
    if fits:
        layout = _two_panels(xaxis, yaxis, f"{str(drawn.family).capitalize()} fits", narrow)
    return style.figure(
        [*estimates, *fits],
        height=height + (170 if narrow and fits else 0),
        showlegend=len(curves) <= _MOST_IN_LEGEND,
        legend={"tracegroupgap": 0},
        saved={} if len(curves) <= _MOST_IN_LEGEND else _widths_as_title(drawn),
        **layout,
    )


def ridgelines(drawn: GroupCurves, label: str, *, height: int = 490) -> go.Figure:
    """One behind the other from the top down, on a common scale, as in Park and Marron's Figure 2."""
    curves = drawn.curves
    colours = _colours(len(curves), ordered=len(curves) > _MOST_FILLED)
    rise = float(np.clip(0.6 + 0.27 * len(curves), 1.1, 2.6))  # Of the highest peak, in rows.
    scale = rise / drawn.top
    ends = [drawn.view.low, drawn.view.high]
    traces: list[Trace] = []
    marks: list[Trace] = []
    top = len(curves) - 0.5
    for at, (curve, colour) in enumerate(zip(curves, colours, strict=True)):
        base = len(curves) - 1 - at
        if not curve.is_drawn:
            if np.isfinite(curve.group.median):
                marks.append({**_mark(curve, base, colour), "showlegend": False})
            continue
        marks += _masses(drawn, curve, base, colour)
        x = compact(np.concatenate([[min(ends[0], curve.x[0])], curve.x, [max(ends[1], curve.x[-1])]]))
        x = np.concatenate([x[:2], x[1:-1], x[-2:]])
        y = compact(base + scale * np.pad(curve.y, 2))
        area = {"x": x, "y": y, "mode": "none", "fill": "toself", "hoverinfo": "skip", "showlegend": False}
        ridge = {"x": x, "y": y, "fill": "toself", "fillcolor": style.translucent(colour, 0.3)}
        # The ridge in front hides those behind it, which keeps each outline its own.
        traces.append({**area, "fillcolor": style.PAPER, "opacity": 0.8})
        traces.append(
            {**_curve(drawn, curve), **ridge, "line": {"color": colour, "width": 1.6}, "showlegend": False}
        )
        top = max(top, base + scale * min(drawn.view.peak(curve.x, curve.y), drawn.top))
        if curve.fit is not None:
            line = {"color": style.INK, "width": 1.2, "dash": _FIT_DASH}
            first = not any(trace.get("legendgroup") == "fits" for trace in traces)
            named = {
                "name": f"{str(drawn.family).capitalize()} fit",
                "legendgroup": "fits",
                "showlegend": first,
            }
            traces.append({**_fit(curve), **named, "y": compact(base + scale * curve.fit[1]), "line": line})
            top = max(top, base + scale * min(float(curve.fit[1].max()), drawn.top))
    named_widths = [_name(one) + f", {_width(drawn, one)}" * one.is_drawn for one in reversed(curves)]
    needed = _RIDGE_ROW * len(curves) + 110
    side = "top" if needed > 1.2 * height else "bottom"  # Where it is seen without scrolling.
    return style.figure(
        [*traces, *marks],
        height=max(height, needed),
        legend={"x": 1, "xanchor": "right", "y": 1, "yanchor": "top"},
        showlegend=drawn.family is not None,
        saved={"yaxis.ticktext": named_widths},
        xaxis=style.titled(plotly_text(x_title(drawn, label)), showgrid=True, side=side, **drawn.view.axis()),
        yaxis={
            "tickvals": list(range(len(curves))),
            "ticktext": [_name(curve) for curve in reversed(curves)],
            "tickfont": {"color": style.INK},
            "range": [-0.12, top + 0.1],
            "fixedrange": True,
        },
    )


def _two_panels(xaxis: dict[str, Any], yaxis: dict[str, Any], title: str, narrow: bool) -> dict[str, Any]:
    whole = [(0.0, 1.0)] * 2
    across = whole if narrow else [(0.0, 0.485), (0.515, 1.0)]
    down = [(0.57, 1.0), (0.0, 0.43)] if narrow else whole
    captions = [
        {"text": f"<b>{text}</b>", "x": x[1], "y": y[1], "xanchor": "right", "yanchor": "top"}
        | {"xref": "paper", "yref": "paper", "font": {"size": 15}}
        for text, x, y in zip(("Kernel estimates", title), across, down, strict=True)
    ]
    beside = {} if narrow else {"title": {}, "showticklabels": False}
    return {
        "xaxis": {**xaxis, "domain": across[0]},
        "yaxis": {**yaxis, "domain": down[0]},
        "xaxis2": {**xaxis, "domain": across[1], "anchor": "y2", "matches": "x"},
        "yaxis2": {**yaxis, "domain": down[1], "anchor": "x2", "matches": "y", **beside},
        "annotations": captions,
    }


def _colours(count: int, ordered: bool = False) -> Sequence[str]:
    if count <= len(style.PALETTE) and not ordered:
        return style.PALETTE[:count]
    shades = sample_colorscale(_RAMP, count, colortype="tuple")
    return ["#" + bytes(round(255 * part) for part in shade).hex() for shade in shades]


def _name(curve: GroupCurve) -> str:
    text = curve.group.label
    if len(text) > _LONGEST_LABEL:  # Long labels often differ only at the end.
        text = f"{text[: _LONGEST_LABEL - 11]}…{text[-10:]}"
    return plotly_text(text) + ("" if curve.is_drawn else " (no curve)")


def _width(drawn: GroupCurves, curve: GroupCurve) -> str:
    return "adaptive" if curve.adaptive else f"h = {drawn.view.along.smoothed.computed(curve.h)}"


def _widths_as_title(drawn: GroupCurves) -> dict[str, Any]:
    """For a saved figure that has no legend to hold them."""
    curves = sorted((one for one in drawn.curves if one.is_drawn), key=lambda one: (one.adaptive, one.h))
    ends = dict.fromkeys(_width(drawn, curve) for curve in curves[:1] + curves[-1:])
    return {"title": {"text": " to ".join(ends), "font": {"size": 13}, "x": 0.99}, "margin.t": 34}


def _curve(drawn: GroupCurves, curve: GroupCurve) -> Trace:
    width = _width(drawn, curve)
    hover = f"<b>{_name(curve)}</b><br>n = {curve.group.n:,}, {width}<extra></extra>"
    trace = {"name": _name(curve), "meta": "estimate", "x": compact(curve.x), "y": compact(curve.y)}
    return {
        **trace,
        "mode": "lines",
        "hovertemplate": hover,
        "hoveron": "points",
        **saved_as(_name(curve), width),
    }


def _fit(curve: GroupCurve) -> Trace:
    assert curve.fit is not None
    trace = {"name": _name(curve), "meta": "fit", "x": compact(curve.fit[0]), "y": compact(curve.fit[1])}
    hover = f"<b>{_name(curve)}</b>, fitted<extra></extra>"
    return {**trace, "mode": "lines", "hovertemplate": hover, "showlegend": False}


def _mark(curve: GroupCurve, base: float, colour: str) -> Trace:
    """Where a group with no density lies."""
    return {
        "name": _name(curve),
        "meta": "mark",
        "x": [curve.group.median],
        "y": [base],
        "mode": "markers",
        "marker": {"symbol": "diamond", "size": 12, "color": colour},
        "cliponaxis": not curve.in_view,
        "hovertemplate": f"<b>{_name(curve)}</b><br>{plotly_text(curve.problem)}<extra></extra>",
    }


def _masses(drawn: GroupCurves, curve: GroupCurve, base: float, colour: str) -> list[Trace]:
    """Where the point masses lie that a curve leaves out."""
    if not curve.masses:
        return []
    said = [f"{percent(share)} are {mass_place(drawn, at)}" for at, share in curve.masses.items()]
    return [
        {
            "name": _name(curve),
            "meta": "mass",
            "x": list(curve.masses),
            "y": [base] * len(said),
            "text": said,
            "mode": "markers",
            "marker": {"symbol": "triangle-up", "size": 14, "color": colour},
            "cliponaxis": False,
            "showlegend": False,
            "hovertemplate": f"<b>{_name(curve)}</b><br>%{{text}}<extra></extra>",
        }
    ]


def x_title(drawn: GroupCurves, label: str) -> str:
    return label + " ÷ the group's mean" * drawn.relative


def _y_title(drawn: GroupCurves) -> str:
    return drawn.view.along.height + " × share" * drawn.by_share
