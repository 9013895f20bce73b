"""`bwcore select --columns` and `--all-columns`: n and h for each of several columns."""

from __future__ import annotations

import argparse
import json
import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from bwcore.cli import data_arguments, file_arguments
from bwcore.cli.layout import json_entry, wrapped
from bwcore.cli.select_groups import Methods, as_lines, listings
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.groups.listing import WHOLE, Line
from bwcore.numerics.kernels import KERNELS, Kernel
from bwcore.sample.units import Units

if TYPE_CHECKING:
    from bwcore.io import Table
    from bwcore.io.request import Prepared

Result = dict[str, Line]  # One column's line for each method.


def run(args: argparse.Namespace, methods: Methods) -> int:
    from bwcore.io.wording import listed, not_offered

    source = file_arguments.open_table(args)
    names, passed_over = _names(args, source)
    known = tuple(name for name in names if name in source.columns)
    # A fault in the other flags ends the command. A fault in one column does not.
    request = data_arguments.request_for(args, source, (known or names)[0], known[1:])
    usable: dict[str, Prepared] = {}
    notes: dict[str, list[str]] = {}
    for name in names:
        try:
            usable[name] = data_arguments.carry_out(args, source, replace(request, column=name))
            notes[name] = [str(one) for one in data_arguments.notes(usable[name]) if one not in source.notes]
        except DataError as error:
            notes[name] = [str(error)]
    if not usable:
        raise DataError(" ".join(dict.fromkeys(reason for (reason,) in notes.values())))

    found, whole = _compared(usable, methods)
    results = {name: found.get(name) or _failed(name, notes[name][0], methods) for name in names}
    remarks = list(map(str, source.notes))
    if passed_over:
        remarks.append(
            f"Not taken for measurements: {listed(passed_over)}. To see one, name it in --columns."
        )
    if args.all_columns and source.other_columns:
        remarks.append(not_offered(source.other_columns))
    kernel = KERNELS[args.kernel]
    if args.json:
        for name, one in usable.items():
            results[name] = {text: _in_own_units(line, one.units) for text, line in results[name].items()}
        columns = [{"column": name, **_as_json(results[name], notes[name], kernel)} for name in names]
        everything = data_arguments.where_json(request) | _as_json(whole, remarks, kernel)
        print(json.dumps(everything | {"columns": columns}, indent=2, allow_nan=False))
        return 0

    tables = {
        text: [*(_noted(results[name][text], notes[name]) for name in names), whole[text]] for text in methods
    }
    heading = f"{file_arguments.file_name(args)}: {counted(len(names), 'column')}"
    lines = [*wrapped(heading + data_arguments.about_rows(request)), *wrapped(" ".join(source.how))]
    lines += [line for remark in remarks for line in wrapped(remark, "  * ")]
    samples = [one.sample for one in usable.values()]
    print("\n".join([*lines, "", *as_lines(tables, kernel, samples, "column")]))
    return 0


def _names(args: argparse.Namespace, source: Table) -> tuple[list[str], list[str]]:
    """The columns asked for, and the columns of numbers that --all-columns passes over."""
    from bwcore.io.measured_columns import measurements

    if args.columns:
        return list(dict.fromkeys(_own_name(source, name) for name in args.columns)), []
    usual = data_arguments.request_for(args, source, None)
    taken = [*usual.columns[1:], *(name for name, _ in usual.where)]
    names = measurements(source, taken)
    return names, [name for name in source._usable if name not in (*names, *taken)]


def _own_name(source: Table, typed: str) -> str:
    try:
        return source.find(typed)
    except DataError:  # Its line will say so.
        return typed


def _compared(usable: dict[str, Prepared], methods: Methods) -> tuple[dict[str, Result], Result]:
    """Each column's result, and that of all their values together."""

    def side_by_side(*names: str) -> list[Result]:
        tables = listings(usable[names[0]].groups(names), methods)
        return [dict(zip(tables, lines, strict=True)) for lines in zip(*tables.values(), strict=True)]

    try:
        *each, whole = side_by_side(*usable)
    except DataError as error:  # Columns that cannot be pooled still have an h each.
        alone = (side_by_side(name)[0] for name in usable)
        each = [{text: replace(line, share=math.nan) for text, line in one.items()} for one in alone]
        whole = _failed(WHOLE, str(error), methods)
    return dict(zip(usable, each, strict=True)), whole


def _failed(label: str, reason: str, methods: Methods) -> Result:
    return dict.fromkeys(methods, Line(label, 0, math.nan, math.nan, "failed", (reason,)))


def _noted(line: Line, notes: list[str]) -> Line:
    return replace(line, notes=(*notes, *line.notes))


def _in_own_units(line: Line, units: Units) -> Line:
    """Beside date-times, dates were counted in seconds too."""
    return replace(line, h=units.carried(line.h, line.units), units=units) if line.units.is_time else line


def _as_json(result: Result, notes: list[str], kernel: Kernel) -> dict[str, Any]:
    selectors = {name: json_entry(one.h, one.status, one.notes, kernel) for name, one in result.items()}
    line = next(iter(result.values()))
    return {**data_arguments.unit_json(line.units), "n": line.n, "notes": notes, "selectors": selectors}
