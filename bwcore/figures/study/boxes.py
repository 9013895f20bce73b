"""Box plots of the integrated squared error."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bwcore.common.arrays import Floats
from bwcore.common.digits import number
from bwcore.figures import style
from bwcore.figures.study.frames import H_MISE, Trace, colour_of, error_bars, label_of, labelled_rows
from bwcore.study.measured import mean
from bwcore.study.results import Results
from bwcore.study.settings import ADAPTIVE, density_label


def error_boxes(results: Results, n: int, *, narrow: bool = False) -> go.Figure:
    """The ISE of each selector, a panel for each density, after Chacón and Tenreiro's Figures 3 to 5."""
    study = results.study
    densities = study.densities
    best = "Best single h" if ADAPTIVE in study.selectors else "Best possible"
    labels = [*(label_of(selector) for selector in study.selectors), f"At {H_MISE}", best]
    colours = [*map(colour_of, study.selectors), style.GREY, style.GREY]
    columns = min(1 if narrow else 3, len(densities))
    rows = math.ceil(len(densities) / columns)
    height = max(440, rows * (80 + 22 * len(labels)))
    traces: list[Trace] = []
    layout: dict[str, Any] = {"annotations": []}
    for panel, density in enumerate(densities):
        suffix = str(panel + 1) if panel else ""
        runs = list(results.runs(density, n).values())
        errors = [*(one.answered().ise for one in runs), runs[0].ise_at_h_mise, runs[0].least_ise]
        for row, (ise, label, colour) in enumerate(zip(errors, labels, colours, strict=True)):
            if ise.size:
                axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
                traces += [{**trace, **axes} for trace in _box(ise, -row, label, colour)]
        ends = [end for ise in errors if ise.size for end in (*np.quantile(ise, [0.05, 0.95]), ise.mean())]
        title = "Integrated squared error" if panel == len(densities) - columns + (columns - 1) // 2 else ""
        layout[f"xaxis{suffix}"] = style.titled(
            title, **style.sparse_log_axis(min(ends) / 1.15, max(ends) * 1.15)
        )
        layout[f"yaxis{suffix}"] = {
            **labelled_rows(labels, -0.6, 0.6),
            "showticklabels": panel % columns == 0,
        }
        failures = sum(one.h.size - ise.size for one, ise in zip(runs, errors, strict=False))
        name = density_label(density, study.densities) + f" ({failures:,} failures)" * bool(failures)
        place = {
            "xref": f"x{suffix} domain",
            "yref": f"y{suffix} domain",
            "x": 0.5,
            "y": 1,
            "yanchor": "bottom",
        }
        layout["annotations"].append({**place, "text": f"<b>{name}</b>"})
    grid = {
        "rows": rows,
        "columns": columns,
        "pattern": "independent",
        "xgap": 0.1,
        "ygap": 70 * rows / height,
    }
    return style.figure(traces, height=height, showlegend=False, grid=grid, **layout)


def _box(ise: Floats, y: int, label: str, colour: str) -> list[Trace]:
    parts = ("lowerfence", "q1", "median", "q3", "upperfence")
    quantiles = np.quantile(ise, [0.05, 0.25, 0.5, 0.75, 0.95]).tolist()
    average = mean(ise)
    box = {"type": "box", "orientation": "h", "y": [y], "width": 0.55, "whiskerwidth": 0, "hoverinfo": "skip"}
    box |= {
        "name": label,
        "line": {"color": colour, "width": 1.5},
        "fillcolor": style.translucent(colour, 0.18),
    }
    text = f"{label}<br>mean {average}<br>median {number(quantiles[2])}<extra></extra>"
    dot = {
        "x": [average.value],
        "y": [y],
        "error_x": error_bars([average.error], style.INK),
        "hovertemplate": text,
    }
    return [
        box | {part: [q] for part, q in zip(parts, quantiles, strict=True)},
        style.chosen_dot(style.INK, 8) | dot,
    ]
