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
from bwcore.io.request import Prepared
from bwcore.io.time_cells import date_cells, titled
from bwcore.io.write import csv_text
from bwcore.sample.units import DateTimes, Units


@dataclass(frozen=True, eq=False)
class ValuesFile:
    header: tuple[str, ...]
    columns: dict[str, Floats]  # under the names that code and Sample give them
    units: Units  # of x

    @staticmethod
    def of(prepared: Prepared) -> "ValuesFile":
        given = {"x": prepared.values, "counts": prepared.counts, "weights": prepared.weights}
        used = np.isfinite(prepared.values)
        for factor in (prepared.counts, prepared.weights):
            used &= factor is None or factor > 0
        columns = {
            name: one[used]
            for name, one in (given | {"clusters": prepared.clusters}).items()
            if one is not None
        }
        return ValuesFile(tuple(prepared.request.columns), columns, prepared.units)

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
