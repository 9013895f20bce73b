"""A checked sample, which keeps whatever has been computed from it."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, TypeVar, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.numerics.points import Points, Walls
from bwcore.sample.diagnostics.remarks import findings
from bwcore.sample.rounding import find_step
from bwcore.sample.rows import Bounds, checked_bounds, checked_resolution, logarithms, usable_rows
from bwcore.sample.summaries import NORMAL_IQR, Ordered, Summary, robust_scale
from bwcore.sample.tally import SMALLEST_TALLY, tally
from bwcore.spectrum.integrals import Spectrum
from bwcore.spectrum.tiers import Tiers

Scale = Literal["min", "sd", "iqr"]
Result = TypeVar("Result")


class Sample:
    """One column of numbers, checked once. Missing and infinite values are dropped and noted.

    counts: how many times each value was observed.
    weights: sampling weights, on any scale; 1/Σw² then stands for n.
    bounds: (lower, upper) limits of the variable, either None; the data are reflected there.
    resolution: the step that the values were rounded to; "auto" looks for one and None assumes none.
    log: smooth the logarithms. Bandwidths and statistics are then on the log scale, while the bounds,
        the step and the estimate stay in the data's units.
    """

    def __init__(
        self,
        x: Any,
        counts: Any = None,
        weights: Any = None,
        bounds: Bounds = (None, None),
        resolution: Literal["auto"] | float | None = "auto",
        *,
        log: bool = False,
    ) -> None:
        rows = usable_rows(x, counts, weights)
        self.bounds = checked_bounds(bounds, rows)
        self.log = bool(log)
        self._resolution = checked_resolution(resolution)
        # Several floats share one logarithm, so only the original can name a value exactly.
        self._unlogged = rows.origin + rows.offsets if log else None
        rows = logarithms(rows) if log else rows
        self._offsets = self._held(rows.offsets)
        self._offsets.flags.writeable = False
        self._rows = replace(rows, offsets=self._offsets)
        self.ordered = Ordered(self._offsets, rows.mass, rows.each)
        self._remembered: dict[Hashable, object] = {}
        self.n = rows.n
        self.weights = rows.mass
        self.n_effective = float(rows.n)
        if weights is not None and rows.mass is not None and rows.each is not None:
            self.n_effective = float(1 / (rows.mass * rows.each).sum())
            if self.n_effective < 1.01:
                raise DataError("Nearly all the weight is on one value, so there is no spread to smooth.")
        self.minimum = self._rows.origin + self._rows.low
        self.maximum = self._rows.origin + self._rows.high

    @staticmethod
    def _held(values: Floats) -> Floats:
        """A copy, so that a later change to the caller's array cannot reach the results."""
        return values.copy()

    def __len__(self) -> int:
        return self.n

    def __repr__(self) -> str:
        return f"Sample(n={self.n:,}, from {self.minimum:.4g} to {self.maximum:.4g}{', log' * self.log})"

    @property
    def values(self) -> Floats:
        """One per row kept, in the order given."""
        return self._offsets + self._rows.origin if self._rows.origin else self._offsets

    @property
    def sd(self) -> float:
        return self.summary.sd

    @property
    def iqr(self) -> float:
        return self.summary.iqr

    @property
    def median(self) -> float:
        return self.quantile(0.5)

    @overload
    def quantile(self, p: float) -> float: ...
    @overload
    def quantile(self, p: ArrayLike) -> Floats: ...
    def quantile(self, p: ArrayLike) -> Floats | float:
        levels = np.asarray(p, dtype=np.float64)
        if not ((levels >= 0) & (levels <= 1)).all():
            raise DataError("A quantile's level must lie between 0 and 1.")
        found = self.ordered.quantile(levels) + self._rows.origin
        return found if levels.ndim else float(found)

    def scale(self, kind: Scale = "min") -> float:
        """The spread s that reference densities are scaled to. It is sd wherever the IQR is 0."""
        if kind == "min":
            return robust_scale(self.sd, self.iqr)
        if kind not in ("sd", "iqr"):
            raise DataError(f"The scale must be 'min', 'sd' or 'iqr', not {kind!r}.")
        return self.iqr / NORMAL_IQR if kind == "iqr" and self.iqr > 0 else self.sd

    @cached_property
    def step(self) -> float | None:
        """The rounding step in the data's units, given or found."""
        if not isinstance(self._resolution, str):
            return self._resolution
        if not (self.has_ties or self._ties_matter()):
            return None
        distinct = self.ordered.distinct
        return find_step(Points(np.exp(distinct.x), distinct.mass) if self.log else distinct)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What was left out, and what in the data calls for care."""
        return (*self._rows.notes, *findings(self))

    # What follows serves the rest of the package. Positions are measured from `centre`.

    def remember(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Keep a result with the sample. For a fixed set of keys only: nothing is ever evicted."""
        if key not in self._remembered:
            self._remembered[key] = compute()
        return cast(Result, self._remembered[key])

    def as_given(self, value: float) -> float:
        """One of `values` as the data hold it. exp(log(x)) alone can miss x in the last digit."""
        if self._unlogged is None:
            return value
        return float(self._unlogged[np.abs(self._offsets - value).argmin()])

    @cached_property
    def summary(self) -> Summary:
        large = self.weights is None and self.n >= SMALLEST_TALLY
        return (large and tally(self.ordered)) or self.ordered.summary(self.n_effective)

    def _ties_matter(self) -> bool:
        """Whether the few ties of a binned sample, as from the precision of a file, show in its spectrum."""
        if not self.summary.rare_ties:
            return False
        return Spectrum(self._tiers, self.n, self.scale(), None).tie_floor > 1.05 / self.n

    @cached_property
    def _tiers(self) -> Tiers:
        return Tiers(self.summary, self.walls)

    @property
    def centre(self) -> float:
        return self._rows.origin + self.summary.centre

    @property
    def has_ties(self) -> bool:
        return not self.summary.binned and len(self.summary.points) < self.n

    @cached_property
    def walls(self) -> Walls:
        """The bounds on the scale that is smoothed, infinite where there is none."""
        lower, upper = self.bounds
        if self.log:
            lower, upper = (math.log(end) if end is not None and end > 0 else None for end in self.bounds)
        return (
            -math.inf if lower is None else lower - self._rows.origin - self.summary.centre,
            math.inf if upper is None else upper - self._rows.origin - self.summary.centre,
        )

    @cached_property
    def smoothing_step(self) -> float | None:
        """The rounding step on the scale that is smoothed. For logs, its size at the lower quartile."""
        if self.step is None or not self.log:
            return self.step
        return math.log1p(self.step / math.exp(self.quantile(0.25)))

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self._tiers, self.n_effective, self.scale(), self.smoothing_step)


class _Borrowed(Sample):
    """Lives for one call, so it need not copy the caller's array."""

    @staticmethod
    def _held(values: Floats) -> Floats:
        return values.view()


def as_sample(data: Any) -> Sample:
    return data if isinstance(data, Sample) else _Borrowed(data)
