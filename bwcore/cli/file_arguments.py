"""FILE, and the flags that say how to read it."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bwcore.errors import DataError

if TYPE_CHECKING:
    from bwcore.io import Table

_DECIMAL_MARKS: dict[str, Any] = {"point": ".", "comma": ","}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="CSV or other text, a spreadsheet, Parquet or JSON; - for standard input"
    )
    add = parser.add_argument_group(
        "reading the file", "Each is worked out from the file unless given."
    ).add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook, or a table in a JSON document")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1251")
    add("--separator", metavar="S", help="comma, semicolon, tab, pipe, space, none, or one character")
    add("--decimal", metavar="MARK", help="point or comma; the other then separates thousands")
    add("--header-row", type=int, metavar="N", help="the line with the column names; 0 if there is none")
    add("--layout", choices=("columns", "list"), help="list pools every cell into one column")
    add("--unnamed", choices=("first", "last"), help="the column with no name, if the header is one short")
    add("--dates", metavar="ORDER", help="day-first, month-first or year-first, for a date such as 03/04/05")
    add("--clock", metavar="KIND", help="time-of-day, hours or minutes: what 4:15 is, or starts with")


def file_name(args: argparse.Namespace) -> str:
    return "standard input" if args.file == "-" else Path(args.file).name


def open_table(args: argparse.Namespace) -> Table:
    from bwcore.io import SEPARATORS, Overrides, read_table

    overrides = Overrides(
        sheet=args.sheet,
        encoding=args.encoding,
        separator={**SEPARATORS, "\\t": "\t"}.get(args.separator, args.separator),
        decimal=_DECIMAL_MARKS.get(args.decimal, args.decimal),
        header_row=args.header_row,
        layout=args.layout,
        unnamed=args.unnamed,
        dates=args.dates,
        clock=args.clock,
    )
    with answers_as_flags():
        return read_table(sys.stdin.buffer if args.file == "-" else args.file, overrides)


@contextmanager
def answers_as_flags() -> Iterator[None]:
    """A command cannot wait for an answer, so its error names the flag for each one."""
    from bwcore.io import SEPARATORS, AmbiguityError

    try:
        yield
    except AmbiguityError as question:
        names = _DECIMAL_MARKS if question.option == "decimal" else SEPARATORS
        words = {value: name for name, value in names.items()}
        flags = (f"--{question.option} {words.get(c.value, c.value)} ({c.label})" for c in question.choices)
        raise DataError(f"{question} Add {' or '.join(flags)}.") from question
