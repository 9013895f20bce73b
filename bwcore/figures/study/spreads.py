"""Where each selector's bandwidths fall."""

import math

import numpy as np
import plotly.graph_objects as go

from bwcore.common.arrays import Floats
from bwcore.common.digits import number
from bwcore.densities import Density
from bwcore.estimate.density import kde
from bwcore.figures import style
from bwcore.figures.study.frames import H_AMISE, H_MISE, Trace, colour_of, folded, label_of, labelled_rows
from bwcore.numerics.kernels import normal_density
from bwcore.sample import Sample
from bwcore.study.papers import paper_of
from bwcore.study.results import Results
from bwcore.study.settings import find_density, with_one_h
from bwcore.study.theory import NormalLaw, limiting_law

_TALL = 0.88  # Of a row.
_LAW_LINE = {"color": style.INK, "width": 1.2, "dash": "5px,3px"}


def bandwidth_distributions(results: Results, density: str, n: int, *, narrow: bool = False) -> go.Figure:
    """Each selector's bandwidths over the MISE curve, after Park and Marron's Figure 3."""
    truth = find_density(density)
    runs, best = results.runs(density, n), truth.h_mise(n)
    least = float(truth.mise(best, n))
    chosen = {selector: runs[selector].answered().h for selector in with_one_h(runs)}
    ends = [end for h in chosen.values() if h.size for end in np.quantile(h, [0.01, 0.99])]
    medians = [best, *(np.median(h) for h in chosen.values() if h.size)]
    # One selector's wild tail must not squash the others.
    low = max(min([best / 2, *ends]), min(medians) / 5) / 1.25
    high = min(max([best * 2, *ends]), max(medians) * 3) * 1.25

    grid = np.geomspace(low, high, 160)
    curve = truth.mise(grid, n) / least
    hover = "h = %{x:.3g}<br>%{y:.3f} × the least MISE<extra></extra>"
    traces: list[Trace] = [
        {
            "x": grid,
            "y": curve,
            "yaxis": "y2",
            "name": f"MISE, least at {H_MISE} = {number(best)}",
            "legendgroup": "MISE",
            "mode": "lines",
            "line": style.TRUTH_LINE,
            "hovertemplate": hover,
        }
    ]
    labels, top = [], 1.75
    if math.isfinite(asymptotic := truth.h_amise(n)):
        traces += _asymptotic(truth, n, grid)
        if (room := 1.15 * float(truth.amise(asymptotic, n)) / least) < 3:  # More would flatten the MISE.
            top = max(top, room)
    laws = laws_of(results, density, n)
    for row, (selector, h) in enumerate(chosen.items()):
        failures = runs[selector].h.size - h.size
        labels.append(label_of(selector) + f" ({failures:,} failed)" * bool(failures))
        if h.size:
            traces += _ridge(h, -row, selector, labels[-1])
            if selector in laws:
                traces.append(_limit(laws[selector], best, -row, selector))
            centre = float(np.median(h))
            height = float(truth.mise(centre, n)) / least
            top = max(top, 1 + 1.2 * (height - 1))
            text = f"{labels[-1]}<br>median {hover}"
            traces.append(
                {
                    **style.chosen_dot(colour_of(selector), 11),
                    "x": [centre],
                    "y": [height],
                    "yaxis": "y2",
                    "hovertemplate": text,
                }
            )

    if narrow:
        labels = list(map(folded, labels))
    lines = 1 + max((label.count("<br>") for label in labels), default=0)
    height = max(440, 220 + (8 + 18 * lines) * len(labels))
    split = 150 / height
    keys: set[str] = set()
    for trace in traces:  # The legend has each kind of reference line once.
        trace["showlegend"] = "legendgroup" in trace and trace["legendgroup"] not in keys
        keys.add(trace.get("legendgroup", ""))
    return style.figure(
        traces,
        height=height,
        showlegend=True,
        legend={"itemclick": False, "itemdoubleclick": False},
        margin={"t": 30},
        xaxis=style.titled("Bandwidth h", anchor="y2", **style.log_axis(low, high)),
        yaxis={**labelled_rows(labels, -0.1, 1.0), "domain": [split + 0.05, 1]},
        yaxis2=style.titled(
            "Error ÷ least MISE", domain=[0, split], range=[1 - (top - 1) / 12, top], nticks=5
        ),
        shapes=[
            {
                "type": "line",
                "x0": best,
                "x1": best,
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "line": style.GUIDE_LINE,
            }
        ],
    )


def laws_of(results: Results, density: str, n: int) -> dict[str, NormalLaw]:
    """The limiting law of each selector that has one."""
    paper, truth = paper_of(results.study), find_density(density)
    as_run = paper.as_run if paper else {}
    laws = {one: limiting_law(as_run.get(one, one), truth, n) for one in results.study.selectors}
    return {selector: law for selector, law in laws.items() if law}


def _asymptotic(truth: Density, n: int, grid: Floats) -> list[Trace]:
    least, h = float(truth.mise(truth.h_mise(n), n)), truth.h_amise(n)
    shared = {"yaxis": "y2", "legendgroup": "AMISE", "name": f"AMISE, least at {H_AMISE} = {number(h)}"}
    shared["hovertemplate"] = "h = %{x:.3g}<br>AMISE %{y:.3f} × the least MISE<extra></extra>"
    line = {"mode": "lines", "line": {"color": style.MUTED, "width": 1.4}}
    return [
        {**shared, **line, "x": grid, "y": truth.amise(grid, n) / least},
        {**shared, **style.other_dot(style.MUTED), "x": [h], "y": [float(truth.amise(h, n)) / least]},
    ]


def _limit(law: NormalLaw, best: float, base: int, selector: str) -> Trace:
    """At the ridge's height: at its area, a narrow law would flatten the ridge."""
    ratio = 1 + law.mean + law.sd * np.linspace(-3.5, 3.5, 141)
    ratio = ratio[ratio > 0]
    y = ratio * normal_density(ratio - 1 - law.mean, law.sd)  # Per unit of log h, as the ridge is.
    named = {"name": "Limiting law", "legendgroup": "law", "meta": f"{selector} limit", "hoverinfo": "name"}
    return {**named, "x": best * ratio, "y": base + _TALL * y / y.max(), "mode": "lines", "line": _LAW_LINE}


def _ridge(h: Floats, base: int, selector: str, label: str) -> list[Trace]:
    colour, log = colour_of(selector), np.log(h)
    if np.ptp(log) == 0:
        x, y = np.array([log[0], log[0]]), np.array([0.0, 1.0])
    else:
        # Park and Marron smooth these with the oversmoothed rule. Silverman's keeps a second cluster in view.
        estimate = kde(Sample(log, resolution=None), "silverman")
        x = np.linspace(log.min() - 2.5 * estimate.h, log.max() + 2.5 * estimate.h, 300)
        y = estimate(x)
    outline = {"x": np.exp(x), "y": base + _TALL * y / y.max(), "mode": "lines", "hoverinfo": "skip"}
    fill = {"fill": "toself", "fillcolor": style.translucent(colour, 0.22), "line": {"width": 0}}
    closed = {"x": np.exp([x[0], *x, x[-1]]), "y": [base, *outline["y"], base]}
    return [
        {**outline, **closed, **fill},
        {**outline, "name": label, "meta": selector, "line": {"color": colour, "width": 1.9}},
    ]
