"""Every selector's bandwidth: on one log axis, and as the rows of a table."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import plotly.graph_objects as go

from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import AUTO, COMPARED, OWN, label, selectors_in
from bwcore.notes import Note

# Pixels, chosen so that the rows line up with those of a table beside them.
ROW_HEIGHT = 24
_HEADER_HEIGHT = 35


@dataclass(frozen=True)
class Row:
    """One selector's outcome. If it failed, `h` is NaN and `modes` None; `ise` is NaN with no truth."""

    name: str
    h: float
    modes: int | None
    status: str
    notes: tuple[Note, ...]
    ise: float
    ise_over_best: float


def comparison(canvas: Canvas, methods: Iterable[str] = COMPARED, own: float | None = None) -> list[Row]:
    """A row for each selector, from the smallest h to the largest, with those that failed last."""
    analysis = canvas.analysis
    outcomes: list[tuple[str, float, str, tuple[Note, ...]]] = [(OWN, own, "", ())] if own else []
    outcomes += [
        (name, found.h, found.status, found.notes)
        for name, found in analysis.selections(selectors_in(methods)).items()
    ]
    rows = []
    for name, h, status, notes in outcomes:
        failed = math.isnan(h)
        ise, best = math.nan, math.nan
        if analysis.ise and not failed:
            ise, best = float(analysis.memo(("ise", h), partial(analysis.ise, h))), analysis.ise.best[1]
        rows.append(Row(name, h, None if failed else canvas.modes(h), status, notes, ise, ise / best))
    return sorted(rows, key=lambda row: math.inf if math.isnan(row.h) else row.h)


def bandwidth_axis(analysis: Analysis, rows: list[Row]) -> go.Figure:
    """A dot for each row on a log axis of h; hollow if the selector has doubts."""
    drawn = [row for row in rows if not math.isnan(row.h)]
    guides = [("Recommended", analysis.typical_h, {"color": style.BLUE, "width": 1})]
    captions, ruler = [], analysis.rulers.lengths
    if analysis.ise:
        best = analysis.ise.best[0]
        guides.append(("Best possible", best, style.TRUTH_LINE))
        above = {"x": math.log10(best * ruler.factor), "y": 1, "yref": "paper", "yanchor": "bottom"}
        captions.append({"text": "Best possible", "font": {"color": style.MUTED}, **above})
    every = [row.h for row in drawn] + [h for _, h, _ in guides]

    ends = [-0.5, len(rows) - 0.5]
    traces: list[dict[str, Any]] = [
        {"name": name, "x": [h, h], "y": ends, "mode": "lines", "line": line} for name, h, line in guides
    ]
    dots = {
        "name": "Bandwidths",
        "x": [row.h for row in drawn],
        "y": list(range(len(drawn))),
        "text": [f"<b>{label(row.name)}</b><br>h = {analysis.said(row.h, 4)}" for row in drawn],
        "hoverinfo": "text",
        "mode": "markers",
        "marker": {
            "size": [13 if row.name == AUTO else 10 for row in drawn],
            "color": [style.INK if row.name == OWN else style.selector_colour(row.name) for row in drawn],
            "opacity": 1,
            "symbol": ["circle-open" if row.status == "doubtful" else "circle" for row in drawn],
            "line": {"width": [2 * (row.status == "doubtful") for row in drawn]},
        },
    }
    names = [f"<b>{label(row.name)}</b>" if row.name in (AUTO, OWN) else label(row.name) for row in rows]
    return style.figure(
        [*traces, dots],
        height=_HEADER_HEIGHT + ROW_HEIGHT * len(rows) + 64,
        margin={"t": _HEADER_HEIGHT, "b": 64},
        showlegend=False,
        annotations=captions,
        xaxis=style.titled(
            h_title(analysis),
            showgrid=True,
            **style.sparse_log_axis(min(every) / 1.2, max(every) * 1.2, ruler),
        ),
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": names,
            "range": ends[::-1],
            "fixedrange": True,
        },
    )


def h_title(analysis: Analysis) -> str:
    return analysis.axis.titled("Bandwidth h")
