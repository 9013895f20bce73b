"""Checks the rows, bounds and rounding step that a sample is made from."""

import math
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats, Indices, Length, Moment
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample.axis import Axis, Bounds
from bwcore.sample.clusters import Clusters, labelled, numbered
from bwcore.sample.columns import as_column, with_units
from bwcore.sample.units import NUMBERS, Units

Resolution = Literal["auto"] | float | None
GivenResolution = Length | None
GivenBounds = tuple[float | str | Moment | None, float | str | Moment | None]

# Squares of the values, and of pilot bandwidths far wider than they are, must fit a float.
_LARGEST, _SMALLEST_SPREAD = 1e100, 1e-100
_LEAST_WEIGHT = 1e-140  # Of the largest. The square of a smaller share underflows, so it counts as 0.
_LEAST_WORTH = 1.01  # Rows of equal weight.


@dataclass(frozen=True)
class Rows:
    """The usable rows. A value is `origin + offset`; `mass` and `each` are None if rows count alike.

    worth: how many observations of equal weight they amount to.
    """

    offsets: Floats
    origin: float
    low: float
    high: float
    n: int
    worth: float
    mass: Floats | None
    each: Floats | None
    notes: tuple[Note, ...]
    clusters: Clusters | None = None
    units: Units = NUMBERS


def usable_rows(x: Any, counts: Any, weights: Any, labels: Any = None) -> Rows:
    offsets, origin, units = with_units(x)
    given = {"counts": counts, "weights": weights}
    factors = {name: _factor(data, name, len(offsets)) for name, data in given.items() if data is not None}
    numbers = None if labels is None else cluster_numbers(labels, len(offsets))
    notes: tuple[Note, ...] = ()
    low, high = _extremes(offsets)
    if factors or not math.isfinite(high - low):
        keep, notes = _rows_to_keep(offsets, factors)
        offsets, numbers = offsets[keep], None if numbers is None else numbers[keep]
        factors = {name: factor[keep] for name, factor in factors.items()}
        low, high = _extremes(offsets)

    n = int(factors["counts"].sum()) if "counts" in factors else len(offsets)
    _check_spread(n, low, high, origin, notes, units)
    clusters = None if numbers is None else labelled(numbers)
    if numbers is not None and (blank := int(np.count_nonzero(numbers == 0))):
        notes += (Note("unlabelled", f"Taken as one cluster: {counted(blank, 'row')} with no label."),)
    if not factors:
        return Rows(offsets, origin, low, high, n, float(n), None, None, notes, clusters, units)
    each = factors["weights"] / factors["weights"].max() if "weights" in factors else np.ones(len(offsets))
    mass = each * factors.get("counts", 1.0)
    mass, each = mass / mass.sum(), each / mass.sum()
    worth = float(1 / (mass * each).sum() if "weights" in factors else n)
    if worth < _LEAST_WORTH:
        raise DataError("Nearly all the weight is on one value, so there is no spread to smooth.")
    return Rows(offsets, origin, low, high, n, worth, mass, each, notes, clusters, units)


def cluster_numbers(labels: Any, length: int) -> Indices:
    numbers = numbered(labels)
    if len(numbers) != length:
        raise DataError(
            f"There are {length:,} values but {len(numbers):,} cluster labels. Give one for each."
        )
    return numbers


def _extremes(values: Floats) -> tuple[float, float]:
    """The least and greatest value; NaN if any is NaN. In chunks, so that memory is read once."""
    if len(values) <= 2**16:
        return (float(values.min()), float(values.max())) if len(values) else (math.nan, math.nan)
    chunks = [values[start : start + 2**16] for start in range(0, len(values), 2**16)]
    ends = np.array([(chunk.min(), chunk.max()) for chunk in chunks])
    return float(ends.min()), float(ends.max())


def _factor(data: Any, name: str, length: int) -> Floats:
    offsets, origin = as_column(data, name)
    factor = offsets + origin
    if len(factor) != length:
        raise DataError(f"There are {length:,} values but {len(factor):,} {name}. Give one for each value.")
    bad = (factor < 0) | np.isinf(factor)
    if bad.any():
        raise DataError(f"The {name} must be finite and not negative, but one is {factor[bad][0]:g}.")
    if name == "counts":
        fractional = factor % 1 > 0
        if fractional.any():
            raise DataError(
                f"Counts must be whole numbers, but one is {factor[fractional][0]:g}. "
                "For shares or sampling weights, use weights instead."
            )
        if np.nansum(factor) > 1e12:
            raise DataError("The counts add up to more than 1e12 observations, which is past the limit.")
    return factor


