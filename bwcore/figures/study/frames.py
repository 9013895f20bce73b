"""What a simulation's figures share."""

import math
import textwrap
from typing import Any

from bwcore.figures import style
from bwcore.figures.escaping import plotly_text
from bwcore.selectors.as_text import parse_selector
from bwcore.study.reporting import selector_label

H_MISE = "h<sub>MISE</sub>"
H_AMISE = "h<sub>AMISE</sub>"
Trace = dict[str, Any]


def label_of(selector: str) -> str:
    return plotly_text(selector_label(selector))


def folded(label: str) -> str:
    """A row's label on several lines. On one, it would take half the width of a phone."""
    return "<br>".join(textwrap.wrap(label, 16, break_long_words=False, break_on_hyphens=False))


def colour_of(selector: str) -> str:
    return style.selector_colour(parse_selector(selector)[0])


def labelled_rows(labels: list[str], low: float, high: float) -> dict[str, Any]:
    """An axis with a labelled row at 0, −1, −2 and so on."""
    return {
        "tickvals": [-row for row in range(len(labels))],
        "ticktext": labels,
        "tickfont": {"color": style.INK},
        "range": [1 - len(labels) + low, high],
        "fixedrange": True,
    }


def error_bars(errors: list[float], colour: str) -> dict[str, Any]:
    return {
        "array": [0 if math.isnan(e) else 2 * e for e in errors],
        "color": colour,
        "thickness": 1.2,
        "width": 0,
    }
