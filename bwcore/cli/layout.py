"""Figures, tables and paragraphs for a terminal."""

import math
import shutil
import textwrap
from collections.abc import Iterator

from bwcore.cli.console import printable


def figure(value: float) -> str:
    if math.isnan(value):
        return "-"
    return f"{float(f'{value:.4g}'):.0f}" if 999.5 <= value < 1e9 else f"{value:#.4g}"


def aligned(rows: list[list[str]], right: range) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row)
        )
        yield "  ".join(cells).rstrip()


def wrapped(text: str, bullet: str = "") -> list[str]:
    width = max(40, min(100, shutil.get_terminal_size((100, 24)).columns - 1))
    indent = " " * len(bullet)
    return textwrap.wrap(
        printable(text), width, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )
