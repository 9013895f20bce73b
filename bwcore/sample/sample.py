"""The sample that users hold."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, overload

from numpy.typing import ArrayLike, NDArray

from bwcore.common.arguments import flag, quantile_levels
from bwcore.common.arrays import Column, Floats, Length
from bwcore.common.keeping import lock
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample.axis import LOG, PLAIN, Bounds
from bwcore.sample.circle import Circle
from bwcore.sample.clusters import blocks
from bwcore.sample.diagnostics.remarks import findings
from bwcore.sample.measurements import Measurements
from bwcore.sample.rows import GivenBounds, GivenResolution, checked_bounds, checked_resolution, usable_rows
from bwcore.sample.unrolled import on_circle


class Sample:
    """One column of numbers, checked once, with what they mean.

    Every function that takes a sample also takes bare values. Make a `Sample` to pass these options, or to
    read the data only once for several calls. It copies the values, and what it keeps is read-only.

    Parameters
    ----------
    x : array_like
        A list, an array, a masked array, or a pandas or Polars series. Missing and infinite values are
        dropped and noted. Dates, times of day and durations are counted in `unit`.
    counts : array_like, optional
        How often each value occurs. The same as repeating the rows.
    weights : array_like, optional
        Sampling weights, on any scale. A weight of 0 removes the row.
    bounds : (float or None, float or None), optional
        Limits that the variable cannot pass. The data are reflected there. For times they may be times.
    resolution : "auto", float or None, default "auto"
        The step that the values were rounded to. "auto" looks for one; None takes them as exact.
        For times it may be a duration.
    log : bool, default False
        Smooth the natural logarithms. Then h is on that scale, and the density is carried back.
    clusters : array_like, optional
        A label for each value, such as the subject that it was measured on. Rows with the same label need
        not be independent: noise is measured between clusters. Rows with no label form one, with a note.
    serial : bool, default False
        The rows are a series in the order given, such as a time series or a Markov chain. Noise is
        measured between blocks of rows, whose length follows the series' memory.
    period : float, duration, "day", "week" or "year", optional
        The values come round again after so much: 360 for degrees, 24 for hours. The curve then joins up
        at its ends. Dates are folded by time of day, day of the week or day of the year. A circle has no
        `bounds` and no `log`.

    Attributes
    ----------
    n, n_effective, unit, values, weights, bounds, log, period, step, minimum, maximum, sd, iqr, median, notes
        See each property.

    Raises
    ------
    DataError
        If there are not two different numbers, or an option does not fit them.

    Examples
    --------
    >>> import bwcore
    >>> sample = bwcore.Sample([1.5, 2.0, 2.5, 3.0, 4.5], counts=[4, 9, 6, 2, 1], bounds=(0, None))
    >>> sample.n, sample.step, sample.quantile(0.75)
    (22, 0.5, 2.5)

    >>> winds = bwcore.Sample([350, 355, 360, 5, 20], period=360)
    >>> winds.median, round(winds.sd, 1)
    (0.0, 11.5)

    >>> from datetime import date
    >>> days = bwcore.Sample([date(2024, 4, 30), date(2024, 5, 3), date(2024, 6, 1)])
    >>> days.unit, days.median, str(days.as_time(days.median))
    ('days', 19846.0, '2024-05-03T00:00:00.000000')
    """

    _copies_values = True  # So that a later change to the caller's array cannot reach the results.

    def __init__(
        self,
        x: Column,
        counts: Column | None = None,
        weights: Column | None = None,
        bounds: GivenBounds = (None, None),
        resolution: GivenResolution = "auto",
        *,
        log: bool = False,
        clusters: Iterable[object] | None = None,
        serial: bool = False,
        period: Length | Circle | None = None,
    ) -> None:
        if flag("serial", serial) and clusters is not None:
            raise DataError("Give clusters or serial, not both. Clusters allow for any order within each.")
        rows = usable_rows(x, counts, weights, clusters)
        if serial:
            rows = replace(rows, clusters=blocks(rows.offsets))
        rows = replace(rows, offsets=rows.offsets.copy() if self._copies_values else rows.offsets.view())
        bounds, log = checked_bounds(bounds, rows), flag("log", log)
        if period is None:
            step = checked_resolution(resolution, rows.units)
            self._data = Measurements(rows, LOG if log else PLAIN, bounds, step)
        elif log or bounds != (None, None):
            other = "a log scale" if log else "bounds"
            raise DataError(f"Give a period or {other}, not both. Values that wrap round have no ends.")
        else:
            self._data = on_circle(rows, period, resolution)
        lock(self._data.rows.offsets, rows.mass)

    def __len__(self) -> int:
        return self.n

    def __repr__(self) -> str:
        units = self._data.axis.smoothed
        low, high = map(units.exact if units.is_time else "{:.4g}".format, (self.minimum, self.maximum))
        wraps = f", period {units.brief(self.period, 4)}" if self.period else ""
        return f"Sample(n={self.n:,}, from {low} to {high}{', log' * self.log}{wraps})"

    @property
    def n(self) -> int:
        """The number of observations: the rows kept, or the sum of their counts."""
        return self._data.n

    @property
    def n_effective(self) -> float:
        """How many observations of equal weight they are worth: n, or 1/Σw² with weights."""
        return self._data.noise.rows

    @property
    def unit(self) -> str | None:
        """What the numbers count if the data are times, such as "days"; else None."""
        return self._data.axis.units.name

    def as_time(self, points: ArrayLike) -> NDArray[Any]:
        """Turn positions in `unit`, such as quantiles or modes, back into times.

        Parameters
        ----------
        points : array_like

        Returns
        -------
        ndarray
            datetime64 for dates, in UTC if they had a zone. timedelta64 for durations and times of day.
            Plain numbers stay as they are.
        """
        return self._data.axis.units.times(points)

    @property
    def values(self) -> Floats:
        """One for each row kept, in the order given. Logarithms if `log`, as are the statistics.

        With a `period` they are brought onto one turn.
        """
        return self._data.values

    @property
    def weights(self) -> Floats | None:
        """Each row's share, from its count and weight. None if all rows count alike."""
        return self._data.weights

    @property
    def bounds(self) -> Bounds:
        """The lower and upper bound in the data's units, each None if there is none."""
        return self._data.bounds

    @property
    def log(self) -> bool:
        """Whether the logarithms are smoothed."""
        return self._data.axis.name == LOG.name

    @property
    def period(self) -> float | None:
        """After how much the values come round again, if they do.

        `sd`, `iqr` and the quantiles are then taken along the circle, from the place opposite the mean.
        """
        return self._data.axis.period

    @property
    def step(self) -> float | None:
        """The rounding step in the data's units, given or found."""
        return self._data.step

    @property
    def minimum(self) -> float:
        """The least of `values`."""
        return self._data.extremes[0]

    @property
    def maximum(self) -> float:
        """The greatest of `values`."""
        return self._data.extremes[1]

    @property
    def sd(self) -> float:
        """The standard deviation, with n − 1 in the divisor."""
        return self._data.sd

    @property
    def iqr(self) -> float:
        """The interquartile range."""
        return self._data.iqr

    @property
    def median(self) -> float:
        """The quantile at one half."""
        return self.quantile(0.5)

    @overload
    def quantile(self, p: float) -> float: ...
    @overload
    def quantile(self, p: ArrayLike) -> Floats: ...
    def quantile(self, p: ArrayLike) -> Floats | float:
        """Quantiles of `values`, interpolated between observations as in NumPy and R.

        Parameters
        ----------
        p : float or array_like
            Levels from 0 to 1.

        Returns
        -------
        float or ndarray
            In the shape of `p`.
        """
        levels = quantile_levels("p", p)
        found = self._data.axis.shown(self._data.quantile(levels))
        return found if levels.ndim else float(found)

    @property
    def notes(self) -> tuple[Note, ...]:
        """What was left out, and what in the data calls for care."""
        return (*self._data.rows.notes, *findings(self._data))


class _Borrowed(Sample):
    """Lives for one call, so it need not copy the caller's array."""

    _copies_values = False


def as_sample(data: Sample | Column) -> Sample:
    return data if isinstance(data, Sample) else _Borrowed(data)


def measurements_of(sample: Sample) -> Measurements:
    return sample._data
