"""The mode tree (Minnotte and Scott 1993): where modes appear and split as the bandwidth falls."""

from dataclasses import dataclass, field

import numpy as np

from bwcore.common.arrays import Column, Floats
from bwcore.inference.fence import within_fence
from bwcore.inference.scales import bandwidths
from bwcore.inference.turns import turning_points
from bwcore.notes import Note
from bwcore.sample import Sample, as_sample

MOST_BRANCHES = 80  # More cannot be told apart in a figure.
_ROWS_IN_DECADE, _MOST_ROWS = 80, 240


@dataclass(frozen=True, eq=False)
class Branch:
    """One mode of a `ModeTree`, followed down from the bandwidth at which it is first seen.

    Attributes
    ----------
    h, x : ndarray
        The bandwidths, descending, and the mode's place at each, in the data's units.
    parent : int or None
        The index of the branch that it left. None if it is there from the start.

    Examples
    --------
    >>> from bwcore.inference import mode_tree
    >>> [branch.parent for branch in mode_tree([1.2, 1.3, 6.1, 6.25]).branches]
    [None, None]
    """

    h: Floats = field(repr=False)
    x: Floats = field(repr=False)
    parent: int | None


@dataclass(frozen=True, eq=False)
class ModeTree:
    """Where modes appear as the bandwidth falls, as `mode_tree` returns it.

    Attributes
    ----------
    h : ndarray
        The bandwidths, descending.
    branches : tuple of Branch
        In order of appearance.
    notes : tuple of Note
        What was left out, and why the tree stops early if it does.

    Examples
    --------
    >>> from bwcore.inference import mode_tree
    >>> tree = mode_tree([1.2, 1.3, 6.1, 6.25])
    >>> len(tree.branches[0].x) == len(tree.h)
    True
    """

    h: Floats = field(repr=False)
    branches: tuple[Branch, ...] = field(repr=False)
    notes: tuple[Note, ...]


def mode_tree(sample: Sample | Column) -> ModeTree:
    """Follow each mode of the Gaussian estimate as h falls, over the range of `sizer`.

    The tree stops early once there are over 80 modes.

    Parameters
    ----------
    sample : Sample or array_like
        On a log scale the modes are those of the density of log x.

    Returns
    -------
    ModeTree

    References
    ----------
    Minnotte and Scott (1993).

    Examples
    --------
    >>> from bwcore.inference import mode_tree
    >>> from bwcore.densities import DENSITIES
    >>> x = DENSITIES["separated-bimodal"].draw(400, rng=0)
    >>> sorted(round(branch.x[-1], 1).item() for branch in mode_tree(x).branches[:2])
    [-1.3, 1.3]
    """
    sample = as_sample(sample)
    seen = within_fence(sample)
    notes = seen.notes
    paths: list[list[tuple[float, float]]] = []
    parents: list[int | None] = []
    followed: list[int] = []  # The branch of each mode in the row above.
    above, dips_above = np.empty(0), np.empty(0)
    reached: list[float] = []
    for h in bandwidths(sample, _ROWS_IN_DECADE, _MOST_ROWS)[::-1].tolist():
        modes, dips = turning_points(seen, h)
        if reached and len(modes) > MOST_BRANCHES:
            last = seen.data.axis.smoothed.brief(reached[-1])
            text = f"The tree stops at h = {last}; below that there are over {MOST_BRANCHES} modes."
            notes += (Note("crowded", text),)
            break
        # Of the modes on one hill of the row above, the nearest to its top carries on and the rest are new.
        hills = np.searchsorted(dips_above, modes)
        branches = []
        for place, hill in zip(modes.tolist(), hills.tolist(), strict=True):
            rivals = modes[hills == hill]
            if reached and place == rivals[np.argmin(np.abs(rivals - above[hill]))]:
                branches.append(followed[hill])
            else:
                branches.append(len(paths))
                paths.append([])
                parents.append(followed[hill] if reached else None)
            paths[branches[-1]].append((h, place))
        followed, above, dips_above = branches, modes, dips
        reached.append(h)
    found = tuple(
        Branch(points[:, 0], seen.data.in_data_units(points[:, 1]), parent)
        for points, parent in zip(map(np.array, paths), parents, strict=True)
    )
    return ModeTree(np.array(reached), found, notes)
