"""Reads one sheet in a process of its own: a workbook on standard input, a pickle on standard output.

The reader fills in the whole rectangle between a sheet's corners, so a 5 kB file with one cell in each can
ask for gigabytes. A failed allocation in Rust ends the process, and that must not be the app's.
This file is run by path and imports nothing of the package, so that it starts quickly.
"""

import contextlib
import datetime as dt
import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

import python_calamine as calamine

_GIGABYTE = 2**30
_VISIBLE = calamine.SheetVisibleEnum.Visible
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

Corner = tuple[int, int]  # row and column, from 0


def read(data: bytes, wanted: str | None, most_cells: int) -> dict[str, Any]:
    """The wanted sheet, or else the first visible one that has a few numbers."""
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
    result: dict[str, Any] = {"sheets": [sheet.name for sheet in sheets]}
    sheets.sort(key=lambda sheet: sheet.visible != _VISIBLE)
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
            hidden = next(one for one in sheets if one.name == name).visible != _VISIBLE
            merged = _fill_down(columns, sheet.start, sheet.merged_cell_ranges or _spans(data, name))
            result |= {"sheet": name, "first_row": sheet.start[0] + 1, "columns": columns}
            result |= {"hidden": hidden, "merged": merged}
        if numbers >= 5:
            break
    return result


def _fill_down(columns: list[list[Any]], start: Corner, ranges: Iterable[tuple[Corner, Corner]]) -> list[int]:
    """Repeat each merged cell in the rows that it spans, and return their numbers.

    A row with nothing of its own stays empty, and nothing is repeated sideways: a value must not count twice.
    """
    occupied = [any(cell != "" for cell in row) for row in zip(*columns, strict=True)]
    filled = set()
    for (top, left), (bottom, _) in ranges:
        first, at = top - start[0], left - start[1]
        if first >= 0 and 0 <= at < len(columns):
            for row in range(first + 1, min(bottom - start[0] + 1, len(occupied))):
                if occupied[row] and columns[at][first] != "":
                    columns[at][row] = columns[at][first]
                    filled.add(row + start[0] + 1)
    return sorted(filled)


def _spans(data: bytes, sheet: str) -> Iterator[tuple[Corner, Corner]]:
    """The merged cells of an OpenDocument sheet, which the reader does not report."""
    if b"opendocument.spreadsheet" not in data[:200]:
        return
    content = zipfile.ZipFile(io.BytesIO(data)).read("content.xml")
    if not re.search(rb'number-rows-spanned="(?!1")', content):
        return
    name, row, at = None, 0, 0
    for event, node in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start" and node.tag == f"{_TABLE}table":
            name, row = node.get(f"{_TABLE}name"), 0
        elif event == "end" and node.tag == f"{_TABLE}table-row":
            row, at = row + int(node.get(f"{_TABLE}number-rows-repeated", 1)), 0
            node.clear()
        elif event == "end" and node.tag.endswith("table-cell"):
            if name == sheet and (height := int(node.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                yield (row, at), (row + height - 1, at)
            at += int(node.get(f"{_TABLE}number-columns-repeated", 1))


def _is_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return cell[-1:].isdigit() and cell[0].isdigit()
    return not isinstance(cell, bool)  # a number or a time


def _plain(cell: Any) -> float | str:
    if isinstance(cell, dt.timedelta) and not cell.days:
        return f"0 days, {cell}"  # or it could be a time of day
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
