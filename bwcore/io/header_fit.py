"""Match a header to the rows when it has more or fewer names than they have cells."""

import re
from collections import Counter

from bwcore.common.phrases import counted
from bwcore.io import roles
from bwcore.io.overrides import AmbiguityError, Choice
from bwcore.io.row_kinds import Row
from bwcore.io.spelling import is_number, spell
from bwcore.io.wording import quoted


def usual_width(rows: list[Row]) -> int:
    """The most cells that a fair share of the rows have."""
    widths = Counter(len(row) for row in [row for row in rows if any(map(spell, row))] or rows)
    return max(width for width, count in widths.items() if count >= 0.25 * max(widths.values()))


def fitted(
    names: Row, rows: list[Row], text: tuple[str, str], separator: str, unnamed: str | None
) -> tuple[Row, str]:
    """The names, and a remark if they were changed. `text` is the header's line and the first row's."""
    width = usual_width(rows)
    if separator == " " and len(names) == width + 1 and names[0] in ("#", "%"):
        return names[1:], ""
    if separator == " " and len(names) > width:
        # Names with spaces in them can be told apart only by the wider gaps between them.
        if len(names := re.split(r"\s{2,}|\t", text[0].strip())) == width:
            return names, ""
        return [""] * width, "has more words than there are columns, so it was not used as names"
    if len(names) != width - 1 or any(len(row) != width for row in rows) or not any(row[-1] for row in rows):
        return names, ""
    if unnamed is None and _are_row_names(names, rows, text, separator):
        return ["", *names], "is one name short, so the first cell of each row was taken for the row's name"
    if unnamed is not None:
        return (["", *names] if unnamed == "first" else [*names, ""]), ""
    if not re.search(r"\d", "".join(map("".join, rows))):
        return ["", *names], ""  # Neither answer would give a value to smooth.
    first = [row[0] for row in rows]
    labelled = len(set(first)) == len(first) and not any(map(is_number, first))
    if not labelled and (_may_be_split_numbers(rows, separator) or not any(is_number(r[-1]) for r in rows)):
        return names, ""  # The rows are at fault, and are dealt with one by one.
    name, cells = quoted(names[0], 20), [quoted(cell, 20) for cell in rows[0]]
    raise AmbiguityError(
        f"The header has {counted(len(names), 'name')}, but the rows have {width:,} cells. "
        "Either the first or the last column has no name.",
        "unnamed",
        (
            Choice("first", f"The first: {name} starts with {cells[1]}"),
            Choice("last", f"The last: {name} starts with {cells[0]}"),
        ),
    )


def _are_row_names(names: Row, rows: list[Row], text: tuple[str, str], separator: str) -> bool:
    """R and pandas print row names with no name above them, and the way they do so gives them away."""
    first = [row[0] for row in rows]
    if len(set(first)) < len(first):
        return False
    header, line = text
    in_quotes = header.startswith('"') and line.startswith('"')
    if separator == " " and (
        in_quotes or len(header) - len(header.lstrip()) >= line.find(first[0]) + len(first[0])
    ):
        return True
    if not all(map(str.isdecimal, first)):
        return False
    if in_quotes and not line.rstrip().endswith('"'):
        return True  # Of all the numbers, only these are written as text.
    counting = first[0] in ("0", "1") and first == [str(int(first[0]) + at) for at in range(len(first))]
    return (
        counting
        and not roles.may_number_rows(names[0])
        and (in_quotes or not _may_be_split_numbers([r[1:] for r in rows], separator))
    )


def _may_be_split_numbers(rows: list[Row], separator: str) -> bool:
    """Under `id,x`, the line `1,53,46` is most likely 1 and 53.46, unless a point shows the decimal mark."""
    if separator != "," or any("." in cell and is_number(cell) for cell in rows[0]):
        return False
    return any(
        all(re.fullmatch(r"[-+]?\d+,\d+", ",".join(row[at : at + 2])) for row in rows)
        for at in range(len(rows[0]) - 1)
    )
