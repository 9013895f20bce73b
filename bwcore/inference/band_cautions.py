"""When a band covers less often than its level says. The limits come from benchmarks/coverage.py."""

from collections.abc import Iterator

import numpy as np

from bwcore.estimate.curve import Estimate
from bwcore.inference.observations import observe
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.selection import select

TOO_NARROW = ("small_n", "edge", "sharp_peak", "bias", "below_step", "point_mass")  # Kinds of note.

_FEW = 150  # Observations. Bands fall well short of their level at n = 50, and most come near it by 400.
_SHARP = 1.7  # The highest peak over the height at the median observation. A normal has 1.26.
_NARROW = 18  # Observations in one recommended h at the highest peak. A normal has 50 at n = 400.
_EDGE = 1.25  # The height at the last observation, in half-widths of the band.
_NEAR_WALL = 2  # In bandwidths. An end so near a bound is mended by reflection.
_MOSTLY_BIAS = 0.7  # Of the half-width.


def cautions(sample: Sample, estimate: Estimate, half_width: float, bias: float) -> Iterator[Note]:
    """`half_width` and the largest `bias` are heights on the scale that is smoothed."""
    seen = observe(sample)
    along = seen.data.positions(estimate.x)
    height = estimate.density * seen.data.axis.stretch(estimate.x)
    at_data = np.interp(seen.x, along, height)
    order = np.argsort(at_data)
    typical = at_data[order[np.searchsorted(np.cumsum(seen.mass[order]), 0.5)]]
    near_wall = np.abs(seen.x[[0, -1]] - seen.data.walls) < _NEAR_WALL * estimate.h
    abrupt = (at_data[[0, -1]] > _EDGE * half_width) & ~near_wall

    yield from seen.notes
    if seen.n < _FEW:
        text = (
            f"With only {seen.n:,.0f} observations the band is probably too narrow: at n = 50, "
            "Faraway and Jhun's 80% bands covered 29% to 65% of the time."
        )
        yield Note("small_n", text)
    elif abrupt.any():
        side = "both ends" if abrupt.all() else "their lower end" if abrupt[0] else "their upper end"
        text = f"The data stop abruptly at {side}, where the band may well miss."
        yield Note("edge", f"{text} A bound or a log scale can help.")
    if height.max() > _SHARP * typical:
        text = "The highest peak is sharp. Smoothing flattens it by more than the bootstrap can see"
        yield Note("sharp_peak", f"{text}, so the band is probably too narrow there.")
    elif seen.n >= _FEW and seen.n * height.max() * select(sample).h < _NARROW:
        text = "The peaks are sharp for so few values, so the band is probably too narrow at them."
        yield Note("sharp_peak", text)
    if seen.data.smoothing_step and estimate.h < COMB_BELOW * seen.data.smoothing_step * (1 - 1e-9):
        text = (
            f"h is below {COMB_BELOW} of the rounding step, so the band follows a comb and not the density."
        )
        yield Note("below_step", text)
    elif bias > _MOSTLY_BIAS * half_width:
        text = "At this h the error is mostly bias, which the bootstrap underestimates"
        yield Note("bias", f"{text}, so the band is too narrow at peaks and dips.")
