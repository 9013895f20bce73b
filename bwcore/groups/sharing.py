"""One bandwidth for all groups, or one each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bwcore.errors import DataError
from bwcore.groups.splitting import Groups
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select

SHARINGS = ("whole", "average", "own")


@dataclass(frozen=True, eq=False)
class Smoothing:
    """What one selector makes of the groups. `own` and `h` have an entry for each.

    whole: its choice for all the values together.
    own: its choice for each group alone; None where the group has no density.
    shared: the bandwidth common to all groups; None if each has its own.
    h: the bandwidth to draw each group with; NaN where there is none.
    """

    whole: Selection
    own: tuple[Selection | None, ...]
    shared: float | None
    h: tuple[float, ...]


def smoothing(
    groups: Groups,
    method: str = "auto",
    sharing: str = "whole",
    *,
    progress: Callable[[float], None] | None = None,
    **options: Any,
) -> Smoothing:
    """sharing: "whole" gives every group the h of all the values, "average" the geometric mean of the groups'
    own, weighted by share, and "own" each its own. `options` go to the selector.
    """
    if sharing not in SHARINGS:
        raise DataError(f"sharing must be 'whole', 'average' or 'own', not {sharing!r}.")
    whole = select(groups.whole, method, **options)
    own: list[Selection | None] = []
    for group in groups.members:
        own.append(None if group.sample is None else select(group.sample, method, **options))
        if progress:
            progress(len(own) / len(groups.members))
    alone = [math.nan if found is None else found.h for found in own]
    if sharing == "own":
        return Smoothing(whole, tuple(own), None, tuple(alone))

    shared = whole.h
    if sharing == "average":
        known = [(group.share, h) for group, h in zip(groups.members, alone, strict=True) if math.isfinite(h)]
        total = sum(share for share, _ in known)
        shared = math.exp(sum(share * math.log(h) for share, h in known) / total) if total else math.nan
    return Smoothing(whole, tuple(own), shared, tuple(math.nan if found is None else shared for found in own))
