"""The sample's spectrum |φ̃(λ)|²: its cut-offs, the criteria that place them, and the selectors' weights."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.analysis import Analysis
from bwcore.cutoff import Cutoffs, PowerCurve, cutoffs, power_curve, profile
from bwcore.figures import style
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import estimate_trace, stop_count, typical_bandwidth
from bwcore.figures.names import COMPARED, OWN, label
from bwcore.figures.slider import Mark, Stop, add_slider
from bwcore.figures.text import counted, number

FIRST_WEIGHED = ("cv", "bcv", "sj", "scv", "csm")
# Each cut-off, with its name and the selector that rests on it.
CUTOFFS = {"threshold": ("Threshold", "cs"), "cv": ("CV∞", "csi"), "modified": ("Modified", "csm")}
POWER = "|φ(λ)|²"
_FREQUENCY = "Frequency λ"
_NOTHING = np.full(2, np.nan)


def found_cutoffs(analysis: Analysis, c: float = 3.0) -> Cutoffs:
    return analysis.memo(("cutoffs", c), lambda: cutoffs(analysis.sample, c))


def power(analysis: Analysis) -> PowerCurve:
    return analysis.memo("power", lambda: power_curve(analysis.sample))


def cutoff_limits(analysis: Analysis) -> tuple[float, float]:
    """How far a cut-off set by hand may go."""
    usual = float(power(analysis).frequency[-1])
    return usual / 200, usual * 5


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
    height: int = 500,
) -> go.Figure:
    """The spectrum with its three cut-offs, beside the estimate from `cutoff` or the modified one."""
    known = _known_cutoffs(analysis, c)
    upto = max([float(power(analysis).frequency[-1]), *(1.1 * at for at in (*known.values(), cutoff or 0))])
    curve = analysis.memo(("power", upto), lambda: power_curve(analysis.sample, upto))
    start = cutoff or known.get("modified") or known.get("threshold") or upto / 4
    traces, yaxis, notes = _power_panel(analysis, curve, c, log)
    ends = [10**end for end in yaxis["range"]] if log else yaxis["range"]
    traces += [_cutoff_line(kind, at, ends) for kind, at in known.items()]
    if (limit := analysis.sample.spectrum.limit) < upto:
        line = {"x": [limit, limit], "y": ends, "mode": "lines", "line": {"color": style.OCHRE, "width": 1.5}}
        traces.append({"name": "Rounding limit", **line})

    canvas = Canvas(analysis, log_axis=True)
    typical = typical_bandwidth(analysis)
    opening = _stop(canvas, start, upto, ends)
    (shade_x, shade_y), (x, y) = opening.curves
    shade: dict[str, Any] = {
        "name": "Cut off",
        "x": shade_x,
        "y": shade_y,
        "mode": "lines",
        "fill": "toself",
        "hoverinfo": "skip",
    }
    shade |= {"fillcolor": style.translucent(style.GREY, 0.16), "line": {"width": 0}, "showlegend": False}
    followed = {**estimate_trace(canvas, OWN, typical), "x": x, "y": y, "hovertemplate": None}
    beside = [*canvas.background(), followed]
    xaxis2, yaxis2 = canvas.axes(beside, typical)
    traces += [{**trace, "xaxis": "x2", "yaxis": "y2", "showlegend": False} for trace in beside]
    traces.append(shade)

    width = 1.0 if stacked else 0.6
    figure = style.figure(
        traces,
        height=height + 170 * stacked,
        xaxis=style.titled(_FREQUENCY, range=[0, upto], domain=[0, width]),
        yaxis={**yaxis, "domain": [0, 0.54 if stacked else 1]},
        xaxis2={**xaxis2, "domain": [0 if stacked else 0.68, 1], "anchor": "y2"},
        yaxis2={**yaxis2, "domain": [0.7 if stacked else 0, 1], "anchor": "x2"},
        annotations=notes,
        legend={"traceorder": "normal"},
    )
    if slider:
        values = _positions(known.get("modified") or upto / 4, upto, start, stop_count(analysis))
        marks = [
            Mark(at, CUTOFFS[kind][0], style.selector_colour(CUTOFFS[kind][1])) for kind, at in known.items()
        ]
        add_slider(
            figure,
            [len(traces) - 1, len(traces) - 2],
            [_stop(canvas, value, upto, ends) for value in values],
            start=start,
            marks=marks,
            log=False,
            domain=(width * values[0] / upto, width * values[-1] / upto),
        )
    return figure


def cutoff_criteria(analysis: Analysis, *, height: int = 480) -> go.Figure:
    """CV∞ and its modified form, each with its minimum, close up."""
    curve, known = power(analysis), _known_cutoffs(analysis)
    exact = profile(analysis.sample)
    traces = []
    for kind, name, values in (("cv", "CV∞", curve.cv), ("modified", "Modified CV∞", curve.modified)):
        selector = CUTOFFS[kind][1]
        line = {**style.selector_line(selector), "width": 2.4}
        traces.append({"name": name, "x": curve.frequency, "y": values, "mode": "lines", "line": line})
        if kind in known:
            at = np.array([known[kind]])
            dot = style.chosen_dot(style.selector_colour(selector), 15 if kind == "cv" else 10)
            traces.append({"name": f"{name}: cut-off", "x": at, "y": getattr(exact, kind)(at), **dot})
    minima = exact.minima[exact.minima <= curve.frequency[-1]]
    others = {"name": "Local minima", "x": minima, "y": exact.cv(minima), **style.other_dot(style.MUTED)}

    # Both curves plunge from 0 before the first minimum; what matters happens within a sliver of that fall.
    after = curve.frequency >= (minima[0] if minima.size else 0)
    low, high = float(curve.cv.min()), float(max(curve.modified[after].max(), curve.cv[after].max()))
    span = high - low or abs(low) or 1.0
    return style.figure(
        [{**others, "showlegend": True}, *traces],
        height=height,
        xaxis=style.titled("Cut-off frequency Λ", range=[0, curve.frequency[-1]]),
        yaxis=style.titled("Criterion", range=[low - 0.12 * span, high + 0.3 * span]),
    )


def frequency_weights(
    analysis: Analysis, methods: Sequence[str] = FIRST_WEIGHED, *, height: int = 480
) -> go.Figure:
    """The weight U(λ) that each selector gives each frequency, under the spectrum that it weighs."""
    curve = power(analysis)
    traces, power_axis, notes = _power_panel(analysis, curve, None, log=True)
    traces = [{**trace, "yaxis": "y2"} for trace in traces]
    for name, found in analysis.selections(methods).items():
        if found.frequency_weight:
            weight = found.frequency_weight(curve.frequency)
            line = {"mode": "lines", "line": {**style.selector_line(name), "width": 2.4}}
            traces.append({"name": label(name), "meta": name, "x": curve.frequency, "y": weight, **line})
    return style.figure(
        traces,
        height=height,
        xaxis=style.titled(_FREQUENCY, range=[0, curve.frequency[-1]]),
        yaxis=style.titled("Weight U(λ)", domain=[0, 0.6], rangemode="tozero"),
        yaxis2={**power_axis, "domain": [0.66, 1], "anchor": "x", "dtick": 2},
        annotations=[{**note, "yref": "y2"} for note in notes],
    )


def _known_cutoffs(analysis: Analysis, c: float = 3.0) -> dict[str, float]:
    found = found_cutoffs(analysis, c)
    return {kind: at for kind in CUTOFFS if math.isfinite(at := getattr(found, kind))}


def _power_panel(
    analysis: Analysis, curve: PowerCurve, c: float | None, log: bool
) -> tuple[list[dict[str, Any]], dict[str, Any], list[dict[str, Any]]]:
    """Traces, y axis and labels. With `c` come the lines at 2/n and c/n as well as the one at 1/n."""
    n = analysis.sample.n_effective
    floor = 0.01 / n
    traces: list[dict[str, Any]] = []
    if analysis.exact:
        truth = np.maximum(analysis.exact.power(curve.frequency), floor / 10)
        traces.append(
            {"name": "Truth", "x": curve.frequency, "y": truth, "mode": "lines", "line": style.TRUTH_LINE}
        )
    notes = []
    for index, multiple in enumerate(dict.fromkeys((1, 2, c) if c else (1,))):
        level = multiple / n
        guide = {
            "x": curve.frequency[[0, -1]],
            "y": [level, level],
            "mode": "lines",
            "line": style.GUIDE_LINE,
        }
        traces.append({"name": f"{multiple:g}/n", **guide, "showlegend": False, "hoverinfo": "skip"})
        # Side by side, since on a log scale the lines lie closer than a label is high.
        place = {"xref": "x domain", "x": 0, "xanchor": "left", "xshift": 4 + 26 * index}
        text = {"text": f"{multiple:g}/n", "font": {"size": 12, "color": style.MUTED}, "bgcolor": style.PAPER}
        notes.append({**place, **text, "borderpad": 0, "y": math.log10(level) if log else level})
    sampled = {"x": curve.frequency, "y": np.maximum(curve.power, floor / 10), "mode": "lines"}
    traces.append({"name": "Sample", **sampled, "line": {"color": style.INK, "width": 1.7}})
    if log:
        return (
            traces,
            style.titled(POWER, type="log", range=[math.log10(floor), 0.1], dtick=1, minexponent=3),
            notes,
        )
    return traces, style.titled(POWER, range=[0, min(1.02, 25 / n)]), notes


def _cutoff_line(kind: str, at: float, ends: Sequence[float]) -> dict[str, Any]:
    name, selector = CUTOFFS[kind]
    line = {"x": [at, at], "y": ends, "mode": "lines", "line": style.selector_line(selector)}
    return {"name": f"{name}, Λ = {number(at)}", "meta": selector, **line, "hoverinfo": "name"}


def _positions(through: float, upto: float, start: float, count: int) -> list[float]:
    """Even steps up to `upto` that pass through one cut-off, with the nearest moved to `start`."""
    step = upto / count
    values = through + step * np.arange(
        math.ceil(0.5 - through / step), math.floor((upto - through) / step) + 1
    )
    rounded = [float(f"{value:.3g}") for value in values]
    rounded[int(np.argmin(np.abs(values - start)))] = start
    return rounded


def _stop(canvas: Canvas, cutoff: float, upto: float, ends: Sequence[float]) -> Stop:
    shade = (np.array([cutoff, cutoff, upto, upto]), np.array([*ends, *ends[::-1]]))
    found = canvas.analysis.selection("csm", cutoff=cutoff)
    text = f"Drag the cut-off: <b>Λ = {number(cutoff)}</b> gives"
    if found.status == "failed":
        return Stop(cutoff, [shade, (_NOTHING, _NOTHING)], f"{text} no minimum")
    drawn = canvas.estimate(found.h)
    outcome = f"<b>h = {number(found.h)}</b>, {counted(drawn.modes, 'mode')}"
    return Stop(cutoff, [shade, (drawn.x, drawn.y)], f"{text} {outcome}")
