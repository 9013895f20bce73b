"""Where a table starts: past the titles, at the row of names."""

import re
from dataclasses import dataclass

from bwcore.errors import DataError
from bwcore.io.cutting import Record
from bwcore.io.spelling import is_missing, is_number, spell
from bwcore.io.wording import quoted
from bwcore.notes import Note

_RULE = re.compile(r"[-=:+_ ]*")
_UNIT = re.compile(
    r"[(\[<].*[)\]>]|units?|[%$€£°-]|°?[CFK]|[kcmµμun]?(m|g|s|l|L|Hz|V|A|W|N|J|Pa|mol)[23²³]?(/\w+)?"
    r"|min|sec|h|hrs?|days|years|yrs?|pct|percent|miles|mi|ft|in|lbs?|mph|ppm|USD|EUR|GBP|deg ?[CF]?|"
)
_SPOILT_NUMBER = re.compile(
    r"([<>≤≥~≈]=?|(approx|about|ca?)\.?) ?-?\d.*|\W*\d+[.,]\d.*|#.*[!?]|-?inf(inity)?", re.IGNORECASE
)
_CENSORED = re.compile(r"[<>≤≥]=? ?-?[\d.,]+")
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
    if header_row is None:
        at, start = _Layout(rows).header_and_start()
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
    first_line = rows[start - 1][0] + 1
    names = [re.sub(r"^#\s+(?=\S)", "", names[0]), *names[1:]]
    return Header(names, line, first_line, f"The header is on {place} {line}.", notes)


def _may_be_named_zero(rows: list[list[str]]) -> bool:
    """A bare 0 above one column in which no other number is written without decimals."""
    return rows[0] == ["0"] and len(rows) > 3 and not any(row[0].isdigit() for row in rows[1:])


