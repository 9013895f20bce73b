"""Which columns of a file hold measurements."""

from collections.abc import Collection

from bwcore.io.table import Table


def measurements(table: Table, taken: Collection[str]) -> list[str]:
    """Each free one that could be the default column: not an index, an ID, a year or a flag."""
    found = [name for name in table.numeric_columns if name not in taken and table._is_measurement(name)]
    return found or [table.default_column_except(taken)]
