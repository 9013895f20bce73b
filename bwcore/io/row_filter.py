"""Which rows of a table to use: one species, one year."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from bwcore.common import phrases
from bwcore.errors import DataError
from bwcore.groups.labels import BLANK, natural_order
from bwcore.io.decimal_mark import MARK_NAMES
from bwcore.io.numbers import Numbers
from bwcore.io.overrides import AmbiguityError
from bwcore.io.raw_table import Integers
from bwcore.io.table import Table
from bwcore.io.time_columns import read_times
from bwcore.io.wording import listed, quoted
from bwcore.sample.typed import typed_position

# Columns, each with the labels to keep. A row must have one of them in every column.
Where = tuple[tuple[str, tuple[str, ...]], ...]

# With a zero in front it is a code: 007 is not 7.
_NUMBER = re.compile(r"[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)


def labels_in(table: Table, column: str) -> list[str]:
    """What a filter on this column can keep, in order."""
    return natural_order([label or BLANK for label in set(table.labels(column))])


def parse_where(table: Table, conditions: Sequence[str]) -> Where:
    """From conditions typed as COLUMN=VALUE."""
    where: dict[str, dict[str, None]] = {}
    for condition in conditions:
        column, labels = _condition(table, condition)
        where.setdefault(column, {}).update(dict.fromkeys(labels))
    return tuple((column, tuple(labels)) for column, labels in where.items())


def described(where: Where) -> str:
    """As in: rows where “sex” is “f” and “year” is “1992” or “2004”."""
    parts = (
        f"“{column}” is {' or '.join('blank' if one == BLANK else f'“{one}”' for one in labels)}"
        for column, labels in where
    )
    return f"rows where {phrases.listed(list(parts))}"


def kept_rows(table: Table, where: Where) -> Table:
    """A table of those rows alone, so that whatever is counted in it concerns only them."""
    if not where:
        return table
    keep = np.ones(table.n_rows, dtype=bool)
    for at, (column, labels) in enumerate(where):
        cells, wanted = table.labels(column), {*labels, *[""] * (BLANK in labels)}
        matches = np.fromiter(map(wanted.__contains__, cells), bool, len(cells))
        if not (keep & matches).any():
            there = listed(natural_order([label or BLANK for label in set(cells[keep])]))
            among = f"In the {described(where[:at])}, " * bool(at)
            raise DataError(f"There are no {described(where[: at + 1])}. {among}“{column}” holds {there}.")
        keep &= matches
    return _Part(table, np.flatnonzero(keep))


def _condition(table: Table, text: str) -> tuple[str, list[str]]:
    """A name or a value may itself hold "=", so each one is tried as the divide."""
    splits = [(text[:at], text[at + 1 :]) for at, char in enumerate(text) if char == "="]
    if not splits:
        raise DataError(
            f"Write a filter as COLUMN=VALUE, not {quoted(text)}. The columns are {listed(table.columns)}."
        )
    named = []
    for name, value in splits:
        with suppress(DataError):
            named.append((table.find(name.strip()), value))
    named = named or [(table.find(splits[0][0].strip()), "")]  # This raises, with the list of columns.
    found = [(column, labels) for column, value in named if (labels := _meant(table, column, value))]
    if len(found) > 1:
        columns = listed([column for column, _ in found])
        raise DataError(f"{quoted(text)} fits the columns {columns}. Give the column by its position.")
    if not found:
        column, value = named[-1]
        there = listed(labels_in(table, column), 30)
        raise DataError(f"No row has {quoted(value)} in {quoted(column)}, which holds {there}.")
    return found[0]


def _meant(table: Table, column: str, value: str) -> list[str]:
    """The labels that are this text or this number; failing that, the only one in another letter case."""
    value = unicodedata.normalize("NFC", value.strip()) or BLANK
    labels = {label or BLANK for label in set(table.labels(column))}
    if _NUMBER.fullmatch(value):
        number = Decimal(value)  # Exact, since long IDs differ in digits that a float lacks.
        return sorted(label for label in labels if _NUMBER.fullmatch(label) and Decimal(label) == number)
    if value in labels:
        return [value]
    if column in table.time_columns:  # 2024-04-30 is also 30/04/2024.
        times = table.numbers(column)
        with suppress(DataError):
            same = np.abs(times.values - typed_position(value, times._units, "")) < 1e-6
            return sorted(set(table.labels(column)[same]))
    alike = [label for label in labels if label.casefold() == value.casefold()]
    return alike if len(alike) == 1 else []


class _Part(Table):
    """Some rows of a table. The others may hold the proof of how a cell such as 1,250 is to be read."""

    def __init__(self, whole: Table, rows: Integers) -> None:
        super().__init__(whole._grid.take(rows))
        self._whole, self._rows = whole, rows
        self._settled: dict[str, Numbers] = {}

    def numbers(self, column: str) -> Numbers:
        name = self.find(column)
        if name not in self._settled:
            self._settled[name] = self._as_in_the_whole(name)
        return self._settled[name]

    @cached_property
    def time_columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self._whole.time_columns, *super().time_columns]))

    def _proved_mark(self) -> str | None:
        return self._whole._proved_mark()

    def _as_in_the_whole(self, name: str) -> Numbers:
        try:
            known = self._whole.numbers(name).values[self._rows]
        except DataError:  # As in a long table, whose column of values mixes kinds.
            return super().numbers(name)
        if name in self._whole.time_columns:
            return read_times(name, self._whole._cells[name], self._whole._grid, self._rows)
        answers: list[dict[str, Any]] = [{"decimal": mark} for mark in MARK_NAMES]
        doubt = DataError(
            f"The rows kept of {quoted(name)} read otherwise than the rest. Set the decimal mark."
        )
        try:
            alone = super().numbers(name)
            if not (np.abs(alone.values - known) > 0).any():
                return alone
        except AmbiguityError as question:
            answers, doubt = [{question.option: choice.value} for choice in question.choices], question
        read = np.isfinite(known)
        for answer in answers if read.any() else ():
            with suppress(DataError):
                told = Table(replace(self._grid, settings=replace(self.settings, **answer))).numbers(name)
                if np.array_equal(told.values[read], known[read]):
                    return told
        raise doubt
