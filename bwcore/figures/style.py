"""The look of every figure: colours, dashes, type and axes.

A figure is built once, in the light colours, and so prints and downloads as a paper would want it.
On a dark page `dark_css()` swaps each of the colours named here for its dark twin, in the browser.
"""

import math
import zlib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from typing import Any

import plotly.graph_objects as go

from bwcore.common.internals import PLOT, PLOT_BACKGROUND, unvalidated_figure
from bwcore.figures.rulers import AS_GIVEN, Ruler, ruled
from bwcore.selectors.option_kinds import base_of
from bwcore.selectors.registry import SELECTORS

INK = "#1c2430"  # text, and the visitor's own choice
MUTED = "#5d6878"  # axes and reference lines
PAPER = "#ffffff"
GREY = "#8a94a3"  # the data and the truth; the same on both backgrounds

# After Okabe and Ito's palette, shaded to a contrast of 3:1 or more on each background, and so that every
# pair stays apart for eyes that lack any one kind of cone. tests/figures/test_style.py holds both.
BLUE = "#1659c7"
VERMILION = "#d04003"
GREEN = "#189266"
PURPLE = "#642898"
OCHRE = "#b98d18"
PINK = "#d35da2"
SKY = "#219cd4"
BROWN = "#734101"
CRIMSON = "#ae194d"  # the adaptive curve alone
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, OCHRE, PINK, SKY, BROWN)  # for groups and other series

DARK = {
    INK: "#e8ecf2",
    MUTED: "#a3adbb",
    PAPER: "#12161d",
    BLUE: "#5393f8",
    VERMILION: "#ff7f4a",
    GREEN: "#4ccca2",
    PURPLE: "#c3a4ff",
    OCHRE: "#f2d24a",
    PINK: "#ca55a6",
    SKY: "#99d5ed",
    BROWN: "#a27843",
    CRIMSON: "#ff4676",
}

# Mostly a hue to a family. Those shown at first differ in both hue and dash.
_LINES = {
    "auto": (BLUE, "solid"),
    "adaptive": (CRIMSON, "stitched"),
    "silverman": (OCHRE, "dash"),
    "normal": (OCHRE, "dot"),
    "scott": (OCHRE, "dashdot"),
    "oversmoothed": (OCHRE, "solid"),
    "cv": (VERMILION, "solid"),
    "mlcv": (VERMILION, "dot"),
    "pcv": (VERMILION, "dash"),
    "tcv": (VERMILION, "dashdot"),
    "bcv": (PINK, "dot"),
    "ccv": (PINK, "solid"),
    "mcv": (PINK, "longdash"),
    "sj": (GREEN, "dashdot"),
    "pm": (GREEN, "dot"),
    "dpi": (GREEN, "solid"),
    "ct": (GREEN, "longdash"),
    "lwl": (BROWN, "solid"),
    "isj": (BROWN, "dash"),
    "hsjm": (BROWN, "dot"),
    "scv": (SKY, "solid"),
    "jmp": (SKY, "dot"),
    "boot": (SKY, "dash"),
    "taylor": (SKY, "dashdot"),
    "fj": (SKY, "longdash"),
    "csm": (PURPLE, "dashdot"),
    "cs": (PURPLE, "dot"),
    "csi": (PURPLE, "solid"),
    "cpi": (PURPLE, "dash"),
    "cpa": (PURPLE, "longdash"),
}
# Plotly's named dashes grow with the line's width and hide a curve's detail; these stay short.
_DASHES = {
    "solid": "solid",
    "dash": "6px,4px",
    "dot": "2px,3px",
    "longdash": "13px,4px",
    "dashdot": "9px,3px,2px,3px",
    "stitched": "18px,2px",
}
_BAND_DASHES = ("solid", "9px,5px", "3px,4px", "18px,4px", "12px,3px,3px,3px", "3px,9px")
_WIDTHS = {"auto": 3.2, "adaptive": 2.8}


