"""The estimate that a selector would give at a minimum or root that it passed over."""

from collections.abc import Iterable
from typing import NamedTuple

import plotly.graph_objects as go

from bwcore.common.phrases import counted
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import estimate_trace
from bwcore.figures.names import label
from bwcore.selectors.option_kinds import base_of, options_of, with_option


class Passed(NamedTuple):
    """`by` passed over the solution at `h`, which `variant` takes."""

    by: str
    h: float
    variant: str


def passed_by(analysis: Analysis, name: str) -> list[Passed]:
    """In the order of the curve's solutions. There are none if the selector cannot be told to take them."""
    found = analysis.selection(name)
    if not found.curve or "solution" not in options_of(base_of(name)):
        return []
    solutions = found.curve.solutions.tolist()
    return [
        Passed(name, h, with_option(name, "solution", place if place > 1 else "largest"))
        for place, h in zip(range(len(solutions), 0, -1), solutions, strict=True)
        if h != found.h
    ]


def all_passed(analysis: Analysis, methods: Iterable[str]) -> dict[str, Passed]:
    """By variant. Where two curves pass over the same solution, the first is named."""
    found: dict[str, Passed] = {}
    for name in methods:
        for one in passed_by(analysis, name):
            found.setdefault(one.variant, one)
    return found


def passed_figure(canvas: Canvas, passed: Passed, *, height: int = 330) -> go.Figure:
    """The estimate at that solution, over the one taken, which starts hidden if it is a comb of spikes."""
    analysis, traces, top = canvas.analysis, canvas.background(), 0.0
    for word, name in (("Taken", passed.by), ("Passed over", passed.variant)):
        if (found := analysis.selection(name)).status != "failed":
            trace, is_comb = estimate_trace(canvas, name, found.h), canvas.is_comb(found.h)
            if name == passed.variant:
                trace["line"] = {**style.OWN_LINE, "width": 0.7} if is_comb else style.OWN_LINE
                top = 1.06 * canvas.view.peak(trace["x"], trace["y"])
            elif is_comb:
                trace["visible"] = "legendonly"
            traces.append(trace | {"name": f"{word}, h = {analysis.said(found.h)}"})
    xaxis, yaxis = canvas.axes(trace for trace in traces if "visible" not in trace)
    yaxis["range"] = [0, max(top, yaxis["range"][1])]  # Here spikes are what was asked for.
    quiet = [trace if "meta" in trace else trace | {"showlegend": False} for trace in traces]
    margin = {"b": 70}  # For the buttons that save it.
    return style.figure(quiet, height=height, xaxis=xaxis, yaxis=yaxis, showlegend=True, margin=margin)


def about_passed(canvas: Canvas, passed: Passed) -> str:
    analysis = canvas.analysis
    found, taken = analysis.selection(passed.variant), analysis.selection(passed.by)
    if found.status == "failed":
        return f"There is no estimate to show. {found.notes[0]}"
    modes = counted(canvas.estimate(found.h).modes, "mode")
    sentences = [f"At h = {analysis.said(found.h)} the estimate would have {modes}."]
    if taken.status != "failed":
        modes = counted(canvas.estimate(taken.h).modes, "mode")
        sentences.insert(0, f"{label(passed.by)} takes h = {analysis.said(taken.h)}, with {modes}.")
    return " ".join([*sentences, *(str(note) for note in found.notes if note.kind != "several")])
