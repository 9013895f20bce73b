"""The table of groups that the app and the command line both show."""

import math
from dataclasses import dataclass

from bwcore.groups.members import Groups
from bwcore.groups.sharing import Smoothing
from bwcore.sample.units import NUMBERS, Units

WHOLE = "All together"


@dataclass(frozen=True)
class Line:
    """One group, or the whole. `h` is the selector's for these values alone; `notes` say why to doubt it."""

    label: str
    n: int
    share: float
    h: float
    status: str
    notes: tuple[str, ...]
    units: Units = NUMBERS  # Of h.


def listing(groups: Groups, chosen: Smoothing) -> list[Line]:
    """A line for each group, and a last one for the whole."""
    rows = [(one.label, one.n, one.share, one.problem) for one in groups.members]
    rows.append((WHOLE, groups.whole.n, 1.0, None))
    lines = []
    for (label, n, share, problem), found in zip(rows, (*chosen.own, chosen.whole), strict=True):
        if found is None:
            lines.append(Line(label, n, share, math.nan, "failed", (str(problem),)))
            continue
        doubts = [str(note) for note in found.notes if found.status != "ok" and note.kind != "agreement"]
        lines.append(Line(label, n, share, found.h, found.status, tuple(doubts), found._units))
    return lines
