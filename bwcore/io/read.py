"""From a file or pasted text to a table."""

import os
import re
from dataclasses import replace
from typing import IO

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

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]

_CODE_FENCE = re.compile(rb"(\s*)```\w*")


def read_table(source: Source, overrides: Overrides | None = None) -> Table:
    """Read a file: CSV or other text, a spreadsheet, Parquet or JSON. The content tells the format.

    Parameters
    ----------
    source : path, bytes or open file
        A file that is open in text mode keeps the encoding that it was opened with.
    overrides : Overrides, optional
        What should not be worked out from the file.

    Returns
    -------
    Table

    Raises
    ------
    DataError
        If the file cannot be read; `AmbiguityError` if it can be read in more than one way.

    Examples
    --------
    >>> read_table("sample_data/old_faithful.csv").columns
    ('eruption_min', 'waiting_min')
    """
    overrides = _checked(overrides)
    content = _content(source)
    is_decoded = isinstance(content, str)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    limits.check_file_size(len(data))
    data, packing = unpack(data)
    if is_parquet(data):
        grid = read_parquet(data, overrides)
    elif data.startswith(OLD_EXCEL) or is_zipped_workbook(data):
        grid = read_workbook(data, overrides)
    else:
        data, encoding, phrase = to_utf8(data, "utf-8" if is_decoded else overrides.encoding)
        grid = _from_text(data, overrides)
        how = "Text, decoded as it was opened." if is_decoded else f"Text in {phrase}."
        settings = replace(grid.settings, encoding=None if is_decoded else encoding)
        grid = replace(grid, how=(how, *grid.how), settings=settings)
    if overrides.sheet is not None and not grid.sheets:
        grid = replace(grid, settings=replace(grid.settings, sheet=None))
        grid = grid.noting("no_sheets", "A sheet was asked for, but this file has only one table.")
    return _table(replace(grid, how=(f"Unpacked from {packing}.", *grid.how)) if packing else grid, overrides)


def read_pasted(text: str, overrides: Overrides | None = None) -> Table:
    """Read typed or pasted text: a list of numbers, or a table.

    Parameters
    ----------
    text : str
    overrides : Overrides, optional
        As for `read_table`, which also raises the same errors.

    Returns
    -------
    Table

    Examples
    --------
    >>> read_pasted("2.1 3.4 2.8").n_rows
    3
    """
    if not isinstance(text, str):
        raise DataError(f"The text must be a str, not {type(text).__name__}. For a file, use read_table.")
    if not text.strip():
        raise DataError("There is no text to read.")
    if "," not in text:
        text = text.replace("，", ",").replace("；", ";")  # as typed on a Chinese or Japanese keyboard
    data = text.removeprefix("\ufeff").encode(errors="replace")
    limits.check_file_size(len(data))
    overrides = _checked(overrides)
    return _table(_from_text(data, overrides), overrides)


def _table(grid: Grid, overrides: Overrides) -> Table:
    """Times are read in the same way in every format, and only when their column is asked for."""
    return Table(replace(grid, settings=replace(grid.settings, dates=overrides.dates, clock=overrides.clock)))


def _from_text(data: bytes, overrides: Overrides) -> Grid:
    if fence := _CODE_FENCE.match(data):
        data = fence[1] + data[fence.end() :].rstrip().removesuffix(b"```")
    grid = read_json(data, overrides) if overrides.separator is None else None
    return read_text(data, overrides) if grid is None else grid


def _checked(overrides: Overrides | None) -> Overrides:
    if not isinstance(overrides, Overrides | None):
        raise DataError(f"The overrides must be an Overrides or None, not {type(overrides).__name__}.")
    return overrides or Overrides()


def _content(source: Source) -> bytes | str:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return _file_content(source)
    if not callable(getattr(source, "read", None)):
        raise DataError(
            f"A table is read from a path, bytes or an open file, not from {type(source).__name__}. "
            "Numbers that are already in memory go straight to Sample."
        )
    try:
        content = source.read(limits.MAX_FILE_BYTES + 1)
    except UnicodeError as error:
        raise DataError(
            'The file is not text in the encoding that it was opened with. Pass its path, or use mode "rb".'
        ) from error
    except (OSError, ValueError) as error:
        raise DataError(f"The open file cannot be read: {str(error).removesuffix('.')}.") from error
    return content


def _file_content(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > limits.MAX_FILE_BYTES else file.read(limits.MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        if isinstance(path, str) and "\n" in path:
            raise DataError("A str is taken for a path. To read the text itself, use read_pasted.") from error
        raise DataError(f"Cannot read {os.fspath(path)}: {getattr(error, 'strerror', error)}.") from error
    limits.check_file_size(size)
    return content
