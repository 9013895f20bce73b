"""Where a table starts: past the titles, at the row of names."""

import re
from collections import Counter
from dataclasses import dataclass

from bwcore.errors import DataError
from bwcore.io.cutting import Record
from bwcore.io.row_kinds import Row, RowKinds, is_comment
from bwcore.io.spelling import detection_limit, is_missing, is_number, spell
from bwcore.io.time_masks import masked_rows
from bwcore.io.wording import quoted
from bwcore.notes import Note

_MOST_DETAIL_ROWS = 30


@dataclass(frozen=True)
class Header:
    """names: None if there is no header. line: where it is, or 0. start: the line where the data begin."""

    names: list[str] | None
    line: int
    start: int
    sentence: str
    notes: tuple[Note, ...]


def locate(rows: list[Record], header_row: int | None, place: str) -> Header:
    """Find the header among the first rows of a file. None of them is empty."""
    search = _Search(
        list(zip((line for line, _ in rows), masked_rows([row for _, row in rows]), strict=True))
    )
    if header_row is None:
        at, start = search.header_and_start()
    elif header_row == 0:
        at, start = None, 0
    else:
        at = next((at for at, (line, _) in enumerate(rows) if line == header_row), None)
        if at is None:
            raise DataError(f"There is no header on {place} {header_row:,}: it is empty or too far down.")
        start = at + 1

    def skipped(some: list[Record], where: str) -> tuple[Note, ...]:
        if not some:
            return ()
        span = f"{place} {some[0][0]}" if len(some) == 1 else f"{place}s {some[0][0]} to {some[-1][0]}"
        return (Note("skipped", f"Skipped {span} {where}: {quoted(' '.join(some[0][1]))}."),)

    if at is None:
        first_line = rows[start][0]
        notes = skipped(rows[:start], "above the table")
        if header_row is None and _may_be_named_zero([cells for _, cells in rows[start:]]):
            text = (
                f"The 0 on {place} {first_line} was read as a value. If it is the name that pandas gives "
                "an unnamed column, make that the header row."
            )
            notes += (Note("header", text),)
        return Header(None, 0, first_line, "There is no header.", notes)
    line, names = rows[at]
    notes = skipped(rows[:at], "above the table") + skipped(rows[at + 1 : start], "below the header")
    if header_row is None and search.kinds.has_numbers(names) and not search.kinds.names_are_numbers(names):
        text = (
            f"The numbers on {place} {line} were read as names, since it has text above a column of numbers. "
            "If they are values, set the header row to 0."
        )
        notes += (Note("header", text),)
    names = [re.sub(r"^#\s+(?=\S)", "", names[0]), *names[1:]]
    if start > at + 1 and len(lower := rows[at + 1][1]) == len(names) and search.kinds.could_name(lower):
        names = _told_apart(names, lower)
    return Header(names, line, rows[start - 1][0] + 1, f"The header is on {place} {line}.", notes)


def _may_be_named_zero(rows: list[Row]) -> bool:
    """A bare 0 above one column in which no other number is written without decimals."""
    return rows[0] == ["0"] and len(rows) > 3 and not any(row[0].isdigit() for row in rows[1:])


def _length(row: Row) -> int:
    return len(" ".join(row).split())


def _told_apart(upper: Row, lower: Row) -> Row:
    """A name that spans several columns, or is repeated, is completed by the row beneath it."""
    spread: Row = []
    for name, part in zip(upper, lower, strict=True):
        spread.append(name or (spread[-1] if spread and part else ""))
    uses = Counter(spread)
    return [
        f"{name} {part}".strip() if name and uses[name] > 1 else name
        for name, part in zip(spread, lower, strict=True)
    ]


