"""What every format is reduced to: columns of cells, and where each row came from."""

from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bwcore.common.arrays import EXACT_INTEGERS, Floats
from bwcore.io.overrides import Overrides
from bwcore.notes import Note

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

BLANKS = " \t\r\n\0\x1a\u00a0\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Cells:
    """One column.

    text: trimmed Arrow large strings, never null; "" where the cell is empty or is in `stored`.
    stored: the numbers that the file holds as numbers, NaN elsewhere; None if there are none.
    times: the same cells as `text`, if the file gives the column a type of time.
    """

    text: pa.Array
    stored: Floats | None = None
    times: pa.Array | None = None

    @classmethod
    def of_text(cls, text: pa.Array | pa.ChunkedArray | list[str]) -> "Cells":
        array = pa.array(text, pa.large_string()) if isinstance(text, list) else text.cast(pa.large_string())
        if isinstance(array, pa.ChunkedArray):
            array = array.combine_chunks()
        return cls(pc.utf8_trim(array.fill_null(""), BLANKS))

    @classmethod
    def of_values(cls, values: list[object]) -> "Cells":
        """From Python objects. Booleans and dates are text, so that they are never taken for numbers."""
        stored = np.array([v if type(v) is float else np.nan for v in values], dtype=np.float64)
        text = ["" if v is None or type(v) is float else str(v) for v in values]
        return cls(cls.of_text(text).text, None if np.isnan(stored).all() else stored)

    def __len__(self) -> int:
        return len(self.text)

    @property
    def n_stored(self) -> int:
        return 0 if self.stored is None else int(np.count_nonzero(~np.isnan(self.stored)))

    def take(self, rows: Integers | slice) -> "Cells":
        def part(array: pa.Array) -> pa.Array:
            return array[rows] if isinstance(rows, slice) else array.take(rows)

        stored = None if self.stored is None else self.stored[rows]
        return Cells(part(self.text), stored, None if self.times is None else part(self.times))

    def filled(self) -> Mask:
        filled: Mask = pc.binary_length(self.text).to_numpy() > 0
        return filled if self.stored is None else filled | ~np.isnan(self.stored)

    def shown(self) -> pa.Array:
        """Every cell as text, stored numbers included."""
        if self.stored is None:
            return self.text
        numbers = pa.array(self.stored, from_pandas=True)
        if not ((np.abs(self.stored) >= EXACT_INTEGERS) | (np.abs(np.modf(self.stored)[0]) > 0)).any():
            numbers = numbers.cast(pa.int64())  # or an ID of eleven digits would get an exponent
        return pc.coalesce(numbers.cast(pa.large_string()), self.text)


@dataclass(frozen=True)
class Grid:
    """Columns of equal length.

    lines: each row's place in the file, counted from 1; `place` is the word for it.
    hides_errors: whether an empty cell may have held an error, which the reader does not tell apart.
    names: None until the header is known.
    short: rows that had fewer cells than there are columns.
    misaligned: rows whose cells cannot be matched to the columns.
    """

    columns: list[Cells]
    lines: Integers
    place: str = "line"
    hides_errors: bool = False
    names: list[str] | None = None
    short: Mask | None = None
    misaligned: Mask | None = None
    sheets: tuple[str, ...] = ()
    settings: Overrides = field(default_factory=Overrides)
    how: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Integers | slice) -> "Grid":
        return replace(
            self,
            columns=[column.take(rows) for column in self.columns],
            lines=self.lines[rows],
            short=None if self.short is None else self.short[rows],
            misaligned=None if self.misaligned is None else self.misaligned[rows],
        )

    def rows(self, rows: Integers | slice) -> list[list[str]]:
        columns = [column.take(rows).shown().to_pylist() for column in self.columns]
        return [list(row) for row in zip(*columns, strict=True)]

    def noting(self, kind: str, text: str) -> "Grid":
        return replace(self, notes=(*self.notes, Note(kind, text)))
