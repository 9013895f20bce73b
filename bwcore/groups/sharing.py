"""One bandwidth for all groups, or one each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

from bwcore.common.arguments import check_kind, check_progress, described
from bwcore.errors import DataError
from bwcore.groups.members import Groups
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select

Sharing = Literal["whole", "average", "own"]
SHARINGS: tuple[Sharing, ...] = get_args(Sharing)


@dataclass(frozen=True, eq=False)
class Smoothing:
    """What one selector makes of the groups, as `smoothing` returns it.

    Attributes
    ----------
    whole : Selection
        Its choice for all the values together.
    own : tuple of Selection or None
        Its choice for each group alone; None where the group has no density.
    shared : float or None
        The bandwidth common to all groups; None if each has its own.
    h : tuple of float
        The bandwidth to draw each group with; NaN where there is none.

    Examples
    --------
    >>> from bwcore import groups
    >>> both = groups.split([1.2, 1.9, 2.85, 6.1, 6.6, 7.9], by=["a", "a", "a", "b", "b", "b"])
    >>> found = groups.smoothing(both, "silverman")
    >>> found.h == (found.whole.h, found.whole.h)
    True
    """

    whole: Selection
    own: tuple[Selection | None, ...]
    shared: float | None
    h: tuple[float, ...]


def smoothing(
    groups: Groups,
    method: str = "auto",
    sharing: Sharing = "whole",
    *,
    progress: Callable[[float], None] | None = None,
    **options: object,
) -> Smoothing:
    """Choose one bandwidth for all groups, or one for each.

    Parameters
    ----------
    groups : Groups
        From `split` or `from_columns`.
    method : str, default "auto"
        A selector as `bwcore.select` names it, such as "sj" or "dpi:stages=3".
    sharing : {"whole", "average", "own"}, default "whole"
        Every group gets the h of all the values; or the geometric mean of the groups' own, weighted by
        share; or its own.
    progress : callable, optional
        Called with the share of the groups that is done.
    **options
        The selector's options.

    Returns
    -------
    Smoothing

    Examples
    --------
    >>> from bwcore import groups
    >>> both = groups.split([1.2, 1.9, 2.85, 6.1, 6.6, 7.9], by=["a", "a", "a", "b", "b", "b"])
    >>> [round(h, 2) for h in groups.smoothing(both, "silverman", "own").h]
    [0.44, 0.49]
    """
    check_kind("groups", groups, Groups, "the result of split or from_columns")
    check_progress(progress)
    if not isinstance(sharing, str) or sharing not in SHARINGS:
        raise DataError(f"sharing must be 'whole', 'average' or 'own', not {described(sharing)}.")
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
