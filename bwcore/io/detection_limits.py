"""Cells such as <0.5 or ND. They hold no value, but the curve lacks a whole tail without them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import exact, percent
from bwcore.common.phrases import counted
from bwcore.io.raw_table import Cells, Mask
from bwcore.io.shapes import Shapes
from bwcore.io.spelling import BEYOND, detection_limit
from bwcore.io.table import Table
from bwcore.io.wording import listed, quoted
from bwcore.notes import Note
from bwcore.sample.axis import Bounds


@dataclass(frozen=True)
class BeyondLimit:
    """The cells of a column that say only that the value is below some limit, or above it."""

    side: str  # "below" or "above"
    share: float  # of the observations, or of their weight
    cells: int
    examples: tuple[str, ...]
    bound: float | None  # the outermost limit, if no value lies past it

    def __str__(self) -> str:
        return f"{percent(self.share, precise=True)} {BEYOND[self.side]}"

    def is_in(self, note: Note, column: str) -> bool:
        """Whether this is the reader's note on the same cells."""
        return note.kind == "left_out" and f"{quoted(column)}: {BEYOND[self.side]}" in note.text


def beyond_limits(table: Table, column: str, factors: list[Floats]) -> tuple[BeyondLimit, ...]:
    """At most one for each side. `factors` are the rows' counts and weights."""
    numbers = table.numbers(column)
    reasons = {group.reason for group in numbers.left_out}
    sides = [side for side, reason in BEYOND.items() if reason in reasons]
    if not sides or column in table.time_columns:
        return ()
    cells, read = table.labels(column), np.isfinite(numbers.values)
    limits = {cell: found for cell in dict.fromkeys(cells[~read]) if (found := detection_limit(cell))}
    mass = np.ones(len(cells))
    for factor in factors:
        sizes = np.nan_to_num(np.abs(factor))
        mass *= sizes / (sizes.max() or 1)

    def rows(side: str) -> Mask:
        return np.fromiter((limits.get(cell, ("",))[0] == side for cell in cells), bool, len(cells))

    beyond = {side: rows(side) & (mass > 0) for side in sides}
    total = mass[np.logical_or.reduce([read, *beyond.values()])].sum()
    found_sides = []
    for side, chosen in beyond.items():
        if examples := tuple(dict.fromkeys(cells[chosen])):
            bound = _bound(side, [limits[cell][1] for cell in examples], numbers.values[read])
            share = float(mass[chosen].sum() / total)
            found_sides.append(BeyondLimit(side, share, int(chosen.sum()), examples, bound))
    return tuple(found_sides)


def about_limit(one: BeyondLimit, column: str, bounds: Bounds, known: Iterable[Note]) -> list[Note]:
    """What the curve lacks, and the bound to set if that side has none and no `known` note offers it."""
    lower = one.side == "below"
    text = (
        f"{percent(one.share, precise=True)} of {quoted(column)} is {BEYOND[one.side]} "
        f"({counted(one.cells, 'cell')}: {listed(one.examples, 3)}). The curve shows only the rest, "
        f"so it lacks the {'lowest' if lower else 'highest'} values."
    )
    notes = [Note("beyond_limit", text, one.share)]
    offered = [exact(note.value) for note in known if note.kind == "bound" and note.value is not None]
    if one.bound is not None and bounds[not lower] is None and exact(one.bound) not in offered:
        end = "lower" if lower else "upper"
        text = f"To end the curve at that limit, set the {end} bound to {exact(one.bound)}."
        notes.append(Note("bound", text, one.bound))
    return notes


def _bound(side: str, limits: list[str], values: Floats) -> float | None:
    shapes = Shapes(Cells.of_text([limit for limit in limits if limit]).text)
    if not shapes.shapes or any(s is None or s.two_way for s in shapes.spellings):
        return None
    sign = 1 if side == "below" else -1
    outermost = (sign * shapes.values([s.marks[0] if s else "" for s in shapes.spellings])).min()
    return float(sign * outermost) if outermost <= (sign * values).min() else None
