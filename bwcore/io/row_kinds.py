"""What each of a file's first rows is: data, names, units or a remark. The later rows are the measure."""

import re

from bwcore.io.spelling import detection_limit, is_missing, spell

Row = list[str]

_RULE = re.compile(r"[-=:+_ ]*")
_UNIT = re.compile(
    r"[(\[<{].*[)\]>}]|units?|[%$€£°-]|°?[CFK]|[kcmµμun]?(m|g|s|l|L|Hz|V|A|W|N|J|Pa|mol)[23²³]?(/\w+)?"
    r"|min|sec|h|hrs?|hours|days|years|yrs?|pct|percent|miles|mi|ft|in|lbs?|mph|ppm|USD|EUR|GBP|deg ?[CF]?"
    r"|\d+[sdn]|"  # the last are formats, such as 8s for eight characters
)
_SPOILT_NUMBER = re.compile(
    r"([~≈]|(approx|about|ca?)\.?) ?-?\d.*|\W*\d+[.,]\d.*|#.*[!?]|-?inf(inity)?", re.IGNORECASE
)
_YEAR = re.compile(r"(19|20)\d\d")


def is_comment(row: Row) -> bool:
    return row[0].startswith("# ") or (row[0] == "#" and all(row))


class RowKinds:
    """Judges a row against the columns in which the later rows have numbers."""

    def __init__(self, rows: list[Row]) -> None:
        with_numbers = [row for row in rows if any(map(spell, row))]
        self._body = with_numbers[len(with_numbers) // 2 :][-40:]
        self.width = max(map(len, self._body), key=[len(row) for row in self._body].count, default=0)
        self._columns = [
            [row[at] for row in self._body if at < len(row) and not is_missing(row[at])]
            for at in range(self.width)
        ]
        self._units = [_units(column) for column in self._columns]
        self.numeric = [at for at, units in enumerate(self._units) if units]

    def has_numbers(self, row: Row) -> bool:
        return len(self._words(row)) < len(self._filled(row)) and not is_comment(row)

    def is_wordy(self, row: Row) -> bool:
        """Whether the columns of numbers hold none in this row, or fewer than different words."""
        words = self._words(row)
        outnumbered = len({row[at] for at in words}) > len(self._filled(row)) - len(words)
        return not self.has_numbers(row) or (len(row) == self.width and outnumbered)

    def is_foreign(self, row: Row) -> bool:
        """Whether it is shorter than every row of data, or has a word where they have nothing but numbers."""
        if len(self._body) > 2 and len(row) < min(map(len, self._body)):
            return True
        return any(
            not _is_spoilt_number(row[at])
            and len(self._columns[at]) > 2
            and all(map(spell, self._columns[at]))
            for at in self._words(row)
        )

    def is_full(self, row: Row) -> bool:
        return all(at < len(row) and row[at] for at in self.numeric[1:] or self.numeric)

    def could_name(self, row: Row) -> bool:
        if all(_RULE.fullmatch(cell) or is_missing(cell) for cell in row):
            return False
        if self.width > 1 and row[0] and not any(row[1:]):
            return self.numeric == [0] and not any(self._columns[1:])
        return bool(self._words(row)) or len(row) != self.width

    def names_in(self, row: Row) -> int:
        """How many columns it would tell apart."""
        return len({cell for cell in row[: self.width] if cell and not spell(cell)})

    def names_are_numbers(self, row: Row) -> bool:
        """Years over columns that do not hold years, or the 0, 1, 2 that pandas gives unnamed columns."""
        if self.width < 2 or any(row is other for other in self._body):
            return False
        named = {at: row[at] for at in self._filled(row) if spell(row[at])}
        if list(named.values()) == [str(at) for at in range(len(named))] and (len(named) > 1 or not row[0]):
            return not row[0] or all(not cell.isdigit() for at in named for cell in self._columns[at])
        is_year = _YEAR.fullmatch
        years = all(is_year(name) and not any(map(is_year, self._columns[at])) for at, name in named.items())
        # One year alone could be a value, unless no value is a number of that size.
        alike = any(re.match(r"\d,?\d\d", cell) for at in named for cell in self._columns[at])
        beside_name = len(named) == 1 and all(row) and not spell(row[0]) and len(self._body) > 3 and not alike
        return years and (len(named) > 1 or bool(self._words(row)) or beside_name)

    def is_units_or_rule(self, row: Row) -> bool:
        if any(len(cell) > 2 for cell in row) and all(map(_RULE.fullmatch, row)):
            return True
        cells = [row[at] for at in self._filled(row)]
        return bool(cells) and 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in cells) >= len(cells)

    def is_spoilt_data(self, row: Row) -> bool:
        """Whether it has something like a number where the data have one, or one of their labels."""
        return any(
            _is_spoilt_number(cell) if self._units[at] else cell in self._columns[at]
            for at, cell in enumerate(row[: self.width])
        )

    def _filled(self, row: Row) -> list[int]:
        return [at for at in self.numeric if at < len(row) and not is_missing(row[at])]

    def _words(self, row: Row) -> list[int]:
        """The columns of numbers in which it has something else."""
        spellings = ((at, spell(row[at])) for at in self._filled(row))
        return [at for at, s in spellings if s is None or not (s.flag or s.unit in self._units[at])]


def _units(cells: list[str]) -> set[str]:
    """The units of a column's numbers, "" among them; empty if it is not a column of numbers."""
    units = [spelling.unit for cell in cells if (spelling := spell(cell))]
    beyond = sum(map(bool, map(detection_limit, cells)))
    return {"", *units} if units and 2 * len(units) >= len(cells) - beyond else set()


def _is_spoilt_number(cell: str) -> bool:
    # ND may also be a column's name.
    return bool(_SPOILT_NUMBER.fullmatch(cell) or (detection_limit(cell) and not cell[0].isalpha()))
