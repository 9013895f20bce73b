"""Which character separates the cells of a text file.

The right separator is the one under which most digits end up in numbers. A comma or a space can also sit
inside a number (1,5 and 1 234), so those two need more evidence, and sometimes a question.
"""

import csv
import itertools
import re
from collections import Counter

from bwcore.io.overrides import AmbiguityError, Choice
from bwcore.io.raw_table import BLANKS
from bwcore.io.spelling import is_missing, is_number, spell
from bwcore.io.wording import quoted

NO_SEPARATOR = "\x1f"  # CSV readers insist on one, so "none" is a character that text does not use
_CANDIDATES = "\t;|,"


def split(line: str, separator: str) -> list[str]:
    """The trimmed cells of one line."""
    if separator == " ":
        line = " ".join(re.split(r"[ \t]+", line.strip(" \t")))
    cells = next(csv.reader([line], delimiter=separator or NO_SEPARATOR, skipinitialspace=True), [])
    return [cell.strip(BLANKS) for cell in cells]


def detect(lines: list[str]) -> str:
    """The separator of a file that starts with these lines, none of them blank; "" for one column."""
    body = [line for line in lines if not line.startswith("#")] or lines
    few = body if len(body) <= 200 else body[:100] + body[-100:]
    present = [s for s in _CANDIDATES if any(s in line and len(split(line, s)) > 1 for line in body)]
    if not present and not any(" " in line or "\t" in line for line in body):
        return ""
    scores = {s: _digits_in_numbers(few, s) for s in [*present, " ", ""]}
    regular = {s: _regular_lines(few, s) for s in present}
    common = [s for s in present if scores[s] and 2 * sum(s in line for line in few) >= len(few)]
    best = max((scores[s] for s in common or present), default=0)
    plausible = (
        s for s in common or present if scores[s] >= 0.9 * best or regular[s] == max(regular.values())
    )
    hard = next(plausible, "")
    if not any(scores.values()) or (hard != "," and hard in common):
        return hard
    if hard == "," and best and not _commas_are_inside_numbers(body):
        return ","

    data = [line for line in body if any(map(spell, split(line, " ") + split(line, hard)))]
    spaced = [line for line in data if len(split(line, " ")) > 1]
    above = body[: body.index(data[0])] if data else []
    if _are_single_numbers(spaced, above, data):
        if not _one_column(body, " "):
            return " "
    elif 2 * len(spaced) > len(data) or 5 * sum(map(_is_run_of_numbers, spaced)) > len(data):
        return "," if hard == "," and _header_fits_commas(above, data) else " "
    return "," if hard == "," and not _one_column(body, ",") else ""


def _digits_in_numbers(lines: list[str], separator: str) -> int:
    spellings = (spell(cell) for line in lines for cell in split(line, separator))
    return sum(sum(map(str.isdigit, spelling.digits)) for spelling in spellings if spelling)


def _regular_lines(lines: list[str], separator: str) -> int:
    """How many lines are cut into the same number of cells."""
    widths = Counter(len(split(line, separator)) for line in lines)
    return max((count for width, count in widths.items() if width > 1), default=0)


def _commas_are_inside_numbers(lines: list[str]) -> bool:
    """Whether no comma need be a separator. `1,5 2,5` qualifies; `1, 5` and `a,5` do not."""
    with_numbers = [line for line in lines if any(map(is_number, split(line, ",") + split(line, " ")))]
    with_commas = [line for line in with_numbers if "," in line]
    outside = [line for line in with_commas if not all(spell(w) for w in split(line, " ") if "," in w)]
    if len(with_numbers) == 1 and with_commas:
        return not outside and " " in with_commas[0].strip()
    # A title or a footer may have a comma of its own.
    few = len(outside) <= min(4, len(with_numbers) / 3)
    return few and all(re.search(r"[^\W\d]{3}", line) for line in outside)


def _is_run_of_numbers(line: str) -> bool:
    words = split(line, " ")
    return all(map(is_number, words)) and not spell(line.strip(BLANKS))


def _header_fits_commas(above: list[str], data: list[str]) -> bool:
    """Under `when,x`, the line `5 Jan 2024,15` has two cells. A title has spaces after its commas."""
    if not above or ", " in above[-1]:
        return False
    return 1 < len(split(above[-1], ",")) == len(split(data[len(data) // 2], ","))


def _are_single_numbers(spaced: list[str], above: list[str], data: list[str]) -> bool:
    """Whether the lines with a space in them can be read as one number each, like `1 234` or `12 kg`."""
    units = Counter(spelling.unit for line in spaced if (spelling := spell(line.strip(BLANKS))))
    one_name = bool(above) and len(split(above[-1], " ")) == 1
    alike = units.total() if one_name else max(units.values(), default=0)
    return len(data) > 1 and alike > 0 and alike >= 0.8 * len(spaced)


def _one_column(lines: list[str], mark: str) -> bool:
    """For lines like `1,5` or `1 234`: one number each, or two?"""
    lines = [line.strip(BLANKS) for line in lines]
    start = next((at for at, line in enumerate(lines) if spell(line)), len(lines))
    numbers = [spelling.digits for line in lines[start:] if (spelling := spell(line))]
    parts = [digits.split(mark) for digits in numbers if mark in digits]
    if not parts:
        return True
    above = [line for line in lines[:start] if not is_missing(line) and not line.startswith("#")]
    named = bool(above) and len(split(above[-1], mark)) == len(parts[0])
    if above and len(split(above[-1], mark)) == 1:
        return True
    if above and mark == " " and not named and not _start_with_row_numbers(parts):
        return True

    # Second columns are not padded with zeros, and are seldom absent.
    padded = any(re.match(r"0\d", part[1]) for part in parts)
    uneven = len(parts) < len(numbers) or len({len(part) for part in parts}) > 1
    if named and mark == "," and ", " not in above[-1]:
        return False
    if not (named and mark == ","):
        if padded or (uneven and not (mark == " " and _start_with_row_numbers(parts))):
            return True
        if _start_with_row_numbers(parts) or _end_unlike_decimals(parts):
            return False
    example = next(line for line in lines[start:] if mark in line and spell(line))
    raise AmbiguityError(
        f"A line such as {quoted(example)} could be one number or {len(parts[0])} cells.",
        "separator",
        (
            Choice("", f"{example} is one number"),
            Choice(mark, f"{example} is {' and '.join(example.split(mark))}"),
        ),
    )


def _start_with_row_numbers(parts: list[list[str]]) -> bool:
    heads = [int(part[0]) for part in parts if part[0].isdecimal()]
    steps = [after - before for before, after in itertools.pairwise(heads)]
    return len(heads) >= 5 and heads[0] <= 1 and min(steps) >= 1 and steps.count(1) >= 0.75 * len(steps)


def _end_unlike_decimals(parts: list[list[str]]) -> bool:
    """Decimals are printed to a fixed length or without final zeros; 3,50 beside 3,5 is neither."""
    tails = [part[1] for part in parts]
    ends_in_zero = any(len(tail) > 1 and tail.endswith("0") for tail in tails)
    return len(tails) >= 20 and ends_in_zero and len(set(map(len, tails))) > 1
