"""What the selectors minimise or solve, over log h."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.common.arrays import Floats
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import h_title
from bwcore.figures.names import COMPARED, label
from bwcore.figures.passed_over import passed_by
from bwcore.figures.saving import saved_as
from bwcore.numerics.solve import Curve, CurveKind
from bwcore.selectors.as_text import parse_selector
from bwcore.selectors.registry import SELECTORS
from bwcore.selectors.result import Ladder
from bwcore.spectrum.integrals import ROUGHNESS

FIRST_CRITERIA = ("cv", "bcv", "scv", "boot", "csm")
LADDER_STAGES = 20

# Heights are drawn as asinh(height / knee): linear below the knee, so that shallow minima show, and
# logarithmic above it, so that steep ends do not flatten them.
_KNEE = 0.04
_AMISE_LINE = {**style.TRUTH_LINE, "width": 2}
_ISE_LINE = {**style.TRUTH_LINE, "width": 4, "dash": "3px,4px"}


def with_curve(analysis: Analysis, kind: CurveKind) -> list[str]:
    """The selectors that look for a minimum, or for a root."""
    found = analysis.selections(COMPARED)
    return [name for name, one in found.items() if one.curve and one.curve.kind == kind]


def minimisers(analysis: Analysis) -> list[str]:
    """Those whose criterion can be drawn beside the MISE. None is run that was not asked for."""
    on_request = {name for name, entry in SELECTORS.items() if entry.on_request} - {"mlcv"}
    offered = on_request.union(with_curve(analysis, "minimum"))
    return [name for name in SELECTORS if name in offered]


def is_l1(name: str) -> bool:
    """Whether its criterion is an absolute error, which cannot share the unit of the MISE."""
    return parse_selector(name)[1].get("loss") == "l1"


def criteria(analysis: Analysis, methods: Sequence[str] = FIRST_CRITERIA, *, height: int = 480) -> go.Figure:
    """Each criterion less its value at the minimum it chose. All estimate the MISE, so they share a unit."""
    unit = ROUGHNESS / (analysis.sample.n_effective * analysis.typical_h)
    curves = _curves(analysis, methods)
    low, high = _span(analysis, curves.values())
    traces = []
    if analysis.exact and analysis.ise:
        truth, n, h = analysis.exact, analysis.sample.n, np.geomspace(low, high, 80)
        best = truth.h_mise(n)
        traces += _exact(
            "Exact MISE", h, (truth.mise(h, n) - truth.mise(best, n)) / unit, best, style.TRUTH_LINE
        )
        if math.isfinite(best := truth.h_amise(n)):
            traces += _exact("AMISE", h, (truth.amise(h, n) - truth.amise(best, n)) / unit, best, _AMISE_LINE)
        best, least = analysis.ise.best
        ise = analysis.memo(("ise", low, high), lambda: analysis.ise(h) if analysis.ise else h)
        traces += _exact("ISE of this sample", h, (ise - least) / unit, best, _ISE_LINE)
    lowest = 0.0
    for name, curve in curves.items():
        chosen = curve.solutions == analysis.selection(name).h
        shown = curve.value[(curve.h >= low) & (curve.h <= high)]
        base = curve.solution_values[chosen][0] if chosen.any() else shown.min(initial=curve.value.max())
        per = base if is_l1(name) else unit
        heights = (curve.solution_values - base) / per
        traces += _objective(analysis, name, curve, (curve.value - base) / per, heights, chosen)
        lowest = min([lowest, *heights, max(-0.3, (shown.min(initial=base) - base) / per)])
    top = max(
        [3.0, *(1.5 * np.sinh(trace["y"]).max(initial=0) * _KNEE for trace in traces if "marker" in trace)]
    )
    yaxis = _squeezed_axis("Criterion above its chosen minimum", 1.4 * lowest - 0.015, top)
    return _figure(analysis, traces, low, high, yaxis, height)


def equations(analysis: Analysis, methods: Sequence[str] | None = None, *, height: int = 480) -> go.Figure:
    """The plug-in equations, written so that a solution is a crossing of zero."""
    curves = _curves(analysis, with_curve(analysis, "root") if methods is None else methods)
    low, high = _span(analysis, curves.values())
    traces: list[dict[str, Any]] = []
    if analysis.exact and analysis.ise:
        best = {"Least MISE": analysis.exact.h_mise(analysis.sample.n), "Least ISE": analysis.ise.best[0]}
        best["Least AMISE"] = analysis.exact.h_amise(analysis.sample.n)  # What the equations aim at.
        for (name, h), line in zip(best.items(), (style.TRUTH_LINE, _ISE_LINE, _AMISE_LINE), strict=True):
            if math.isfinite(h):
                traces.append({"name": name, "x": [h, h], "y": [-9, 9], "mode": "lines", "line": line})
    for name, curve in curves.items():
        chosen = curve.solutions == analysis.selection(name).h
        traces += _objective(analysis, name, curve, curve.value, curve.solution_values, chosen)
    return _figure(
        analysis, traces, low, high, _squeezed_axis("Relative gap in the equation", -1.3, 2), height
    )


def ladder(analysis: Analysis) -> Ladder:
    found: Ladder = analysis.selection("ct", min_stages=0, max_stages=LADDER_STAGES).evidence["ladder"]
    return found


def ladder_figure(analysis: Analysis, variants: Sequence[str] = (), *, height: int = 480) -> go.Figure:
    """The direct plug-in's h and its CV score by number of pilot stages, and a level for each variant."""
    rungs, pick = ladder(analysis), analysis.selection("ct")
    stages, considered = list(rungs.stages), pick.evidence["ladder"].stages
    at = stages.index(pick.evidence["stages"])
    ends = [-0.5, LADDER_STAGES + 0.5]
    levels = {"Cross-validation": (analysis.selection("cv").h, style.selector_line("cv"))}
    levels |= {label(name): (analysis.selection(name).h, style.selector_line(name)) for name in variants}
    if analysis.exact:
        levels["Least MISE"] = (analysis.exact.h_mise(analysis.sample.n), style.TRUTH_LINE)
    traces: list[dict[str, Any]] = [
        {"name": name, "x": ends, "y": [h, h], "mode": "lines", "line": line, "yaxis": "y2"}
        | saved_as(name, f"h = {analysis.said(h)}")
        for name, (h, line) in levels.items()
        if math.isfinite(h)
    ]
    for axis, values in (("y2", rungs.h), ("y", rungs.cv_score)):
        steps = {"mode": "lines+markers", "line": style.selector_line("dpi"), "marker": {"size": 6}}
        shared = {"yaxis": axis, "showlegend": axis == "y2"}
        traces.append({"name": label("dpi"), "x": stages, "y": values, **steps, **shared})
        ring = {
            "mode": "markers",
            "marker": {"size": 17, "symbol": "circle-open", "color": style.INK, "line": {"width": 2}},
            **saved_as(f"{label('ct')}'s pick", f"h = {analysis.said(pick.h)}"),
        }
        traces.append(
            {"name": f"{label('ct')}'s pick", "x": [stages[at]], "y": [values[at]], **ring, **shared}
        )

    # The first rungs can score so much worse that the rest would look level.
    scores = rungs.cv_score[considered[0] :]
    spread = float(np.ptp(scores)) or abs(float(scores[0])) * 1e-6
    least = float(rungs.cv_score.min())
    worst = min(float(rungs.cv_score.max()), float(scores.max()) + 1.5 * spread)
    band = {
        "type": "rect",
        "x0": considered[0] - 0.4,
        "x1": considered[-1] + 0.4,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
    }
    return style.figure(
        traces,
        height=height,
        xaxis=style.titled("Pilot stages", range=ends, dtick=2),
        yaxis=style.titled(
            "CV score",
            domain=[0, 0.4],
            range=[least - 0.15 * (worst - least), worst + 0.1 * spread],
            **analysis.rulers.rates.carried,
        ),
        yaxis2=style.titled(
            h_title(analysis), domain=[0.47, 1], anchor="x", **analysis.rulers.lengths.carried
        ),
        shapes=[
            {**band, "layer": "below", "fillcolor": style.translucent(style.GREY, 0.1), "line": {"width": 0}}
        ],
    )


