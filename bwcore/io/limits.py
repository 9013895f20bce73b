"""How much is read. Each check runs before the memory is spent."""

from bwcore.errors import DataError

MEGABYTE = 2**20
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
MAX_VALUES = 50_000_000
MAX_COLUMNS = 16_384  # as many as a spreadsheet has
MAX_PREAMBLE_LINES = 1000  # the header is looked for in these
MAX_PREAMBLE_CELLS = 50_000  # and in fewer lines of a wide table

_REMEDY = "Keep only the columns or rows that you need."


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise DataError(f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. {_REMEDY}")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise DataError(f"The file unpacks to more than the limit of 1 GB. {_REMEDY}")


def check_values(count: int) -> None:
    if count > MAX_VALUES:
        raise DataError(f"The file holds more than the limit of 50 million values. {_REMEDY}")


def check_shape(rows: int, columns: int) -> None:
    check_values(rows * columns)
    if columns > MAX_COLUMNS:
        raise DataError(f"The table has {columns:,} columns; the limit is {MAX_COLUMNS:,}. {_REMEDY}")


def check_lines(count: int) -> None:
    check_values(count - MAX_PREAMBLE_LINES)
