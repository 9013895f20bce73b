"""A table's layout is worked out from where its numbers are. Here times are made to pass for numbers."""

import re
from collections.abc import Callable
from functools import cache

from bwcore.io.spelling import is_number, spell
from bwcore.io.time_forms import AFTER_HOUR, FORMS, OFFSET, form_of

_NUMBER = "1.5"  # With a point, so that no comma beside it is taken for a decimal mark.
_LAST_ROWS = 20


def is_time(cell: str) -> bool:
    return not spell(cell) and form_of(cell) is not None


def masked_lines(lines: list[str]) -> list[str]:
    """With a number for each time, if most lines that have a digit have a time."""
    # Is 1:02:03,4 one time, or a time and a value?
    one_name = not re.search(r"[,\d]", lines[0]) and all(line.count(",") < 2 for line in lines)
    decimal_commas = one_name or bool(re.search(r"[\t;|]", lines[-1]))

    def masked(line: str) -> str:
        return _replaced(line, lambda _: _NUMBER, decimal_commas)

    some = [line[:200] for line in lines if re.search(r"\d", line)][-_LAST_ROWS:]
    if 2 * sum(masked(line) != line for line in some) <= len(some):
        return lines
    return list(map(masked, lines))


def masked_rows(rows: list[list[str]]) -> list[list[str]]:
    """With a number for each time, if the last rows have no numbers to go by. Dates may also name columns."""
    last = rows[len(rows) // 2 :][-_LAST_ROWS:]
    if 2 * sum(any(map(is_number, row)) for row in last) > len(last):
        return rows
    timed = {at for row in last for at, cell in enumerate(row) if is_time(cell)}
    return [
        [_NUMBER if at in timed and is_time(cell) else cell for at, cell in enumerate(row)] for row in rows
    ]


def with_quotes(data: bytes) -> bytes:
    """For a list of times, in which a space or a comma may lie within a value."""
    return data if b'"' in data else _replaced(data.decode(), '"{}"'.format, b";" in data).encode()


@cache
def _times_in_a_line(decimal_commas: bool) -> re.Pattern[str]:
    """The forms of a cell, without the parts that in a line are more likely the next value."""
    forms = "|".join(form.body for form in FORMS)
    forms = forms.replace(AFTER_HOUR, r"(?=:|\s?[ap]\.?m)" + AFTER_HOUR)  # the 16 of 5 Jan 2024, 16 Feb 2024
    forms = forms.replace(OFFSET, r"(?:(?<! )|(?=.\d\d:?\d\d))" + OFFSET)  # the -3 of 12:30 -3
    forms = re.sub(r"\?P<\w+>", "?:", forms if decimal_commas else forms.replace("[.,]", r"\."))
    no_number = r"(?![-+]?\d*\.?\d+(?:[,;|\t]|$| [-\d]))"  # Spares most cells the search.
    return re.compile(
        rf'(?<![^\s,;|"])(?=[-−+\w]){no_number}(?:{forms})(?<![ ,])(?![^\s,;|"])', re.IGNORECASE
    )


def _replaced(text: str, new: Callable[[str], str], decimal_commas: bool) -> str:
    return _times_in_a_line(decimal_commas).sub(lambda at: new(at[0]) if is_time(at[0]) else at[0], text)
