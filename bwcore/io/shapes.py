"""Parse a million untidy cells without a million calls to Python.

With its digits masked, a column has few distinct shapes: "$9,999.99", "(999.09)", "n/a". Each shape is
studied once, and what was learnt is applied to the bytes of every cell at once.
"""

import unicodedata
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bwcore.common.arrays import Floats
from bwcore.io.raw_table import Integers
from bwcore.io.spelling import Spelling, spell, with_flags_settled

Bytes = NDArray[np.uint8]

_COPY, _DROP = "#", " "


class Shapes:
    """The distinct shapes of some cells: `shapes[index[row]]` is the shape of a row's cell."""

    def __init__(self, text: pa.Array) -> None:
        offsets, self._bytes = _buffers(text)
        digit = (self._bytes - np.uint8(ord("0"))) < 10
        # A zero that starts a run of digits is kept: 0,123 has one reading, and 9,123 has two.
        inner = np.zeros(len(digit) + 1, dtype=bool)
        inner[1:] = digit
        inner[offsets] = False
        masked = self._bytes.copy()
        np.putmask(masked, digit & (inner[:-1] | (self._bytes != ord("0"))), ord("9"))
        encoded = _strings(offsets, masked).dictionary_encode()
        self.shapes: list[str] = encoded.dictionary.to_pylist()
        self.index: Integers = encoded.indices.to_numpy().astype(np.int64)
        self.counts: list[int] = np.bincount(self.index, minlength=len(self.shapes)).tolist()
        self.spellings = with_flags_settled([spell(shape) for shape in self.shapes], self.counts)

    def rows(self, chosen: Sequence[bool]) -> Integers:
        """The rows whose shapes are chosen."""
        return np.flatnonzero(np.array(chosen, dtype=bool)[self.index])

    def values(self, marks: Sequence[str]) -> Floats:
        """The cells as numbers, given each shape's decimal mark; NaN where that is ""."""
        templates = [
            _template(shape, spelling if mark else None, mark)
            for shape, spelling, mark in zip(self.shapes, self.spellings, marks, strict=True)
        ]
        _, template = _buffers(pa.array(templates, pa.large_string()).take(self.index))
        plain = np.where(template == ord(_COPY), self._bytes, template)[template != ord(_DROP)]
        lengths = np.array([len(t) - t.count(_DROP) for t in templates], dtype=np.int64)[self.index]
        text = _strings(np.concatenate([[0], np.cumsum(lengths)]), plain)
        magnitudes = pc.if_else(lengths > 0, text, None).cast(pa.float64()).to_numpy(zero_copy_only=False)
        signs = np.array([-1.0 if s and s.negative else 1.0 for s in self.spellings])
        values: Floats = magnitudes * signs[self.index]
        return values


def _template(shape: str, spelling: Spelling | None, mark: str) -> str:
    """For each byte of a cell: copy it, drop it, or put this character in its place."""
    actions = [_DROP] * len(shape)
    if spelling is not None:
        for at, char in enumerate(spelling.digits + spelling.exponent, spelling.start):
            if char.isdecimal():
                actions[at] = _COPY if shape[at] in "09" else str(unicodedata.decimal(char))
            elif at < spelling.start + len(spelling.digits):
                actions[at] = "." if char == mark else _DROP
            else:
                actions[at] = "e" if char.isalpha() else "+" if char in "+＋" else "-"
    return "".join(
        action.ljust(len(char.encode()), _DROP) for action, char in zip(actions, shape, strict=True)
    )


def _buffers(text: pa.Array) -> tuple[Integers, Bytes]:
    _, offsets, data = text.buffers()
    ends = np.frombuffer(offsets, np.int64)[text.offset : text.offset + len(text) + 1]
    return ends - ends[0], np.frombuffer(data or b"", np.uint8)[ends[0] : ends[-1]]


def _strings(offsets: Integers, data: Bytes) -> pa.Array:
    return pa.LargeStringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(data))
