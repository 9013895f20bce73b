"""How fast each bandwidth converges."""

import numpy as np
import plotly.graph_objects as go

from bwcore.figures import style
from bwcore.figures.study.frames import H_MISE, Trace, error_bars, label_of
from bwcore.selectors.as_text import parse_selector
from bwcore.study.results import Results
from bwcore.study.settings import find_density, with_one_h
from bwcore.study.summary import convergence, summarise
from bwcore.study.theory import theoretical_slope

SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star")


def convergence_plot(results: Results, density: str, *, narrow: bool = False) -> go.Figure:
    """The relative error of h against n, with each selector's fitted slope and its rate in theory."""
    study, selectors = results.study, with_one_h(results.study.selectors)
    summaries = [one for one in summarise(results, density) if one.relative_error.value > 0]
    traces: list[Trace] = []
    names = [parse_selector(selector)[0] for selector in selectors]
    colours = [style.selector_colour(name) for name in names]
    for k, selector in enumerate(selectors):
        own = [one for one in summaries if one.selector == selector]
        sizes = np.array([one.n for one in own], dtype=float)
        slope, intercept = convergence(own)
        theory = theoretical_slope(selector, find_density(density))
        name = f"{label_of(selector)}<br>{slope}" + (f"; in theory −{-theory:.2f}" if theory else "")
        line = style.selector_line(names[k])
        dot = style.chosen_dot(line["color"], 10)
        # A family shares a colour, and a selector's variants share a dash too, so markers tell them apart.
        dot["marker"]["symbol"] = SYMBOLS[colours[:k].count(colours[k]) % len(SYMBOLS)]
        shared = {"x": sizes, "legendgroup": selector}
        fit = {"y": np.exp(intercept) * sizes**slope.value, "mode": "lines", "hoverinfo": "skip"}
        key = {"x": [None], "y": [None], "mode": "lines+markers", "marker": dot["marker"], "name": name}
        traces += [{**shared, **key, "line": line}, {**shared, **fit, "line": line, "showlegend": False}]
        traces.append(
            {
                **shared,
                **dot,
                "y": [one.relative_error.value for one in own],
                "error_y": error_bars([one.relative_error.error for one in own], line["color"]),
                "meta": selector,
                "hovertemplate": f"{label_of(selector)}<br>%{{y:.3g}} at n = %{{x:,}}<extra></extra>",
            }
        )
    errors = [one.relative_error.value for one in summaries] or [1.0]
    sizes_axis = style.log_axis(study.sizes[0] / 1.2, study.sizes[-1] * 1.2)
    sizes_axis |= {"tickvals": study.sizes, "ticktext": [f"{n:,}" for n in study.sizes]}
    below = 42 * len(names) + 30 if narrow else 0
    place = {"x": 0, "y": -0.2} if narrow else {"x": 1.02, "y": 1}
    return style.figure(
        traces,
        height=440 + below,
        showlegend=True,
        xaxis=style.titled("Sample size n", **sizes_axis),
        yaxis=style.titled(
            f"Root mean square of h/{H_MISE} − 1", **style.log_axis(min(errors) / 1.4, max(errors) * 1.4)
        ),
        legend={
            "orientation": "v",
            **place,
            "yanchor": "top",
            "itemwidth": 48,
            "title": {"text": "Fitted slope"},
        },
    )
