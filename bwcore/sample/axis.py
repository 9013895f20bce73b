"""How values map to the scale that is smoothed, and back. A new kind of data is one more class here."""

import copy
import math
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.sample.units import NUMBERS, Units

Bounds = tuple[float | None, float | None]
Values = TypeVar("Values", float, Floats)

_LARGEST_LOG = 700  # Its exponential, and the reciprocal of that, still fit a float.


class Axis:
    """The plain axis, on which values are smoothed as they are. x is in the data's units, t is smoothed."""

    name = "plain"
    is_linear = True  # Whether t is x itself.
    ticks = "linear"  # Plotly's name for an axis on which t is evenly spaced.
    units: Units = NUMBERS  # What x means.
    height = "Density"  # Per unit of t.
    preface = ""  # Opens a sentence that holds only for t.
    period: float | None = None  # After which x comes round again.

    def meaning(self, units: Units) -> Self:
        """This geometry, for values in those units."""
        if units == self.units:
            return self
        axis = copy.copy(self)
        axis.units = units
        return axis

    @property
    def smoothed(self) -> Units:
        """What t means, and so h."""
        return self.units if self.is_linear else NUMBERS

    @property
    def treatment(self) -> str:
        """For a methods section."""
        return ""

    @property
    def h_units(self) -> str:
        return self.units.name or "the data's units"

    def points(self, given: Any, name: str) -> Floats:
        """The x of places that a user names."""
        return self.units.points(given, name)

    def shown(self, x: Values) -> Values:
        """The name of a place that has several."""
        return x

    def roughly(self, x: float, width: float) -> str:
        """A place that is known to about `width`."""
        return self.units.roughly(x, width)

    def forward(self, x: Values) -> Values:
        return x

    def back(self, t: Values) -> Values:
        return t

    def stretch(self, x: Values) -> Values | float:
        """dx/dt. A density per unit of t is this many times that per unit of x."""
        return 1.0

    def moved(self, t: Values, distance: Values | float) -> Values | float:
        """How far t moves when x moves by that distance."""
        return distance

    def holds(self, x: Values) -> NDArray[np.bool_]:
        """Whether x has a place on the axis."""
        return np.asarray(np.isfinite(x))

    @property
    def reaches_zero(self) -> bool:
        """Whether 0 is on the axis and means "none", so that values may well stop there."""
        return self.units.has_zero and bool(self.holds(0.0))

    def check(self, x: Floats) -> None:
        """Raise DataError unless the axis holds all these finite values."""

    def widest_cell(self, width: float) -> float:
        """The coarsest grid in t that still draws a kernel of that width faithfully in x."""
        return math.inf

    def plain_range(self, low: float, high: float, margin: float, h: float) -> tuple[float, float]:
        """What to show of x on a linear axis, for an estimate of values from `low` to `high`."""
        return low - margin, high + margin

    def titled(self, title: str) -> str:
        """The title of a bandwidth, with its units if they are not the data's."""
        return title

    def held(self, bounds: Bounds) -> Bounds:
        """The bounds that lie on the axis. One that does not, like 0 for logarithms, stops nothing."""
        lower, upper = (end if end is not None and self.holds(end) else None for end in bounds)
        return lower, upper


class LogAxis(Axis):
    name = "log"
    is_linear = False
    ticks = "log"
    height = "Density of log x"
    preface = "On the log scale, "

    @property
    def treatment(self) -> str:
        return (
            "The natural logarithms were smoothed, so the bandwidth is in log units, and the density was "
            "transformed back."
        )

    @property
    def h_units(self) -> str:
        return "natural-log units"

    def forward(self, x: Values) -> Values:
        return np.log(x) if isinstance(x, np.ndarray) else math.log(x)

    def back(self, t: Values) -> Values:
        x = np.exp(np.clip(t, -_LARGEST_LOG, _LARGEST_LOG))
        return x if isinstance(t, np.ndarray) else float(x)

    def stretch(self, x: Values) -> Values:
        return x

    def moved(self, t: Values, distance: Values | float) -> Values:
        # Half a rounding step below the least value can be below 0, so x is at most halved.
        with np.errstate(over="ignore"):  # Far below the data, a step is as good as infinite.
            change = np.log1p(np.maximum(distance / self.back(t), -0.5))
        return change if isinstance(t, np.ndarray) else float(change)

    def holds(self, x: Values) -> NDArray[np.bool_]:
        return np.asarray((x > math.exp(-_LARGEST_LOG)) & (x < math.exp(_LARGEST_LOG)))

    def check(self, x: Floats) -> None:
        if not self.units.has_zero:
            raise DataError(f"A log scale makes no sense for {self.units.plural}, whose zero is arbitrary.")
        if (least := x.min()) <= 0:
            raise DataError(
                "A log scale needs values above 0, but the data have "
                f"{counted(int((x <= 0).sum()), 'value')} at or below it "
                f"(the least is {self.units.length(least, '{:g}'.format)}). "
                "Set those aside or use the plain scale."
            )

    def widest_cell(self, width: float) -> float:
        return max(0.02, width / 400)  # Steps of 2% in x, unless a very wide kernel would need too many.

    def plain_range(self, low: float, high: float, margin: float, h: float) -> tuple[float, float]:
        return 0, min(high * math.exp(2 * h), high + 0.3 * (high - low))

    def titled(self, title: str) -> str:
        return f"{title} (log units)"


PLAIN, LOG = Axis(), LogAxis()
