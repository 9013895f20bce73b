"""Splits rows into groups, each a Sample of its own or marked with the reason why it cannot be one."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bwcore.common.arguments import flag
from bwcore.common.arrays import Column, Floats, Frame, Indices, Length
from bwcore.errors import DataError
from bwcore.groups.labels import encode, natural_order
from bwcore.sample import Sample, measurements_of
from bwcore.sample.circle import Circle
from bwcore.sample.clusters import as_numbers
from bwcore.sample.columns import as_column, with_units
from bwcore.sample.rows import GivenBounds, GivenResolution, checked_resolution
from bwcore.sample.units import NUMBERS, InUnits, Units, finest

MOST_GROUPS = 200


@dataclass(frozen=True, eq=False)
class Group:
    """One member of `Groups`.

    Attributes
    ----------
    label : str
    n : int
        Its number of observations.
    share : float
        Its part of all the observations, or of their weight.
    mean : float
        Of the values as given, before any division by it. With a period, it is taken along the circle.
    median : float
        Of the values that are smoothed, in the data's units; NaN if there are none.
    sample : Sample or None
        None if the group has no density.
    problem : str or None
        Why it has none.

    Examples
    --------
    >>> from bwcore import groups
    >>> groups.split([1.2, 1.9, 6.1], by=["a", "a", "b"]).members[1].problem
    'It has only one value, 6.1.'
    """

    label: str
    n: int
    share: float
    mean: float
    median: float
    sample: Sample | None = field(repr=False)
    problem: str | None = None


@dataclass(frozen=True, eq=False)
class Groups:
    """Samples to compare, as `split` and `from_columns` return them.

    Attributes
    ----------
    members : tuple of Group
    whole : Sample
        All their values together.
    relative : bool
        Whether each group was divided by its mean.

    Examples
    --------
    >>> from bwcore import groups
    >>> both = groups.split([1.2, 1.9, 2.85, 6.1, 6.6, 7.9], by=["a", "a", "a", "b", "b", "b"])
    >>> both.whole.n, [group.share for group in both.members]
    (6, [0.5, 0.5])
    """

    members: tuple[Group, ...]
    whole: Sample
    relative: bool
    _units: Units = field(default=NUMBERS, repr=False)  # Of the values as given.


def split(
    x: Column,
    by: Iterable[Hashable],
    counts: Column | None = None,
    weights: Column | None = None,
    bounds: GivenBounds = (None, None),
    resolution: GivenResolution = "auto",
    *,
    log: bool = False,
    clusters: Iterable[object] | None = None,
    serial: bool = False,
    period: Length | None = None,
    relative: bool = False,
) -> Groups:
    """Split one column into groups by another.

    Parameters
    ----------
    x : array_like
    by : iterable
        A label for each value, of up to `MOST_GROUPS` (200) kinds. Missing ones form the group "(blank)".
    counts, weights, bounds, resolution, log, clusters, serial, period
        As in `Sample`. They apply to every group.
    relative : bool, default False
        Divide each group by its mean, to compare shapes apart from scale. It needs values of 0 or more.

    Returns
    -------
    Groups
        Ordered by value, by the calendar, or alphabetically with 2 before 10.

    Examples
    --------
    >>> from bwcore import groups
    >>> months = groups.split([1.2, 1.9, 2.85, 6.1, 6.6], by=["May", "Apr", "May", "Apr", "May"])
    >>> [(group.label, group.n) for group in months.members]
    [('Apr', 2), ('May', 3)]
    """
    numbers = _cluster_labels(clusters)
    whole = Sample(
        x, counts, weights, bounds, resolution, log=log, clusters=numbers, serial=serial, period=period
    )
    try:
        labels, codes = encode(by)
    except TypeError as error:
        raise DataError("The labels must be one column, with a name or a number for each value.") from error
    rows = _Rows.of(x, counts, weights, numbers)
    if len(codes) != len(rows.x):
        raise DataError(
            f"There are {len(rows.x):,} values but {len(codes):,} labels. Give one for each value."
        )
    _check_count(len(labels))
    place = {label: at for at, label in enumerate(labels)}
    order = {label: place[label] for label in natural_order(labels)}
    return _grouped(rows, order, codes, whole, resolution, relative)


def from_columns(
    columns: Mapping[str, Column] | Frame,
    counts: Column | None = None,
    weights: Column | None = None,
    bounds: GivenBounds = (None, None),
    resolution: GivenResolution = "auto",
    *,
    log: bool = False,
    clusters: Iterable[object] | None = None,
    serial: bool = False,
    period: Length | None = None,
    relative: bool = False,
) -> Groups:
    """Make a group of each column.

    Parameters
    ----------
    columns : data frame or mapping of str to array_like
        Up to `MOST_GROUPS` (200) columns of numbers. Those of a mapping may differ in length.
    counts, weights, bounds, resolution, log, clusters, serial, period
        As in `Sample`. They apply to every column.
    relative : bool, default False
        Divide each group by its mean, to compare shapes apart from scale. It needs values of 0 or more.

    Returns
    -------
    Groups
        In the order given.

    Examples
    --------
    >>> import pandas as pd
    >>> from bwcore import groups
    >>> frame = pd.DataFrame({"before": [1.2, 1.9, 2.85], "after": [6.1, None, 7.9]})
    >>> [(group.label, group.n) for group in groups.from_columns(frame).members]
    [('before', 3), ('after', 2)]
    """
    names = _column_names(columns)
    parts, numbers = [], _cluster_labels(clusters)
    for name in names:
        try:
            parts.append(_Rows.of(columns[name], counts, weights, numbers))
        except DataError as error:
            raise DataError(f"Column “{name}”: {error}") from error
    parts = _in_one_unit(parts, names)
    x: Any = np.concatenate([part.x for part in parts])
    counts, weights, numbers = (
        None if one is None else np.tile(one, len(parts))
        for one in (parts[0].counts, parts[0].weights, numbers)
    )
    if all(part.exact is not None for part in parts):
        missing = np.isnan(np.concatenate([part.x for part in parts]))
        x = np.ma.array(np.concatenate([part.exact.data for part in parts]), mask=missing)
    x = InUnits(x, parts[0].units)
    whole = Sample(
        x, counts, weights, bounds, resolution, log=log, clusters=numbers, serial=serial, period=period
    )
    codes = np.repeat(np.arange(len(parts)), [len(part.x) for part in parts])
    order = {str(name): at for at, name in enumerate(names)}
    return _grouped(_Rows.of(x, counts, weights, numbers), order, codes, whole, resolution, relative)


def _cluster_labels(clusters: Any) -> Floats | None:
    return None if clusters is None else as_numbers(clusters)


def _column_names(columns: Any) -> list[Any]:
    if not (isinstance(columns, Mapping) or hasattr(columns, "columns")):
        raise DataError(
            f"The columns must be a data frame or a dict of columns, not a {type(columns).__name__}."
        )
    names = list(
        columns if isinstance(columns, Mapping) else getattr(columns, "column_names", columns.columns)
    )
    if len(set(map(str, names))) < len(names):
        raise DataError("Two columns have the same name. Rename one.")
    _check_count(len(names))
    return names


def _check_count(count: int) -> None:
    if not count:
        raise DataError("There are no groups.")
    if count > MOST_GROUPS:
        raise DataError(
            f"That makes {count:,} groups, and the limit is {MOST_GROUPS}. "
            "Choose a column with fewer distinct values, or merge the small groups first."
        )


@dataclass(frozen=True)
class _Rows:
    x: Floats
    counts: Floats | None
    weights: Floats | None
    clusters: Floats | None
    exact: Any = None  # x as integers, where they are too long for a float.
    units: Units = NUMBERS

    @staticmethod
    def of(x: Any, counts: Any, weights: Any, clusters: Floats | None) -> "_Rows":
        offsets, origin, units = with_units(x)
        values = offsets + origin
        factors = {
            name: None if data is None else np.add(*as_column(data, name))
            for name, data in (("counts", counts), ("weights", weights), ("clusters", clusters))
        }
        for name, factor in factors.items():
            if factor is not None and len(factor) != len(values):
                raise DataError(f"A column has {len(values):,} values but there are {len(factor):,} {name}.")
        exact = None
        if origin and np.nanmax(np.abs(values)) < 2**62:
            exact = np.ma.array(np.nan_to_num(offsets).astype(np.int64) + int(origin), mask=np.isnan(offsets))
        return _Rows(values, **factors, exact=exact, units=units)

    def __getitem__(self, which: Indices) -> "_Rows":
        others = (self.counts, self.weights, self.clusters, self.exact)
        counts, weights, clusters, exact = (None if column is None else column[which] for column in others)
        return _Rows(self.x[which], counts, weights, clusters, exact, self.units)

    @property
    def mass(self) -> Floats:
        mass = np.ones(len(self.x)) if self.counts is None else self.counts
        return mass if self.weights is None else mass * self.weights


def _in_one_unit(parts: list[_Rows], names: list[Any]) -> list[_Rows]:
    """Columns of times may each count in a unit of their own. The finest serves for all."""
    present = [part.units for part in parts if np.isfinite(part.x).any()] or [NUMBERS]
    units = finest(present)
    converted = []
    for name, part in zip(names, parts, strict=True):
        if part.units != units and np.isfinite(part.x).any():
            if not part.units.goes_with(units):
                raise DataError(
                    f"Column “{name}” holds {part.units.described}, "
                    f"which cannot share an axis with {units.described}."
                )
            part = replace(part, x=units.converted(part.x, part.units), exact=None)
        converted.append(replace(part, units=units))
    return converted


def _grouped(
    rows: _Rows, order: dict[str, int], codes: Indices, whole: Sample, given: GivenResolution, relative: bool
) -> Groups:
    relative = flag("relative", relative)
    meaning, axis = rows.units, measurements_of(whole).axis
    circle = axis if isinstance(axis, Circle) else None
    if relative and circle:
        raise DataError("Dividing by the mean makes no sense for values that wrap round a period.")
    if relative and not meaning.has_zero:
        raise DataError(f"Dividing by the mean makes no sense for {meaning.plural}, whose zero is arbitrary.")
    resolution = checked_resolution(given, meaning)
    usable = np.flatnonzero(np.isfinite(rows.x) & (rows.mass > 0))
    rows, codes = rows[usable], codes[usable]
    if relative and rows.x.min() < 0:
        raise DataError(
            f"Dividing by the mean needs values of 0 or more, but the least is {meaning.exact(rows.x.min())}."
        )
    mass = rows.mass / rows.mass.max()
    totals = np.bincount(codes, mass, len(order))
    means = np.divide(
        np.bincount(codes, mass * rows.x, len(order)),
        totals,
        out=np.full(len(order), np.nan),
        where=totals > 0,
    )
    units = np.where(means > 0, means, 1.0) if relative else np.ones(len(order))
    rows = replace(rows, x=rows.x / units[codes], exact=None if relative else rows.exact)
    bounds, log = whole.bounds, whole.log
    serial = measurements_of(whole).noise.is_series

    def sample_of(part: _Rows, scales: Floats) -> Sample:
        """These rows were divided by `scales`, so their bounds and step are the loosest of the quotients."""
        lower, upper = (
            None if end is None else float(extreme(end / scales))
            for end, extreme in zip(bounds, (np.min, np.max), strict=True)
        )
        step = resolution if resolution is None or resolution == "auto" else float(resolution / scales.min())
        x = InUnits(part.x if part.exact is None else part.exact, NUMBERS if relative else meaning)
        return Sample(
            x,
            part.counts,
            part.weights,
            (lower, upper),
            step,
            log=log,
            clusters=part.clusters,
            serial=serial,
            period=circle,
        )

    by_group = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes, minlength=len(order))))
    members = []
    for label, code in order.items():
        part = rows[by_group[code]]
        n = len(part.x) if part.counts is None else int(part.counts.sum())
        try:
            sample, problem = sample_of(part, units[[code]]), None
            median = measurements_of(sample).axis.back(sample.median)
        except DataError as error:
            sample, problem = None, _problem(n, part.x * units[code], meaning, error)
            median = float(part.x[np.argmax(part.mass)]) if n else np.nan
            median = float(circle.placed(np.array(median))) if circle else median
        if circle:
            means[code] = measurements_of(sample).mean if sample else median
        share = float(totals[code] / totals.sum())
        members.append(Group(label, n, share, float(means[code]), median, sample, problem))
    if relative:
        if not any(group.sample for group in members):
            raise DataError("No group has two different values, so dividing by the means leaves no spread.")
        whole = sample_of(rows, units[totals > 0])
    return Groups(tuple(members), whole, relative, meaning)


def _problem(n: int, values: Floats, units: Units, error: DataError) -> str:
    if n == 0:
        return "It has no values."
    if n == 1:
        return f"It has only one value, {units.exact(values[0])}."
    return f"All its values are {units.exact(values[0])}." if np.ptp(values) == 0 else str(error)
