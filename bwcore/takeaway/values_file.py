"""The numbers that a sample was made from, as the one file that all generated code reads.

No other reader takes a user's own file as ours does. This one has been through our reader, the filter and
the exclusions, and its columns are read by position, so the code needs no option and no name.
"""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.groups import Groups
from bwcore.groups.labels import encode
from bwcore.io.request import Prepared
from bwcore.io.time_cells import date_cells, titled
from bwcore.io.write import csv_text
from bwcore.sample.units import DateTimes, Units, finest


@dataclass(frozen=True, eq=False)
class ValuesFile:
    header: tuple[str, ...]
    columns: dict[str, Floats]  # under the names that code and Sample give them
    units: Units  # of x

    @staticmethod
    def of(prepared: Prepared) -> "ValuesFile":
        return ValuesFile(tuple(prepared.request.columns), _used(prepared, prepared.values), prepared.units)

    @staticmethod
    def of_groups(prepared: Prepared, by: str | tuple[str, ...], groups: Groups) -> "ValuesFile":
        """A last column numbers each row's group from 1. Several columns go one under the other."""
        header, units = prepared.request.columns, prepared.units
        if isinstance(by, str):
            assert prepared.table is not None
            labels, codes = encode(prepared.table.labels(by))
            numbers = {group.label: float(at) for at, group in enumerate(groups.members, 1)}
            group = np.array([numbers[label] for label in labels])[codes]
            return ValuesFile((*header, f"{by} (number)"), _used(prepared, prepared.values, group), units)
        beside = [prepared.beside(prepared.table, name) for name in by if prepared.table]
        units = finest([one.units for one in beside if np.isfinite(one.numbers).any()])
        values = [units.converted(one.numbers, one.units) for one in beside]
        parts = [_used(prepared, x, np.full(x.size, at + 1.0)) for at, x in enumerate(values)]
        columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        return ValuesFile(("value", *header[1:], "column (number)"), columns, units)

    @cached_property
    def name(self) -> str:
        """It follows the numbers, so that code cannot read an earlier download by mistake."""
        checksum = zlib.crc32(np.concatenate(list(self.columns.values())).tobytes())
        return f"bandwidth-values-{checksum:08x}.csv"

    @property
    def factors(self) -> list[str]:
        return [name for name in ("counts", "weights") if name in self.columns]

    @property
    def has_dates(self) -> bool:
        """Whether a last column repeats x as dates. It is for people: no parser stands between x and code."""
        return isinstance(self.units, DateTimes)

    def csv(self) -> str:
        # Numbers need no care, and there may be millions. Both languages read "nan": a row in no cluster.
        cells: list[Iterable[str]] = [map(repr, column.tolist()) for column in self.columns.values()]
        names = [titled(self.header[0], self.units), *self.header[1:]]
        if isinstance(self.units, DateTimes):
            cells.append(date_cells(self.columns["x"], self.units))
            names.append(self.header[0])
        rows = zip(*cells, strict=True)
        header = (" ".join(name.splitlines()) for name in names)  # The code skips one line.
        return csv_text(header, ()) + "\r\n".join(map(",".join, rows)) + "\r\n"


def _used(prepared: Prepared, x: Floats, group: Floats | None = None) -> dict[str, Floats]:
    used = np.isfinite(x)
    for factor in (prepared.counts, prepared.weights):
        used &= factor is None or factor > 0
    given = {"counts": prepared.counts, "weights": prepared.weights, "clusters": prepared.clusters}
    return {name: one[used] for name, one in {"x": x, **given, "group": group}.items() if one is not None}
