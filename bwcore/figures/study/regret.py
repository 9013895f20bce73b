"""The heat map of regret."""

import math

import numpy as np
import plotly.graph_objects as go

from bwcore.common.digits import number
from bwcore.figures import style
from bwcore.figures.study.frames import label_of, labelled_rows
from bwcore.study.results import Results
from bwcore.study.settings import ADAPTIVE, density_label
from bwcore.study.summary import summarise


def regret_map(results: Results, n: int, *, narrow: bool = False) -> go.Figure:
    """Regret, densities by selectors."""
    study = results.study
    densities = study.densities
    cells = [summarise(results, density, n) for density in densities]
    roomy = len(study.selectors) <= 8 and not narrow
    text = [
        [
            (str(one.regret) if roomy else number(one.regret.value))
            + ("<br>" + f"{one.failures:,} failed" if roomy else "*") * bool(one.failures)
            for one in row
        ]
        for row in cells
    ]
    labels = [label_of(selector) for selector in study.selectors]
    names = [density_label(density, study.densities) for density in densities]
    hover = [
        [
            f"{label}, {name}<br>regret {one.regret}<br>{one.failures:,} failed"
            for label, one in zip(labels, row, strict=True)
        ]
        for name, row in zip(names, cells, strict=True)
    ]
    ticks = [1, 1.25, 1.5, 2, 3]
    labelled = [*map(str, ticks[:-1]), "≥ 3"]
    shades = [[0, style.translucent(style.VERMILION, 0.03)], [1, style.translucent(style.VERMILION, 0.75)]]
    if ADAPTIVE in study.selectors:  # It alone can do much better than the best fixed bandwidth.
        ticks, labelled = [0.5, 0.75, *ticks], ["≤ 0.5", "0.75", *labelled]
        even = math.log(ticks[0]) / math.log(ticks[0] / ticks[-1])
        gains = [[0, style.translucent(style.BLUE, 0.45)], [even, style.translucent(style.BLUE, 0.03)]]
        shades = [*gains, [even, shades[0][1]], shades[1]]
    trace = {
        "type": "heatmap",
        "z": [
            [None if math.isnan(one.regret.value) else math.log(one.regret.value) for one in row]
            for row in cells
        ],
        "y": [-row for row in range(len(cells))],
        "text": text,
        "texttemplate": "%{text}",
        "textfont": {
            "color": style.INK,
            "size": 15 if roomy else 12 if len(labels) <= (7 if narrow else 20) else 9,
        },
        "hovertext": hover,
        "hovertemplate": "%{hovertext}<extra></extra>",
        "zmin": math.log(ticks[0]),
        "zmax": math.log(ticks[-1]),
        "colorscale": shades,
        "colorbar": {
            "tickvals": np.log(ticks),
            "ticktext": labelled,
            "thickness": 12,
            "outlinewidth": 0,
            "len": 0.9,
        },
        "showscale": not narrow,
        "xgap": 3,
        "ygap": 3,
    }
    across = {
        "side": "top",
        "showline": False,
        "ticks": "",
        "tickfont": {"color": style.INK},
        "fixedrange": True,
    }
    return style.figure(
        [trace],
        height=max(110 + 38 * len(cells), min(440, 110 + 90 * len(cells))) + 60 * (not roomy),
        xaxis={**across, "tickvals": list(range(len(labels))), "ticktext": labels},
        yaxis={**labelled_rows(names, -0.5, 0.5), "showgrid": False},
    )
