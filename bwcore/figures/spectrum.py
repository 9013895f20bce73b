"""The sample's spectrum |φ̃(λ)|²: its cut-offs, the criteria that place them, and the selectors' weights."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.common.phrases import counted
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import stop_count
from bwcore.figures.names import COMPARED, label
from bwcore.figures.power import CUTOFFS, Frequencies, end_of_signal, frequencies, known_cutoffs, power_panel
from bwcore.figures.rulers import AS_GIVEN, ruler_of
from bwcore.figures.saving import saved_as
from bwcore.figures.slider import Mark, Stop, add_slider
from bwcore.spectrum.cutoffs import profile
from bwcore.spectrum.integrals import spectrum_of

FIRST_WEIGHED = ("cv", "bcv", "sj", "scv", "csm")
_SLIDER_REACH = 60
_UNDER = {"y": -0.17, "yanchor": "top"}
_NOTHING = np.full(2, np.nan)
_SHADE = {"fill": "toself", "fillcolor": style.translucent(style.GREY, 0.16), "line": {"width": 0}}


def cutoff_limits(analysis: Analysis) -> tuple[float, float]:
    """How far a cut-off set by hand may go."""
    shown = frequencies(analysis)
    low, high = shown.ends
    return low if shown.log else high / 200, high * 5


def with_weight(analysis: Analysis) -> list[str]:
    """The selectors that weigh frequencies, and have an answer."""
    return [name for name, found in analysis.selections(COMPARED).items() if found.frequency_weight]


def spectrum_figure(
    analysis: Analysis,
    *,
    c: float = 3.0,
    log: bool = True,
    cutoff: float | None = None,
    slider: bool = True,
    stacked: bool = False,
    height: int = 480,
) -> go.Figure:
    """The spectrum with its three cut-offs, beside the estimate that follows from `cutoff`."""
    known = known_cutoffs(analysis, c)
    shown = frequencies(analysis, max([cutoff or 0, *known.values()]))
    upto = shown.ends[1]
    usual = end_of_signal(analysis) or upto / 4
    start = cutoff or usual

    traces, yaxis, labels = power_panel(analysis, shown.curve, c, log)
    ends = [10**end for end in yaxis["range"]] if log else yaxis["range"]
    for kind, at in known.items():
        name, selector = CUTOFFS[kind]
        traces.append(
            _upright(f"{name}, Λ = {shown.ruler.said(at)}", at, ends, style.selector_line(selector))
        )
    if (limit := spectrum_of(analysis.sample).limit) < upto:
        traces.append(_upright("Rounding limit", limit, ends, {"color": style.OCHRE, "width": 1.5}))

    canvas = Canvas(analysis)
    (shade_x, shade_y), (x, y) = _stop(canvas, start, upto, ends).curves
    followed = {"name": "Estimate", "x": x, "y": y, "mode": "lines", "line": style.OWN_LINE}
    beside = [*canvas.background(), followed | (saved_as("Estimate", showlegend=True) if slider else {})]
    xaxis2, yaxis2 = canvas.axes(beside)
    traces += [{**trace, "xaxis": "x2", "yaxis": "y2", "showlegend": False} for trace in beside]
    unlisted = {"mode": "lines", "hoverinfo": "skip", "showlegend": False}
    traces.append({"name": "Cut off", "x": shade_x, "y": shade_y, **_SHADE, **unlisted})

    width = 1.0 if stacked else 0.6
    figure = style.figure(
        traces,
        height=height + 260 * stacked,
        xaxis={**shown.axis(), "domain": [0, width]},
        yaxis={**yaxis, "domain": [0, 0.54 if stacked else 1]},
        xaxis2={**xaxis2, "domain": [0 if stacked else 0.68, 1], "anchor": "y2"},
        yaxis2={**yaxis2, "domain": [0.77 if stacked else 0, 1], "anchor": "x2"},
        annotations=labels,
        **({"legend": {"y": 0.55}} if stacked else {}),
    )
    if slider:
        values, (left, right) = _positions(shown, usual, start, stop_count(analysis))
        add_slider(
            figure,
            [len(traces) - 1, len(traces) - 2],
            [_stop(canvas, value, upto, ends) for value in values],
            start=start,
            name="Cut-off Λ",
            marks=[Mark(at, CUTOFFS[k][0], style.selector_colour(CUTOFFS[k][1])) for k, at in known.items()],
            log=shown.log,
            domain=(width * left, width * right),
            narrow=stacked,
            rulers=[(shown.ruler, AS_GIVEN), (ruler_of(xaxis2), ruler_of(yaxis2))],
        )
    return figure


def cutoff_criteria(analysis: Analysis, *, height: int = 480) -> go.Figure:
    """CV∞ and its modified form, each with its minimum, close up."""
    shown, known, exact = (
        frequencies(analysis),
        known_cutoffs(analysis),
        profile(spectrum_of(analysis.sample)),
    )
    curve = shown.curve
    minima = exact.minima[exact.minima <= shown.ends[1]]
    lines: list[dict[str, Any]] = []
    dots = [{"name": "Local minima", "x": minima, "y": exact.cv(minima), **style.other_dot(style.MUTED)}]
    for kind, name, values in (("cv", "CV∞", curve.cv), ("modified", "Modified CV∞", curve.modified)):
        line = {**style.selector_line(CUTOFFS[kind][1]), "width": 2.4}
        lines.append({"name": name, "x": curve.frequency, "y": values, "mode": "lines", "line": line})
        if kind in known:
            at = np.array([known[kind]])
            dot = style.chosen_dot(line["color"], 14)
            dots.append({"name": f"{name}: cut-off", "x": at, "y": getattr(exact, kind)(at), **dot})

    # Both curves plunge from 0 before the first minimum; what matters happens within a sliver of that fall.
    after = curve.frequency >= (minima[0] if minima.size else 0)
    low, high = float(curve.cv.min()), float(curve.modified[after].max())
    span = high - low or abs(low) or 1.0
    return style.figure(
        [*lines, *dots],
        height=height,
        xaxis=shown.axis("Cut-off frequency Λ"),
        yaxis=style.titled(
            "Criterion", range=[low - 0.12 * span, high + 0.3 * span], **analysis.rulers.rates.carried
        ),
    )


def frequency_weights(
    analysis: Analysis, methods: Sequence[str] = FIRST_WEIGHED, *, narrow: bool = False, height: int = 480
) -> go.Figure:
    """The weight U(λ) that each selector gives each frequency, under the spectrum that it weighs."""
    shown = frequencies(analysis)
    frequency = shown.curve.frequency
    traces, power_axis, labels = power_panel(analysis, shown.curve, None, log=True)
    traces = [{**trace, "yaxis": "y2", "legend": "legend2" if narrow else "legend"} for trace in traces]
    for name, found in analysis.selections(methods).items():
        if found.frequency_weight:
            weight = found.frequency_weight(frequency)
            line = {"mode": "lines", "line": {**style.selector_line(name), "width": 2.4}}
            line |= saved_as(label(name), f"h = {analysis.said(found.h)}") if math.isfinite(found.h) else {}
            traces.append({"name": label(name), "meta": name, "x": frequency, "y": weight, **line})
    return style.figure(
        traces,
        height=height + 140 * narrow,
        xaxis=shown.axis(),
        yaxis=style.titled("Weight U(λ)", domain=[0, 0.6], rangemode="tozero"),
        yaxis2={**power_axis, "domain": [0.66, 1], "anchor": "x", "dtick": 2},
        annotations=[{**text, "yref": "y2"} for text in labels],
        **({"legend": _UNDER, "legend2": style.TEMPLATE["layout"]["legend"]} if narrow else {}),
    )


def _upright(name: str, at: float, ends: Sequence[float], line: dict[str, Any]) -> dict[str, Any]:
    return {"name": name, "x": [at, at], "y": ends, "mode": "lines", "line": line, "hoverinfo": "name"}


def _positions(
    shown: Frequencies, through: float, start: float, count: int
) -> tuple[list[float], list[float]]:
    """Cut-offs that are even along the axis and pass through one value, with the nearest moved to `start`.

    Also the fractions of the axis at which the first and last lie, so that the grip stays under the cut.
    """
    low, high, anchor, wanted = (np.log if shown.log else np.asarray)([*shown.ends, through, start])
    # Far past the signal every cut-off gives the same comb, and a dear one to draw.
    last = min(high, max(wanted, anchor + math.log(_SLIDER_REACH))) if shown.log else high
    step = (last - low) / count
    places = anchor + step * np.arange(math.ceil((low - anchor) / step + 0.5), (last - anchor) // step + 1)
    values = [shown.ruler.rounded(value) for value in (np.exp(places) if shown.log else places)]
    for place, value in ((anchor, through), (wanted, start)):
        values[int(np.argmin(np.abs(places - place)))] = value
    return values, ((places[[0, -1]] - low) / (high - low)).tolist()


def _stop(canvas: Canvas, cutoff: float, upto: float, ends: Sequence[float]) -> Stop:
    shade = (np.array([cutoff, cutoff, upto, upto]), np.array([*ends, *ends[::-1]]))
    found = canvas.analysis.selection("csm", cutoff=cutoff)
    text = f"Drag the cut-off: <b>Λ = {canvas.analysis.rulers.frequencies.said(cutoff)}</b> gives"
    if found.status == "failed":
        return Stop(cutoff, [shade, (_NOTHING, _NOTHING)], f"{text} no bandwidth")
    drawn = canvas.glimpse(found.h)
    outcome = f"<b>h = {canvas.analysis.said(found.h)}</b>, {counted(drawn.modes, 'mode')}"
    return Stop(cutoff, [shade, (drawn.x, drawn.y)], f"{text} {outcome}")
