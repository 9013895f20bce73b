"""CSV, TSV and other delimited text."""

import io
import itertools
import re
from dataclasses import replace

from bwcore.errors import DataError
from bwcore.io import body, cutting, header, limits, lists, printouts
from bwcore.io import separator as separators
from bwcore.io.header_fit import fitted, usual_width
from bwcore.io.overrides import SEPARATORS, Overrides
from bwcore.io.raw_table import BLANKS, Grid
from bwcore.io.time_masks import masked_lines, with_quotes
from bwcore.io.wording import quoted
from bwcore.notes import Note

_SEP_LINE = re.compile(rb'"?sep=([^\n"])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_QUOTED = rb'(?<![^,;|\s])"(?:[^"]++|"")*+"(?=[,;|\s])'
_ROW = re.compile(rb'(?:[^"\n]++|%b|")*+\n' % _QUOTED)
_SAMPLE_LINE_BYTES = 4000


def read_text(data: bytes, overrides: Overrides) -> Grid:
    """From UTF-8 text."""
    data = _with_plain_line_ends(data)
    printouts.refuse_shortened(data)
    separator, layout = overrides.separator, overrides.layout
    if declared := _SEP_LINE.match(data):
        data = data[declared.end() :]
        separator = declared[1].decode() if separator is None else separator
    if layout != "columns" and (values := printouts.unwrap(data)) is not None:
        data, layout = values, "list"
        if separator is None:
            separator = "," if b"," in data else " "

    written = _sample(data, overrides.header_row)
    sample = masked_lines(written)
    guessed = separator is None
    if separator is None:
        separator = separators.detect(sample)
    if layout is None:
        layout = "list" if not overrides.header_row and lists.is_list(sample, separator) else "columns"
    if layout == "list":
        separator = lists.list_separator(sample, separator) if guessed else separator
        data = data if sample is written else with_quotes(data)
        grid = lists.read_list(cutting.tidy(data, separator), separator)
    else:
        grid = _read_columns(data, separator, overrides)
    settings = replace(overrides, separator=separator, layout=layout, header_row=grid.settings.header_row)
    return replace(grid, settings=settings, how=(_sentence(separator), *grid.how))


def _with_plain_line_ends(data: bytes) -> bytes:
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:  # old Macs, or a CR that was doubled on Windows
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    limits.check_lines(data.count(b"\n"))
    return data if data.endswith(b"\n") else data + b"\n"


def _sample(data: bytes, header_row: int | None) -> list[str]:
    """The first rows that are not blank, each on one line and cut to a length that is quick to study."""
    lines, size, below = [], 0, 1
    skipped = (header_row or 1) - 1
    for count, row in enumerate(_ROW.finditer(data), 1):
        above, below = below <= skipped, below + row[0].count(b"\n")
        if above and count < limits.MAX_PREAMBLE_LINES:
            continue
        raw = row[0][:-1].replace(b"\n", b" ")
        line = raw[:_SAMPLE_LINE_BYTES].decode(errors="ignore")
        if len(raw) > _SAMPLE_LINE_BYTES:
            line = re.sub(r"[,;|\s]+[^,;|\s]{0,50}$", "", line)
        if line.strip(BLANKS + ",;"):
            lines.append(line)
            size += len(line)
        if len(lines) == limits.MAX_PREAMBLE_LINES or size > 30 * _SAMPLE_LINE_BYTES:
            break
    if not lines:
        raise DataError(
            f"There is nothing on or below line {header_row:,}." if skipped else "The file is empty."
        )
    return lines


def _read_columns(original: bytes, separator: str, overrides: Overrides) -> Grid:
    data = cutting.tidy(original, separator)
    rows = _first_rows(data, separator)
    found = header.locate(rows, overrides.header_row, "line")
    below = [cells for line, cells in rows if line >= found.start]
    if not below:
        shown = quoted(" ".join(rows[-1][1]))
        raise DataError(f"The file has no numbers: there is nothing below the header, {shown}.")
    # A quoted name may run over several lines, so the data start where the next row does.
    first_line = next(line for line, _ in cutting.records(data, separator, 1) if line >= found.start)
    if names := found.names:
        text = _line(original, found.line), _line(original, next(at for at, _ in rows if at >= found.start))
        names, remark = fitted(names, below, text, separator, overrides.unnamed)
        if remark:
            note = Note("header" if any(names) else "skipped", f"Line {found.line} {remark}.")
            found = replace(found, notes=(*found.notes, note))
    width = len(names) if names else usual_width(below)
    data = data[sum(map(len, itertools.islice(io.BytesIO(data), first_line - 1))) :]
    lines, ending = data.count(b"\n"), f"{separator}\n".encode()
    limits.check_shape(lines, width)
    if all(row[width:] == [""] for row in below) and data.count(ending) == lines:
        data = data.replace(ending, b"\n")  # or every row would take the slow path
    grid = cutting.columns(data, separator, width, first_line)
    settings = Overrides(header_row=found.line)
    return body.trim(
        replace(grid, names=names, how=(found.sentence,), notes=found.notes + grid.notes, settings=settings)
    )


def _line(data: bytes, number: int) -> str:
    return next(itertools.islice(io.BytesIO(data), number - 1, None)).decode()


def _first_rows(data: bytes, separator: str) -> list[cutting.Record]:
    if separator:
        for raw in itertools.islice(io.BytesIO(data), limits.MAX_PREAMBLE_LINES):
            limits.check_shape(1, raw.count(separator.encode()) + 1 if len(raw) > limits.MAX_COLUMNS else 1)
    rows, size = [], 0
    for line, cells in cutting.records(data, separator, 1):
        if any(cells):
            rows.append((line, cells))
            size += len(cells)
        if len(rows) == limits.MAX_PREAMBLE_LINES or (size > limits.MAX_PREAMBLE_CELLS and len(rows) > 10):
            break
    if not rows:
        raise DataError("The file is empty.")
    return rows


def _sentence(separator: str) -> str:
    if not separator:
        return "Each line is one cell."
    name = next((name for name, mark in SEPARATORS.items() if mark == separator), None)
    return f"Cells are separated by {f'{name}s' if name else quoted(separator)}."
