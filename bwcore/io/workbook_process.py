"""Reads one sheet in a process of its own: a workbook on standard input, a pickle on standard output.

The reader fills in the whole rectangle between a sheet's corners, so a 5 kB file with one cell in each can
ask for gigabytes. A failed allocation in Rust ends the process, and that must not be the app's.
This file is run by path and imports nothing of the package, so that it starts quickly.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

import python_calamine as calamine

_GIGABYTE = 2**30


def read(data: bytes, wanted: str | None, most_cells: int) -> dict[str, Any]:
    """The wanted sheet, or else the first visible one that has a few numbers."""
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
    result: dict[str, Any] = {"sheets": [sheet.name for sheet in sheets]}
    sheets.sort(key=lambda sheet: sheet.visible != calamine.SheetVisibleEnum.Visible)
    best = -1
    for name in [sheet.name for sheet in sheets if wanted in (None, sheet.name)]:
        sheet = book.get_sheet_by_name(name)
        if sheet.start is None:
            continue
        if sheet.height * sheet.width > most_cells:
            return {"cells": sheet.height * sheet.width}
        rows = sheet.to_python()
        numbers = sum(_is_numeric(cell) for row in rows[:1000] for cell in row)
        if numbers > best:
            best = numbers
            columns = [[_plain(row[at]) for row in rows] for at in range(sheet.width)]
            result |= {"sheet": name, "first_row": sheet.start[0] + 1, "columns": columns}
        if numbers >= 5:
            break
    return result


def _is_numeric(cell: object) -> bool:
    return type(cell) in (int, float) or (isinstance(cell, str) and cell[-1:].isdigit() and cell[0].isdigit())


def _plain(cell: Any) -> float | str:
    return float(cell) if type(cell) in (int, float) else str(cell)


def main() -> None:
    data, wanted, most_cells = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        memory = min(3 * _GIGABYTE, _GIGABYTE + 100 * len(data))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        result = read(data, wanted, most_cells)
    except calamine.PasswordError:
        result = {"locked": True}
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    main()
