"""What a column is for: measurements, counts, or labels that happen to be numbers."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import exact
from bwcore.common.keeping import lock
from bwcore.io.numbers import LeftOut, Numbers
from bwcore.io.raw_table import Cells, Grid
from bwcore.io.shapes import Shapes
from bwcore.io.spelling import detection_limit, is_missing
from bwcore.io.wording import quoted
from bwcore.notes import Note

_SPREAD = 1000
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|#")
_CALENDAR = re.compile(
    r"(# )?(year|yr|yy|yyyy|jahr|année|año)|quarter|month|monat|mois|mes|week|weekday|day|doy|hour|minute"
    r"|day of (the )?(week|month|year)"
)
_LABEL = re.compile(
    r"(.* )?(id|uid|uuid|guid|identifier|key|code|zip|zipcode|postcode|phone|sku|fips|date|timestamp)|id .*"
    r"|index|idx|index level|row ?(names?|id)?|unnamed|(user|cust|customer|subj|subject|record|case|person)id"
    r"|seqn|subject|participant|respondent|patient|replicate|account|blz|.*nummer"
    rf"|{_CALENDAR.pattern}"
)
# Beside a year, these are the rest of the date. Elsewhere mm is a length, and min the least of something.
_DATE_PART = re.compile(r"mo|mon|mm|dd|dy|da|tag|jour|día|hh|hr|mn|mi|min|ss|sec|second|stunde|heure|hora")
# These may also name a measurement: NO is a gas, and a sample or a number can be anything.
_PERHAPS_LABEL = re.compile(
    r"(.* )?(no|nr|num|number|ref|reference|#)|obs|observation|record|case|serial|rank|trial|run|item|sample"
)
COUNT_WORDS = (
    r"counts?|freq|frequency|frequencies|occurrences|cnt|tally"
    r"|anzahl|häufigkeit|effectifs?|fréquence|frecuencia"
)
_COUNT = re.compile(
    rf"{COUNT_WORDS}|.* (counts?|freq|frequency|frequencies|occurrences)|n|f|number|(count|number|no) of .*"
)


def spread(cells: Cells) -> Cells:
    """Up to a thousand filled cells, from all over the column."""
    filled = np.flatnonzero(cells.filled())
    if len(filled) > _SPREAD:
        filled = filled[np.linspace(0, len(filled) - 1, _SPREAD).astype(int)]
    return cells.take(filled)


def is_numeric(cells: Cells) -> bool:
    numbers, others = _tally(spread(cells))
    if not numbers and not others:
        numbers, others = _tally(cells)  # a few numbers may hide among a million "NA"
    return numbers > 0 and numbers >= others


def _tally(cells: Cells) -> tuple[int, int]:
    """How many cells are numbers in one unit, and how many are not that, missing or beyond a limit."""
    units = Counter({"": cells.n_stored})
    text = 0
    shapes = Shapes(cells.text)
    for shape, spelling, count in zip(shapes.shapes, shapes.spellings, shapes.counts, strict=True):
        if spelling:
            units[spelling.unit] += count
        elif not (is_missing(shape) or detection_limit(shape)):
            text += count
    unit, most = units.most_common(1)[0]
    # Seats 12A and 14B are labels; a unit is on nearly every cell.
    numbers = units[""] if unit and most < 0.8 * units.total() else most
    return numbers, text + units.total() - numbers


def words(name: str) -> str:
    return " ".join(_WORD.findall(name)).lower()


def is_label_name(name: str) -> bool:
    return _LABEL.fullmatch(words(name)) is not None


def may_number_rows(name: str) -> bool:
    """Whether a column of this name could well run 1, 2, 3."""
    steps = words(name) in ("t", "time", "step", "n", "i")
    return steps or is_label_name(name) or _PERHAPS_LABEL.fullmatch(words(name)) is not None


def is_date_part(name: str, earlier: Sequence[str]) -> bool:
    """Whether it continues a date that an earlier column began, as in YY MM DD hh."""
    run = itertools.dropwhile(_DATE_PART.fullmatch, map(words, reversed(earlier)))
    return bool(_DATE_PART.fullmatch(words(name)) and _CALENDAR.fullmatch(next(run, "")))


def is_count_name(name: str) -> bool:
    return _COUNT.fullmatch(words(name)) is not None


def is_measurement(name: str, cells: Cells, values: Floats, *, counted: bool) -> bool:
    """`counted` says that another column counts these values, so that they may well run 1, 2, 3."""
    values = values[~np.isnan(values)]
    low, high = values.min(), values.max()
    whole = bool(np.array_equal(values, np.trunc(values)))
    if low == high or (whole and is_label_name(name)):
        return False
    if counted:
        return True
    if _is_counter(values, whole=whole):
        return False
    if not whole:
        return True
    flag = low >= 0 and high <= 2 and high - low == 1
    padded = any(re.fullmatch(r"0\d+", text) for text in spread(cells).text.to_pylist())
    if flag or padded or _are_dates(values):
        return False
    distinct = len(np.unique(values[:_SPREAD])) == len(values[:_SPREAD])
    one_length = low > 0 and np.floor(np.log10(low)) == np.floor(np.log10(high))
    if _PERHAPS_LABEL.fullmatch(words(name)):
        return not (distinct or (one_length and low >= 1000))  # An invoice has several lines.
    years = not name and low >= 1800 and high <= 2100 and np.isin(np.diff(values), (0, 1)).all()
    return not (years or (distinct and one_length and low >= 1e8))


def _is_counter(values: Floats, *, whole: bool) -> bool:
    """Row numbers, with a few rows missing or in any order, or a clock that ticks evenly or goes round."""
    if len(values) < 3 or np.abs(values).max() > 1e18:
        return False
    steps = np.diff(values)
    if np.allclose(steps, steps[0], rtol=1e-6, atol=0):
        return len(values) >= 8 or (whole and steps[0] == 1 and not 1 < values[0] < 100)
    if len(values) < 8:
        return False
    if not whole:  # Twelfths of a year, rounded, are not quite even.
        return bool(np.allclose(steps, steps[0], rtol=0.02, atol=0))
    if (steps > 0).all():
        return bool(np.mean(steps == 1) >= (0.5 if values[0] <= 2 else 0.9))
    rises, restarts = steps[steps > 0], values[1:][steps < 0]
    if len(rises) >= max(8, 3 * len(restarts)) and np.ptp(rises) == 0 and set(restarts) == {values.min()}:
        return True
    return bool(np.ptp(values) == len(values) - 1 and len(np.unique(values)) == len(values))


def _are_dates(values: Floats) -> bool:
    """Whether these are all of the form 20240131."""
    if not 1900_01_01 <= np.nanmin(values) <= np.nanmax(values) <= 2100_12_31:
        return False
    values = values[~np.isnan(values)]
    months, days = values // 100 % 100, values % 100
    return bool(((months >= 1) & (months <= 12) & (days >= 1) & (days <= 31) & (days % 1 == 0)).all())


def are_counts_of(values: Floats, counts: Floats, name: str, *, grouped: bool) -> bool:
    """A frequency table lists each value once, or once for each group in a further column."""
    both = ~np.isnan(values) & ~np.isnan(counts)
    values, counts = values[both], counts[both]
    if len(values) < 2 or counts.min() < 0 or counts.max() <= 1 or (counts % 1).any():
        return False
    if not grouped and counts.min() >= 1 and " of " not in words(name):
        return len(np.unique(values)) == len(values)
    # "Number of visits" is a measurement more often than not, so ask for sorted values as well.
    rises, falls = np.mean(values[1:] > values[:-1]), np.mean(values[1:] < values[:-1])
    return bool(max(rises, falls) >= (0.5 if grouped else 1) and min(rises, falls) <= 0.2)


def with_cautions(numbers: Numbers, grid: Grid) -> Numbers:
    """Point out dates in disguise, and leave out a last cell that is the total of those above."""
    values = numbers.values
    if _are_dates(values):
        text = (
            f"{quoted(numbers.column)} looks like dates written as year, month and day. "
            "They are read as plain numbers, which jump at the end of each month."
        )
        return replace(numbers, notes=(*numbers.notes, Note("dates", text)))
    if "date" in words(numbers.column).split() and 25_569 < np.nanmin(values) <= np.nanmax(values) < 54_789:
        text = (  # from 1970 to 2049
            f"{quoted(numbers.column)} looks like a spreadsheet's dates, written as days since 30 Dec 1899. "
            "They are read as plain numbers. To see dates, format the cells as dates and save again."
        )
        return replace(numbers, notes=(*numbers.notes, Note("dates", text)))
    above, last = np.nan_to_num(values[:-1]), values[-1]
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        is_total = numbers.n > 3 and last > 1.5 * np.abs(above).max() and abs(above.sum() / last - 1) < 1e-4
        beyond_chance = numbers.n > 8 and last > 3 * np.abs(above).max()
    if not is_total:
        return numbers
    if not beyond_chance:
        text = f"The last value of {quoted(numbers.column)} is the sum of the others; is it a total?"
        return replace(numbers, notes=(*numbers.notes, Note("subtotals", text)))
    values = np.append(values[:-1], np.nan)
    lock(values)
    line, reason = int(grid.lines[-1]), "the total of the cells above"
    text = (
        f"Left out the last cell of {quoted(numbers.column)}: {reason} ({grid.place} {line}: {exact(last)})."
    )
    total = LeftOut(reason, 1, ((line, exact(last)),))
    return Numbers(
        numbers.column, values, (*numbers.left_out, total), (*numbers.notes, Note("left_out", text))
    )
