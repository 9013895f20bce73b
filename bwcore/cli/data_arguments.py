"""From a command's arguments to a table, and from that to a Sample."""

from __future__ import annotations

import argparse
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from bwcore.cli import file_arguments
from bwcore.common.arrays import Floats
from bwcore.common.digits import exact
from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.numerics.kernels import KERNELS
from bwcore.sample import Sample

if TYPE_CHECKING:
    from bwcore.io import Table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Everything that `load` needs, and --kernel."""
    add = parser.add_argument_group("the data").add_argument
    add(
        "--column",
        metavar="C",
        help="a name, or a position from 1 (default: the first column of measurements)",
    )
    add("--counts", metavar="C", help="the column that says how often each value occurs")
    add("--weights", metavar="C", help="the column of sampling weights")
    add(
        "--exclude",
        type=_finite,
        action="append",
        default=[],
        metavar="VALUE",
        help="set aside a point mass or a code for missing, such as 0 or 99999; may be repeated",
    )
    add("--lower", type=_finite, metavar="X", help="the least value that the variable can take")
    add("--upper", type=_finite, metavar="X", help="the greatest value that the variable can take")
    add("--log", action="store_true", help="smooth the natural logarithms")
    add(
        "--resolution",
        type=_resolution,
        default="auto",
        metavar="STEP",
        help="the step that the values were rounded to: a number, none, or auto (the default)",
    )
    add("--kernel", choices=KERNELS, default="gaussian", metavar="K", help=", ".join(KERNELS))
    file_arguments.add_arguments(parser)


@dataclass(frozen=True, eq=False)
class Data:
    """The chosen columns, one entry for each row of `table`. `notes` are about reading them."""

    name: str
    table: Table
    column: str
    values: Floats
    counts: Floats | None
    weights: Floats | None
    notes: tuple[Note, ...]
    args: argparse.Namespace

    def sample(self) -> tuple[Sample, tuple[Note, ...]]:
        """The Sample, and what was set aside from it."""
        mass = np.ones(len(self.values))
        for factor in (self.counts, self.weights):
            mass = mass if factor is None else mass * factor
        keep = ~np.isnan(self.values) & ~np.isnan(mass)
        notes = tuple(self._set_aside(value, keep, mass) for value in dict.fromkeys(self.args.exclude))
        keep &= ~np.isin(self.values, self.args.exclude)
        try:
            sample = Sample(
                self.values[keep],
                counts=None if self.counts is None else self.counts[keep],
                weights=None if self.weights is None else self.weights[keep],
                bounds=(self.args.lower, self.args.upper),
                resolution=self.args.resolution,
                log=self.args.log,
            )
        except DataError as error:
            lost = [note for note in (*self.notes, *notes) if note.kind in ("left_out", "set_aside")]
            raise DataError(" ".join(map(str, [f"Column “{self.column}”: {error}", *lost]))) from error
        return sample, notes

    def _set_aside(self, value: float, keep: NDArray[np.bool_], mass: Floats) -> Note:
        found = keep & (self.values == value) & (mass > 0)
        if not found.any():
            return Note("set_aside", f"No value equals {exact(value)}, so none was set aside.")
        count = int(found.sum() if self.counts is None else self.counts[found].sum())
        share = 100 * mass[found].sum() / np.abs(mass[keep]).sum()
        return Note(
            "set_aside",
            f"Set aside {count:,} value{'s' * (count != 1)} equal to {exact(value)}: "
            f"{share:.3g}% of the {'data' if self.weights is None else 'weight'}.",
        )


def load(args: argparse.Namespace, *, reserved: tuple[str, ...] = ()) -> Data:
    """Read the file and its columns. `reserved` columns have another use, so none is the default."""
    table = file_arguments.open_table(args)
    with file_arguments.answers_as_flags():
        counts, weights = (
            None if name is None else table.numbers(name) for name in (args.counts, args.weights)
        )
        factors = [numbers for numbers in (counts, weights) if numbers is not None]
        taken = [*(numbers.column for numbers in factors), *map(table.find, reserved)]
        values = table.numbers(table.default_column_except(taken) if args.column is None else args.column)
    notes = [*table.notes, *(note for numbers in (values, *factors) for note in numbers.notes)]
    if not factors and (likely := table.count_column(values.column)):
        text = (
            f"This looks like a table of counts, but each of its {values.n:,} rows was taken once. "
            f"If “{likely}” says how often each value occurs, pass it to --counts."
        )
        notes.insert(0, Note("count_table", text))
    return Data(
        file_arguments.file_name(args),
        table,
        values.column,
        values.values,
        None if counts is None else counts.values,
        None if weights is None else weights.values,
        tuple(dict.fromkeys(notes)),
        args,
    )


def _finite(text: str) -> float:
    try:
        value = float(text.replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 0 or -2.5")
    return value


def _resolution(text: str) -> Literal["auto"] | float | None:
    if text.lower() == "auto":
        return "auto"
    return None if text.lower() == "none" else _finite(text)