@cache
def _looks() -> dict[str, tuple[str, str]]:
    """A selector that has no entry above takes a free dash, in one of its family's colours if it can."""
    looks = dict(_LINES)
    for name in (name for name in SELECTORS if name not in _LINES):
        kin = [one for one, entry in SELECTORS.items() if entry.family == SELECTORS[name].family]
        colours = [*(_LINES[one][0] for one in kin if one in _LINES), *PALETTE[1:]]
        choices = product(colours, ("dash", "longdash", "dashdot", "solid", "dot"))
        looks[name] = next(look for look in choices if look not in looks.values())
    return looks


def selector_line(name: str) -> dict[str, Any]:
    """The `line` of a selector's trace, or of the adaptive curve's: its one colour and dash.

    A variant has its selector's colour, and `figure` makes a broad, pale band of it.
    """
    if (base := base_of(name)) != name:
        return selector_line(base) | {"variant": name}
    # A name from a saved study may be no selector of this release, and still keeps one look.
    colour, dash = _looks().get(name) or (PALETTE[1 + zlib.crc32(name.encode()) % 7], "dash")
    return {"color": colour, "dash": _DASHES[dash], "width": _WIDTHS.get(name, 1.9)}


def selector_colour(name: str) -> str:
    return str(selector_line(name)["color"])


def _with_bands(traces: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """A band stays in sight where it lies on its selector's line. Those of one colour differ in dash."""
    kin: dict[str, list[str]] = {}
    for trace in traces:
        line = dict(trace.get("line", {}))
        if variant := line.pop("variant", None):
            seen = kin[line["color"]] = list(dict.fromkeys([*kin.get(line["color"], ()), variant]))
            dash = _BAND_DASHES[seen.index(variant) % len(_BAND_DASHES)]
            band = {"color": translucent(line["color"], 0.5), "width": 2.6 * line["width"], "dash": dash}
            yield {**trace, "line": line | band, **({} if "theta" in trace else {"zorder": -1})}
        else:
            yield dict(trace)


def translucent(colour: str, opacity: float) -> str:
    return f"rgba({_channels(colour)}, {opacity})"


def _channels(colour: str) -> str:
    return ", ".join(str(value) for value in bytes.fromhex(colour[1:]))


OWN_LINE = {"color": INK, "width": 2.2}
TRUTH_LINE = {"color": translucent(GREY, 0.6), "width": 6}
GUIDE_LINE = {"color": MUTED, "width": 1, "dash": _DASHES["dot"]}
DATA_FILL = translucent(GREY, 0.22)

_AXIS = {
    "automargin": True,
    "gridcolor": translucent(GREY, 0.18),
    "linecolor": GREY,
    "tickcolor": GREY,
    "tickfont": {"color": MUTED, "size": 13},
    "title": {"font": {"color": MUTED, "size": 14}, "standoff": 8},
    "zeroline": False,
    "exponentformat": "power",
    "minexponent": 5,
}
TEMPLATE = {
    "layout": {
        "font": {"family": '"Source Sans", Helvetica, Arial, sans-serif', "size": 14, "color": INK},
        "paper_bgcolor": PAPER,
        "plot_bgcolor": "rgba(0, 0, 0, 0)",
        "colorway": PALETTE,
        "margin": {"l": 56, "r": 16, "t": 16, "b": 44},
        "xaxis": {**_AXIS, "showgrid": False, "showline": True, "ticks": "outside", "ticklen": 4},
        "yaxis": {**_AXIS, "showgrid": True, "ticklabelstandoff": 4},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.01,
            "yanchor": "bottom",
            "traceorder": "normal",
            "bgcolor": "rgba(0, 0, 0, 0)",
            "font": {"size": 13},
        },
        "hoverlabel": {"bgcolor": PAPER, "bordercolor": GREY, "font": {"color": INK}, "namelength": -1},
        "modebar": {"bgcolor": "rgba(0, 0, 0, 0)", "color": GREY, "activecolor": BLUE, "orientation": "v"},
        "annotationdefaults": {"showarrow": False, "font": {"size": 13}},
    }
}  # fmt: skip


