"""Reasons not to trust a bandwidth that lie in the data rather than in the selector."""

from collections.abc import Mapping
from typing import Any

from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.selectors.result import Selection

COMB_BELOW = 0.7  # Of the rounding step.


def doubts(sample: Sample, selection: Selection, options: Mapping[str, Any]) -> tuple[Note, ...]:
    found = []
    if sample.iqr == 0 and options.get("scale", "sd") != "sd":
        found.append(Note("zero_iqr", "The IQR is 0, so the standard deviation was used as the scale."))
    step = sample.smoothing_step
    if step is not None and selection.h < COMB_BELOW * step * (1 - 1e-9):
        text = f"h is below {COMB_BELOW} of the rounding step ({step:.4g})"
        found.append(Note("below_step", f"{text}, so the estimate will look like a comb."))
    return tuple(found)
