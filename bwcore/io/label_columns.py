"""Which columns of a file look like labels of groups."""

from collections.abc import Collection

from bwcore.groups.splitting import MOST_GROUPS
from bwcore.io.table import Table

_MOST_COLUMNS = 60
_MOST_NUMBERED = 40  # A column of numbers with more levels than this is more likely a rounded measurement.
_MOST_LEGIBLE = 40  # More curves than this are a tangle.
_FIRST_ROWS = 2000


def grouping_columns(table: Table, taken: Collection[str]) -> tuple[str, ...]:
    """Those whose labels repeat: text, then numbers, then any with very many; each in the file's order."""
    found = []
    first = table.preview(_FIRST_ROWS if len(table.columns) <= _MOST_COLUMNS else 100)
    for name in [name for name in table.columns if name not in taken][:_MOST_COLUMNS]:
        is_numeric = name in table.numeric_columns
        most = min(_MOST_NUMBERED, table.n_rows // 10) if is_numeric else min(MOST_GROUPS, table.n_rows // 2)
        # The first rows rule out most columns at no cost.
        if len(set(first[name])) <= most and 2 <= (levels := len(set(table.labels(name)))) <= most:
            found.append(((levels > _MOST_LEGIBLE, is_numeric), name))
    return tuple(name for _, name in sorted(found, key=lambda pair: pair[0]))
