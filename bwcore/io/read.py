"""From a file or pasted text to a table."""

import os
import re
from dataclasses import replace
from typing import BinaryIO

from bwcore.errors import DataError
from bwcore.io import limits
from bwcore.io.delimited import read_text
from bwcore.io.encoding import to_utf8
from bwcore.io.json_tables import read_json
from bwcore.io.overrides import Overrides
from bwcore.io.parquet import is_parquet, read_parquet
from bwcore.io.raw_table import Grid
from bwcore.io.table import Table
from bwcore.io.unpack import is_zipped_workbook, unpack
from bwcore.io.workbook import OLD_EXCEL, read_workbook

_CODE_FENCE = re.compile(rb"(\s*)```\w*")


def read_table(
    source: bytes | str | os.PathLike[str] | BinaryIO, overrides: Overrides | None = None
) -> Table:
    """Read a file, given its path, its bytes or a binary stream. The content tells the format."""
    overrides = overrides or Overrides()
    data, packing = unpack(_bytes_of(source))
    if is_parquet(data):
        grid = read_parquet(data, overrides)
    elif data.startswith(OLD_EXCEL) or is_zipped_workbook(data):
        grid = read_workbook(data, overrides)
    else:
        data, encoding, phrase = to_utf8(data, overrides.encoding)
        grid = _from_text(data, overrides)
        grid = replace(
            grid, how=(f"Text in {phrase}.", *grid.how), settings=replace(grid.settings, encoding=encoding)
        )
    if overrides.sheet is not None and not grid.sheets:
        grid = replace(grid, settings=replace(grid.settings, sheet=None))
        grid = grid.noting("no_sheets", "A sheet was asked for, but this file has only one table.")
    return Table(replace(grid, how=(f"Unpacked from {packing}.", *grid.how)) if packing else grid)


def read_pasted(text: str, overrides: Overrides | None = None) -> Table:
    """Read typed or pasted text: a list of numbers, or a table."""
    if not text.strip():
        raise DataError("There is no text to read.")
    if "," not in text:
        text = text.replace("，", ",").replace("；", ";")  # as typed on a Chinese or Japanese keyboard
    data = text.removeprefix("\ufeff").encode(errors="replace")
    limits.check_file_size(len(data))
    return Table(_from_text(data, overrides or Overrides()))


def _from_text(data: bytes, overrides: Overrides) -> Grid:
    if fence := _CODE_FENCE.match(data):
        data = fence[1] + data[fence.end() :].rstrip().removesuffix(b"```")
    grid = read_json(data, overrides) if overrides.separator is None else None
    return read_text(data, overrides) if grid is None else grid


def _bytes_of(source: bytes | str | os.PathLike[str] | BinaryIO) -> bytes:
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                limits.check_file_size(os.fstat(file.fileno()).st_size)
                return _bytes_of(file)
        except OSError as error:
            raise DataError(f"Cannot read {os.fspath(source)}: {error.strerror}.") from error
    data = source if isinstance(source, bytes) else source.read(limits.MAX_FILE_BYTES + 1)
    limits.check_file_size(len(data))
    return data
