"""CSV that a spreadsheet opens as it was written."""

import csv
import io
import re
from collections.abc import Iterable

from bwcore.common.arguments import check_kind

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# Where lists are separated by semicolons or tabs, a spreadsheet starts a new cell inside ours.
_FORMULA_START = re.compile(r"^(?=[\t\r\n])|(?:^|(?<=[;\t\r\n]))(?=[ \"]*[=+\-@＝＋－＠])")


def csv_cell(value: object) -> str:
    """One cell, before CSV quoting.

    Parameters
    ----------
    value : object
        Numbers keep every digit, and None and NaN are empty.

    Returns
    -------
    str
        Text that a spreadsheet would run as a formula has an apostrophe in front.

    Examples
    --------
    >>> csv_cell(-0.25), csv_cell("=A1")
    ('-0.25', "'=A1")
    """
    if isinstance(value, str):
        return value if _NUMBER.fullmatch(value) else _FORMULA_START.sub("'", value)
    text = "" if value is None else str(value)
    if text in ("nan", "-inf"):
        # To a spreadsheet "-inf" is a formula. After a space it is text, and still parses as a float.
        return "" if text == "nan" else " -inf"
    return csv_cell(text)


def csv_text(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """A table as CSV, with each cell written by `csv_cell`.

    Parameters
    ----------
    header : iterable
        If it is empty the rows are written alone, for appending.
    rows : iterable of iterables

    Returns
    -------
    str
        Encode it as "utf-8-sig" if Excel is to show accents.

    Examples
    --------
    >>> csv_text(["method", "h"], [["sj", 0.14]]).splitlines()
    ['method,h', 'sj,0.14']
    """
    check_kind("header", header, Iterable, "a list of names")
    check_kind("rows", rows, Iterable, "a list of rows")
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\r\n")
    if names := [csv_cell(name) for name in header]:
        writer.writerow(names)
    for row in rows:
        check_kind("Each row", row, Iterable, "a list of cells")
        writer.writerow(map(csv_cell, row))
    return out.getvalue()