class _Layout:
    """Judges each row against the columns in which the later rows have numbers."""

    def __init__(self, rows: list[Record]) -> None:
        self.lines = [line for line, _ in rows]
        self.rows = [row for _, row in rows]
        with_numbers = [row for row in self.rows if any(map(spell, row))]
        self.body = with_numbers[len(with_numbers) // 2 :][-40:]
        self.width = max(map(len, self.body), key=[len(row) for row in self.body].count, default=0)
        self.units = {at: self._units(at) for at in range(self.width)}
        self.numeric = [at for at, units in self.units.items() if units]

    def header_and_start(self) -> tuple[int | None, int]:
        first = next((at for at, row in enumerate(self.rows) if self._is_data(row)), None)
        if first is None:
            return 0, 1
        first = self._past_details(first)
        above = [at for at in range(first) if self._could_name(self.rows[at])]
        if self._names_are_numbers(self.rows[first]) and not any(
            self._is_full(self.rows[at]) for at in above
        ):
            return first, first + 1
        if self.width == 1 and all(_CENSORED.fullmatch(self.rows[at][0]) for at in above) and above:
            return None, above[0]
        if not above:
            missing = (at for at in range(first) if all(map(is_missing, self.rows[at])))
            return None, next(missing, first)

        header = above.pop()
        while above and self._yields_to(header, above[-1]):
            header = above.pop()
        start = header + 1
        while start < first and self._is_units_or_rule(self.rows[start]):
            start += 1
        return header, start

    def _column(self, at: int) -> list[str]:
        return [row[at] for row in self.body if at < len(row) and not is_missing(row[at])]

    def _units(self, at: int) -> set[str]:
        """The units of a column's numbers, "" among them; empty if it is not a column of numbers."""
        cells = self._column(at)
        units = [spelling.unit for cell in cells if (spelling := spell(cell))]
        return {"", *units} if units and 2 * len(units) >= len(cells) else set()

    def _count(self, row: list[str]) -> tuple[int, int]:
        """How many numbers and how many words a row has in the columns of numbers."""
        cells = [(at, row[at]) for at in self.numeric if at < len(row) and not is_missing(row[at])]
        numbers = sum((s := spell(cell)) is not None and s.unit in self.units[at] for at, cell in cells)
        return numbers, len(cells) - numbers

    def _is_data(self, row: list[str]) -> bool:
        return self._count(row)[0] > 0 and not row[0].startswith("# ")

    def _is_full(self, row: list[str]) -> bool:
        return all(row[at] if at < len(row) else False for at in self.numeric[1:] or self.numeric)

    def _could_name(self, row: list[str]) -> bool:
        if all(_RULE.fullmatch(cell) or is_missing(cell) for cell in row):
            return False
        if self.width > 1 and row[0] and not any(row[1:]):
            return self.numeric == [0] and not any(self._column(at) for at in range(1, self.width))
        return self._count(row)[1] > 0 or len(row) == self.width - 1 or not self._is_like_data(row)

    def _is_like_data(self, row: list[str]) -> bool:
        """Whether it is as wide as the data, and has no word where they have numbers."""
        return len(row) == self.width and not self._count(row)[1]

    def _past_details(self, first: int) -> int:
        """Export details such as `Rows,272` look like data, until a row of names follows them."""
        for at in range(first + 1, min(len(self.rows) - 1, first + _MOST_DETAIL_ROWS)):
            row, before = self.rows[at], self.rows[first:at]
            if self._count(row)[0] or not self._could_name(row) or not self._is_full(row):
                continue
            labelled = all(other[0] and not spell(other[0]) for other in before)
            narrower = all(sum(map(bool, other)) < sum(map(bool, row)) for other in before)
            unheaded = not any(self._could_name(r) and self._is_full(r) for r in self.rows[:first])
            keyed = 0 in self.numeric or all(other[0].endswith((":", "=")) for other in before)
            # A year or a count may stand alone in the title of a single column.
            lone = len(before) == 1 and self.width == 1 and before[0][0].isdigit() and len(self.rows) > at + 3
            apart = self.lines[at] > self.lines[at - 1] + 1 and self.lines[at + 1] == self.lines[at] + 1
            details = (labelled and keyed) or (narrower and unheaded) or (lone and (apart or unheaded))
            if details and not self._is_spoilt_data(row):
                later = next((k for k in range(at, len(self.rows)) if self._is_data(self.rows[k])), None)
                return later or first
        return first

    def _names_are_numbers(self, row: list[str]) -> bool:
        """Years over columns that do not hold years, or the 0, 1, 2 that pandas gives unnamed columns."""
        if self.width < 2 or any(row is other for other in self.body):
            return False
        named = {at: row[at] for at in self.numeric if at < len(row) and spell(row[at])}
        if list(named.values()) == [str(at) for at in range(len(named))] and (len(named) > 1 or not row[0]):
            return not row[0] or all(not cell.isdigit() for at in named for cell in self._column(at))
        is_year = re.compile(r"(19|20)\d\d").fullmatch
        years = all(is_year(name) and not any(map(is_year, self._column(at))) for at, name in named.items())
        return years and (len(named) > 1 or self._count(row)[1] > 0)

    def _yields_to(self, lower: int, upper: int) -> bool:
        """Whether the upper of two rows is the header, although the lower is nearer to the data."""
        row, other = self.rows[lower], self.rows[upper]
        if len(row) > self.width == len(other) and any(map(is_number, row)):
            return self._is_full(other)  # a row of data with a separator too many
        if sum(map(bool, other)) < sum(map(bool, row)) or other[0].startswith("# "):
            return False
        if self._is_units_or_rule(row):
            return self.width > 1 or row[0][0] in "([" or " " not in other[0]
        return self._is_spoilt_data(row) or (self._is_full(other) and not self._is_full(row))

    def _is_units_or_rule(self, row: list[str]) -> bool:
        if any(len(cell) > 2 for cell in row) and all(map(_RULE.fullmatch, row)):
            return True
        cells = [row[at] for at in self.numeric if at < len(row) and not is_missing(row[at])]
        return bool(cells) and 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in cells) >= len(cells)

    def _is_spoilt_data(self, row: list[str]) -> bool:
        return any(
            _SPOILT_NUMBER.fullmatch(cell) if at in self.numeric else cell in self._column(at)
            for at, cell in enumerate(row)
        )
