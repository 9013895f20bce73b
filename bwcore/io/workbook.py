"""Excel and OpenDocument spreadsheets."""

import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from bwcore.errors import DataError
from bwcore.io import body, header, limits, lists
from bwcore.io.overrides import Overrides
from bwcore.io.raw_table import Cells, Grid
from bwcore.io.spelling import spell
from bwcore.io.wording import listed, quoted

OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def read_workbook(data: bytes, overrides: Overrides) -> Grid:
    found = _in_another_process(data, overrides.sheet)
    sheets = tuple(found["sheets"])
    if overrides.sheet is not None and overrides.sheet not in sheets:
        raise DataError(f"There is no sheet {quoted(overrides.sheet)}. The sheets are {listed(sheets)}.")
    if "sheet" not in found:
        raise DataError(
            f"The sheet {quoted(overrides.sheet)} is empty." if overrides.sheet else "The file is empty."
        )
    limits.check_shape(len(found["columns"][0]), len(found["columns"]))
    columns = [Cells.of_values(column) for column in found.pop("columns")]
    others = [name for name in sheets if name != found["sheet"]]
    also = f"; it also has {listed(others)}" if others else ""
    grid = Grid(
        columns,
        np.arange(len(columns[0])) + found["first_row"],
        place="row",
        hides_errors=True,
        sheets=sheets,
        settings=Overrides(sheet=found["sheet"], decimal=overrides.decimal),
        how=(f"Spreadsheet, sheet {quoted(found['sheet'])}{also}.",),
    )
    if found["hidden"] and overrides.sheet is None:
        text = f"Read the hidden sheet {quoted(found['sheet'])}, since no visible one has as many numbers."
        grid = grid.noting("hidden_sheet", text)
    grid = arrange(grid, overrides)
    if len(merged := np.intersect1d(found["merged"], grid.lines)):
        text = f"A merged cell was repeated in each row that it spans, from row {merged[0]:,} on."
        grid = grid.noting("merged", text)
    return grid


def arrange(grid: Grid, overrides: Overrides) -> Grid:
    """Find the header and the data in a rectangle of cells."""
    occupied = np.flatnonzero(np.logical_or.reduce([column.filled() for column in grid.columns]))
    if not len(occupied):
        raise DataError("The file is empty.")
    first = occupied[: min(limits.MAX_PREAMBLE_LINES, 10 + limits.MAX_PREAMBLE_CELLS // len(grid.columns))]
    rows = list(zip(grid.lines[first].tolist(), grid.rows(first), strict=True))
    one_row = len(rows) == 1 and sum(map(bool, map(spell, rows[0][1]))) > 1
    if overrides.layout == "list" or (overrides.layout is None and one_row):
        return lists.pooled(replace(grid, settings=replace(grid.settings, layout="list")))
    found = header.locate(rows, overrides.header_row, grid.place)

    settings = replace(grid.settings, header_row=found.line, layout="columns")
    how, notes = (*grid.how, found.sentence), grid.notes + found.notes
    grid = replace(grid, names=found.names, how=how, notes=notes, settings=settings)
    return body.trim(grid.take(slice(found.start - grid.lines[0], None)))


def _in_another_process(data: bytes, sheet: str | None) -> dict[str, Any]:
    process = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py"))],
        input=pickle.dumps((data, sheet, limits.MAX_VALUES)),
        capture_output=True,
        check=False,
    )
    if any(sign in process.stderr for sign in (b"memory allocation", b"MemoryError", b"limit exceeded")):
        raise DataError(
            "The sheet is too large to read; the limit is 50 million values. Look for a stray cell far below "
            "or to the right of the table, or save the sheet as CSV."
        )
    if process.returncode:
        cause = process.stderr.decode(errors="replace").strip().rpartition("\n")[2].rpartition("Error: ")[2]
        raise DataError(f"The spreadsheet is damaged, or is another kind of document ({quoted(cause, 80)}).")
    found: dict[str, Any] = pickle.loads(process.stdout)
    if found.get("locked"):
        raise DataError("The spreadsheet is protected by a password. Save a copy without one.")
    limits.check_values(found.get("cells", 0))
    return found
