"""Keep the rows and columns that hold data: no empty ones, comments, totals or footnotes."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.io import roles
from bwcore.io.raw_table import Grid
from bwcore.io.spelling import is_missing, spell
from bwcore.io.time_columns import holds_times
from bwcore.io.time_masks import masked_rows
from bwcore.io.wording import quoted

_TOTAL = (
    r"(grand |sub-?)?totals?( .*)?|.* total|sum|summe|gesamt|insgesamt|totale|totaal|totaux|итого|合计|合計"
)
_MEAN = r"mean|average|avg|mittelwert|durchschnitt|moyenne|promedio"
_SUMMARY = re.compile(rf"({_TOTAL}|{_MEAN})[:.]?", re.IGNORECASE)
# Max is also a name, and N a direction: these count only beside a total or a mean.
_STATISTIC = re.compile(
    r"(median|min|max|minimum|maximum|count|n|sd|se|std|st\.? ?dev|variance)[:.]?", re.IGNORECASE
)
_LONGEST_FOOTER = 20
_MOST_GAPS = 50
_MOST_MISALIGNED = 0.2


def trim(grid: Grid) -> Grid:
    filled = [column.filled() for column in grid.columns]
    names = grid.names or [""] * len(filled)
    used = [at for at, name in enumerate(names) if name or filled[at].any()]
    occupied = np.logical_or.reduce(filled)
    if not occupied.any():
        header = f" but a header, {quoted(' '.join(names))}" if any(names) else ""
        raise DataError(f"The file has no numbers: it holds nothing{header}.")
    grid = replace(grid, columns=[grid.columns[at] for at in used], names=[names[at] for at in used])

    rows = np.flatnonzero(occupied)
    after_gap = np.diff(rows, prepend=rows[0] - 1) > 1
    if len(rows) < len(grid):
        gaps = grid.lines[: rows[-1]][~occupied[: rows[-1]]]
        grid = grid.take(rows)
        if len(gaps):
            text = f"Skipped {counted(len(gaps), f'empty {grid.place}')}, from {grid.place} {gaps[0]:,} on."
            grid = grid.noting(
                "empty_rows", text + " Errors such as #DIV/0! count as empty." * grid.hides_errors
            )
    grid = _without_next_table(grid, np.flatnonzero(after_gap).tolist())
    grid = _without_footer(grid, after_gap[: len(grid)][-_LONGEST_FOOTER:].tolist())
    return _with_warnings(_without_comments(grid))


def _without_next_table(grid: Grid, after_gaps: list[int]) -> Grid:
    """A gap, perhaps a title, other names and then more numbers: that is another table."""
    if len(grid.columns) < 2 or len(after_gaps) > min(_MOST_GAPS, len(grid) / 4):
        return grid
    for start in after_gaps:
        before, *rows = grid.rows(slice(start - 1, start + 4))
        for at, (row, below) in enumerate(itertools.pairwise(rows)):
            if any(map(spell, row)) or row == grid.names:
                break
            named = [k for k, cell in enumerate(row) if not is_missing(cell)]
            if len(named) > 1 and any(spell(before[k]) and spell(below[k]) for k in named):
                text = (
                    f"Another table starts on {grid.place} {grid.lines[start + at]:,}, and was not read. "
                    "To read it instead, make that the header row."
                )
                return grid.take(slice(start)).noting("next_table", text)
    return grid


def _without_footer(grid: Grid, after_gap: list[bool]) -> Grid:
    written = grid.rows(slice(-len(after_gap), None))
    tail = masked_rows(written)
    offset = len(grid) - len(tail)
    numeric = [at for at, column in enumerate(grid.columns) if roles.is_numeric(column)]
    numeric = numeric or [at for at, column in enumerate(grid.columns) if holds_times("", column)]
    if not numeric:
        return grid

    def words(row: list[str]) -> list[int]:
        return [at for at, cell in enumerate(row) if not is_missing(cell) and not spell(cell)]

    def is_summary(at: int, pattern: re.Pattern[str]) -> bool:
        # A label that other rows have too is a category, like a rating of "Average".
        return any(
            pattern.fullmatch(tail[at][k])
            and pc.index(grid.columns[k].text, tail[at][k]).as_py() == offset + at
            for k in words(tail[at])[:1]
        )

    def is_remark(at: int) -> bool:
        row = tail[at]
        apart = any(after_gap[max(0, at - 4) : at + 1]) and offset + at > 4
        out_of_place = any(k in numeric for k in words(row))
        if any(spell(row[k]) for k in numeric):
            return apart and out_of_place
        short = grid.short is not None and grid.short[offset + at]
        alone = len(row) > 1 and sum(map(bool, row)) == 1
        return bool(words(row)) and (apart or short or (alone and out_of_place))

    start = len(tail)
    while start + offset > 1 and start > 0:
        # In one column, the word "Total" stands above its number.
        labelled = len(grid.columns) == 1 and start > 1 and is_summary(start - 2, _SUMMARY)
        if not (
            labelled or is_remark(start - 1) or any(is_summary(start - 1, p) for p in (_SUMMARY, _STATISTIC))
        ):
            break
        start -= 1
    if not any(is_summary(at, _SUMMARY) for at in range(start, len(tail))):
        while start < len(tail) and not is_remark(start):
            start += 1
    if start == len(tail):
        return grid
    text = (
        f"Skipped {counted(len(tail) - start, grid.place)} of totals or notes below the table, "
        f"from {grid.place} {grid.lines[offset + start]:,}: {quoted(' '.join(written[start]))}."
    )
    return grid.take(slice(offset + start)).noting("footer", text)


def _without_comments(grid: Grid) -> Grid:
    comments = pc.starts_with(grid.columns[0].text, "# ").to_numpy(zero_copy_only=False)
    if not 0 < 2 * comments.sum() < len(grid):
        return grid
    text = (
        f"Skipped {counted(int(comments.sum()), 'comment')} starting with #, "
        f"from {grid.place} {grid.lines[comments][0]:,} on."
    )
    return grid.take(np.flatnonzero(~comments)).noting("comments", text)


def _with_warnings(grid: Grid) -> Grid:
    if grid.misaligned is not None and grid.misaligned.sum() > max(2, _MOST_MISALIGNED * len(grid)):
        raise DataError(
            f"{counted(int(grid.misaligned.sum()), 'line')} of {len(grid):,} do not have "
            f"{counted(len(grid.columns), 'cell')}; the first is line {grid.lines[grid.misaligned][0]:,}. "
            "Check the separator and the header row, and put quotes round cells that contain the separator."
        )
    if grid.short is not None and len(short := grid.lines[grid.short]):
        if short.tolist() == [grid.lines[-1]]:
            text = f"The last line, {short[0]:,}, has too few cells. The file may have been cut short."
        else:
            text = (
                f"Cells are absent from the end of {counted(len(short), 'line')}, from line {short[0]:,} on."
            )
        grid = grid.noting("short_rows", text)
    if not any(grid.names or []) and len(grid.columns) > 1 and all(map(spell, grid.rows(slice(1))[0])):
        text = (
            f"Read as {len(grid.columns):,} columns. If the values belong together, set the layout to a list."
        )
        grid = grid.noting("block", text)
    labels = grid.columns[0].text
    for candidate in ("Total", "Subtotal", "TOTAL"):
        if (at := pc.index(labels, candidate).as_py()) >= 0:
            text = (
                f"{grid.place.capitalize()} {grid.lines[at]:,} is labelled {quoted(candidate)}, and was read "
                "as data. Remove such rows if they add up others."
            )
            return grid.noting("subtotals", text)
    return grid
