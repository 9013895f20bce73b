"""What a console prints is read whole, or refused."""

import numpy as np
import pandas as pd
import pytest

from bwcore import DataError
from bwcore.io import read_pasted

X = np.random.default_rng(0).normal(size=2000).round(2)


@pytest.mark.parametrize(
    "text",
    [
        *map(repr, [X, pd.Series(X, name="a"), pd.DataFrame({"a": X, "b": X})]),
        str(X),
        '[1] 1.5 2.0 3.1\n [ reached getOption("max.print") -- omitted 1000 entries ]\n',
        "# A tibble: 344 × 1\n      a\n  <dbl>\n1  39.1\n2  39.5\n# ℹ 342 more rows\n",
    ],
    ids=["array", "series", "frame", "print", "R", "tibble"],
)
def test_a_shortened_printout_is_refused(text):
    with pytest.raises(DataError, match="shortened printout"):
        read_pasted(text)


@pytest.mark.parametrize("printed", [X[:50], list(X[:50]), pd.DataFrame({"a": X[:50]})])
def test_a_whole_printout_is_read(printed):
    table = read_pasted(repr(printed))
    assert table.numbers(table.default_column).values.tolist() == X[:50].tolist()


def test_dots_in_a_table_are_a_missing_value():
    assert read_pasted("a,b\n1.5,2\n...,3\n2.5,4\n").numbers("a").n == 2
