"""The `bwcore` command.

A command is a module of this package with two functions: `add_parser(subparsers)`, which adds one parser
named after the module, and `run(args)`, which returns the exit status. Every command's module is loaded
for `--help`, so it imports pandas, Plotly and Streamlit inside `run`.
"""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from bwcore.cli import console
from bwcore.cli.command import INTERRUPTED, PIPE_CLOSED, UNUSABLE_INPUT
from bwcore.common.resources import VERSION
from bwcore.errors import DataError

COMMANDS: list[str] = [
    # One module a line, in the order of `bwcore --help`.
    "app",
    "select",
    "kde",
    "report",
    "simulate",
]


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bwcore",
        description="Choose, understand and teach the bandwidth of a kernel density estimate.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"bwcore {VERSION}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"{__name__}.{name}")
        module.add_parser(subparsers)
        command = subparsers.choices[name]
        command.set_defaults(run=module.run)
        # An abbreviation that works today would break when a similar flag is added.
        command.allow_abbrev = False
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    console.tolerate_any_encoding()
    try:
        args = build_parser().parse_args(argv)
        status: int = args.run(args)
        sys.stdout.flush()
    except DataError as error:
        return _refuse(str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more on exit; give that flush somewhere to go.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    return status


def _refuse(message: str) -> int:
    print(f"bwcore: {console.printable(message)}", file=sys.stderr)
    return UNUSABLE_INPUT
