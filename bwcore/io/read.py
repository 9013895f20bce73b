"""From a file or pasted text to a table."""

import csv
import os
from pathlib import Path

import numpy as np

from bwcore.io.grid import Cells, Grid
from bwcore.io.overrides import Overrides
from bwcore.io.table import Table


def read_table(source: bytes | str | os.PathLike[str], overrides: Overrides | None = None) -> Table:
    """Read a file, given its path or its bytes. The format is told from the content, not the name."""
    data = source if isinstance(source, bytes) else Path(source).read_bytes()
    return read_pasted(data.decode("utf-8-sig"), overrides)


def read_pasted(text: str, overrides: Overrides | None = None) -> Table:
    """Read typed or pasted text: a list of numbers, or a table."""
    names, *rows = filter(None, csv.reader(text.splitlines()))
    columns = [Cells.of_text(list(column)) for column in zip(*rows, strict=True)]
    return Table(Grid(columns, np.arange(2, len(rows) + 2), names=names, settings=overrides or Overrides()))
