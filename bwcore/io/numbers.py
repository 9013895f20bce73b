"""A column as numbers, with an account of every cell that is left out."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bwcore.common.arrays import Floats
from bwcore.common.digits import exact
from bwcore.common.keeping import lock
from bwcore.common.phrases import counted
from bwcore.io.decimal_mark import MARK_NAMES, Context, decide
from bwcore.io.raw_table import Cells, Grid, Integers
from bwcore.io.shapes import Shapes
from bwcore.io.spelling import BEYOND, why_no_number
from bwcore.io.wording import quoted
from bwcore.notes import Note
from bwcore.sample.units import NUMBERS, Units

_EXAMPLES = 3
_GLANCE = 500


@dataclass(frozen=True)
class LeftOut:
    r"""The cells left out for one reason.

    Attributes
    ----------
    reason : str
    count : int
    examples : tuple of (int, str)
        The line or row number and the text of the first few.

    Examples
    --------
    >>> from bwcore.io import read_table
    >>> read_table(b"x\n1.5\nlost\n4").numbers("x").left_out[0].examples
    ((3, 'lost'),)
    """

    reason: str
    count: int
    examples: tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Numbers:
    r"""One column as numbers.

    Attributes
    ----------
    column : str
    values : ndarray of float
        Read-only, one for each row of the table, and NaN where the cell is left out.
    left_out : tuple of LeftOut
    notes : tuple of Note
        Plain sentences on the notation and on `left_out`.

    Examples
    --------
    >>> from bwcore.io import read_table
    >>> numbers = read_table(b"x\n1.5\nNA\n4").numbers("x")
    >>> numbers.n, numbers.values.tolist()
    (2, [1.5, nan, 4.0])
    """

    column: str
    values: Floats
    left_out: tuple[LeftOut, ...]
    notes: tuple[Note, ...]
    _units: Units = field(default=NUMBERS, repr=False)

    @property
    def unit(self) -> str | None:
        """What the values count: "days" for dates, "seconds" for other times, and None for plain numbers."""
        return self._units.name

    @property
    def n(self) -> int:
        """How many cells were read as numbers."""
        return len(self.values) - sum(group.count for group in self.left_out)


def read_numbers(name: str, cells: Cells, grid: Grid, context: Context) -> Numbers:
    values = _plain_values(cells, context)
    reasons: dict[str, Integers] = {}
    remarks: list[str] = []
    if values is None:
        values, reasons, remarks = _spelled_values(name, cells, context)
    if cells.stored is not None:
        values = np.where(np.isnan(cells.stored), values, cells.stored)
        reasons["empty"] = np.flatnonzero(~cells.filled())
    infinite = np.flatnonzero(np.isinf(values))
    reasons["infinite"] = np.union1d(reasons.get("infinite", infinite), infinite)
    return accounted(name, cells, grid, values, reasons, remarks)


def accounted(
    name: str, cells: Cells, grid: Grid, values: Floats, reasons: dict[str, Integers], remarks: list[str]
) -> Numbers:
    """`reasons` has the rows to leave out, and `remarks` are on the notation."""
    if grid.misaligned is not None:
        reasons = {reason: rows[~grid.misaligned[rows]] for reason, rows in reasons.items()}
        reasons["in a row with the wrong number of cells"] = np.flatnonzero(grid.misaligned)

    values = values.copy()
    left_out = []
    for reason, rows in reasons.items():
        if len(rows):
            values[rows] = np.nan
            first = rows[:_EXAMPLES]
            examples = zip(grid.lines[first].tolist(), cells.take(first).shown().to_pylist(), strict=True)
            why = "empty, or an error such as #DIV/0!" if reason == "empty" and grid.hides_errors else reason
            left_out.append(LeftOut(why, len(rows), tuple(examples)))
    lock(values)
    notes = [Note("notation", remark) for remark in remarks]
    notes += [Note("left_out", _account(name, group, grid.place)) for group in left_out]
    return Numbers(name, values, tuple(left_out), tuple(notes))


def _account(name: str, group: LeftOut, place: str) -> str:
    examples = [f"{place} {line}" + (f": {quoted(text)}" if text else "") for line, text in group.examples]
    more = "; …" if group.count > len(examples) else ""
    return (
        f"Left out {counted(group.count, 'cell')} of {quoted(name)}: {group.reason} "
        f"({'; '.join(examples)}{more})."
    )


def _plain_values(cells: Cells, context: Context) -> Floats | None:
    """The text's values if Arrow reads them all and a decimal point is beyond doubt."""
    if cells.stored is not None and not Cells(cells.text).filled().any():
        return cells.stored
    glance = cells.text[:_GLANCE]
    proved = any(s and s.marks == "." for s in Shapes(glance).spellings)
    if context.decimal == "," or (not proved and not context.decimal and _has_points(cells.text)):
        return None
    try:
        glance.cast(pa.float64())  # a failing cast is slow, so fail on a few cells
        values: Floats = cells.text.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    return values if np.isfinite(values).all() else None


