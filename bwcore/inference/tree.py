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
    """One mode, followed down from the h at which it is first seen. `parent` indexes the branch it left."""

    h: Floats = field(repr=False)
    x: Floats = field(repr=False)
    parent: int | None


@dataclass(frozen=True, eq=False)
class ModeTree:
    """The branches in order of appearance, over the descending bandwidths `h`. x is in data units."""

    h: Floats = field(repr=False)
    branches: tuple[Branch, ...] = field(repr=False)
    notes: tuple[Note, ...]


def mode_tree(sample: Sample | Column) -> ModeTree:
    """Follow each mode of the Gaussian estimate, until the data resolve no more or there are too many."""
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
            text = (
                f"The tree stops at h = {reached[-1]:.3g}; below that there are over {MOST_BRANCHES} modes."
            )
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
