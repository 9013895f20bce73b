"""From a command's arguments to a request, carried out."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from bwcore.cli import file_arguments
from bwcore.cli.layout import wrapped
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.numerics.kernels import KERNELS
from bwcore.sample import measurements_of
from bwcore.sample.circle import Circle
from bwcore.sample.folding import folded_units
from bwcore.sample.rows import Resolution
from bwcore.sample.typed import typed_length, typed_period, typed_position
from bwcore.sample.units import Units

if TYPE_CHECKING:
    from bwcore.io import Table
    from bwcore.io.request import Prepared, Request


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Everything that `load` needs, and --kernel."""
    group = parser.add_argument_group(
        "the data",
        "For a column of times, give X and VALUE as in 2024-04-30 or 3:57:58, and STEP as in 15min.",
    )
    add = group.add_argument
    add(
        "--column",
        metavar="C",
        help="a name, or a position from 1 (default: the first column of measurements)",
    )
    add(
        "--where",
        action="append",
        default=[],
        metavar="C=VALUE",
        help="use only these rows; repeat it for another value of C, or for another column that must match",
    )
    either = group.add_mutually_exclusive_group().add_argument
    either(
        "--counts",
        metavar="C",
        help="the column that says how often each value occurs (default: that of a plain table of counts)",
    )
    either("--no-counts", action="store_true", help="take each row once, even in a table of counts")
    add("--weights", metavar="C", help="the column of sampling weights")
    either = group.add_mutually_exclusive_group().add_argument
    either("--clusters", metavar="C", help="the column that says whose repeated measure each row is")
    either("--serial", action="store_true", help="the rows are a series, such as a time series or a chain")
    add(
        "--exclude",
        type=amount,
        action="append",
        default=[],
        metavar="VALUE",
        help="set aside a point mass or a code for missing, such as 0 or 99999; may be repeated",
    )
    add("--lower", type=amount, metavar="X", help="the least value that the variable can take")
    add("--upper", type=amount, metavar="X", help="the greatest value that the variable can take")
    add(
        "--period",
        metavar="P",
        help="the values wrap round after so much, as in 360, 24 or 2pi; or fold dates by day, week or year",
    )
    add("--log", action="store_true", help="smooth the natural logarithms")
    add(
        "--resolution",
        type=lambda text: text if text.lower() in ("auto", "none") else amount(text),
        default="auto",
        metavar="STEP",
        help="the step that the values were rounded to: a number, none, or auto (the default)",
    )
    add("--kernel", choices=KERNELS, default="gaussian", metavar="K", help=", ".join(KERNELS))
    file_arguments.add_arguments(parser)


def load(args: argparse.Namespace, *, reserved: tuple[str, ...] = ()) -> tuple[Table, Prepared]:
    """Read the file and do as the flags ask. `reserved` columns have another use, so none is a default."""
    table = file_arguments.open_table(args)
    return table, carry_out(args, table, request_for(args, table, args.column, reserved))


def request_for(
    args: argparse.Namespace, table: Table, column: str | None, reserved: tuple[str, ...] = ()
) -> Request:
    from bwcore.io.frequencies import evident_counts
    from bwcore.io.request import Request
    from bwcore.io.row_filter import parse_where

    with file_arguments.answers_as_flags():
        where = parse_where(table, args.where)
        named = (args.counts, args.weights, args.clusters)
        counts, weights, clusters = (None if name is None else table.find(name) for name in named)
        taken = [*filter(None, (counts, weights, clusters)), *map(table.find, reserved)]
        filtered = [name for name, _ in where]
        column = table.default_column_except([*taken, *filtered]) if column is None else table.find(column)
        if not (counts or args.no_counts) and (evident := evident_counts(table, column)) not in taken:
            counts = evident
    return Request(
        column,
        counts,
        weights,
        log=args.log,
        clusters=clusters,
        serial=args.serial,
        where=where,
    )