def _has_points(text: pa.Array) -> bool:
    return bool(pc.any(pc.match_substring(text, ".")).as_py())


def _spelled_values(
    name: str, cells: Cells, context: Context
) -> tuple[Floats, dict[str, Integers], list[str]]:
    shapes = Shapes(cells.text)
    verdict = decide(name, cells.text, shapes, context)
    symbol, unit = _usual_affixes(shapes, cells.n_stored)
    detects = BEYOND["below"] in map(why_no_number, shapes.shapes)
    marks, reasons = [], []
    for shape, spelling in zip(shapes.shapes, shapes.spellings, strict=True):
        mark = next((mark for mark in verdict.marks if spelling and mark in spelling.marks), "")
        if spelling is None or (spelling.unit and not unit):
            reason = BEYOND["below"] if detects and shape == "ND" else why_no_number(shape)  # or "no data"
        elif spelling.unit != unit or spelling.symbol not in ("", symbol):
            reason = f"not in {quoted(unit or symbol)} like the rest"
        else:
            reason = "" if mark else f"not written with a decimal {MARK_NAMES[verdict.marks[0]]}"
        reasons.append(reason)
        marks.append("" if reason else mark)

    rows = {why: shapes.rows([reason == why for reason in reasons]) for why in dict.fromkeys(reasons) if why}
    values = shapes.values(marks)
    if symbol == "%":
        beside = values if cells.stored is None else np.fmax(values, cells.stored)
        rows |= _percent_among_fractions(shapes, beside)
    remarks = [verdict.remark] if verdict.remark else []
    remarks += _notation(name, cells.text, shapes, marks, values, explained=bool(verdict.remark))
    flagged = shapes.rows(
        [bool(s and s.flag and mark) for s, mark in zip(shapes.spellings, marks, strict=True)]
    )
    if len(flagged):
        remarks.append(
            f"Read {counted(len(flagged), 'number')} of {quoted(name)} without the flag that follows: "
            f"{quoted(cells.text[int(flagged[0])].as_py())} is {exact(values[flagged[0]])}."
        )
    return values, rows, remarks


def _percent_among_fractions(shapes: Shapes, values: Floats) -> dict[str, Integers]:
    """12% is read as 12, so it cannot stand beside 0.12. The rarer of the two is left out."""
    percent = shapes.rows([bool(s and s.symbol == "%") for s in shapes.spellings])
    bare = np.setdiff1d(np.flatnonzero(~np.isnan(values)), percent, assume_unique=True)
    bare = bare[values[bare] != 0]
    if not len(bare) or np.abs(values[bare]).max() > 1 or not (np.abs(values[percent]) > 1).any():
        return {}
    if len(bare) > len(percent):
        return {"a percentage among fractions": percent}
    return {"a fraction among percentages": bare}


def _usual_affixes(shapes: Shapes, stored: int) -> tuple[str, str]:
    """The commonest currency or percent sign, and the commonest unit, which may be none."""
    symbols: Counter[str] = Counter()
    units = Counter({"": stored})
    for spelling, count in zip(shapes.spellings, shapes.counts, strict=True):
        if spelling:
            symbols[spelling.symbol] += count if spelling.symbol else 0
            units[spelling.unit] += count
    return max(symbols, key=symbols.__getitem__, default=""), units.most_common(1)[0][0]


def _notation(
    name: str, text: pa.Array, shapes: Shapes, marks: list[str], values: Floats, *, explained: bool
) -> list[str]:
    """Name each liberty that was taken with the cells, and show it on one of them."""
    found: dict[str, int] = {}
    for shape, (spelling, mark) in enumerate(zip(shapes.spellings, marks, strict=True)):
        if spelling and mark:
            features = {
                "decimal commas": mark == "," and "," in spelling.digits and not explained,
                "thousands separators": not spelling.digits.replace(mark, "").isdigit() and not explained,
                "brackets for negative numbers": spelling.bracketed,
                f"the sign {spelling.symbol}": bool(spelling.symbol),
                f"the unit {quoted(spelling.unit)}": bool(spelling.unit),
            }
            for feature, present in features.items():
                if present:
                    found.setdefault(feature, shape)
    if not found:
        return []
    rows = dict.fromkeys(int(np.argmax(shapes.index == shape)) for shape in found.values())
    examples = ", ".join(f"{quoted(text[row].as_py())} is {exact(values[row])}" for row in rows)
    return [f"{quoted(name)} is written with {' and '.join(found)}: {examples}."]
