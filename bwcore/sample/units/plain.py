"""Plain numbers: what every kind of units can say and read."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from bwcore.common import digits
from bwcore.common.arguments import described, real_numbers
from bwcore.common.arrays import Floats
from bwcore.common.time_values import Times, as_array, times_in
from bwcore.errors import DataError


@dataclass(frozen=True)
class Units:
    """Plain numbers, whose unit is not known."""

    kind: ClassVar[str] = "number"
    plural: ClassVar[str] = "plain numbers"
    is_time: ClassVar[bool] = False
    has_zero: ClassVar[bool] = True  # Whether 0 means "none", so that ratios and logarithms make sense.

    @property
    def name(self) -> str | None:
        """What the numbers count, such as "days"."""
        return None

    @property
    def period(self) -> float | None:
        """After how much this kind comes round again, if it does."""
        return None

    def position(self, value: float, spread: float) -> str:
        """A computed position, told apart from those a hundredth of `spread` away."""
        return digits.position(value, spread)

    def exact(self, value: float) -> str:
        """A position that someone typed or recorded. `typed_position` reads it back."""
        return digits.exact(value).replace("-", "−", int(value < 0))

    def length(self, value: float, spell: Callable[[float], str] = digits.number) -> str:
        """A length, with its number written by `spell`. `span` reads it back."""
        return spell(value)

    def computed(self, value: float, places: int = 3) -> str:
        """A length to so many significant digits."""
        return self.length(value, lambda amount: digits.number(amount, places))

    def brief(self, value: float, places: int = 3) -> str:
        """The same without trailing zeros."""
        return self.length(value, lambda amount: digits.brief(amount, places))

    def rounded(self, value: float, places: int = 3) -> float:
        """The length that `computed` writes."""
        return float(f"{value:.{places}g}")

    def roughly(self, value: float, width: float) -> str:
        """A position that is known to about `width`, to a digit between a tenth of that and all of it."""
        unit = math.floor(math.log10(width * (1 + 1e-9)))
        if not (rounded := round(value, -unit)):
            return "0"
        return digits.number(rounded, min(15, max(1, math.floor(math.log10(abs(rounded))) - unit + 1)))

    def roundest(self, low: float, high: float) -> float | None:
        """The position in that range with the fewest digits."""
        coarsest = -math.floor(math.log10(max(abs(low), abs(high))))
        rounded = (round((low + high) / 2, places) + 0.0 for places in range(coarsest, coarsest + 16))
        return next((candidate for candidate in rounded if low <= candidate <= high), None)

    def rounding(self, step: float) -> str:
        """What follows "recorded to"."""
        return f"a step of {self.brief(step, 4)}"

    def points(self, given: Any, name: str = "points") -> Floats:
        """The numbers of positions given as numbers, time values or text, in their own shape."""
        if times := given_times(given):
            raise self._mismatch(name, times)
        return real_numbers(name, given)

    def point(self, given: Any, name: str = "The value") -> float:
        found = self.points(given, name)
        if found.ndim:
            raise DataError(f"{name} must be one value, not {described(given)}.")
        return float(found)

    def span(self, given: Any, name: str = "The length") -> Any:
        """The number of a length given as a time value or text. The caller checks anything else."""
        if times := given_times(given):
            raise self._mismatch(name, times)
        return given

    def times(self, numbers: Any) -> NDArray[Any]:
        """Positions as datetime64 or timedelta64, where they are times."""
        return self.points(numbers, "The points")

    @property
    def described(self) -> str:
        """The kind, as far as it decides what can share an axis."""
        return self.plural

    def goes_with(self, other: "Units") -> bool:
        return self.described == other.described

    def converted(self, numbers: Floats, source: "Units") -> Floats:
        """Positions in units that go with these."""
        return numbers if source == self else self.points(source.times(numbers))

    def carried(self, length: float, source: "Units") -> float:
        """A length that was found on other data."""
        return length

    def _mismatch(self, name: str, times: Times) -> DataError:
        return DataError(f"{name} cannot be a {times.family}, as the data are {self.plural}.")


NUMBERS = Units()


@dataclass(frozen=True)
class InUnits:
    """Numbers with their meaning. It serves wherever a column of times does: in `Sample`, and in groups."""

    numbers: Any
    units: Units


def array_of(given: Any) -> NDArray[Any]:
    try:
        return as_array(given.as_py() if hasattr(given, "as_py") else given)
    except (TypeError, ValueError):  # Such as ragged rows, which the check on numbers refuses.
        return np.array(None)


def given_times(given: Any) -> Times | None:
    return times_in(array_of(given), given)
