"""How one turn of a circle is divided: into ticks, and into the bins of a histogram."""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.time_words import DAY, MONTHS, WEEKDAYS
from bwcore.sample.circle import Circle
from bwcore.sample.units import DaysOfWeek, DaysOfYear

_RADIANS = ("−π", "−π/2", "0", "π/2", "π", "3π/2", "2π")
_PARTS = (8, 12, 10, 7, 6, 9, 5, 4)  # The first that gives round ticks is taken.
_WHOLE = 1e-3  # Of a step. A period this near a multiple of the rounding step is one.


def ticks(circle: Circle) -> tuple[Floats, list[str]]:
    """Places from the start to the end, and their names."""
    units, period = circle.units, circle.period
    if isinstance(units, DaysOfYear | DaysOfWeek) and period == units.period:
        is_year = isinstance(units, DaysOfYear)
        days = np.arange(12).astype("M8[M]").astype("M8[D]") if is_year else np.arange(7)
        return days.astype(np.float64) * float(DAY / units.tick), list(MONTHS if is_year else WEEKDAYS)
    if period == math.tau:
        first = round(2 * circle.start / math.pi)
        return math.pi / 2 * np.arange(first, first + 5.0), list(_RADIANS[first + 2 : first + 7])
    steps = [period / parts for parts in _PARTS]
    rounded = (step for step in steps if step % 1 == 0)
    step = next(rounded, None) or 10 ** math.floor(math.log10(period / 2)) * 1.0
    places = step * np.arange(math.ceil(circle.start / step), math.floor(circle.end / step) + 1.0)
    places = places[:: math.ceil(len(places) / 13)]
    return places, [units.exact(float(f"{place:.12g}")) for place in places.tolist()]


def bars(
    circle: Circle, values: Floats, weights: Floats | None, bins: int, step: float | None
) -> tuple[Floats, Floats]:
    """The edges and heights of about that many bars. One that lies across the ends is drawn at both."""
    first = circle.start
    if step and abs(circle.period / step - (cells := round(circle.period / step))) < _WHOLE:
        # Bins that hold unequal numbers of the possible values would show a false ripple.
        divisors = [k for k in range(1, min(cells, 8 * bins) + 1) if cells % k == 0]
        nearest = min(divisors, key=lambda k: abs(math.log(k / bins)))
        bins = nearest if cells <= 8 * bins or 2 * nearest > bins else bins
        first += (values[0] - step / 2 - first) % step
    width = circle.period / bins
    mass = np.bincount((np.floor((values - first) / width) % bins).astype(np.intp), weights, bins)
    edges = np.clip(first + width * np.arange(-1, bins + 1.0), circle.start, circle.end)
    return edges, np.append(mass[-1], mass) / (width * mass.sum())
