"""The one search for minima and roots: a scan over log h, then a close look inside each bracket."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import lock

Interval = tuple[float, float]
Objective = Callable[[Floats], Floats]

_STEP = math.log(2) / 8  # In log h. The dips of a Gaussian criterion are several times wider.
_PROBES = (1 - np.cos(np.linspace(0, math.pi, 7))) / 2
_CLOSE_UP = np.linspace(0, 1, 129)
_INTERPOLATE = np.linalg.solve(np.vander(_PROBES - 0.5).T, np.vander(_CLOSE_UP - 0.5, len(_PROBES)).T)

CurveKind = Literal["minimum", "maximum", "root"]


@dataclass(frozen=True, eq=False)
class Curve:
    """An objective over the bandwidth, with all its local minima, maxima or roots in ascending order."""

    kind: CurveKind
    h: Floats = field(repr=False)
    value: Floats = field(repr=False)
    solutions: Floats
    solution_values: Floats

    def __post_init__(self) -> None:
        lock(self.h, self.value, self.solutions, self.solution_values)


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


def lowest_point(objective: Objective, interval: Interval) -> tuple[float, float]:
    """Where the objective is lowest, which may be at an end of the interval, and its value there."""
    curve = minima(objective, interval)
    h, value = (
        np.append(curve.solutions, curve.h[[0, -1]]),
        np.append(curve.solution_values, curve.value[[0, -1]]),
    )
    return float(h[value.argmin()]), float(value.min())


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
