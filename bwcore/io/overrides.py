"""What a user can say about a file, and the error that asks for it."""

from dataclasses import dataclass, replace
from typing import Any

from bwcore.errors import DataError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", "none": ""}
LAYOUTS = ("columns", "list")


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """How to read a file. Whatever is None is worked out from the file.

    sheet: the name of a workbook's sheet, or of one of several tables in a JSON file.
    encoding: a Python codec name, such as "cp1251".
    separator: one character. " " is any run of blanks, and "" makes each line one cell.
    decimal: "." or ",". The other mark then separates thousands.
    header_row: the line or row that holds the column names, counted from 1; 0 for none.
    layout: "columns" for a table, or "list" to pool every cell into one column.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = None
    layout: str | None = None

    def __post_init__(self) -> None:
        separator = self.separator
        if separator and (len(separator) > 1 or not separator.isascii() or separator in '"\r\n\0'):
            raise DataError(f"The separator must be one ASCII character, and not a quote; got {separator!r}.")
        if self.decimal not in (None, ".", ","):
            raise DataError(f"The decimal mark must be '.' or ','; got {self.decimal!r}.")
        if self.header_row is not None and self.header_row < 0:
            raise DataError(f"The header row counts from 1, with 0 for none; got {self.header_row}.")
        if self.layout not in (None, *LAYOUTS):
            raise DataError(f"The layout must be 'columns' or 'list'; got {self.layout!r}.")


@dataclass(frozen=True)
class Choice:
    """One answer to an `AmbiguityError`: a value for the override, and what it would mean, in plain text."""

    value: str
    label: str


class AmbiguityError(DataError):
    """The file can be read in more than one way. `option` names the field of `Overrides` that settles it."""

    def __init__(self, message: str, option: str, choices: tuple[Choice, ...]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.option, self.choices)

    def answer(self, overrides: Overrides, choice: Choice) -> Overrides:
        """`overrides`, with this question settled by `choice`."""
        change: dict[str, Any] = {self.option: choice.value}
        return replace(overrides, **change)
