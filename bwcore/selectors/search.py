"""The one search for minima and roots: a scan over log h, then a close look inside each bracket."""

import math
from collections.abc import Callable, Iterator
from typing import Literal

import numpy as np

from bwcore.common.arguments import positive_number
from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample import Sample, Scale
from bwcore.selectors.result import Curve, NoAnswer

Interval = tuple[float, float]
Objective = Callable[[Floats], Floats]
Rule = Literal["largest", "smallest", "best"]

_STEP = math.log(2) / 8
_PROBES = (1 - np.cos(np.linspace(0, math.pi, 7))) / 2
_CLOSE_UP = np.linspace(0, 1, 129)
_INTERPOLATE = np.linalg.solve(np.vander(_PROBES - 0.5).T, np.vander(_CLOSE_UP - 0.5, len(_PROBES)).T)
_NOUNS = {"minimum": ("minimum", "minima"), "maximum": ("maximum", "maxima"), "root": ("root", "roots")}


def _down_to(lowest: float, sample: Sample, scale: Scale) -> Interval:
    highest = 5 * sample.scale(scale) * sample.n_effective**-0.2
    return max(lowest, 1e-17 * highest), highest  # A float has no digits further down.


def search_range(sample: Sample, scale: Scale = "min", interval: Interval | None = None) -> Interval:
    """Up to 5 s n^(−1/5), and down to well below the finest detail that the spectrum shows."""
    lowest, highest = _down_to(sample.scale() * sample.n_effective**-0.2 / 14, sample, scale)
    if interval is None:
        return _down_to(min(lowest, 0.4 * sample.spectrum.finest_bandwidth), sample, scale)
    if not isinstance(interval, tuple | list) or len(interval) != 2:
        raise DataError(f"interval must be a pair (low, high) of bandwidths, not {interval!r}.")
    low, high = (positive_number("Each end of interval", end) for end in interval)
    if not 1e-15 * highest < low < high < 1e15 * highest:
        raise DataError(f"interval must run upward and lie near the data's scale, not {interval!r}.")
    return low, high


def widening_ranges(sample: Sample, scale: Scale, interval: Interval | None) -> Iterator[Interval]:
    """Ever deeper ranges, for a rule that wants only the largest solution. Depth is what costs time."""
    if interval is None:
        for depth in (3, 20, 150) if sample.summary.binned else (6, 40, 300):
            yield _down_to(sample.scale() * sample.n_effective**-0.2 / depth, sample, scale)
    yield search_range(sample, scale, interval)


def _scan(objective: Objective, interval: Interval) -> tuple[Floats, Floats]:
    """One point lies beyond each end, so that a solution just inside is bracketed."""
    low, high = interval
    steps = math.ceil(math.log(high / low) / _STEP)
    h = low * np.exp(np.arange(-1, steps + 2) * (math.log(high / low) / steps))
    h[0], h[-1] = low * 0.99, high * 1.01
    return h, objective(h)


def _close_up(objective: Objective, lows: Floats, highs: Floats) -> Floats:
    """The objective on a fine grid across each bracket, interpolated from a few probes."""
    probes = lows[:, None] * (highs / lows)[:, None] ** _PROBES
    return np.asarray(objective(probes.ravel()).reshape(probes.shape) @ _INTERPOLATE)


def minima(objective: Objective, interval: Interval) -> Curve:
    h, value = _scan(objective, interval)
    # A dip no deeper than rounding error is a flat stretch, not a minimum.
    rise = value[:-2] + value[2:] - 2 * value[1:-1] > 1e-13 * np.abs(value[1:-1])
    at = np.flatnonzero((value[1:-1] < value[:-2]) & (value[1:-1] <= value[2:]) & rise)
    solutions, heights = [], []
    if len(at):
        for low, high, fine in zip(h[at], h[at + 2], _close_up(objective, h[at], h[at + 2]), strict=True):
            i = min(max(int(fine.argmin()), 1), len(fine) - 2)
            before, least, after = fine[i - 1 : i + 2].tolist()
            bend = before - 2 * least + after
            shift = min(max((before - after) / (2 * bend), -1), 1) if bend > 0 else 0.0
            solution = low * (high / low) ** ((i + shift) / (len(fine) - 1))
            if interval[0] <= solution <= interval[1]:
                solutions.append(solution)
                heights.append(least - (before - after) * shift / 4)
    return Curve("minimum", h[1:-1], value[1:-1], np.array(solutions), np.array(heights))


def roots(equation: Objective, interval: Interval, *, rising_only: bool = False) -> Curve:
    h, value = (array[1:-1] for array in _scan(equation, interval))
    crosses = (value[:-1] < 0) & (value[1:] >= 0)
    if not rising_only:
        crosses |= (value[:-1] >= 0) & (value[1:] < 0)
    at = np.flatnonzero(crosses)
    solutions = []
    if len(at):
        for low, high, fine in zip(h[at], h[at + 1], _close_up(equation, h[at], h[at + 1]), strict=True):
            i = min(int(np.abs(fine).argmin()), len(fine) - 2)
            here, after = fine[i : i + 2].tolist()
            shift = min(max(here / (here - after), -1), 1) if here != after else 0.0
            solutions.append(low * (high / low) ** ((i + shift) / (len(fine) - 1)))
    return Curve("root", h, value, np.array(solutions), np.zeros(len(solutions)))


def pick(curve: Curve, rule: Rule) -> tuple[float, tuple[Note, ...]]:
    """The solution that the selector's rule takes, with a note if it had a choice."""
    singular, plural = _NOUNS[curve.kind]
    subject = "equation" if curve.kind == "root" else "criterion"
    if not len(curve.solutions):
        span = f"for h from {curve.h.min():.3g} to {curve.h.max():.3g}"
        raise NoAnswer(f"The {subject} has no {singular} {span}{_drift(curve)}.", curve)
    sign = -1 if curve.kind == "maximum" else 1
    index = {"largest": -1, "smallest": 0, "best": int(np.argmin(sign * curve.solution_values))}[rule]
    h = float(curve.solutions[index])
    if len(curve.solutions) == 1:
        return h, ()
    taken = f"the one at the {rule} h" if rule != "best" else "the lowest" if sign > 0 else "the highest"
    span = f"from h = {curve.solutions[0]:.3g} to {curve.solutions[-1]:.3g}"
    return h, (
        Note("several", f"The {subject} has {len(curve.solutions)} {plural}, {span}; this is {taken}."),
    )


def _drift(curve: Curve) -> str:
    if curve.kind == "root":
        return ""
    first_is_lower = curve.value[0] < curve.value[-1]
    shrinking = first_is_lower == (curve.kind == "minimum")
    return f": it keeps improving as h {'shrinks' if shrinking else 'grows'}"