def figure(traces: Iterable[Mapping[str, Any]] = (), *, height: int = 420, **layout: Any) -> go.Figure:
    """A figure in the house style, from nested dicts (no `xaxis_title` shorthand).

    Plotly's validation costs more than our arithmetic, so it is skipped here. It applies to later changes.
    A trace and the layout may each have an entry "saved": see `saving`.
    """
    data, layout = ruled(({"type": "scatter", **trace} for trace in _with_bands(traces)), layout)
    saved = {str(at): trace.pop("saved") for at, trace in enumerate(data) if "saved" in trace}
    if saved or "saved" in layout:
        layout["meta"] = {"saved": {"traces": saved, "layout": layout.pop("saved", {})}}
    return unvalidated_figure({"data": data, "layout": {"template": TEMPLATE, "height": height, **layout}})


def chosen_dot(colour: str, size: int = 12) -> dict[str, Any]:
    """The part of a trace that marks the solution taken."""
    marker = {"size": size, "color": colour, "line": {"color": PAPER, "width": 1.5}}
    return {"mode": "markers", "marker": marker, "showlegend": False}


def other_dot(colour: str) -> dict[str, Any]:
    """The part of a trace that marks solutions passed over."""
    marker = {"size": 8, "color": PAPER, "line": {"color": colour, "width": 1.8}}
    return {"mode": "markers", "marker": marker, "showlegend": False}


def titled(text: str, **axis: Any) -> dict[str, Any]:
    """An axis with a title. Pass users' text through `plotly_text` first."""
    return {"title": {"text": text}, **axis}


def log_axis(low: float, high: float, ruler: Ruler = AS_GIVEN) -> dict[str, Any]:
    """A log axis from `low` to `high` with ticks written in full: Plotly's own read "2, 5, 0.1, 2, 5"."""
    start, stop = math.log10(low * ruler.factor), math.log10(high * ruler.factor)
    decades = stop - start
    axis: dict[str, Any] = {"type": "log", "range": [start, stop], **ruler.carried}
    if decades > 3.5:
        return {**axis, "dtick": math.ceil(decades / 7)}
    if decades < 0.5:
        return axis
    steps = (1, 1.5, 2, 3, 5, 7) if decades < 1.2 else (1, 2, 5)
    ticks = [step * 10.0**power for power in range(math.floor(start), math.ceil(stop) + 1) for step in steps]
    return {
        **axis,
        "tickvals": ticks,
        "ticktext": [f"{t:,.0f}" if 10 <= t < 1e7 else f"{t:.2g}" for t in ticks],
    }


def sparse_log_axis(low: float, high: float, ruler: Ruler = AS_GIVEN) -> dict[str, Any]:
    """The same with a few upright ticks, for a narrow panel."""
    axis = log_axis(low, high, ruler)
    if "tickvals" in axis:
        inside = [k for k, tick in enumerate(axis["tickvals"]) if low <= tick / ruler.factor <= high]
        kept = inside[:: math.ceil(len(inside) / 4) or 1]
        axis |= {part: [axis[part][k] for k in kept] for part in ("tickvals", "ticktext")}
    return {**axis, "tickangle": 0, "nticks": 5}


def dark_css() -> str:
    """CSS that recolours figures wherever the page's `color-scheme` is dark."""
    rules = [f"{PLOT_BACKGROUND} {{background: light-dark({PAPER}, {DARK[PAPER]}) !important}}"]
    rules += [
        f'{PLOT} [style*="{paint}: rgb({_channels(light)})"] '
        f"{{{paint}: light-dark({light}, {dark}) !important}}"
        for light, dark in DARK.items()
        for paint in ("fill", "stroke")
    ]
    return "\n".join(rules)
