"""Parquet files."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bwcore.errors import DataError
from bwcore.io import limits
from bwcore.io.overrides import Overrides
from bwcore.io.raw_table import Cells, Grid


def is_parquet(data: bytes) -> bool:
    # A CSV may start with a column named PAR1; Parquet goes on with a Thrift field.
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or data[4:5] == b"\x15")


def read_parquet(data: bytes, overrides: Overrides) -> Grid:
    try:
        table = _within_limits(data)
        while any(pa.types.is_struct(field.type) for field in table.schema):
            table = table.flatten()
        columns = [_cells(column) for column in table.columns]
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise DataError("The Parquet file is damaged or cut short. Export or copy it again.") from error
    if not table.num_rows or not columns:
        raise DataError("The file is empty.")
    grid = Grid(columns, np.arange(1, table.num_rows + 1), place="row", names=table.column_names)
    return replace(grid, how=("Parquet.",), settings=Overrides(decimal=overrides.decimal))


def _within_limits(data: bytes) -> pa.Table:
    metadata = pq.read_metadata(pa.BufferReader(data))
    limits.check_shape(metadata.num_rows, metadata.num_columns)
    groups = [metadata.row_group(at) for at in range(metadata.num_row_groups)]
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    limits.check_values(sum(chunk.num_values for chunk in chunks))
    limits.check_unpacked_size(sum(chunk.total_uncompressed_size for chunk in chunks))
    # One long text, stored once and used by every row, is small until it is written out. So measure first.
    texts = list({chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"})
    table = pq.ParquetFile(pa.BufferReader(data), read_dictionary=texts).read()
    table.validate(full=True)
    limits.check_unpacked_size(sum(_text_size(chunk) for column in table.columns for chunk in column.chunks))
    return table


def _text_size(chunk: pa.Array) -> int:
    if pa.types.is_struct(chunk.type):
        return sum(map(_text_size, chunk.flatten()))
    if not pa.types.is_dictionary(chunk.type):
        return 0
    return int(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0)


def _cells(column: pa.ChunkedArray) -> Cells:
    kind = column.type
    if pa.types.is_decimal(kind):
        column = column.cast(pa.string()).cast(pa.float64())  # the direct cast rounds twice
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        stored = column.cast(pa.float64(), safe=False).to_numpy()
        return Cells(pa.repeat(pa.scalar("", pa.large_string()), len(column)), stored)
    if pa.types.is_duration(kind):
        # As bare text a duration would be a number in an unstated unit.
        text = column.cast(pa.int64()).cast(pa.string())
        return Cells.of_text(pc.binary_join_element_wise(text, kind.unit, " "))
    try:
        return Cells.of_text(column)
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return Cells.of_text(pa.repeat("(nested or binary)", len(column)))