def _rows_to_keep(offsets: Floats, factors: dict[str, Floats]) -> tuple[NDArray[np.bool_], tuple[Note, ...]]:
    keep = np.isfinite(offsets)
    infinite = int(np.isinf(offsets).sum())
    dropped = [counted(k, noun) for k, noun in _reasons(len(offsets) - int(keep.sum()), infinite) if k]
    for name, factor in factors.items():
        if unknown := int((keep & np.isnan(factor)).sum()):
            dropped.append(f"{counted(unknown, 'row')} with no {name[:-1]}")
        keep &= factor > 0
        if len(offsets) and not (factor > 0).any():
            raise DataError(f"All the {name} are zero or missing, so no observation is left.")
    if "weights" in factors and keep.any():
        keep &= factors["weights"] >= _LEAST_WEIGHT * factors["weights"][keep].max()
    return keep, ((Note("missing", f"Left out: {' and '.join(dropped)}."),) if dropped else ())


def _reasons(unusable: int, infinite: int) -> list[tuple[int, str]]:
    return [(unusable - infinite, "missing value"), (infinite, "infinite value")]


def _check_spread(
    n: int, low: float, high: float, origin: float, notes: tuple[Note, ...], units: Units
) -> None:
    left_out = "".join(f" {note}" for note in notes)
    if n == 0:
        raise DataError(f"There are no values. A bandwidth needs at least two different ones.{left_out}")
    if n == 1:
        raise DataError(f"There is only one value. A bandwidth needs at least two different ones.{left_out}")
    extreme = max(low, high, key=abs)
    if high - low <= 4e-15 * abs(extreme):
        raise DataError(
            f"All {n:,} values are the same ({units.exact(origin + low)}), so there is no spread to smooth."
        )
    if abs(extreme) > _LARGEST:
        raise DataError(
            f"The value {extreme:g} is too large to compute with (the limit is {_LARGEST:g}). "
            "Remove it if it marks a missing value, or rescale the data."
        )
    if high - low < _SMALLEST_SPREAD:
        raise DataError(f"The values span only {high - low:g}, too little to compute with. Rescale them.")


def checked_bounds(bounds: Any, rows: Rows) -> Bounds:
    units = rows.units
    said = units.exact if units.is_time else "{:g}".format
    try:
        lower, upper = (
            None if end is None else _bound(end, units)
            for end in ((None, None) if bounds is None else bounds)
        )
    except DataError:
        raise
    except (TypeError, ValueError) as error:
        raise DataError(f"Bounds must be a pair (lower, upper), each a {units.kind} or None.") from error
    if any(end is not None and math.isnan(end) for end in (lower, upper)):
        raise DataError("A bound is NaN. Use None for no bound.")
    if lower is not None and upper is not None and lower >= upper:
        raise DataError(f"The lower bound ({said(lower)}) must be below the upper bound ({said(upper)}).")
    for bound, sign, side, extreme in (
        (lower, 1, "below the lower", rows.low),
        (upper, -1, "above the upper", rows.high),
    ):
        if bound is not None and sign * (rows.origin + extreme) < sign * bound:
            outside = counted(int((sign * (rows.origin + rows.offsets) < sign * bound).sum()), "value")
            raise DataError(
                f"The data have {outside} {side} bound {said(bound)}, "
                f"as far as {units.exact(rows.origin + extreme)}. Move the bound or remove those values."
            )
    # A bound that far out, or at infinity, is out of every kernel's reach.
    lower, upper = (None if end is None or abs(end) > 1e10 * _LARGEST else end for end in (lower, upper))
    return lower, upper


def _bound(end: Any, units: Units) -> float:
    return units.point(end, "A bound") if units.is_time else float(units.span(end, "A bound"))


def checked_resolution(resolution: object, units: Units) -> Resolution:
    if resolution is None or (isinstance(resolution, str) and resolution == "auto"):
        return None if resolution is None else "auto"
    resolution = units.span(resolution, "The resolution")
    if isinstance(resolution, Real) and not isinstance(resolution, bool) and 0 < float(resolution) < math.inf:
        return float(resolution)
    raise DataError(f"The resolution must be 'auto', None or a positive step, not {resolution!r}.")


def on_axis(rows: Rows, axis: Axis) -> Rows:
    values = rows.origin + rows.offsets
    axis.check(values)
    smoothed = axis.forward(values)
    low, high = _extremes(smoothed)
    _check_spread(rows.n, low, high, 0.0, (), NUMBERS)
    return replace(rows, offsets=smoothed, origin=0.0, low=low, high=high)
