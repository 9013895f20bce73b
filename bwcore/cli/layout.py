"""Figures, tables and paragraphs for a terminal, and results as JSON."""

import math
import shutil
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from bwcore.cli.console import printable
from bwcore.common.digits import number
from bwcore.common.footnotes import footnoted
from bwcore.numerics.kernels import Kernel
from bwcore.sample.units import Units


def figure(length: float, units: Units) -> str:
    """As `--bandwidth` reads it back."""
    return units.length(length, lambda amount: number(amount, 4, typed=True))


def table(
    header: Sequence[str], rows: Iterable[tuple[Sequence[str], Iterable[object]]], right: range, key: str
) -> list[str]:
    """The rows, then the `key` that says how to read them, then their remarks."""
    lines, remarks = footnoted(header, rows, right)
    beneath = (line for mark, remark in remarks.items() for line in wrapped(remark, f"{mark} "))
    return [*lines, "", *wrapped(key), *beneath]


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
