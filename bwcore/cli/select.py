"""`bwcore select`: the bandwidths for one column of a file, or for several."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from bwcore.cli import data_arguments, select_columns, select_groups
from bwcore.cli.command import Subparsers
from bwcore.cli.console import printable
from bwcore.cli.layout import figure, json_entry, table, wrapped
from bwcore.cli.select_groups import Methods
from bwcore.errors import DataError
from bwcore.figures.mode_findings import about_modes, qualifications
from bwcore.figures.names import about_h
from bwcore.inference import count_modes
from bwcore.notes import Note
from bwcore.numerics.kernels import KERNELS, Kernel
from bwcore.sample import Sample, measurements_of
from bwcore.selectors.as_text import selector_arguments
from bwcore.selectors.registry import SELECTORS
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import compare, select

Selections = Mapping[str, Selection]

_RECOMMENDED = "auto"


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "select",
        help="print the bandwidths for a column of a file",
        description="Print the bandwidth h that each selector chooses for one column of a file, "
        "or compare groups or columns.",
        epilog=f"Selectors: {', '.join(SELECTORS)}.",
    )
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        metavar="M",
        help="a selector, with any options, as in dpi:stages=5; may be repeated (default: the usual ones)",
    )
    either = parser.add_mutually_exclusive_group().add_argument
    either(
        "--by", metavar="C", help="a column of labels: print n and h for each group (default method: auto)"
    )
    either(
        "--columns",
        nargs="+",
        action="extend",
        metavar="C",
        help="print n and h for each of these columns (default method: auto)",
    )
    either("--all-columns", action="store_true", help="the same for every column of measurements")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    data_arguments.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    methods = {text: selector_arguments(text) for text in args.method}
    in_brief = methods or {_RECOMMENDED: (_RECOMMENDED, {})}
    if args.by is not None:
        return select_groups.run(args, in_brief)
    if args.columns or args.all_columns:
        if args.column is not None:
            raise DataError(
                "--column is for one column alone. Leave it out, or name them all after --columns."
            )
        return select_columns.run(args, in_brief)
    source, prepared = data_arguments.load(args)
    sample, column = prepared.sample, prepared.request.column
    selections = choose(sample, methods)
    notes = data_arguments.notes(prepared)
    kernel = KERNELS[args.kernel]
    if args.json:
        found = as_json(column, sample, notes, selections, kernel) | data_arguments.unit_json(prepared.units)
        print(json.dumps(data_arguments.where_json(prepared.request) | found, indent=2, allow_nan=False))
    else:
        heading = data_arguments.heading(args, source, prepared)
        print("\n".join([*heading, *as_lines(sample, notes, selections, kernel)]))
    return 0


def choose(sample: Sample, methods: Methods) -> Selections:
    """The results under the names that the user typed."""
    if not methods:
        return compare(sample)
    return {text: select(sample, name, **options) for text, (name, options) in methods.items()}


def as_json(
    column: str, sample: Sample, notes: Iterable[Note], selections: Selections, kernel: Kernel
) -> dict[str, Any]:
    selectors = {name: json_entry(one.h, one.status, one.notes, kernel) for name, one in selections.items()}
    found = count_modes(sample)
    places = {"at": found.modes, "doubtful": found.doubtful, "at_heaps": found.at_heaps}
    modes = {"count": found.count, **{key: at.tolist() for key, at in places.items()}}
    return {
        "n": sample.n,
        "column": column,
        "notes": list(map(str, notes)),
        "selectors": selectors,
        "modes": modes | {"notes": list(map(str, found.notes))},
    }


def as_lines(sample: Sample, notes: Iterable[Note], selections: Selections, kernel: Kernel) -> Iterator[str]:
    """Remarks on the data come first, since they may matter more than any bandwidth."""
    axis = measurements_of(sample).axis
    units = axis.smoothed
    for note in notes:
        yield from wrapped(str(note), "  * ")
    if best := selections.get(_RECOMMENDED):
        yield ""
        yield f"Recommended: h = {figure(best.h, units)}" + (
            "" if best.status == "ok" else f" ({best.status})"
        )
        yield from wrapped(" ".join(map(str, best.notes)))
    found = count_modes(sample)
    yield ""
    yield from wrapped(f"{about_modes(found, sample)} {qualifications(found)}")

    rows = []
    for name, result in selections.items():
        figures = [figure(result.h, units), *[figure(kernel.width(result.h), units)] * kernel.compact]
        cells = [printable(name), SELECTORS[result.method].label, *figures, result.status]
        rows.append((cells, () if name == _RECOMMENDED else result.notes))
    header = ["method", "selector", "h", *["half-width"] * kernel.compact, "status"]
    alike = f" The {kernel.label} kernel smooths alike at the half-width shown." * kernel.compact
    key = about_h(axis) + alike
    yield ""
    yield from table(header, rows, range(2, len(header) - 1), key)