def _curves(analysis: Analysis, methods: Iterable[str]) -> dict[str, Curve]:
    return {name: found.curve for name, found in analysis.selections(methods).items() if found.curve}


def _span(analysis: Analysis, curves: Iterable[Curve]) -> tuple[float, float]:
    """Every solution with room on both sides, as far as any curve was traced."""
    curves = list(curves)
    marked = [analysis.typical_h, *(h for curve in curves for h in curve.solutions)]
    if analysis.exact and analysis.ise:
        marked += [analysis.exact.h_mise(analysis.sample.n), analysis.ise.best[0]]
    first = min([min(marked) / 1.2, *(curve.h.min() for curve in curves)])
    last = max([max(marked) * 1.2, *(curve.h.max() for curve in curves)])
    return max(min(marked) / 3, first), min(max(marked) * 2.5, last)


def _squeezed(values: Floats | float) -> Floats:
    return np.asarray(np.arcsinh(np.asarray(values) / _KNEE))


def _squeezed_axis(title: str, low: float, high: float) -> dict[str, Any]:
    sizes = [0.1, 0.3, 1, 3, 10] if max(-low, high) < 20 else [10.0**power for power in range(-1, 16)]
    ticks = [*(-size for size in sizes), 0, *sizes]
    return style.titled(
        title,
        range=_squeezed(np.array([low, high])).tolist(),
        tickvals=_squeezed(np.array(ticks)).tolist(),
        ticktext=[f"{tick:g}".replace("-", "−") for tick in ticks],
        zeroline=True,
        zerolinecolor=style.GREY,
    )


