"""A file that has been read."""

import sys
import unicodedata
from collections.abc import Collection
from functools import cached_property

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from bwcore.common import arguments
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.io import roles
from bwcore.io.column_names import loosely, unique_names
from bwcore.io.decimal_mark import Context, proofs
from bwcore.io.numbers import Numbers, read_numbers
from bwcore.io.other_columns import what_it_holds
from bwcore.io.overrides import AmbiguityError, Overrides
from bwcore.io.raw_table import Grid
from bwcore.io.shapes import Shapes
from bwcore.io.time_columns import are_times_in_figures, holds_times, read_times
from bwcore.io.wording import listed, quoted, with_reasons
from bwcore.notes import Note


class Table:
    """Named columns of cells, and an account of how they were found. All its text is plain, not Markdown.

    Attributes
    ----------
    columns : tuple of str
        The names, made unique and never blank.
    n_rows : int
        The rows of data, without titles, header, empty rows and totals.
    how : tuple of str
        Sentences on how the file was read.
    notes : tuple of Note
        What the user should know besides, such as rows that were skipped.
    settings : Overrides
        Those in effect, given or worked out; None where one does not apply.
    sheets : tuple of str
        Every sheet of a workbook, or the tables of a JSON document that has several; else empty.

    Examples
    --------
    >>> from bwcore.io import read_table
    >>> table = read_table("sample_data/athletes.csv")
    >>> table.n_rows, table.default_column
    (202, 'lean_body_mass_kg')
    """

    def __init__(self, grid: Grid) -> None:
        self.columns: tuple[str, ...] = unique_names(grid.names or [""] * len(grid.columns))
        self.n_rows = len(grid)
        self.how = (*grid.how, f"{counted(self.n_rows, 'row')}, {counted(len(self.columns), 'column')}.")
        self.notes: tuple[Note, ...] = grid.notes
        self.settings: Overrides = grid.settings
        self.sheets: tuple[str, ...] = grid.sheets
        self._grid = grid
        self._cells = dict(zip(self.columns, grid.columns, strict=True))
        self._numbers: dict[str, Numbers] = {}

    def preview(self, rows: int | None = 8) -> dict[str, list[str]]:
        r"""The first cells of each column, as the file has them.

        Parameters
        ----------
        rows : int or None
            None gives them all.

        Returns
        -------
        dict of str to list of str

        Examples
        --------
        >>> from bwcore.io import read_table
        >>> read_table(b"x\n1.50\n2.25").preview(1)
        {'x': ['1.50']}
        """
        rows = None if rows is None else arguments.whole_number("rows", rows, -sys.maxsize, sys.maxsize)
        return {name: cells.take(slice(rows)).shown().to_pylist() for name, cells in self._cells.items()}

    @cached_property
    def numeric_columns(self) -> tuple[str, ...]:
        """The columns in which at least half the cells that are not missing are numbers."""
        numeric = (name for name, cells in self._cells.items() if roles.is_numeric(cells))
        return tuple(name for name in numeric if not are_times_in_figures(name, self._cells[name]))

    @cached_property
    def time_columns(self) -> tuple[str, ...]:
        """Those that hold dates, date-times, times of day or durations."""
        numeric = set(self.numeric_columns)
        return tuple(
            name for name in self.columns if name not in numeric and holds_times(name, self._cells[name])
        )

    @cached_property
    def _usable(self) -> tuple[str, ...]:
        """The columns of numbers and of times, in the file's order."""
        usable = {*self.numeric_columns, *self.time_columns}
        return tuple(name for name in self.columns if name in usable)

    @cached_property
    def other_columns(self) -> dict[str, str]:
        """Why each of the rest cannot be smoothed, as words to follow its name: "holds text, such as …"."""
        usable = set(self._usable)
        return {name: what_it_holds(self._cells[name]) for name in self.columns if name not in usable}

    @cached_property
    def default_column(self) -> str:
        """The first column of measurements, as opposed to an index, an ID or a flag; else one of times."""
        return self.default_column_except(())

    def default_column_except(self, taken: Collection[str]) -> str:
        """The default among the columns that are still free.

        Parameters
        ----------
        taken : collection of str
            The names of those in use as counts, weights or groups.

        Returns
        -------
        str

        Examples
        --------
        >>> from bwcore.io import read_table
        >>> read_table("sample_data/old_faithful.csv").default_column_except(["eruption_min"])
        'waiting_min'
        """
        taken = arguments.names("taken", taken)
        if not self.numeric_columns and not self.time_columns:
            raise DataError(f"No column holds numbers: {with_reasons(self.other_columns)}.")
        free = [name for name in self.numeric_columns if name not in taken]
        if measured := next(filter(self._is_measurement, free), None):
            return measured
        if times := [name for name in self.time_columns if name not in taken]:
            return times[0]
        if not free:
            others = f" Of the rest, {with_reasons(self.other_columns)}." if self.other_columns else ""
            raise DataError(
                f"No column of numbers is left for the values, beside {listed(list(taken))}.{others}"
            )
        return next((name for name in free if not roles.is_label_name(name)), free[0])

    def find(self, column: str) -> str:
        """The table's own name for a column.

        Parameters
        ----------
        column : str
            That name, the name in another letter case, or its position from 1, such as "2".

        Returns
        -------
        str

        Examples
        --------
        >>> from bwcore.io import read_table
        >>> read_table("sample_data/old_faithful.csv").find("Waiting min")
        'waiting_min'
        """
        if not isinstance(column, str):
            raise DataError(f'Give a column as a str: its name, or a position such as "1"; got {column!r}.')
        if column in self._cells:
            return column
        alike = [name for name in self.columns if loosely(name) == loosely(column)]
        if len(alike) == 1:
            return alike[0]
        if column.isdecimal() and len(column) < 10 and 1 <= int(column) <= len(self.columns):
            return self.columns[int(column) - 1]
        raise DataError(f"There is no column {quoted(column)}. The columns are {listed(self.columns)}.")

    def numbers(self, column: str) -> Numbers:
        r"""A column as one number a row, so that it lines up with any other.

        Dates are days since 1970. Date-times, times of day and durations are seconds.

        Parameters
        ----------
        column : str
            As for `find`.

        Returns
        -------
        Numbers

        Raises
        ------
        DataError
            If it holds no numbers; `AmbiguityError` if its decimal mark or its form of time is in doubt.

        Examples
        --------
        >>> from bwcore.io import read_table
        >>> read_table(b"mass\n1.5 kg\n4 kg").numbers("mass").values.tolist()
        [1.5, 4.0]
        """
        name = self.find(column)
        cells = self._cells[name]
        if name not in self._numbers and name not in self.numeric_columns and name in self.time_columns:
            self._numbers[name] = read_times(name, cells, self._grid)
        if name not in self._numbers:
            if not roles.is_numeric(cells):
                others = (
                    f" Columns of numbers: {listed(self.numeric_columns)}." if self.numeric_columns else ""
                )
                raise DataError(f"The column {quoted(name)} {what_it_holds(self._cells[name])}.{others}")
            context = Context(self.settings.decimal, self.settings.separator, self._proved_mark)
            numbers = read_numbers(name, cells, self._grid, context)
            if not numbers.n:
                raise DataError(f"No number could be read. {' '.join(map(str, numbers.notes))}")
            self._numbers[name] = roles.with_cautions(numbers, self._grid)
        return self._numbers[name]

    def labels(self, column: str) -> NDArray[np.object_]:
        r"""A column as one label a row, for grouping.

        Parameters
        ----------
        column : str
            As for `find`.

        Returns
        -------
        ndarray of str
            "" where the cell is empty.

        Examples
        --------
        >>> from bwcore.io import read_table
        >>> read_table(b"x,sex\n1.5,f\n4,m").labels("sex").tolist()
        ['f', 'm']
        """
        encoded = pc.dictionary_encode(self._cells[self.find(column)].shown())
        distinct = [unicodedata.normalize("NFC", label) for label in encoded.dictionary.to_pylist()]
        labels: NDArray[np.object_] = np.array(distinct, dtype=object)[encoded.indices.to_numpy()]
        return labels

    def count_column(self, column: str) -> str | None:
        """The column that may say how often each value of `column` occurs. It is a guess, to be checked.

        Parameters
        ----------
        column : str
            As for `find`.

        Returns
        -------
        str or None

        Examples
        --------
        >>> from bwcore.io import read_table
        >>> read_table("sample_data/stamps.csv").count_column("thickness_mm")
        'count'
        """
        name = self.find(column)
        for other in self.numeric_columns:
            if other != name and roles.is_count_name(other):
                try:
                    values, counts = self.numbers(name).values, self.numbers(other).values
                except DataError:
                    continue
                if roles.are_counts_of(values, counts, other, grouped=len(self.columns) > 2):
                    return other
        return None

    def _is_measurement(self, name: str) -> bool:
        try:
            values = self.numbers(name).values
        except DataError as error:
            return isinstance(error, AmbiguityError) and not roles.is_label_name(name)
        others = [other for other in self.numeric_columns if other != name and not roles.is_label_name(other)]
        if len(others) == 1 and roles.is_count_name(name) and self.count_column(others[0]) == name:
            return False
        names = self._grid.names or []
        at = self.columns.index(name)
        if roles.is_date_part(name, self.columns[:at]) and not np.nansum(values % 1):
            return False
        given = "" if not any(names) else name if names[at] else "#"
        has_counts = self.count_column(name) is not None
        return roles.is_measurement(given, self._cells[name], values, counted=has_counts)

    def _proved_mark(self) -> str | None:
        """The decimal mark, if the columns that prove one agree."""
        samples = (roles.spread(self._cells[name]) for name in self.numeric_columns)
        marks = {mark for cells in samples for mark, count in proofs(Shapes(cells.text)).items() if count}
        return marks.pop() if len(marks) == 1 else None
