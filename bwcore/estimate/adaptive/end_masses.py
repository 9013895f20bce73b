"""Zeros in counts, and a floor or ceiling among heaps. Neither need tower over all to make a false peak."""

from bwcore.sample.diagnostics.ties import PointMass, ties
from bwcore.sample.measurements import Measurements

_FEWEST_ROWS, _LEAST_SHARE = 10, 0.05
_FEWEST_DISTINCT = 10  # Fewer values are levels, and an end is one like the others.
# Times the next value's share.
_WHOLE_CELL = 0.75  # Rounding a positive quantity only half fills the cell at 0.
_PILED_UP = 3


def end_masses(data: Measurements) -> tuple[PointMass, ...]:
    """The least and the greatest value, where they are too common to be drawn as a density."""
    if not data.has_ties or len(mass := data.ordered.distinct.mass) < _FEWEST_DISTINCT:
        return ()
    piled = _PILED_UP if ties(data).heaping > 1 else float("inf")
    from_zero = data.axis.reaches_zero and data.minimum == 0 and data.bounds[0] in (None, 0)
    ends = (
        (0, data.minimum, mass[1] * (_WHOLE_CELL if from_zero else piled)),
        (len(mass) - 1, data.maximum, mass[-2] * piled),
    )
    return tuple(
        PointMass(at, data.as_given(value), float(mass[at]))
        for at, value, least in ends
        if mass[at] >= max(least, _LEAST_SHARE, _FEWEST_ROWS / data.noise.n)
    )
