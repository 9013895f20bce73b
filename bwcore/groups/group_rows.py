"""The rows to be grouped, before any is dropped, so that they still line up with their labels."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.errors import DataError
from bwcore.sample.columns import as_column, with_units
from bwcore.sample.units import NUMBERS, Units, finest


@dataclass(frozen=True)
class GroupRows:
    x: Floats
    counts: Floats | None
    weights: Floats | None
    clusters: Floats | None
    exact: Any = None  # x as integers, where they are too long for a float.
    units: Units = NUMBERS

    @staticmethod
    def of(x: Any, counts: Any, weights: Any, clusters: Floats | None) -> "GroupRows":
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
        return GroupRows(values, **factors, exact=exact, units=units)

    def __getitem__(self, which: Indices) -> "GroupRows":
        others = (self.counts, self.weights, self.clusters, self.exact)
        counts, weights, clusters, exact = (None if column is None else column[which] for column in others)
        return GroupRows(self.x[which], counts, weights, clusters, exact, self.units)

    @property
    def mass(self) -> Floats:
        mass = np.ones(len(self.x)) if self.counts is None else self.counts
        return mass if self.weights is None else mass * self.weights


def in_one_unit(parts: list[GroupRows], names: list[Any]) -> list[GroupRows]:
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
