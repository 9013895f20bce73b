"""When a column is so plainly one of counts that it is applied unasked."""

import re

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.io.roles import COUNT_WORDS, words
from bwcore.io.table import Table

# As R and pandas head the row numbers that they write. An "id" is different: its rows are individuals.
_ROW_NUMBERS = re.compile(r"column|row ?names?|index|unnamed|")
# A tally skips the values that never occurred, mostly in its tails.
_LEAST_EVEN_SHARE = 0.5


def evident_counts(table: Table, column: str) -> str | None:
    """The column that says how often each value of `column` occurs, if the table can be little else.

    Such a table lists each value once, in order of value or of count, beside a column that is called
    "count" or the like, and holds no other numbers. `Table.count_column` asks for less, and is often wrong:
    in a wider table `n` is mostly the size of a trial, and a "cell count" is a measurement.
    """
    name = table.count_column(column)
    others = (other for other in table.columns if other not in (column, name))
    if name is None or not all(_is_incidental(table, other) for other in others):
        return None
    values, counts = table.numbers(column).values, table.numbers(name).values
    both = ~np.isnan(values) & ~np.isnan(counts)
    values, counts = values[both], counts[both]
    if len(np.unique(values)) < len(values) or not (_in_order(values) or _in_order(counts)):
        return None
    # Effect sizes beside each study's n have the same shape, but do not run in even steps.
    is_plain = re.fullmatch(COUNT_WORDS, words(name)) or (words(name) == "n" and _evenly_spaced(values))
    return name if is_plain else None


def _is_incidental(table: Table, column: str) -> bool:
    """Row numbers or remarks. Text that differs in every row names individuals."""
    if column in table.numeric_columns:
        return column == table.columns[0] and _ROW_NUMBERS.fullmatch(words(column)) is not None
    return len(set(table.labels(column))) < table.n_rows


def _in_order(values: Floats) -> bool:
    return bool((values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all())


def _evenly_spaced(values: Floats) -> bool:
    steps = np.diff(np.sort(values))
    return len(steps) > 2 and bool(np.isclose(steps, steps.min(), atol=0).mean() >= _LEAST_EVEN_SHARE)
