"""What a selector returns."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from bwcore.common.arrays import Floats
from bwcore.common.digits import number
from bwcore.common.footnotes import footnoted
from bwcore.common.keeping import LockedDict, lock
from bwcore.notes import Note
from bwcore.numerics.solve import Curve
from bwcore.sample.units import NUMBERS, Units

Status = Literal["ok", "doubtful", "failed"]


@dataclass(frozen=True, eq=False)
class Ladder:
    """The plug-in bandwidth and its cross-validation score for each number of pilot stages."""

    stages: tuple[int, ...]
    h: Floats
    cv_score: Floats

    def __post_init__(self) -> None:
        lock(self.h, self.cv_score)


@dataclass(frozen=True, eq=False)
class Selection:
    """A bandwidth with its evidence, as `select` returns it. It is read-only, and `float()` of it is h.

    Attributes
    ----------
    h : float
        The Gaussian kernel's standard deviation, on the scale that is smoothed. NaN on failure.
    unit : str or None
        What h counts if the data are times, such as "days". None for plain numbers and on a log scale.
    method : str
        The selector's name, without its options.
    status : {"ok", "doubtful", "failed"}
        A doubtful result is a number with a reason to distrust it.
    notes : tuple of Note
        The reasons, and remarks such as that there were several minima.
    curve : Curve or None
        None for a closed formula. Its `h` and `value` trace the objective, `kind` is "minimum", "maximum"
        or "root", and `solutions` and `solution_values` hold every one found.
    evidence : mapping
        Whichever of "pilots", "cutoff", "stages", "ladder" and "used" the selector has.
    frequency_weight : callable or None
        The weight that the selector gave each frequency when it measured the bias.

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> found = bwcore.select(x, "sj")
    >>> found.status, found.curve.kind, float(found) == found.h
    ('ok', 'root', True)
    """

    h: float
    curve: Curve | None = None
    evidence: Mapping[str, Any] = field(default_factory=lambda: LockedDict({}))
    frequency_weight: Callable[[Floats], Floats] | None = None
    notes: tuple[Note, ...] = ()
    method: str = ""
    status: Status = "ok"
    _units: Units = NUMBERS

    @property
    def unit(self) -> str | None:
        """What h counts."""
        return self._units.name

    def __float__(self) -> float:
        return self.h

    def __repr__(self) -> str:
        notes = "".join(f"\n  {note}" for note in self.notes)
        h = self._units.length(self.h, "{:.4g}".format)
        if self.unit and not h.endswith(f" {self.unit}"):
            notes = f"\n  As a number, .h counts {self.unit}.{notes}"
        return f"Selection({self.method!r}, h={h}, {self.status}){notes}"


class Comparison(dict[str, Selection]):
    """Results by name. It prints as a table, with each remark given once beneath."""

    def __repr__(self) -> str:
        typed = partial(number, digits=4, typed=True)
        rows = [
            ([name, one._units.length(one.h, typed), one.status], one.notes) for name, one in self.items()
        ]
        lines, remarks = footnoted(["method", "h", "status"], rows, right={1})
        return "\n".join([*lines, *map(" ".join, remarks.items())])


class NoAnswer(Exception):
    """Raised inside a selector that has no bandwidth to give; `select` turns it into a failed result."""

    def __init__(self, reason: str, curve: Curve | None = None) -> None:
        super().__init__(reason)
        self.curve = curve

    def as_selection(self, method: str) -> Selection:
        return Selection(
            math.nan, self.curve, notes=(Note("failed", str(self)),), method=method, status="failed"
        )
