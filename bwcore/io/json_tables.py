"""JSON and JSON Lines: a list of values, of rows or of records, or an object of columns."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from bwcore.common.arrays import EXACT_INTEGERS
from bwcore.errors import DataError
from bwcore.io import limits
from bwcore.io.column_names import unique_names
from bwcore.io.overrides import Overrides
from bwcore.io.raw_table import Cells, Grid
from bwcore.io.spelling import is_number
from bwcore.io.wording import listed, quoted
from bwcore.io.workbook import arrange

_SURELY_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*([{\]"]|\[[^\]]*,|\[\s*\[))')
_PERHAPS_JSON = re.compile(rb"\s*\[\s*(?!1\] )[-\dnN\[]")
_COMMENTS = re.compile(rb"(\s*//.*\n)+")
_TOP = "(top level)"


def read_json(data: bytes, overrides: Overrides) -> Grid | None:
    """None if the text is not JSON."""
    if comments := _COMMENTS.match(data):
        data = b"\n" * comments[0].count(b"\n") + data[comments.end() :]
    surely = _SURELY_JSON.match(data)
    if not surely and not _PERHAPS_JSON.match(data):
        return None
    limits.check_values(data.count(b","))
    try:
        tables = dict(_tables(_load(data.decode()), ""))
        name = _choose(tables, overrides.sheet)
        grid = _grid(tables[name], overrides)
    except json.JSONDecodeError as error:
        if not surely and b"]" in data:
            return None
        place = f"line {error.lineno:,}, character {error.colno:,}"
        raise DataError(f"The JSON is damaged or cut short at {place}: {error.msg}.") from error
    except RecursionError as error:
        raise DataError("The JSON is nested too deeply to be a table.") from error
    except UnicodeEncodeError as error:
        raise DataError("The JSON is damaged: it holds half of an escaped character.") from error
    others = [other for other in tables if other != name]
    source = "JSON" if name == _TOP else f"JSON, from {quoted(name)}"
    return replace(
        grid,
        how=(f"{source}{f'; it also has {listed(others)}' if others else ''}.", *grid.how),
        sheets=tuple(tables) if others else (),
        settings=replace(grid.settings, sheet=name if others else None, decimal=overrides.decimal),
    )


def _load(text: str) -> Any:
    """One document, or the list of the documents that follow one another."""
    decoder = json.JSONDecoder(parse_int=_whole_number)
    start = re.compile(r"\S")
    documents, end = [], 0
    while following := start.search(text, end):
        document, end = decoder.raw_decode(text, following.start())
        documents.append(document)
    return documents[0] if len(documents) == 1 else documents


def _tables(node: Any, path: str) -> list[tuple[str, Any]]:
    """Each table in a document, as a list of rows or a dictionary of columns."""
    if isinstance(node, list):
        return [(path or _TOP, node)] if node else []
    if not isinstance(node, dict) or not node:
        return []
    names, rows = node.get("columns"), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and rows and all(isinstance(r, list) for r in rows):
        cells = _transposed(rows)
        unique = unique_names([*map(_key, names), *[""] * (len(cells) - len(names))])
        return [(path or _TOP, dict(zip(unique, cells, strict=False)))]
    if all(isinstance(inner, dict) and inner and _is_flat(inner.values()) for inner in node.values()):
        # pandas writes {column: {row: value}} by default, and {row: {column: value}} on request.
        records = list(node.values())
        by_row = all(map(str.isdecimal, records[0])) or len(records[0]) > len(records)
        if all(map(str.isdecimal, node)) and not all(map(str.isdecimal, records[0])):
            by_row = False
        if not by_row:
            return [(path or _TOP, records)]
        keys = dict.fromkeys(key for record in records for key in record)
        limits.check_shape(len(keys), len(node))
        return [(path or _TOP, {name: [inner.get(key) for key in keys] for name, inner in node.items()})]

    columns = {
        key: value for key, value in node.items() if isinstance(value, list) and value and _is_flat(value)
    }
    found = [(path or _TOP, columns)] if columns else []
    for key, value in node.items():
        if key not in columns:
            found += _tables(value, f"{path}.{key}" if path else key)
    if not found and not path and _is_flat(node.values()):
        return [(_TOP, {"key": list(node), "value": list(node.values())})]
    return found


def _choose(tables: dict[str, Any], wanted: str | None) -> str:
    if not tables:
        raise DataError("The JSON holds no list of values or records.")
    if wanted is None:
        return max(tables, key=lambda name: (_starts_with_numbers(tables[name]), _length(tables[name])))
    if wanted not in tables:
        raise DataError(f"The JSON has no table {quoted(wanted)}. It has {listed(list(tables))}.")
    return wanted


def _starts_with_numbers(node: Any) -> bool:
    if isinstance(node, list | dict):
        return any(map(_starts_with_numbers, node[:20] if isinstance(node, list) else node.values()))
    return isinstance(node, float) or (isinstance(node, str) and is_number(node))


def _length(table: Any) -> int:
    return len(table) if isinstance(table, list) else max(map(len, table.values()), default=0)


def _grid(table: Any, overrides: Overrides) -> Grid:
    length = _length(table)
    lines = np.arange(1, length + 1)
    if not length:
        raise DataError("The file is empty.")
    if isinstance(table, list):
        if all(isinstance(row, list) for row in table) and any(table):
            return arrange(Grid([_cells(column) for column in _transposed(table)], lines, "item"), overrides)
        if any(isinstance(row, dict) and row for row in table):
            records = [_flattened(row) if isinstance(row, dict) else {} for row in table]
            keys = dict.fromkeys(key for record in records for key in record)
            limits.check_shape(length, len(keys))
            table = {key: [record.get(key) for record in records] for key in keys}
        else:
            table = {"value": table}
    limits.check_shape(length, len(table))
    columns = [_cells(values + [None] * (length - len(values))) for values in table.values()]
    return Grid(columns, lines, "item", names=list(table))


def _whole_number(digits: str) -> float | str:
    """A long ID stays text, and so keeps its last digits."""
    return number if abs(number := float(digits)) < EXACT_INTEGERS else digits


def _cells(values: list[Any]) -> Cells:
    return Cells.of_values(["(nested)" if isinstance(value, list | dict) else value for value in values])


def _transposed(rows: list[list[Any]]) -> list[list[Any]]:
    width = max(map(len, rows))
    limits.check_shape(len(rows), width)
    return [[row[at] if at < len(row) else None for row in rows] for at in range(width)]


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if isinstance(value, dict) and value:
            flat.update(_flattened(value, f"{prefix}{key}."))
        else:
            flat[prefix + key] = value
    return flat


def _is_flat(values: Any) -> bool:
    return not any(isinstance(value, list | dict) for value in values)


def _key(name: Any) -> str:
    return f"{name:.15g}" if isinstance(name, float) else str(name)
