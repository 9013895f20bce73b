"""Which columns of a file hold measurements."""

from collections.abc import Collection

from bwcore.io.table import Table


def measurements(table: Table, taken: Collection[str]) -> list[str]:
    """Each free one that could be the default column: not an index, an ID, a year or a flag.

    Times cannot be pooled with numbers, so they are taken only where no numbers are.
    """
    found = [name for name in table.numeric_columns if name not in taken and table._is_measurement(name)]
    times = [name for name in table.time_columns if name not in taken]
    return found or times or [table.default_column_except(taken)]