def _objective(
    analysis: Analysis, name: str, curve: Curve, values: Floats, heights: Floats, chosen: Any
) -> list[dict[str, Any]]:
    colour = style.selector_colour(name)
    # The solutions join the scanned points, so that the line passes through their markers.
    h, values = np.append(curve.h, curve.solutions), np.append(values, heights)
    order = np.argsort(h) if np.all(np.diff(curve.h) > 0) else np.arange(curve.h.size)
    shared = {"name": label(name), "legendgroup": name}
    line = {"mode": "lines", "line": {**style.selector_line(name), "width": 2.2, "shape": "spline"}}
    if chosen.any():
        line |= saved_as(label(name), f"h = {analysis.said(curve.solutions[chosen][0])}")
    variants = [one.variant for one in passed_by(analysis, name)]
    hover = "skip" if variants else "name+x"  # The line would take the clicks that are meant for its dots.
    traces: list[dict[str, Any]] = [
        {**shared, "meta": name, "x": h[order], "y": _squeezed(values[order]), **line, "hoverinfo": hover}
    ]
    for which, dot, word in (
        (~chosen, style.other_dot(colour) | {"ids": variants or None}, "passed over"),
        (chosen, style.chosen_dot(colour), "chosen"),
    ):
        text = [
            f"<b>{label(name)}</b><br>h = {analysis.said(at, 4)}, {word}" for at in curve.solutions[which]
        ]
        points = {
            "x": curve.solutions[which],
            "y": _squeezed(heights[which]),
            "text": text,
            "hoverinfo": "text",
        }
        traces.append({**shared, "meta": f"{name} {word}", **points, **dot})
    return traces


def _exact(name: str, h: Floats, heights: Floats, best: float, line: dict[str, Any]) -> list[dict[str, Any]]:
    shared = {"name": name, "legendgroup": name, "hoverinfo": "name+x"}
    return [
        {**shared, "x": h, "y": _squeezed(heights), "mode": "lines", "line": {**line, "shape": "spline"}},
        {**shared, "x": [best], "y": [0.0], **style.chosen_dot(style.GREY, 9 if line is _AMISE_LINE else 15)},
    ]


def _figure(
    analysis: Analysis,
    traces: list[dict[str, Any]],
    low: float,
    high: float,
    yaxis: dict[str, Any],
    height: int,
) -> go.Figure:
    xaxis = style.titled(h_title(analysis), **style.log_axis(low, high, analysis.rulers.lengths))
    lines_first = sorted(traces, key=lambda trace: "marker" in trace)
    return style.figure(lines_first, height=height, xaxis=xaxis, yaxis=yaxis, showlegend=True)
