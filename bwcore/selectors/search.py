"""Where a selector searches for its bandwidth, and which solution it takes."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from bwcore.common.arguments import positive_number
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.numerics.solve import Curve, Interval
from bwcore.sample.measurements import Measurements, Scale
from bwcore.selectors.result import NoAnswer
from bwcore.spectrum.integrals import Spectrum

Rule = Literal["largest", "smallest", "best"]

_NOUNS = {"minimum": ("minimum", "minima"), "maximum": ("maximum", "maxima"), "root": ("root", "roots")}

# The ends of a search, as multiples and as divisors of s n^(−1/5).
_HIGHEST = 5  # The oversmoothed bandwidth has 1.14 with the sd for s.
_USUAL_DEPTH = 14  # As far down as the first tier of the spectrum serves.
_DEPTHS, _BINNED_DEPTHS = (6, 40, 300), (3, 20, 150)  # Each about one tier deeper than the last.
_BELOW_FINEST = 0.4  # Of the bandwidth for the finest detail, which is only a rough guide.
_FLOAT_DEPTH = 1e-17  # A float has no digits further down.
_FARTHEST = 1e15  # An interval this many times off the data's scale is a mistake.


def bandwidth_limits(data: Measurements, *, by_hand: bool = False) -> Interval:
    """The least and the greatest h that a selector gives. A slider must be able to go on from either."""
    room = 1000 if by_hand else 1
    return 1e-12 * data.summary.width / room, 1e100 * data.summary.width * room


def _down_to(lowest: float, spectrum: Spectrum, scale: Scale) -> Interval:
    highest = spectrum.widest(_HIGHEST * spectrum.scale(scale) * spectrum.worth**-0.2)
    return max(lowest, _FLOAT_DEPTH * highest), highest


def search_range(spectrum: Spectrum, scale: Scale = "min", interval: Interval | None = None) -> Interval:
    """Up to 5 s n^(−1/5), and down to well below the finest detail that the spectrum shows."""
    lowest, highest = _down_to(spectrum.spread * spectrum.n**-0.2 / _USUAL_DEPTH, spectrum, scale)
    if interval is None:
        return _down_to(min(lowest, _BELOW_FINEST * spectrum.finest_bandwidth), spectrum, scale)
    if not isinstance(interval, tuple | list) or len(interval) != 2:
        raise DataError(f"interval must be a pair (low, high) of bandwidths, not {interval!r}.")
    name, units = "Each end of interval", spectrum.data.axis.smoothed
    low, high = (positive_number(name, units.span(end, name)) for end in interval)
    if not highest / _FARTHEST < low < high < _FARTHEST * highest:
        raise DataError(f"interval must run upward and lie near the data's scale, not {interval!r}.")
    return low, high


def widening_ranges(spectrum: Spectrum, scale: Scale, interval: Interval | None) -> Iterator[Interval]:
    """Ever deeper ranges, for a rule that wants only the largest solution. Depth is what costs time."""
    if interval is None:
        for depth in _BINNED_DEPTHS if spectrum.data.summary.binned else _DEPTHS:
            yield _down_to(spectrum.spread * spectrum.n**-0.2 / depth, spectrum, scale)
    yield search_range(spectrum, scale, interval)


def pick(curve: Curve, rule: Rule, spectrum: Spectrum) -> tuple[float, tuple[Note, ...]]:
    """The solution that the selector's rule takes, with a note if it had a choice."""
    singular, plural = _NOUNS[curve.kind]
    said = spectrum.data.axis.smoothed.brief
    subject = "equation" if curve.kind == "root" else "criterion"
    if not len(curve.solutions):
        span = f"for h from {said(curve.h.min())} to {said(curve.h.max())}"
        raise NoAnswer(f"The {subject} has no {singular} {span}{_drift(curve)}.", curve)
    sign = -1 if curve.kind == "maximum" else 1
    index = {"largest": -1, "smallest": 0, "best": int(np.argmin(sign * curve.solution_values))}[rule]
    h = float(curve.solutions[index])
    if len(curve.solutions) == 1:
        return h, ()
    taken = f"the one at the {rule} h" if rule != "best" else "the lowest" if sign > 0 else "the highest"
    span = f"from h = {said(curve.solutions[0])} to {said(curve.solutions[-1])}"
    return h, (
        Note("several", f"The {subject} has {len(curve.solutions)} {plural}, {span}; this is {taken}."),
    )


def _drift(curve: Curve) -> str:
    if curve.kind == "root":
        return ""
    first_is_lower = curve.value[0] < curve.value[-1]
    shrinking = first_is_lower == (curve.kind == "minimum")
    return f": it keeps improving as h {'shrinks' if shrinking else 'grows'}"
