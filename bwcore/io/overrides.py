"""What a user can say about a file, and the error that asks for it."""

from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, Literal

from bwcore.common.arguments import check_kind
from bwcore.errors import DataError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", "none": ""}
DATE_ORDERS = ("day-first", "month-first", "year-first")
CLOCKS = ("time-of-day", "hours", "minutes")


@dataclass(frozen=True, kw_only=True)
class Overrides:
    r"""How to read a file. Whatever is None is worked out from the file.

    Parameters
    ----------
    sheet : str, optional
        The name of a workbook's sheet, or of one of several tables in a JSON file.
    encoding : str, optional
        A Python codec name, such as "cp1251".
    separator : str, optional
        One character. " " is any run of blanks, and "" makes each line one cell.
    decimal : {".", ","}, optional
        The other mark then separates thousands.
    header_row : int, optional
        The line or row that holds the column names, counted from 1; 0 for none.
    layout : {"columns", "list"}, optional
        A table, or every cell pooled into one column.
    unnamed : {"first", "last"}, optional
        The column that has no name, in text whose header is one name short.
    dates : {"day-first", "month-first", "year-first"}, optional
        The order in a date such as 03/04/05.
    clock : {"time-of-day", "hours", "minutes"}, optional
        Whether 4:15 is a time of day, or a duration that starts with hours or with minutes.

    Examples
    --------
    >>> from bwcore.io import read_table
    >>> read_table(b"x\n1,250\n2,500", Overrides(decimal=",")).numbers("x").values.tolist()
    [1.25, 2.5]
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: Literal[".", ","] | None = None
    header_row: int | None = None
    layout: Literal["columns", "list"] | None = None
    unnamed: Literal["first", "last"] | None = None
    dates: Literal["day-first", "month-first", "year-first"] | None = None
    clock: Literal["time-of-day", "hours", "minutes"] | None = None

    def __post_init__(self) -> None:
        for name in ("sheet", "encoding", "separator", "decimal", "layout", "unnamed"):
            if not isinstance(value := getattr(self, name), str | None):
                raise DataError(f"The {name} must be given as a str; got {value!r}.")
        separator, row = self.separator, self.header_row
        if separator and (len(separator) > 1 or not separator.isascii() or separator in '"\r\n\0'):
            raise DataError(f"The separator must be one ASCII character, and not a quote; got {separator!r}.")
        if self.decimal not in (None, ".", ","):
            raise DataError(f"The decimal mark must be '.' or ','; got {self.decimal!r}.")
        if row is not None and (isinstance(row, bool) or not isinstance(row, Integral) or row < 0):
            raise DataError(f"The header row counts from 1, with 0 for none; got {row!r}.")
        if self.layout not in (None, "columns", "list"):
            raise DataError(f"The layout must be 'columns' or 'list'; got {self.layout!r}.")
        if self.unnamed not in (None, "first", "last"):
            raise DataError(f"The unnamed column must be 'first' or 'last'; got {self.unnamed!r}.")
        for name, known in (("dates", DATE_ORDERS), ("clock", CLOCKS)):
            if not isinstance(value := getattr(self, name), str | None) or value not in (None, *known):
                raise DataError(f"The {name} must be one of {', '.join(known)}; got {value!r}.")


@dataclass(frozen=True)
class Choice:
    """One answer to an `AmbiguityError`.

    Attributes
    ----------
    value : str
        The value for the override.
    label : str
        What it would mean, in plain text.

    Examples
    --------
    >>> Choice(",", "1,250 is 1.25").value
    ','
    """

    value: str
    label: str


class AmbiguityError(DataError):
    r"""The file can be read in more than one way. Put its choices to the user, and read again.

    Attributes
    ----------
    option : str
        The field of `Overrides` that settles it.
    choices : tuple of Choice

    Examples
    --------
    >>> from bwcore.io import read_table
    >>> try:
    ...     read_table(b"x\n1,250\n2,500").numbers("x")
    ... except AmbiguityError as question:
    ...     [question.answer(Overrides(), choice).decimal for choice in question.choices]
    ['.', ',']
    """

    def __init__(self, message: str, option: str, choices: tuple[Choice, ...]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.option, self.choices)

    def answer(self, overrides: Overrides, choice: Choice) -> Overrides:
        """Settle this question.

        Parameters
        ----------
        overrides : Overrides
            Those of the reading that raised it.
        choice : Choice
            One of `choices`.

        Returns
        -------
        Overrides
            The ones to read again with.
        """
        check_kind("overrides", overrides, Overrides, "an Overrides")
        check_kind("choice", choice, Choice, "one of the error's choices")
        change: dict[str, Any] = {self.option: choice.value}
        return replace(overrides, **change)
