"""`bwcore report`: one HTML file about one column."""

import argparse
import sys
from pathlib import Path

from bwcore.cli import data_arguments, file_arguments, output_file
from bwcore.cli.command import Subparsers
from bwcore.cli.console import printable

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
    data_arguments.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from bwcore.figures.analysis import Analysis
    from bwcore.takeaway.html_report import report_html
    from bwcore.takeaway.origin import Origin

    if args.output != "-":
        output_file.check(Path(args.output), args.file, "report", _SUFFIXES)
    _, prepared = data_arguments.load(args)
    sample, column = prepared.sample, prepared.request.column
    origin = Origin.of(file_arguments.file_name(args), prepared)
    html = report_html(
        Analysis(sample, label=column, kernel=args.kernel), origin, with_values=not args.no_values
    )
    # A file's name need not be valid Unicode.
    content = html.encode("utf-8", errors="replace")
    if args.output == "-":
        sys.stdout.buffer.write(content)
    else:
        output_file.replace(Path(args.output), content)
        rows = data_arguments.about_rows(prepared.request)
        print(printable(f"Wrote {args.output}: “{column}”, {sample.n:,} values{rows}."))
        if not args.no_values:
            print("It holds the values, which its code reads. To leave them out, add --no-values.")
    return 0