def carry_out(args: argparse.Namespace, table: Table, request: Request) -> Prepared:
    """With questions and remedies put as flags."""
    from bwcore.io.request import prepare, units_in
    from bwcore.io.time_clocks import OTHER_READING

    with file_arguments.answers_as_flags():
        prepared = prepare(table, _in_units(args, request, units_in(table, request.column, request.where)))
    remedies = {
        "counts_applied": " To take each row once, add --no-counts." * (args.counts is None),
        "count_table": " If it does, pass it to --counts." * (not args.no_counts),
        "clusters": " To do so, pass it to --clusters.",
        **{kind: f" For {other}, add --clock {flag}." for kind, (flag, other) in OTHER_READING.items()},
    }
    worded = (replace(note, text=note.text + remedies.get(note.kind, "")) for note in prepared.notes)
    return replace(prepared, notes=tuple(worded))


def _in_units(args: argparse.Namespace, request: Request, units: Units) -> Request:
    """With the flags whose meaning depends on the column."""
    period = None if args.period is None else typed_period(args.period, units, "--period")
    if period is not None and (args.lower, args.upper) != (None, None):
        raise DataError("Give --period or bounds, not both. Values that wrap round have no ends.")
    units = folded_units(period, units)
    lower, upper = (
        None if text is None else typed_position(text, units, flag)
        for flag, text in (("--lower", args.lower), ("--upper", args.upper))
    )
    words: dict[str, Resolution] = {"auto": "auto", "none": None}
    step = args.resolution.lower()
    return replace(
        request,
        aside=tuple(typed_position(text, units, "--exclude") for text in args.exclude),
        bounds=(lower, upper),
        period=period,
        resolution=words[step] if step in words else typed_length(args.resolution, units, "--resolution"),
    )


def notes(prepared: Prepared) -> tuple[Note, ...]:
    """On the file and on its values."""
    return tuple(replace(one, text=one.text + _remedy(one, prepared.units)) for one in prepared.all_notes)


def _remedy(note: Note, units: Units) -> str:
    if note.kind == "period":
        period = "day" if units.is_time else "2pi" if note.value == math.tau else f"{note.value:g}"
        return f" To do so, add --period {period}."
    return " The flags are --serial and --clusters." * (note.kind == "serial")


def heading(args: argparse.Namespace, source: Table, prepared: Prepared) -> Iterator[str]:
    """What was read, and how."""
    from bwcore.io.wording import not_offered

    sample, request = prepared.sample, prepared.request
    weighted = "" if request.weights is None else f", worth {sample.n_effective:,.1f} of equal weight"
    size = f"{sample.n:,} values{weighted}{about_rows(request)}"
    if isinstance(circle := measurements_of(sample).axis, Circle):
        size += f", {circle.badge}"
    yield from wrapped(f"{file_arguments.file_name(args)}, “{request.column}”: {size}")
    others = [f"“{name}”" for name in source._usable if name not in request.columns]
    shown = ", ".join(others[:6]) + ", …" * (len(others) > 6)
    kinds = "numbers" + " or times" * bool({*source.time_columns} - {*request.columns})
    also = [f"Other columns of {kinds}: {shown}."] if others and args.column is None else []
    if source.other_columns and args.column is None:
        also.append(not_offered(source.other_columns))
    yield from wrapped(" ".join([*source.how, *also]))


def about_rows(request: Request) -> str:
    """Which were used and how they depend on each other, to follow their number."""
    from bwcore.io.row_filter import described

    tied = f", clustered by “{request.clusters}”" if request.clusters else ", as a series" * request.serial
    return (f" from the {described(request.where)}" if request.where else "") + tied


def where_json(request: Request) -> dict[str, dict[str, list[str]]]:
    return {"where": {column: list(labels) for column, labels in request.where}} if request.where else {}


def amount(text: str) -> str:
    """A number or a time. Which of them it must be is known only when the column has been read."""
    if not any(map(str.isdecimal, text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 0 or -2.5, or a time")
    return text


def unit_json(units: Units) -> dict[str, str]:
    return {"unit": units.name} if units.name else {}
