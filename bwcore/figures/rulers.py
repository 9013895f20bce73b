"""How an axis shows its numbers.

Figures work in the data's own numbers. An axis may carry a Ruler under the key "ruler", and `ruled` then
converts all that lies along it at once: traces, range, ticks, title and hover text.
"""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from bwcore.common.digits import brief, number
from bwcore.common.time_words import read_length
from bwcore.errors import DataError

Spec = dict[str, Any]

_HOVERS = {
    "x": "%{x}<extra></extra>",
    "name+x": "%{x}",
    "all": "%{y:.3g} at %{x}",
}


@dataclass(frozen=True, kw_only=True)
class Ruler:
    """Draws numbers times `factor`. `unit` follows a number, and `caption` the axis's title."""

    factor: float = 1.0
    unit: str = ""
    caption: str = ""

    @property
    def carried(self) -> Spec:
        """The part of an axis that carries it."""
        return {} if self == AS_GIVEN else {"ruler": self}

    def titled(self, title: str) -> str:
        return f"{title} ({self.caption})" if self.caption else title

    def figure(self, value: float, digits: int = 3) -> str:
        """A value for a column that is `titled`."""
        return number(value * self.factor, digits)

    def said(self, value: float, digits: int = 3) -> str:
        return f"{self.figure(value, digits)} {self.unit}".rstrip()

    def typed(self, value: float) -> str:
        """A value as it stands in a box, for `read`."""
        return f"{brief(value * self.factor, 4)} {self.unit}"

    def read(self, text: str) -> float:
        """The value of "12 min", or of "0.5 per hour" for a rate. A bare number is in this ruler's unit."""
        with suppress(ValueError):
            return float(text) / self.factor
        amount, per, measure = text.partition("per ")
        seconds, own = read_length(f"1 {measure}" if per else text), self.unit.removeprefix("per ")
        if seconds is not None and bool(per) == (own != self.unit):
            ratio = seconds / (read_length(f"1 {own}") or math.nan)
            with suppress(ValueError):
                return (float(amount) / ratio if per else ratio) / self.factor
        raise DataError(f"write a number and its unit, such as 2 {self.unit}.")

    def rounded(self, value: float) -> float:
        """The value that `said` writes."""
        return float(f"{value * self.factor:.3g}") / self.factor

    def drawn(self, values: Any) -> Any:
        return values if self == AS_GIVEN else np.asarray(values, dtype=np.float64) * self.factor

    def finished(self, axis: Spec) -> Spec:
        """The axis as Plotly takes it. One that is logarithmic must be in drawn units already."""
        axis = dict(axis)
        if "range" in axis and axis.get("type") != "log":
            axis["range"] = self.drawn(axis["range"]).tolist()
        if text := axis.get("title", {}).get("text"):
            axis["title"] = {**axis["title"], "text": self.titled(text)}
        return axis

    def field(self, field: str) -> str:
        """What stands for a field of a hover text, such as "%{y:.3g}"."""
        rounded = field if ":" in field else f"{field[:-1]}:.4~g}}"
        return f"{rounded} {self.unit}" if self.unit else field

    def hover(self, field: str, values: Any) -> tuple[str, Spec]:
        """The same for values that will not change, and what their trace needs for it."""
        return self.field(field), {}


AS_GIVEN = Ruler()


def ruler_of(axis: Mapping[str, Any]) -> Ruler:
    ruler: Ruler = axis.get("ruler", AS_GIVEN)
    return ruler


def ruled(traces: Iterable[Spec], layout: Spec) -> tuple[list[Spec], Spec]:
    """The traces and layout of a figure as their rulers draw them."""
    rulers = {key: ruler_of(axis) for key, axis in layout.items() if "axis" in key and "ruler" in axis}
    if not rulers:
        return list(traces), layout
    axes = {key: ruler.finished(layout[key]) for key, ruler in rulers.items()}
    for axis in axes.values():
        del axis["ruler"]

    def along(trace: Spec, side: str) -> Ruler:
        return rulers.get(f"{side}axis{trace.get(f'{side}axis', side)[1:]}", AS_GIVEN)

    return [_trace(trace, {side: along(trace, side) for side in "xy"}) for trace in traces], layout | axes


def _trace(trace: Spec, rulers: dict[str, Ruler]) -> Spec:
    changes = {side: ruler.drawn(trace[side]) for side, ruler in rulers.items()}
    if template := trace.get("hovertemplate") or _HOVERS.get(trace.get("hoverinfo", "all")):
        for side, ruler in rulers.items():
            if field := re.search(rf"%{{{side}(:[^}}]*)?}}", template):
                text, needs = ruler.hover(field[0], trace[side])
                template = template.replace(field[0], text)
                changes |= needs
        changes["hovertemplate"] = template
    return trace | changes
