"""Files in, CSV out. Start from `read_table`.

Attributes
----------
MAX_FILE_BYTES : int
    The size of the largest file that is read.
SEPARATORS : dict of str to str
    The usual values of `Overrides.separator`, by name.

Examples
--------
>>> table = read_table("sample_data/rivers.csv")
>>> table.numbers(table.default_column).n
141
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
