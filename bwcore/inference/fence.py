"""Leaves far, scattered values out of a count of modes, where each would be a mode of its own."""

import math
from dataclasses import replace

import numpy as np

from bwcore.common.digits import brief
from bwcore.common.keeping import kept
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.inference.observations import Observations, observe
from bwcore.inference.sizer import sizer
from bwcore.notes import Note
from bwcore.sample import Sample

ONLY_ON_A_LINE = (
    "The mode tree and Silverman's test cannot wrap round a period. The count of modes and the SiZer map can."
)
_FENCE = 6  # In interquartile ranges past a quartile: 8.8 standard deviations of a normal.
_AROUND_MODE = 3  # In bandwidths: the least that is kept on each side of a far mode, to hold its slopes.


@kept
def within_fence(sample: Sample) -> Observations:
    if sample.period:
        raise DataError(ONLY_ON_A_LINE)
    seen = observe(sample)
    lower, upper = (sample.quantile([0.25, 0.75]) - seen.data.centre).tolist()
    if sample.iqr == 0:
        lower, upper = np.quantile(seen.x, [0.25, 0.75]).tolist()
    reach = _FENCE * (upper - lower)
    low, high = lower - reach, upper + reach
    if low <= seen.x[0] and seen.x[-1] <= high:
        return seen

    # A far cluster with significant slopes is a mode, and stays.
    for row in sizer(sample).rows:
        for mode in seen.data.positions(row.modes).tolist():
            if not lower - reach <= mode <= upper + reach:
                around = max(reach, _AROUND_MODE * row.h)
                low, high = min(low, mode - around), max(high, mode + around)
    outside = (seen.x < low) | (seen.x > high)
    if not outside.any():
        return seen

    ends = seen.data.in_data_units(np.array([low, high]))
    units = seen.data.axis.units
    below, above = (
        units.position(end, float(np.ptp(ends)) / 10) if units.is_time else brief(end, 4) for end in ends
    )
    sides = [f"below {below}"] * bool(outside[0]) + [f"above {above}"] * bool(outside[-1])
    share = float(seen.mass[outside].sum())
    amount = (
        f"{brief(100 * share, 2)}% of the weight"
        if seen.weighted
        else counted(max(1, math.floor(share * sample.n + 0.5)), "value")
    )
    text = (
        f"The mode tree and Silverman's test leave out {amount} {' or '.join(sides)}, "
        "so that the far tail does not decide their result."
    )
    return replace(seen.between(low, high), notes=(*seen.notes, Note("strays", text)))
