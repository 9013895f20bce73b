"""Parquet files."""

import json
from collections import deque
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bwcore.common.arrays import EXACT_INTEGERS
from bwcore.errors import DataError
from bwcore.io import limits
from bwcore.io.overrides import Overrides
from bwcore.io.raw_table import Cells, Grid

_NESTED = "(nested or binary)"
_LEAST_BATCH = 64  # rows; fewer at a time would make a large, honest file slow


def is_parquet(data: bytes) -> bool:
    # A CSV may start with a column named PAR1; Parquet goes on with a Thrift field.
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or data[4:5] == b"\x15")


def read_parquet(data: bytes, overrides: Overrides) -> Grid:
    try:
        names, columns = _columns(data)
    except pa.ArrowNotImplementedError as error:
        raise DataError(f"The Parquet file uses a feature that cannot be read: {error}") from error
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise DataError("The Parquet file is damaged or cut short. Export or copy it again.") from error
    if not columns or not len(columns[0]):
        raise DataError("The file is empty.")
    grid = Grid(columns, np.arange(1, len(columns[0]) + 1), place="row", names=names)
    return replace(grid, how=("Parquet.",), settings=Overrides(decimal=overrides.decimal))


def _columns(data: bytes) -> tuple[list[str], list[Cells]]:
    file = pq.ParquetFile(pa.BufferReader(data))
    table, names = (
        _flat(_without_lists(data, file.metadata)),
        _flat(file.schema_arrow.empty_table()).column_names,
    )
    read = deque(zip(table.column_names, map(_without_periods, table.schema, table.columns), strict=True))
    nested = Cells.of_text(pa.repeat(_NESTED, file.metadata.num_rows))
    return names, [_cells(read.popleft()[1]) if read and read[0][0] == name else nested for name in names]


def _flat(table: pa.Table) -> pa.Table:
    while any(pa.types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    return table


def _without_lists(data: bytes, metadata: pq.FileMetaData) -> pa.Table:
    """The columns that have one value a row, if they are within the limits."""
    limits.check_shape(metadata.num_rows, metadata.num_columns)
    groups = [metadata.row_group(at) for at in range(metadata.num_row_groups)]
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    limits.check_values(sum(chunk.num_values for chunk in chunks))
    limits.check_unpacked_size(sum(chunk.total_uncompressed_size for chunk in chunks))
    # One long text, stored once and used by every row, is small until it is written out. So measure first.
    single = [at for at in range(metadata.num_columns) if not metadata.schema.column(at).max_repetition_level]
    coded = []
    for at in single:
        parts = chunks[at :: metadata.num_columns]
        if any(name.startswith("DELTA") and "BYTE" in name for part in parts for name in part.encodings):
            _measure_in_batches(data, at, max(part.total_uncompressed_size for part in parts))
        elif metadata.schema.column(at).physical_type == "BYTE_ARRAY":
            coded.append(metadata.schema.column(at).path)
    table = pq.ParquetFile(pa.BufferReader(data), read_dictionary=coded).reader.read_all(single)
    table.validate(full=True)
    limits.check_unpacked_size(sum(_text_size(chunk) for column in table.columns for chunk in column.chunks))
    return table


def _measure_in_batches(data: bytes, column: int, longest: int) -> None:
    """For delta-encoded text, which Arrow cannot read as a dictionary."""
    file = pq.ParquetFile(pa.BufferReader(data))
    rows = max(_LEAST_BATCH, limits.MAX_UNPACKED_BYTES // (4 * longest + 1))
    size = 0
    for batch in file.reader.iter_batches(rows, range(file.num_row_groups), [column]):
        size += batch.nbytes
        limits.check_unpacked_size(size)


def _text_size(chunk: pa.Array) -> int:
    if pa.types.is_struct(chunk.type):
        return sum(map(_text_size, chunk.flatten()))
    if not pa.types.is_dictionary(chunk.type):
        return 0
    return int(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0)


def _without_periods(field: pa.Field, column: pa.ChunkedArray) -> pa.ChunkedArray:
    """pandas stores a month or a quarter as its number since 1970. Here it becomes its first moment."""
    tags = field.metadata or {}
    if getattr(field.type, "extension_name", None) == "pandas.period":  # Once pandas has declared the type.
        about, column = field.type.__arrow_ext_serialize__(), column.cast(pa.int64())
    elif tags.get(b"ARROW:extension:name") == b"pandas.period":
        about = tags.get(b"ARROW:extension:metadata", b"")
    else:
        return column
    import pandas as pd  # Slow to load, and seldom needed.

    try:
        ordinals = column.fill_null(pd.NaT.value).to_numpy()
        starts = pd.PeriodIndex.from_ordinals(ordinals, freq=json.loads(about)["freq"]).to_timestamp()
    except (ValueError, KeyError, TypeError, OverflowError):
        return pa.chunked_array([pa.repeat("(periods of an unknown kind)", len(column))])
    times = pa.array(starts)
    return pa.chunked_array([times.cast(pa.date32()) if starts.is_normalized else times])


def _cells(column: pa.ChunkedArray) -> Cells:
    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        # A short float stands for its shortest decimal, and the direct cast of a decimal rounds twice.
        exact = pa.array(column.to_numpy().astype(str)) if kind == pa.float16() else column
        if kind == pa.float32() or pa.types.is_decimal(kind):
            exact = column.cast(pa.string())
        stored = exact.cast(pa.float64(), safe=False).to_numpy()
        if not pa.types.is_floating(kind) and (np.abs(stored) >= EXACT_INTEGERS).any():
            return Cells.of_text(column)  # or two long IDs could become one label
        return Cells(pa.repeat(pa.scalar("", pa.large_string()), len(column)), stored)
    if pa.types.is_temporal(kind):
        text = column.cast(pa.string())
        if pa.types.is_duration(kind):
            text = pc.binary_join_element_wise(text, kind.unit, " ")
        return replace(Cells.of_text(text), times=column.combine_chunks())
    try:
        return Cells.of_text(column)
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return Cells.of_text(pa.repeat(_NESTED, len(column)))
