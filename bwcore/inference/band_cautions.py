"""When a band covers less often than its level says. The limits come from benchmarks/coverage.py."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from bwcore.estimate.curve import Estimate
from bwcore.inference.corrected_band import Intervals, finest_held
from bwcore.inference.observations import Observations, observe
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.sample.diagnostics.positions import place_among
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.selection import select

TOO_NARROW = ("small_n", "edge", "sharp_peak", "bias", "point_mass")  # Kinds of note.

_FEW_FOR_DETAIL = 100  # Observations. At n = 50 the default band misses narrow features that it holds at 200.
_OVERSMOOTHED = 1.3  # Times the band's own bandwidth. The recommended h is 1.25 times it.
_VISIBLE = 0.1  # Of the band's width.

# For Faraway and Jhun's band:
_FEW = 150  # Observations. Bands fall well short of their level at n = 50, and most come near it by 400.
_SHARP = 1.7  # The highest peak over the height at the median observation. A normal has 1.26.
_NARROW = 18  # Observations in one recommended h at the highest peak. A normal has 50 at n = 400.
_EDGE = 1.25  # The height at the last observation, in half-widths of the band.
_NEAR_WALL = 2  # In bandwidths. An end so near a bound is mended by reflection.
_MOSTLY_BIAS = 0.7  # Of the half-width.


def cautions(
    seen: Observations, h: float, intervals: Intervals, overshoot: float, at: float
) -> Iterator[Note]:
    """For the default band. The curve strays furthest from it `at` that place, by `overshoot` widths."""
    yield from seen.notes
    if seen.n < _FEW_FOR_DETAIL:
        text = f"With {seen.how_few}, a narrow peak or gap can go unseen"
        yield Note("small_n", f"{text}, and the band would miss it.")
    else:
        yield from _edge(intervals.abrupt_ends())
    if (place := intervals.finer_detail()) is not None:
        width = seen.data.axis.units.computed(finest_held(intervals.h) * seen.data.axis.stretch(place), 2)
        text = (
            f"Near {_place(seen, place, h)} the data have detail too fine for the band. There it holds the "
            f"density averaged over about {width}, not each spike or dip."
        )
        yield Note("sharp_peak", text, place)
    if _is_comb(seen, h):
        text = f"h is below {COMB_BELOW} of the rounding step, so the curve is a comb."
        yield Note("below_step", f"{text} The band is stretched to hold its teeth.")
    elif overshoot > _VISIBLE and h > _OVERSMOOTHED * intervals.h:
        text = f"Near {_place(seen, at, h)} this h takes the curve outside what the data support."
        yield Note("stretched", f"{text} The band is stretched to hold it.", float(at))
    if seen.limit not in (None, "binning") and intervals.h <= seen.finest:
        text = f"The {seen.limit} hides fine detail, so narrow peaks and dips could lie outside the band."
        yield Note("bias" if seen.limit == "rounding" else "blurred", text)  # Heaps widen the band too.


def _place(seen: Observations, x: float, h: float) -> str:
    return place_among(seen.data, x, h * seen.data.axis.stretch(x))


def _edge(abrupt: NDArray[np.bool_]) -> Iterator[Note]:
    if abrupt.any():
        side = "both ends" if abrupt.all() else "their lower end" if abrupt[0] else "their upper end"
        text = f"The data stop abruptly at {side}, where the band can miss."
        yield Note("edge", f"{text} If they can go no further, set a bound.")


def _is_comb(seen: Observations, h: float) -> bool:
    return h < COMB_BELOW * (seen.data.smoothing_step or 0) * (1 - 1e-9)


def bootstrap_cautions(sample: Sample, estimate: Estimate, half_width: float, bias: float) -> Iterator[Note]:
    """For Faraway and Jhun's band. `half_width` and the largest `bias` are per unit that is smoothed."""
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
            f"With {seen.how_few} the band is probably too narrow: at n = 50, "
            "Faraway and Jhun's 80% bands covered 29% to 65% of the time."
        )
        yield Note("small_n", text)
    else:
        yield from _edge(abrupt)
    if height.max() > _SHARP * typical:
        text = "The highest peak is sharp. Smoothing flattens it by more than the bootstrap can see"
        yield Note("sharp_peak", f"{text}, so the band is probably too narrow there.")
    elif seen.n >= _FEW and seen.n * height.max() * select(sample).h < _NARROW:
        text = "The peaks are sharp for so few values, so the band is probably too narrow at them."
        yield Note("sharp_peak", text)
    if _is_comb(seen, estimate.h):
        text = (
            f"h is below {COMB_BELOW} of the rounding step, so the band follows a comb and not the density."
        )
        yield Note("below_step", text)
    elif bias > _MOSTLY_BIAS * half_width:
        text = "At this h the error is mostly bias, which the bootstrap underestimates"
        yield Note("bias", f"{text}, so the band is too narrow at peaks and dips.")
