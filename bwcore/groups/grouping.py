"""Makes a Sample of the rows of each group, with the options of the whole."""

from dataclasses import replace

import numpy as np

from bwcore.common.arguments import flag
from bwcore.common.arrays import Floats, Indices
from bwcore.errors import DataError
from bwcore.groups.group_rows import GroupRows
from bwcore.groups.members import Group, Groups
from bwcore.sample import Sample, measurements_of
from bwcore.sample.circle import Circle
from bwcore.sample.rows import GivenResolution, checked_resolution
from bwcore.sample.units import NUMBERS, InUnits, Units


def grouped(
    rows: GroupRows,
    order: dict[str, int],
    codes: Indices,
    whole: Sample,
    given: GivenResolution,
    relative: bool,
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

    def sample_of(part: GroupRows, scales: Floats) -> Sample:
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
