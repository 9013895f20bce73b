"""Cut delimited text into columns: with Arrow's reader, and Python's for what that cannot place."""

import csv
import io
import itertools
import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from bwcore.errors import DataError
from bwcore.io.raw_table import BLANKS, Cells, Grid, Integers, Mask
from bwcore.io.separator import NO_SEPARATOR
from bwcore.io.spelling import is_missing, is_number, spell

Record = tuple[int, list[str]]

_BATCH = 100_000  # rows held as Python objects at one time


def tidy(data: bytes, separator: str) -> bytes:
    """Make a run of blanks one separator, or close the gap between a separator and an opening quote."""
    if separator != " ":
        mark = separator.encode()
        if mark and b'"' in data and mark + b" " in data:
            return re.sub(re.escape(mark) + rb' +"', lambda _: mark + b'"', data)
        return data
    chars = np.frombuffer(b"\n" + data.replace(b"\t", b" "), np.uint8)
    blank = chars == ord(" ")
    surplus = blank[1:] & (blank[:-1] | (chars[:-1] == ord("\n")))
    return bytes(chars[1:][~surplus]).replace(b" \n", b"\n")


def records(data: bytes, separator: str, first_line: int) -> Iterator[Record]:
    """Each row, with the line on which it starts."""
    delimiter = separator or NO_SEPARATOR
    source: list[str] = []

    def lines() -> Iterator[str]:
        for raw in io.BytesIO(data):
            source.append(raw.decode())
            yield source[-1]

    line = first_line
    try:
        for cells in csv.reader(lines(), delimiter=delimiter):
            if len(source) > 1 or (cells and cells[-1].endswith("\n")):
                # A quote that is never closed would swallow the rows after it.
                list(csv.reader(source, delimiter=delimiter, strict=True))
            yield line, [cell.strip(BLANKS) for cell in cells]
            line += len(source)
            source.clear()
    except csv.Error as error:
        cause = "a quotation mark that is never closed" if '"' in source[0] else "a cell that is far too long"
        raise DataError(f"Line {line:,} has {cause}. The file may be damaged or cut short.") from error


def columns(data: bytes, separator: str, width: int, first_line: int) -> Grid:
    """Every row, cut or padded to `width` cells. `data` ends in a newline."""
    grid = _with_arrow(data, separator, width, first_line)
    if grid is None:
        rows = records(data, separator, first_line)
        batches = iter(lambda: list(itertools.islice(rows, _BATCH)), [])
        grid = _joined([_from_records(batch, separator, width) for batch in batches])
    if len(spanning := np.flatnonzero(np.diff(grid.lines) > 1)):
        text = (
            f"A quoted cell runs over several lines, from line {grid.lines[spanning[0]]:,}. It is one cell."
        )
        return grid.noting("long_cell", text)
    return grid


def _with_arrow(data: bytes, separator: str, width: int, first_line: int) -> Grid | None:
    """None if too many rows are odd, or a quote is left open."""
    odd: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd[row.number - 1] = row.text
        return "skip" if len(odd) <= _BATCH else "error"

    names = [str(at) for at in range(width)]
    quotes = b'"' in data
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(data),
            # Only a single thread knows the number of an odd row.
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
            pyarrow.csv.ParseOptions(
                delimiter=separator or NO_SEPARATOR,
                newlines_in_values=quotes,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    starts = _starts(data, separator, table, odd) if quotes else np.arange(table.num_rows + len(odd))
    if starts is None:
        return None
    grid = Grid(
        [Cells.of_text(column) for column in table.columns], np.delete(starts, list(odd)) + first_line
    )
    if not odd:
        return grid
    rows = [next(records(text.encode(), separator, first_line + starts[at])) for at, text in odd.items()]
    both = _joined([grid, _from_records(rows, separator, width)])
    return both.take(np.argsort(both.lines, kind="stable"))


def _starts(data: bytes, separator: str, table: pa.Table, odd: dict[int, str]) -> Integers | None:
    """The line on which each row starts, from 0, given that a quoted cell may hold line breaks."""
    heights = np.ones(table.num_rows + len(odd), dtype=np.int64)
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n")) + 1
    if len(heights) != len(ends):
        regular = np.delete(np.arange(len(heights)), list(odd))
        heights[regular] += sum(pc.count_substring(column, "\n").to_numpy() for column in table.columns)
        for at, text in odd.items():
            heights[at] += text.count("\n")
    if heights.sum() != len(ends):
        return None
    starts: Integers = np.cumsum(heights) - heights
    offsets = np.concatenate([[0], ends])
    try:
        for at in [*np.flatnonzero(heights > 1), len(heights) - 1]:
            next(records(data[offsets[starts[at]] : offsets[starts[at] + heights[at]]], separator, 1))
    except DataError:
        return None
    return starts


def _joined(parts: list[Grid]) -> Grid:
    def flags(masks: list[Mask | None]) -> Mask:
        pairs = zip(parts, masks, strict=True)
        return np.concatenate([np.zeros(len(part), bool) if mask is None else mask for part, mask in pairs])

    pieces = zip(*(part.columns for part in parts), strict=True)
    return Grid(
        [Cells(pa.concat_arrays([cells.text for cells in column])) for column in pieces],
        np.concatenate([part.lines for part in parts]),
        short=flags([part.short for part in parts]),
        misaligned=flags([part.misaligned for part in parts]),
    )


def _from_records(rows: list[Record], separator: str, width: int) -> Grid:
    return Grid(
        [Cells.of_text([cells[at] if at < len(cells) else "" for _, cells in rows]) for at in range(width)],
        np.array([line for line, _ in rows], dtype=np.int64),
        short=np.array([len(cells) < width for _, cells in rows], dtype=bool),
        misaligned=np.array([_is_misaligned(cells, separator, width) for _, cells in rows], dtype=bool),
    )


def _is_misaligned(cells: list[str], separator: str, width: int) -> bool:
    if len(cells) < width:
        return separator == " " and bool(cells)  # between blanks, there is no telling which cell is absent
    if not any(cells[width:]):
        return False
    if separator == " " and all(is_number(c) or is_missing(c) for c in cells[:width]):
        return any(
            spell(cell) or is_missing(cell) for cell in cells[width:]
        )  # or else a remark follows the row
    # An unquoted separator in a last column of text moves nothing else.
    return is_missing(cells[width - 1]) or any(map(is_number, cells[width - 1 :]))
