"""Each selector's bandwidth against the best one for the same sample."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.figures import style
from bwcore.figures.study.frames import Trace, colour_of, label_of
from bwcore.study.measured import correlation
from bwcore.study.results import Results
from bwcore.study.settings import with_one_h

_MOST_DOTS = 500


def against_best(results: Results, density: str, n: int, *, narrow: bool = False) -> go.Figure:
    """A panel for each selector. One that found each sample's best h would follow the dotted line."""
    every = results.runs(density, n)
    runs = {selector: every[selector].answered() for selector in with_one_h(every)}
    best = next(iter(every.values())).h_ise
    chosen = np.concatenate([best, *(one.h[:_MOST_DOTS] for one in runs.values())])
    across = style.sparse_log_axis(best.min() / 1.1, best.max() * 1.1) | ({"nticks": 3} if narrow else {})
    up = style.sparse_log_axis(chosen.min() / 1.1, chosen.max() * 1.1)
    columns = min(2 if narrow else 3, len(runs))
    rows = math.ceil(len(runs) / columns)
    traces: list[Trace] = []
    layout: dict[str, Any] = {"annotations": []}
    for panel, (selector, one) in enumerate(runs.items()):
        suffix = str(panel + 1) if panel else ""
        shared = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        ends = [best.min() / 1.1, best.max() * 1.1]
        traces.append(
            {**shared, "x": ends, "y": ends, "mode": "lines", "line": style.GUIDE_LINE, "hoverinfo": "skip"}
        )
        dots = {"mode": "markers", "marker": {"color": colour_of(selector), "size": 5, "opacity": 0.6}}
        hover = "best %{x:.3g}, chosen %{y:.3g}<extra></extra>"
        points = {"x": one.h_ise[:_MOST_DOTS], "y": one.h[:_MOST_DOTS], "hovertemplate": hover}
        traces.append({**shared, **dots, **points, "meta": selector})
        last, first = panel >= len(runs) - columns, panel % columns == 0
        layout[f"xaxis{suffix}"] = style.titled("The sample's best h" * last, **across)
        layout[f"yaxis{suffix}"] = style.titled("Chosen h" * first, showticklabels=first, **up)
        place = {
            "xref": f"x{suffix} domain",
            "yref": f"y{suffix} domain",
            "x": 0.5,
            "y": 1,
            "yanchor": "bottom",
        }
        gap = "<br>" if narrow else "  "
        text = f"<b>{label_of(selector)}</b>{gap}r = {correlation(one.h, one.h_ise)}"
        layout["annotations"].append({**place, "text": text})
    height = max(440, 220 * rows)
    grid = {
        "rows": rows,
        "columns": columns,
        "pattern": "independent",
        "xgap": 0.08,
        "ygap": 70 * rows / height,
    }
    margin = {"t": 44 if narrow else 28}
    return style.figure(traces, height=height, showlegend=False, margin=margin, grid=grid, **layout)
