"""Figures, tables and paragraphs for a terminal, and results as JSON."""

import math
import shutil
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from bwcore.cli.console import printable
from bwcore.kernels import Kernel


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


def json_entry(h: float, status: str, notes: Iterable[object], kernel: Kernel) -> dict[str, Any]:
    """One selector's result."""
    known = None if math.isnan(h) else h
    width = {"width": None if known is None else kernel.width(h)} if kernel.compact else {}
    return {"h": known, **width, "status": status, "notes": list(map(str, notes))}
