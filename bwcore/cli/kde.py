"""`bwcore kde`: the density estimate of one column, as CSV."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from bwcore.cli import data_arguments, output_file
from bwcore.cli.command import Subparsers
from bwcore.cli.console import printable
from bwcore.cli.layout import figure, wrapped
from bwcore.errors import DataError
from bwcore.estimate import adaptive
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.figures.names import about_h
from bwcore.numerics.kernels import KERNELS
from bwcore.sample import Sample, measurements_of
from bwcore.sample.typed import typed_length
from bwcore.sample.units import DateTimes
from bwcore.selectors.as_text import selector_arguments
from bwcore.selectors.registry import SELECTORS

_COLUMNS = ("x", "density", "cdf", "local_h")


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "kde",
        help="write the density estimate of a column of a file as CSV",
        description=f"Write the density estimate of one column as CSV: {', '.join(_COLUMNS)}. "
        "Notes go to standard error.",
        epilog=f"Selectors: {', '.join(SELECTORS)}.",
    )
    either = parser.add_mutually_exclusive_group().add_argument
    either("--adaptive", action="store_true", help="let the width vary along the axis")
    either(
        "--method",
        action="append",
        metavar="M",
        help="the selector of a fixed h, with any options, as in dpi:stages=5 (default: auto)",
    )
    either(
        "--bandwidth",
        type=data_arguments.amount,
        metavar="H",
        help="a fixed h of your own, as bwcore select prints it; for times also as in 12min",
    )
    parser.add_argument(
        "--output", default="-", metavar="PATH", help="the .csv file to write (default: standard output)"
    )
    data_arguments.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from bwcore.io.time_cells import counting, grid_cells
    from bwcore.io.write import csv_text

    h: float | str = _method(args)
    if args.output != "-":
        _check_output(Path(args.output), args.file)
    source, prepared = data_arguments.load(args)
    sample = prepared.sample
    if args.bandwidth is not None:
        h = typed_length(args.bandwidth, measurements_of(sample).axis.smoothed, "--bandwidth")
    curve = kde(sample, h, args.kernel, adaptive=args.adaptive)
    units = measurements_of(sample).axis.units
    columns = (column.tolist() for column in (curve.density, curve.cdf(curve.x), curve.local_h(curve.x)))
    content = csv_text(_COLUMNS, zip(grid_cells(curve.x, units), *columns, strict=True)).encode()

    # The notes come first, so that a reader who stops early, as `head` does, still gets them.
    remarks = [line for note in data_arguments.notes(prepared) for line in wrapped(str(note), "  * ")]
    lines = [*data_arguments.heading(args, source, prepared), *remarks, *_about(curve, sample)]
    if units.name:
        x = "" if isinstance(units, DateTimes) else f"x is in {counting(units)}. "
        lines += wrapped(f"{x}The density is per {units.name[:-1]}, and local_h is in {units.name}.")
    print("\n".join(lines), file=sys.stderr)
    if args.output == "-":
        sys.stdout.buffer.write(content)
    else:
        output_file.replace(Path(args.output), content)
        print(printable(f"Wrote {args.output}: {len(curve.x):,} points."))
    return 0


def _method(args: argparse.Namespace) -> str:
    """What cannot work is refused before the file is read."""
    if args.adaptive and args.kernel != "gaussian":
        raise DataError("The adaptive curve is always Gaussian. Leave out --kernel or --adaptive.")
    methods: list[str] = args.method or ["auto"]
    method, *others = methods
    if others:
        raise DataError("One curve has one --method. To compare several, use bwcore select.")
    if method == adaptive.NAME:
        raise DataError("The adaptive curve has no selector. Write --adaptive in place of --method.")
    if method.lstrip(".")[:1].isdecimal():
        raise DataError(f"--method names a selector. For an h of your own, write --bandwidth {method}.")
    selector_arguments(method)
    return method


def _check_output(output: Path, source: str) -> None:
    output_file.check(output, source, "curve", (".csv",))
    if not output.exists():
        return
    if not output.is_file():
        raise DataError(f"The output must be an ordinary file, which {output} is not.")
    # Data files end in .csv too, so here the suffix does not save one that was named by a slip.
    header = ",".join(_COLUMNS).encode()
    with output.open("rb") as file:
        first = file.readline(2 * len(header))
    if first and first.rstrip() != header:
        raise DataError(f"{output} holds something other than a curve. Remove it, or give another name.")


def _about(curve: Estimate, sample: Sample) -> Iterator[str]:
    notes, chosen, axis = list(map(str, curve.notes)), curve.selection, measurements_of(sample).axis
    if curve.adaptive:
        text = "Adaptive curve. local_h is the standard deviation of its kernel, in the data's units."
        if curve.point_masses:
            notes.append("The density column leaves point masses out, and the cdf column includes them.")
    else:
        text = f"Fixed curve: h = {figure(curve.h, axis.smoothed)}"
        if chosen is not None:
            text += f" ({SELECTORS[chosen.method].label}{', doubtful' * (chosen.status != 'ok')})"
            notes += map(str, chosen.notes)
        text += f". {about_h(axis)}"
        if (kernel := KERNELS[curve.kernel]).compact:
            width = figure(curve.width, axis.smoothed)
            text += f" The {kernel.label} kernel smooths alike at its half-width of {width}."
    yield from wrapped(text)
    for note in notes:
        yield from wrapped(note, "  * ")