class _Search:
    """The data start at the first row that is like the later ones, and the names are just above it."""

    def __init__(self, rows: list[Record]) -> None:
        self.lines = [line for line, _ in rows]
        self.rows = [row for _, row in rows]
        self.kinds = RowKinds(self.rows)

    def header_and_start(self) -> tuple[int | None, int]:
        rows, kinds = self.rows, self.kinds
        first = self._first_data(0)
        if first is None:
            return 0, 1
        first = self._past_details(first)
        above = [at for at in range(first) if kinds.could_name(rows[at]) and not self._is_remark(at, first)]
        headed = any(kinds.is_full(rows[at]) and not kinds.has_numbers(rows[at]) for at in above)
        if kinds.names_are_numbers(rows[first]) and not headed:
            return first, self._past_stack(first, self._first_data(first + 1) or first + 1)
        if kinds.width == 1 and above and all(detection_limit(rows[at][0]) for at in above):
            return None, above[0]
        if wordy := [at for at in above if kinds.is_wordy(rows[at])]:
            header = self._top_of_stack(wordy)
            # Names may have a year or a dose among them, and then a title is the only row without numbers.
            if kinds.is_full(rows[header]) or not self._is_sole_stranger(first - 1):
                return header, self._past_stack(header, first)
        if first and self._is_sole_stranger(first - 1):
            return first - 1, first
        while first and all(map(is_missing, rows[first - 1])):
            first -= 1
        return None, first

    def _first_data(self, start: int) -> int | None:
        kinds = self.kinds
        numbered = [at for at in range(start, len(self.rows)) if kinds.has_numbers(self.rows[at])]
        fitting = (
            at
            for at in numbered
            if not kinds.is_foreign(self.rows[at]) or kinds.names_are_numbers(self.rows[at])
        )
        return next(fitting, numbered[0] if numbered else None)

    def _is_remark(self, at: int, first: int) -> bool:
        """Whether it is a comment that others follow, or a comment or detail too short for the names."""
        row, kinds = self.rows[at], self.kinds
        if is_comment(row):
            later = (other for other in self.rows[at + 1 : first] if is_comment(other) and other != ["#"])
            return len(row) < kinds.width or not all(map(kinds.is_units_or_rule, later))
        if len(row) == kinds.width - 1:  # A header may be one name short, but then no row below it is.
            return any(
                len(other) == len(row) and kinds.has_numbers(other) for other in self.rows[at + 1 : first]
            )
        return len(row) < kinds.width and any(map(kinds.has_numbers, self.rows[:first]))

    def _is_sole_stranger(self, at: int) -> bool:
        """Whether it is as wide as the data but unlike them, and follows no other such row."""
        row, kinds = self.rows[at], self.kinds
        follows = at > 0 and kinds.has_numbers(self.rows[at - 1]) and len(self.rows[at - 1]) > 1
        return len(row) == kinds.width and kinds.has_numbers(row) and not follows

    def _past_details(self, first: int) -> int:
        """Export details such as `Rows,272` look like data, until a row of names follows them."""
        kinds = self.kinds
        for at in range(first + 1, min(len(self.rows) - 1, first + _MOST_DETAIL_ROWS)):
            row, before = self.rows[at], self.rows[first:at]
            if kinds.has_numbers(row) or not kinds.could_name(row) or not kinds.is_full(row):
                continue
            labelled = all(other[0] and not spell(other[0]) for other in before)
            narrower = all(sum(map(bool, other)) < sum(map(bool, row)) for other in before)
            unheaded = not any(kinds.could_name(r) and kinds.is_full(r) for r in self.rows[:first])
            keyed = 0 in kinds.numeric or all(other[0].endswith((":", "=")) for other in before)
            apart = self.lines[at] > self.lines[at - 1] + 1 and self.lines[at + 1] == self.lines[at] + 1
            # One row is no table: it is a year in a title, or the position of a station.
            lone = len(before) == 1 and len(self.rows) > at + 3
            lone = lone and (apart or (unheaded and kinds.width == 1 and before[0][0].isdigit()))
            if ((labelled and keyed) or (narrower and unheaded) or lone) and not kinds.is_spoilt_data(row):
                return self._first_data(at) or first
        return first

    def _top_of_stack(self, candidates: list[int]) -> int:
        """Of the rows that stand on the data, the one with the names."""
        *rest, header = candidates
        for upper in reversed(rest):
            if self._yields_to(header, upper):
                header = upper
            elif upper + 1 != header or not self.kinds.is_units_or_rule(self.rows[upper]):
                break
        return header

    def _yields_to(self, lower: int, upper: int) -> bool:
        row, other, kinds = self.rows[lower], self.rows[upper], self.kinds
        if len(row) > kinds.width == len(other) and any(map(is_number, row)):
            return kinds.is_full(other)  # a row of data with a separator too many
        if is_comment(other) or (
            sum(map(bool, other)) < sum(map(bool, row)) and kinds.names_in(other) <= kinds.names_in(row)
        ):
            return False
        if len(other) > max(len(row), kinds.width) and any(other[max(len(row), kinds.width) :]):
            return False
        if kinds.is_units_or_rule(row):
            return kinds.width > 1 or row[0][0] in "([" or " " not in other[0]
        if kinds.is_spoilt_data(row) or (kinds.is_full(other) and not kinds.is_full(row)):
            return True
        # Over one or two columns, a title or a pair such as `Site,Hilltown` is as wide as the names.
        stacked = kinds.width > 2 and len(other) == len(row) and not self._gap_below(upper)
        # A row below the names describes them in more words, or continues them. A title is the wordier one.
        continues = not row[0] or row[0][0] == other[0][:1] == "#"
        lower_is_longer = continues or _length(row) > _length(other)
        return stacked and kinds.names_in(other) + lower_is_longer > kinds.names_in(row)

    def _gap_below(self, at: int) -> bool:
        return self.lines[at + 1] > self.lines[at] + 1 + sum(cell.count("\n") for cell in self.rows[at])

    def _past_stack(self, header: int, first: int) -> int:
        """The first row below the header that is no further header: no units, formats or questions."""
        kinds = self.kinds
        start = header + 1
        for at in range(start, first):
            row = self.rows[at]
            described = kinds.width > 2 and len(row) <= len(self.rows[header]) and kinds.could_name(row)
            if kinds.has_numbers(row):
                break
            if (
                is_comment(row)
                or kinds.is_units_or_rule(row)
                or (described and not kinds.is_spoilt_data(row))
            ):
                start = at + 1
            elif any(row[1:]) or kinds.is_spoilt_data(row) or kinds.width == 1:
                break
        return start
