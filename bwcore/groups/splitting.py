"""The two ways to groups: one column split by another, or several columns side by side."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from bwcore.common.arrays import Column, Floats, Frame, Length
from bwcore.errors import DataError
from bwcore.groups.group_rows import GroupRows, in_one_unit
from bwcore.groups.grouping import grouped
from bwcore.groups.labels import encode, natural_order
from bwcore.groups.members import Groups
from bwcore.sample import Sample
from bwcore.sample.clusters import as_numbers
from bwcore.sample.rows import GivenBounds, GivenResolution
from bwcore.sample.units import InUnits

MOST_GROUPS = 200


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
    rows = GroupRows.of(x, counts, weights, numbers)
    if len(codes) != len(rows.x):
        raise DataError(
            f"There are {len(rows.x):,} values but {len(codes):,} labels. Give one for each value."
        )
    _check_count(len(labels))
    place = {label: at for at, label in enumerate(labels)}
    order = {label: place[label] for label in natural_order(labels)}
    return grouped(rows, order, codes, whole, resolution, relative)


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
            parts.append(GroupRows.of(columns[name], counts, weights, numbers))
        except DataError as error:
            raise DataError(f"Column “{name}”: {error}") from error
    parts = in_one_unit(parts, names)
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
    return grouped(GroupRows.of(x, counts, weights, numbers), order, codes, whole, resolution, relative)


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
