"""Chiu's Table 3 as bars: on how many densities each selector oversmooths, and by how much."""

from typing import Any

import plotly.graph_objects as go

from bwcore.figures import style
from bwcore.figures.study.frames import H_MISE, Trace, label_of, labelled_rows
from bwcore.study.papers import chiu
from bwcore.study.results import Results

_COLOURS = {"Ours": style.VERMILION, "Paper": style.BLUE}
_SHADES = (0.22, 0.38, 0.56, 0.77, 1.0)
_ROW = 29  # Pixels.


def oversmoothing_bars(results: Results, *, narrow: bool = False) -> go.Figure:
    """A panel for each n. Each selector has our bar, and the printed one beneath it."""
    groups, labels = chiu.groups(results), list(chiu.LABELS.values())
    if not narrow:  # "SJ, IQR" becomes "Sheather–Jones, IQR".
        labels = [
            label_of(selector.partition(":")[0]) + "".join(short.partition(",")[1:])
            for selector, short in chiu.LABELS.items()
        ]
    traces: list[Trace] = []
    layout: dict[str, Any] = {"annotations": []}
    for panel, n in enumerate(chiu.SIZES):
        suffix = str(panel + 1) if panel else ""
        axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        own = [one for one in groups if one.n == n]
        for source, counts in (("Ours", [one.ours for one in own]), ("Paper", [one.printed for one in own])):
            traces += [{**bar, **axes, "showlegend": not panel} for bar in _bars(source, labels, counts)]
        traces.append({**_marks(own), **axes})
        title = "Densities, of 11" if narrow or panel == 1 else ""
        layout[f"xaxis{suffix}"] = style.titled(
            title, range=[0, 11.6], dtick=2, showgrid=True, fixedrange=True
        )
        rows = {**labelled_rows(labels, -0.6, 0.6), "showticklabels": narrow or not panel, "showgrid": False}
        layout[f"yaxis{suffix}"] = rows
        place = {"xref": f"x{suffix} domain", "yref": f"y{suffix} domain", "x": 0.5, "y": 1}
        layout["annotations"].append({**place, "yanchor": "top", "text": f"<b>n = {n:,}</b>"})
    grid = {"rows": 3, "columns": 1} if narrow else {"rows": 1, "columns": 3}
    legend = {"title": {"text": f"Mean h ÷ {H_MISE}"}, "itemclick": False, "itemdoubleclick": False}
    return style.figure(
        traces,
        height=grid["rows"] * (len(labels) * _ROW + 70) if narrow else 470,
        barmode="overlay",
        showlegend=True,
        grid={**grid, "pattern": "independent", "xgap": 0.06, "ygap": 0.12},
        legend=legend,
        **layout,
    )


def _bars(source: str, labels: list[str], counts: list[tuple[int, ...]]) -> list[Trace]:
    """The worst class comes first, so that equal counts above a heading line up."""
    lift = 0.2 if source == "Ours" else -0.2
    return [
        {
            "type": "bar",
            "orientation": "h",
            "name": f"{source} {name}" if not k else name,
            "meta": f"{source} {name}",
            "x": [row[k] for row in counts],
            "base": [sum(row[k + 1 :]) for row in counts],
            "y": [lift - row for row in range(len(counts))],
            "width": 0.38,
            "marker": {"color": style.translucent(_COLOURS[source], shade), "line": {"width": 0}},
            "hovertext": [
                f"{label}, {source.lower()}<br>{name}: {row[k]} of 11"
                for label, row in zip(labels, counts, strict=True)
            ],
            "hoverinfo": "text",
        }
        for k, (name, shade) in enumerate(zip(chiu.CLASSES, _SHADES, strict=True))
    ]


def _marks(groups: list[chiu.Group]) -> Trace:
    ends = [max(sum(one.ours), sum(one.printed)) for one in groups]
    return {
        "x": [end + 0.1 for end in ends],
        "y": [-row for row in range(len(groups))],
        "text": [
            "†" if one.differs else "" if end else "none" for one, end in zip(groups, ends, strict=True)
        ],
        "mode": "text",
        "textposition": "middle right",
        "textfont": {"color": style.MUTED, "size": 13},
        "hoverinfo": "skip",
        "showlegend": False,
    }
