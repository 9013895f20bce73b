"""`bwcore report`: one HTML file about one column."""

import argparse
import os
import sys
from contextlib import suppress
from pathlib import Path

from bwcore.cli import data_arguments, file_arguments
from bwcore.cli.command import Subparsers
from bwcore.cli.console import printable
from bwcore.errors import DataError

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
    data_arguments.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from bwcore.figures.analysis import Analysis
    from bwcore.takeaway.html_report import report_html
    from bwcore.takeaway.origin import Origin

    if args.output != "-":
        _check_output(Path(args.output), args.file)
    _, prepared = data_arguments.load(args)
    sample, column = prepared.sample, prepared.request.column
    origin = Origin.of(file_arguments.file_name(args), prepared)
    html = report_html(Analysis(sample, label=column, kernel=args.kernel), origin)
    # A file's name need not be valid Unicode.
    content = html.encode("utf-8", errors="replace")
    if args.output == "-":
        sys.stdout.buffer.write(content)
    else:
        _replace(Path(args.output), content)
        print(printable(f"Wrote {args.output}: “{column}”, {sample.n:,} values."))
    return 0


def _check_output(output: Path, source: str) -> None:
    with suppress(OSError):  # One of the two does not exist, so they differ.
        if os.path.samestat(output.stat(), os.fstat(0) if source == "-" else os.stat(source)):
            raise DataError(f"{output} is the file being read. Give --output another name.")
    if output.is_dir():
        raise DataError(f"{output} is a folder. Give --output a file's name, such as report.html.")
    # This also saves a data file that was named by a slip of the hand.
    if output.suffix.lower() not in _SUFFIXES:
        raise DataError(f"The report is HTML, so --output must end in .html; got {output}.")
    if not output.parent.is_dir():
        raise DataError(f"There is no folder {output.parent}.")


def _replace(path: Path, content: bytes) -> None:
    """An earlier report stays whole until the new one is."""
    target = path.resolve()
    draft = target.with_name(f".bwcore-report-{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
