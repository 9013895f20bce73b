"""Pictures over position and bandwidth: the SiZer map and the mode tree."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bwcore.figures import style
from bwcore.figures.view import View, compact
from bwcore.inference import ModeTree, SizerMap
from bwcore.inference.sizer import FALLING, RISING, UNSURE

_COLUMNS = 700
_MOST_POINTS_ON_BRANCH = 40
_STATES = {
    RISING: ("Rising", style.translucent(style.SKY, 0.62)),
    FALLING: ("Falling", style.translucent(style.VERMILION, 0.52)),
    UNSURE: ("Cannot tell", style.translucent(style.GREY, 0.24)),
}


@dataclass(frozen=True)
class Panel:
    """Traces with h upward, from `low` to `high`."""

    traces: list[dict[str, Any]]
    low: float
    high: float


def sizer_panel(found: SizerMap, view: View) -> Panel:
    """Rectangles rather than an image, so that the map stays sharp in a saved figure."""
    edges = view.grid(_COLUMNS + 1)
    states = found.at((edges[1:] + edges[:-1]) / 2)
    half_row = math.sqrt(found.h[1] / found.h[0])
    levels = np.append(found.h / half_row, found.h[-1] * half_row)
    traces = []
    for state, (name, colour) in _STATES.items():
        rows, columns = np.nonzero(np.diff(states == state, axis=1, prepend=False, append=False))
        left, right = edges[columns[::2]], edges[columns[1::2]]
        bottom, top = levels[rows[::2]], levels[rows[::2] + 1]
        gap = np.full(len(left), np.nan)
        traces.append(
            {
                "name": name,
                "x": compact(np.column_stack([left, right, right, left, gap]).ravel()),
                "y": compact(np.column_stack([bottom, bottom, top, top, gap]).ravel()),
                "mode": "none",
                "fill": "toself",
                "fillcolor": colour,
                "hoverinfo": "skip",
            }
        )
    return Panel(traces, float(levels[0]), float(levels[-1]))


def tree_panel(tree: ModeTree, found: SizerMap) -> Panel:
    """Each mode's path, heavy where the SiZer map supports it, and a thin link to the mode it split from."""
    paths, heavy, links, births = [], [], [], []
    backed = _backed(tree, found)
    for branch, strong in zip(tree.branches, backed, strict=True):
        points = np.column_stack([branch.x, branch.h])
        kept = np.unique(np.linspace(0, len(points) - 1, _MOST_POINTS_ON_BRANCH).round().astype(int))
        paths.append(points[kept])
        if strong.any():
            heavy.append(np.where(strong[:, None], points, np.nan))
        if branch.parent is not None:
            parent = tree.branches[branch.parent]
            start = np.interp(branch.h[0], parent.h[::-1], parent.x[::-1])
            links.append(np.array([[start, branch.h[0]], points[0]]))
            births.append(points[:1])
    hover = "%{x}, h = %{y:.3g}<extra></extra>"
    traces = [
        _joined(links, name="Split", line=style.GUIDE_LINE, hoverinfo="skip"),
        _joined(paths, name="Mode", line={"color": style.MUTED, "width": 1.4}, hovertemplate=hover),
        _joined(heavy, name="Supported by SiZer", line={"color": style.INK, "width": 4}, hoverinfo="skip"),
        {
            **_joined(births, name="First seen", hovertemplate=hover, showlegend=False),
            "mode": "markers",
            "marker": {"size": 5, "color": style.MUTED},
        },
    ]
    return Panel(traces, float(tree.h[-1]), float(tree.h[0]))


def _backed(tree: ModeTree, found: SizerMap) -> list[np.ndarray]:
    """For each point of each branch, whether it is nearest to a supported mode at that bandwidth."""
    backed = [np.zeros(len(branch.h), dtype=bool) for branch in tree.branches]
    firsts = [int(np.searchsorted(-tree.h, -branch.h[0])) for branch in tree.branches]
    scales = np.log(found.h)
    for level, h in enumerate(tree.h.tolist()):
        row = found.rows[int(np.argmin(np.abs(scales - math.log(h))))]
        alive = [
            (at, level - first) for at, first in enumerate(firsts) if 0 <= level - first < len(backed[at])
        ]
        places = np.array([tree.branches[at].x[step] for at, step in alive])
        for mode in row.modes:
            at, step = alive[int(np.argmin(np.abs(places - mode)))]
            backed[at][step] = True
    return backed


def _joined(pieces: list[np.ndarray], **trace: Any) -> dict[str, Any]:
    gap = np.full((1, 2), np.nan)
    points = np.concatenate([np.empty((0, 2)), *(part for piece in pieces for part in (piece, gap))])
    return {"x": points[:, 0].copy(), "y": points[:, 1].copy(), "mode": "lines", **trace}
