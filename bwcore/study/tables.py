"""Tables of text, which the terminal, the page and the docs all show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Tally(NamedTuple):
    """How a table's comparisons with a paper came out."""

    agree: int
    unclear: int
    differ: int


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    tally: Tally | None = None

    def markdown(self) -> str:
        """Markdown whose columns also line up as plain text."""
        widths = [max(3, *map(len, column)) for column in zip(self.header, *self.rows, strict=True)]
        lines = [
            "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"
            for row in (self.header, ["-" * width for width in widths], *self.rows)
        ]
        return "\n\n".join(filter(None, [f"### {self.title}", "\n".join(lines), self.note]))
