"""Where a selector searches for its bandwidth, and which solution it takes."""

from collections.abc import Iterator
from numbers import Integral
from typing import Literal

import numpy as np

from bwcore.common.arguments import described, positive_number
from bwcore.common.phrases import counted, ordinal
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.numerics.solve import Curve, CurveKind, Interval
from bwcore.sample.measurements import Measurements, Scale
from bwcore.selectors.result import NoAnswer
from bwcore.spectrum.integrals import Spectrum

# Which solution to take. A number counts down from the largest h, so a deeper search does not change it.
Root = Literal["largest", "smallest"] | int
Optimum = Literal["largest", "smallest", "best"] | int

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


def widening_ranges(
    spectrum: Spectrum, scale: Scale, interval: Interval | None, solution: Root
) -> Iterator[Interval]:
    """Ever deeper ranges for the largest solution, as depth costs time. Any other needs the deepest."""
    depths = () if interval is not None else _BINNED_DEPTHS if spectrum.data.summary.binned else _DEPTHS
    ranges = [_down_to(spectrum.spread * spectrum.n**-0.2 / depth, spectrum, scale) for depth in depths]
    if solution == "largest":
        yield from ranges
        yield search_range(spectrum, scale, interval)
    else:
        yield min([*ranges, search_range(spectrum, scale, interval)])


def pick(curve: Curve, rule: Optimum, spectrum: Spectrum) -> tuple[float, tuple[Note, ...]]:
    """The solution that the selector's rule takes, with a note if it had a choice."""
    _check_rule(rule, curve.kind)
    singular, plural = _NOUNS[curve.kind]
    said = spectrum.data.axis.smoothed.brief
    subject = "equation" if curve.kind == "root" else "criterion"
    if (count := len(curve.solutions)) < (1 if isinstance(rule, str) else rule):
        span = f"for h from {said(curve.h.min())} to {said(curve.h.max())}"
        if count:
            raise NoAnswer(f"The {subject} has only {counted(count, singular, plural)} {span}.", curve)
        raise NoAnswer(f"The {subject} has no {singular} {span}{_drift(curve)}.", curve)
    best = np.argmax(curve.solution_values) if curve.kind == "maximum" else np.argmin(curve.solution_values)
    index = {"largest": -1, "smallest": 0, "best": int(best)}[rule] if isinstance(rule, str) else -rule
    taken = about_rule(rule, curve.kind)
    if rule == "largest" and count > 1 and spectrum.flattens(float(curve.solutions[-1])):
        # Round a circle, noise in the first harmonic can make a solution far wider than all the peaks.
        sound = [at for at, one in enumerate(curve.solutions.tolist()) if not spectrum.flattens(one)]
        index, taken = (sound[-1], "the largest that does not flatten the peaks") if sound else (index, taken)
    h = float(curve.solutions[index])
    if count == 1:
        return h, ()
    span = f"from h = {said(curve.solutions[0])} to {said(curve.solutions[-1])}"
    text = f"The {subject} has {count} {plural}, {span}; this is {taken}."
    return h, (Note("several", text),)


def about_rule(rule: Optimum, kind: CurveKind) -> str:
    """Which of several solutions the rule takes, in words."""
    if rule == "best":
        return "the highest" if kind == "maximum" else "the lowest"
    if isinstance(rule, str):
        return f"the one at the {rule} h"
    return f"the one at the {f'{ordinal(rule)} ' * (int(rule) > 1)}largest h"


def _check_rule(rule: object, kind: CurveKind) -> None:
    words = ("largest", "smallest", *["best"] * (kind != "root"))
    is_place = isinstance(rule, Integral) and not isinstance(rule, bool) and int(rule) >= 1
    if not (is_place or rule in words):
        raise DataError(
            f"solution must be {', '.join(map(repr, words))} or a whole number that counts from the "
            f"largest h, not {described(rule)}."
        )


def _drift(curve: Curve) -> str:
    if curve.kind == "root":
        return ""
    first_is_lower = curve.value[0] < curve.value[-1]
    shrinking = first_is_lower == (curve.kind == "minimum")
    return f": it keeps improving as h {'shrinks' if shrinking else 'grows'}"
