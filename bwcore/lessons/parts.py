"""Curves and axes that several lessons draw."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.density import kde
from bwcore.figures import style
from bwcore.figures.scene import Panel, Trace
from bwcore.figures.view import View, histogram
from bwcore.sample import Sample

Curve = tuple[Floats, Floats]

NOTHING: Curve = (np.full(2, np.nan), np.full(2, np.nan))


def estimate_on(grid: Floats, sample: Sample, h: float) -> Floats:
    estimate = kde(sample, h)
    return np.interp(grid, estimate.x, estimate.density, left=0, right=0)


def drawn(sample: Sample, h: float, view: View) -> Curve:
    """The estimate with every peak kept, however narrow."""
    estimate = kde(sample, h)
    x, y = view.curve(estimate.x, estimate.density)
    return np.concatenate([[min(view.low, x[0])], x, [max(view.high, x[-1])]]), np.pad(y, 1)


def bundle(curves: Iterable[Curve]) -> Curve:
    """Many curves as one trace, with gaps between them."""
    xs, ys = zip(*curves, strict=True)
    return np.concatenate([np.append(x, np.nan) for x in xs]), np.concatenate(
        [np.append(y, np.nan) for y in ys]
    )


def line(
    name: str, colour: str, curve: Curve | None = None, *, width: float = 3, dash: str = "solid"
) -> Trace:
    """A trace. Without a curve, it follows the slider."""
    where = {"x": curve[0], "y": curve[1]} if curve else {}
    return {"name": name, "line": {"color": colour, "width": width, "dash": dash}, **where}


def selector(name: str, method: str, curve: Curve | None = None, *, width: float = 3) -> Trace:
    """A selector's trace, in the colour and dash that it has on every page."""
    look = style.selector_line(method)
    return line(name, look["color"], curve, width=width, dash=look["dash"])


def dashed(name: str, colour: str, curve: Curve | None = None) -> Trace:
    return line(name, colour, curve, width=2.2, dash="7px,4px")


def faint(name: str, colour: str) -> Trace:
    return line(name, style.translucent(colour, 0.45), width=1.1)


def truth(x: Floats, y: Floats, name: str = "Truth") -> Trace:
    return {"name": name, "x": x, "y": y, "line": style.TRUTH_LINE}


def dot(name: str, colour: str) -> Trace:
    """A marker that follows the slider."""
    return {"name": name, **style.chosen_dot(colour, 14)}


def point(x: float, y: float) -> Curve:
    return np.array([x]), np.array([y])


def bars(sample: Sample, view: View) -> Trace:
    return histogram(sample, sample.values, view)


def density_panel(title: str, traces: list[Trace], view: View, top: float) -> Panel:
    return Panel(title, traces, style.titled("x", **view.axis()), from_zero("Density", top))


def over_h(title: str, traces: list[Trace], stops: list[float], yaxis: dict[str, Any]) -> Panel:
    return Panel(
        title, traces, style.titled("Bandwidth h", **style.log_axis(stops[0] / 1.08, stops[-1] * 1.08)), yaxis
    )


def from_zero(title: str, top: float) -> dict[str, Any]:
    return style.titled(title, range=[-0.012 * top, top], nticks=6)
