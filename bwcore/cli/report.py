"""`bwcore report`: one HTML file about one column, or about its groups."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from bwcore.cli import data_arguments, file_arguments, output_file
from bwcore.cli.command import Subparsers
from bwcore.cli.console import printable

if TYPE_CHECKING:
    from bwcore.io.request import Prepared
    from bwcore.takeaway.origin import Origin

_SUFFIXES = (".html", ".htm")


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "report",
        help="write an HTML report on a column of a file",
        description="Write the notes, recommendation and figures for one column as one offline HTML file.",
    )
    parser.add_argument(
        "--output",
        required=True,
        metavar="PATH",
        help="the .html file to write or replace; - for standard output",
    )
    parser.add_argument(
        "--no-values",
        action="store_true",
        help="leave out the file of values that the report's code reads, as when the data are private",
    )
    parser.add_argument("--by", metavar="C", help="a column of labels: report on the groups")
    data_arguments.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.output != "-":
        output_file.check(Path(args.output), args.file, "report", _SUFFIXES)
    source, prepared = data_arguments.load(args, reserved=() if args.by is None else (args.by,))
    origin, html = (
        _single(args, prepared) if args.by is None else _grouped(args, prepared, source.find(args.by))
    )
    # A file's name need not be valid Unicode.
    content = html.encode("utf-8", errors="replace")
    if args.output == "-":
        sys.stdout.buffer.write(content)
    else:
        output_file.replace(Path(args.output), content)
        rows = data_arguments.about_rows(prepared.request)
        print(printable(f"Wrote {args.output}: {origin.subject}, {prepared.sample.n:,} values{rows}."))
        if not args.no_values:
            print("It holds the values, which its code reads. To leave them out, add --no-values.")
    return 0


def _single(args: argparse.Namespace, prepared: Prepared) -> tuple[Origin, str]:
    from bwcore.figures.analysis import Analysis
    from bwcore.takeaway.html_report import report_html
    from bwcore.takeaway.origin import Origin

    origin = Origin.of(file_arguments.file_name(args), prepared)
    analysis = Analysis(prepared.sample, label=origin.column, kernel=args.kernel)
    return origin, report_html(analysis, origin, with_values=not args.no_values)


def _grouped(args: argparse.Namespace, prepared: Prepared, by: str) -> tuple[Origin, str]:
    """A few groups are overlaid and scaled by share, and many are ridgelines."""
    from bwcore.figures.group_comparison import Comparison, Settings, curves_for, suits_shares
    from bwcore.groups import smoothing
    from bwcore.takeaway.group_report import groups_report_html
    from bwcore.takeaway.origin import Origin

    groups = prepared.groups(by)
    origin = Origin.of_groups(file_arguments.file_name(args), prepared, by, groups)
    settings, chosen = Settings(by_share=suits_shares(groups)), smoothing(groups)
    curves = curves_for(groups, chosen, settings, args.kernel)
    found = Comparison(groups, chosen, curves, settings, origin.column, args.kernel, not settings.by_share)
    return origin, groups_report_html(found, origin, with_values=not args.no_values)
