"""The numbers that a sample was made from, as the one file that all generated code reads.

No other reader takes a user's own file as ours does. This one has been through our reader, the filter and
the exclusions, and its columns are read by position, so the code needs no option and no name.
"""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.io.request import Prepared
from bwcore.io.write import csv_text


@dataclass(frozen=True, eq=False)
class ValuesFile:
    header: tuple[str, ...]
    columns: dict[str, Floats]  # under the names that code and Sample give them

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
        return ValuesFile(tuple(prepared.request.columns), columns)

    @cached_property
    def name(self) -> str:
        """It follows the numbers, so that code cannot read an earlier download by mistake."""
        checksum = zlib.crc32(np.concatenate(list(self.columns.values())).tobytes())
        return f"bandwidth-values-{checksum:08x}.csv"

    @property
    def factors(self) -> list[str]:
        return [name for name in ("counts", "weights") if name in self.columns]

    def csv(self) -> str:
        # Numbers need no care, and there may be millions. Both languages read "nan": a row in no cluster.
        rows = zip(*(map(repr, column.tolist()) for column in self.columns.values()), strict=True)
        header = (" ".join(name.splitlines()) for name in self.header)  # The code skips one line.
        return csv_text(header, ()) + "\r\n".join(map(",".join, rows)) + "\r\n"
