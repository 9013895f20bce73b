"""Files in, CSV out.

    table = read_table(Path("data.csv"))            # or bytes; read_pasted(text) for a text box
    numbers = table.numbers(table.default_column)   # one float a row, NaN where a cell is left out

Any step may raise `DataError`. Its subclass `AmbiguityError` is a question: put its `choices` to the user,
and read again with `error.answer(overrides, choice)`.
"""

from bwcore.io.limits import MAX_FILE_BYTES
from bwcore.io.numbers import LeftOut, Numbers
from bwcore.io.overrides import SEPARATORS, AmbiguityError, Choice, Overrides
from bwcore.io.read import read_pasted, read_table
from bwcore.io.table import Table
from bwcore.io.write import csv_cell, csv_text

__all__ = [
    "MAX_FILE_BYTES",
    "SEPARATORS",
    "AmbiguityError",
    "Choice",
    "LeftOut",
    "Numbers",
    "Overrides",
    "Table",
    "csv_cell",
    "csv_text",
    "read_pasted",
    "read_table",
]
