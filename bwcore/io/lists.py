"""Values that run along the line, not down a column."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bwcore.io import cutting, limits
from bwcore.io.overrides import AmbiguityError, Choice
from bwcore.io.raw_table import Cells, Grid
from bwcore.io.separator import split
from bwcore.io.spelling import is_missing, is_number, spell
from bwcore.io.time_masks import is_time
from bwcore.io.wording import quoted


def is_list(lines: list[str], separator: str) -> bool:
    """Whether these are values on one line. Asks if they seem to run on over several."""
    if not separator:
        return False
    rows = [[cell.rstrip(",;") for cell in split(line.rstrip(separator + " "), separator)] for line in lines]
    data = [row for row in rows if any(map(spell, row))]
    if len(data) == 1:
        named = len(rows) > 1 and len(rows[-2]) == len(data[0])
        numbers = sum(bool(spell(word)) for cell in data[0] for word in cell.split())
        return data[0] is rows[-1] and not named and numbers > 1
    if max(map(len, rows)) == 1 or not all(
        is_number(cell) or is_missing(cell) for row in rows for cell in row
    ):
        return False
    widths = [len(split(line, separator)) for line in lines]
    usual, count = Counter(widths).most_common(1)[0]
    if count == len(widths) or (count > 0.9 * len(widths) and (usual < 5 or widths[-1] == usual)):
        return False
    raise AmbiguityError(
        "The lines differ in length and there is no header, so they could be one list or columns.",
        "layout",
        (Choice("list", "One list of all the values"), Choice("columns", "Columns, with some cells absent")),
    )


def list_separator(lines: list[str], separator: str) -> str:
    """People type `1, 2 3; 4`, and `1,5, 2,5`. Blanks separate those, once the punctuation is trimmed."""
    if separator not in (",", ";"):
        return separator
    words = [word.rstrip(",;") for word in lines[-1].split()]
    if len(words) < 2 or not all(spell(word) or is_missing(word) for word in words):
        return separator
    inner = [word for word in words if "," in word]
    if not inner or separator == ";":
        return separator if all(spell(c) or is_missing(c) for c in split(lines[-1], separator)) else " "
    if len(inner) >= max(2, 0.75 * len(words)):
        return " "
    raise AmbiguityError(
        f"Among these values, {quoted(inner[0])} could be one number or two.",
        "separator",
        (Choice(" ", f"{inner[0]} is one number"), Choice(",", "Every comma separates two values")),
    )


def read_list(data: bytes, separator: str) -> Grid:
    """Every cell of tidied text as one column, named by the text before the first number."""
    limits.check_values(data.count(separator.encode() or b"\n"))
    if b'"' in data or not separator:
        rows = list(cutting.records(data, separator, 1))
        cells = pa.array([row for _, row in rows], pa.list_(pa.large_string()))
        lines = np.array([line for line, _ in rows])
    else:
        text = pc.split_pattern(pa.array([data], pa.large_binary()).cast(pa.large_string()), "\n").flatten()
        cells, lines = pc.split_pattern(text, separator), np.arange(1, len(text) + 1)
    flat = pc.utf8_rtrim(cells.flatten(), ",;") if separator == " " else cells.flatten()
    return _named(Grid([Cells.of_text(flat)], lines[pc.list_parent_indices(cells).to_numpy()]))


def pooled(grid: Grid) -> Grid:
    """Every cell of a table as one column, row by row."""
    stored = [
        np.full(len(grid), np.nan) if column.stored is None else column.stored for column in grid.columns
    ]
    cells = Cells(pa.concat_arrays([column.text for column in grid.columns]), np.concatenate(stored))
    by_row = np.arange(len(cells)).reshape(len(grid.columns), -1).T.ravel()
    lines = np.repeat(grid.lines, len(grid.columns))
    return _named(replace(grid, columns=[cells.take(by_row)], lines=lines))


def _named(grid: Grid) -> Grid:
    # An empty cell counts as a value only between two values of its line.
    filled = grid.columns[0].filled()
    rows = np.flatnonzero(filled)
    if not len(rows):
        return replace(grid.take(rows), names=["value"])
    empty = np.flatnonzero(~filled[rows[0] : rows[-1]]) + rows[0]
    following = np.searchsorted(rows, empty)
    filled[empty] = grid.lines[rows[following]] == grid.lines[rows[following - 1]]
    grid = grid.take(np.flatnonzero(filled))

    first = [row[0] for row in grid.rows(slice(100))]
    start = next((at for at, cell in enumerate(first) if spell(cell) or is_missing(cell) or is_time(cell)), 0)
    name = " ".join(first[:start]).rstrip(":= ") or "value"
    how = (*grid.how, "The values are read as one list.")
    return replace(grid.take(slice(start, None)), names=[name], how=how)
