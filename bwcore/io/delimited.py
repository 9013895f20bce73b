"""CSV, TSV and other delimited text."""

import io
import itertools
import re
from collections import Counter
from dataclasses import replace

from bwcore.errors import DataError
from bwcore.io import body, cutting, header, limits, lists
from bwcore.io import separator as separators
from bwcore.io.overrides import SEPARATORS, Overrides
from bwcore.io.raw_table import BLANKS, Grid
from bwcore.io.spelling import is_number, spell
from bwcore.io.wording import quoted
from bwcore.notes import Note

_SEP_LINE = re.compile(rb'"?sep=([^\n"])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_SAMPLE_LINE_BYTES = 4000


def read_text(data: bytes, overrides: Overrides) -> Grid:
    """From UTF-8 text."""
    data = _with_plain_line_ends(data)
    separator, layout = overrides.separator, overrides.layout
    if declared := _SEP_LINE.match(data):
        data = data[declared.end() :]
        separator = declared[1].decode() if separator is None else separator
    if layout != "columns" and (values := lists.unwrap(data)) is not None:
        data, layout = values, "list"
        if separator is None:
            separator = "," if b"," in data else " "

    sample = _sample(data, overrides.header_row)
    guessed = separator is None
    if separator is None:
        separator = separators.detect(sample)
    if layout is None:
        layout = "list" if not overrides.header_row and lists.is_list(sample, separator) else "columns"
    if layout == "list":
        separator = lists.list_separator(sample, separator) if guessed else separator
        grid = lists.read_list(cutting.tidy(data, separator), separator)
    else:
        grid = _read_columns(data, separator, overrides.header_row)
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
    """The first lines that are not blank, each cut to a length that is quick to study."""
    lines, size = [], 0
    skipped = min(header_row or 1, limits.MAX_PREAMBLE_LINES) - 1
    for raw in itertools.islice(io.BytesIO(data), skipped, None):
        line = raw[:_SAMPLE_LINE_BYTES].decode(errors="ignore").rstrip("\n")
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


def _read_columns(original: bytes, separator: str, header_row: int | None) -> Grid:
    data = cutting.tidy(original, separator)
    rows = _first_rows(data, separator)
    found = header.locate(rows, header_row, "line")
    below = [cells for line, cells in rows if line >= found.start]
    if not below:
        shown = quoted(" ".join(rows[-1][1]))
        raise DataError(f"The file has no numbers: there is nothing below the header, {shown}.")
    names = found.names and _fitted(found.names, below, separator, quotes=b'"' in data)
    if names and separator == " " and len(names) > _usual_width(below):
        names = _aligned_names(next(itertools.islice(io.BytesIO(original), found.line - 1, None)), below)
        if not any(names):
            text = f"Line {found.line} has more words than there are columns, so it was not used as names."
            found = replace(found, notes=(*found.notes, Note("skipped", text)))
    width = len(names) if names else _usual_width(below)

    # A quoted name may run over several lines, so the data start where the next row does.
    first_line = next(line for line, _ in cutting.records(data, separator, 1) if line >= found.start)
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


def _usual_width(rows: list[list[str]]) -> int:
    """The most cells that a fair share of the rows have."""
    widths = Counter(len(row) for row in [row for row in rows if any(map(spell, row))] or rows)
    return max(width for width, count in widths.items() if count >= 0.25 * max(widths.values()))


def _fitted(names: list[str], rows: list[list[str]], separator: str, *, quotes: bool) -> list[str]:
    """Mend a header that has one name more or fewer than the rows have cells."""
    width = _usual_width(rows)
    if separator == " " and len(names) == width + 1 and names[0] in ("#", "%"):
        return names[1:]
    if len(names) == width - 1 and all(len(row) == width for row in rows) and any(row[-1] for row in rows):
        # R and pandas print row names, with no name above them.
        first = [row[0] for row in rows]
        counting = (
            all(map(str.isdecimal, first)) and sorted(first, key=lambda cell: (len(cell), cell)) == first
        )
        if counting and separator == ",":  # or else 1,5 and 3,5 would pass for rows 1 and 3
            counting = first[0] in ("0", "1") and first[-1] == str(int(first[0]) + len(first) - 1)
            counting = counting and (quotes or not _may_be_split_numbers(rows))
        if len(set(first)) == len(first) and (counting or not any(map(is_number, first))):
            return ["", *names]
    return names


def _may_be_split_numbers(rows: list[list[str]]) -> bool:
    """Under `id,x`, the line `1,53,46` is more likely 1 and 53.46 than a row name and two values."""
    return any(
        all(re.fullmatch(r"[-+]?\d+,\d+", ",".join(row[at : at + 2])) for row in rows)
        for at in range(1, len(rows[0]) - 1)
    )


def _aligned_names(line: bytes, rows: list[list[str]]) -> list[str]:
    """Names with spaces in them can be told apart only by the wider gaps between them."""
    names, width = re.split(r"\s{2,}|\t", line.decode().strip()), _usual_width(rows)
    return names if len(names) == width else [""] * width


def _sentence(separator: str) -> str:
    if not separator:
        return "Each line is one cell."
    name = next((name for name, mark in SEPARATORS.items() if mark == separator), None)
    return f"Cells are separated by {f'{name}s' if name else quoted(separator)}."
