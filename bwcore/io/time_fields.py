"""A column of text, cut into years, months, hours and so on by one form, and what a reading of it gives."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bwcore.common.arrays import Floats
from bwcore.io.raw_table import Integers, Mask
from bwcore.io.time_forms import Form
from bwcore.notes import Note
from bwcore.sample.units import Units


@dataclass(frozen=True)
class Reading:
    """values: NaN where a cell does not fit. remarks: on whatever the cells alone do not prove.

    guess: the one remark for which each front offers the other reading.
    """

    values: Floats
    units: Units
    remarks: tuple[str, ...] = ()
    guess: Note | None = None

    def take(self, rows: Integers) -> "Reading":
        return replace(self, values=self.values[rows])


class Fields:
    """The parts of each cell. A part that is absent is "", or NaN as a number."""

    def __init__(self, cells: pa.Array, form: Form) -> None:
        self.cells, self.form = cells, form
        found = pc.extract_regex(cells, form.pattern)
        self.fit: Mask = found.is_valid().to_numpy(zero_copy_only=False)
        self._parts = {part.name: text for part, text in zip(found.type, found.flatten(), strict=True)}

    def __contains__(self, part: str) -> bool:
        return part in self._parts

    def lengths(self, part: str) -> Integers:
        if part not in self:
            return np.zeros(len(self.cells), dtype=np.int64)
        return np.asarray(pc.binary_length(self._parts[part]).fill_null(0), dtype=np.int64)

    def has(self, part: str) -> Mask:
        return self.lengths(part) > 0

    def number(self, part: str, absent: float = np.nan) -> Floats:
        there = self.has(part)
        if not there.any():
            return np.full(len(there), absent)
        text = pc.if_else(there, self._parts[part], None)
        if self.lengths(part).max() > 2:
            text = pc.replace_substring(text, ",", ".")
        return np.asarray(text.cast(pa.float64()).fill_null(absent))

    def words(self, part: str) -> tuple[list[str], Integers]:
        """The distinct texts of a part, in lower case, and which of them each cell has."""
        if part not in self:
            return [""], self.lengths(part)
        encoded = self._parts[part].fill_null("").dictionary_encode()
        return [word.lower() for word in encoded.dictionary.to_pylist()], np.asarray(encoded.indices)

    def looked_up(self, part: str, numbers: dict[str, int], other: float = np.nan) -> Floats:
        words, index = self.words(part)
        return np.array([numbers.get(word, other) for word in words], dtype=np.float64)[index]

    def hours(self) -> Floats:
        """On a clock of 24 hours. NaN for such as 13 PM."""
        hour, later = self.number("hour", 0), self.looked_up("half", {"a": 0, "p": 12})
        return np.where(np.isnan(later), hour, np.where(hour <= 12, hour % 12 + later, np.nan))

    def example(self, rows: Mask) -> tuple[int, str]:
        at = int(np.argmax(rows))
        return at, self.cells[at].as_py()
