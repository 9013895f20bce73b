"""The one way from a table and its options to a Sample. The app, the commands and the take-away share it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import FLOAT_ERROR, percent
from bwcore.common.phrases import counted
from bwcore.errors import DataError
from bwcore.groups import Groups, from_columns, split
from bwcore.io.cluster_columns import cluster_column
from bwcore.io.detection_limits import BeyondLimit, about_limit, beyond_limits
from bwcore.io.frequencies import evident_counts
from bwcore.io.raw_table import Mask
from bwcore.io.row_filter import Where, described, kept_rows
from bwcore.io.table import Table
from bwcore.io.wording import quoted
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.sample.axis import Bounds
from bwcore.sample.clusters import as_numbers
from bwcore.sample.folding import fold_for
from bwcore.sample.rows import Resolution
from bwcore.sample.units import NUMBERS, InUnits, Units


@dataclass(frozen=True)
class Request:
    """Which values to smooth, and how. Columns go by the table's own names; see Sample for the options."""

    column: str = "x"
    counts: str | None = None  # unless the user has chosen, each front starts from `evident_counts`
    weights: str | None = None
    aside: tuple[float, ...] = ()  # values that are left out wherever they occur
    bounds: Bounds = (None, None)
    resolution: Resolution = "auto"
    log: bool = False
    clusters: str | None = None
    serial: bool = False
    where: Where = ()  # the rows to use; all, if it is empty
    period: float | str | None = (
        None  # dates are folded first, and the step and `aside` are then on the circle
    )

    @property
    def factors(self) -> list[str]:
        """The columns whose product is a row's share of the estimate."""
        return [name for name in (self.counts, self.weights) if name is not None]

    @property
    def columns(self) -> list[str]:
        """Every column that the sample is made from."""
        return [self.column, *self.factors, *filter(None, [self.clusters])]


@dataclass(frozen=True)
class SetAside:
    """A value of `Request.aside` that was found."""

    value: float
    share: float  # of the observations, or of their weight


@dataclass(frozen=True, eq=False)
class Prepared:
    """A request, carried out. The arrays have one entry for each row of the table."""

    table: Table | None  # only the rows that the request keeps
    request: Request
    values: Floats  # NaN where a row is left out or set aside
    counts: Floats | None
    weights: Floats | None
    left_out: int  # rows without a number in one of the columns in use
    aside: tuple[SetAside, ...]
    sample: Sample
    notes: tuple[Note, ...]  # on getting from the file to the values; the Sample has its own
    clusters: Floats | None = None  # a number for each label, and NaN for none
    offered_clusters: str | None = None  # the column that a note of kind "clusters" is about
    units: Units = NUMBERS  # of `values`, and of the request's bounds, step and values set aside
    beyond: tuple[BeyondLimit, ...] = ()  # cells such as <0.5, which are among those left out

    @property
    def all_notes(self) -> tuple[Note, ...]:
        """Its own and the sample's. A column of IDs explains alike neighbours, so they get no second note."""
        found = (note for note in self.sample.notes if not (self.offered_clusters and note.kind == "serial"))
        return (*self.notes, *found)

    def groups(self, by: str | tuple[str, ...], *, relative: bool = False) -> Groups:
        """The values split by a column of labels, or several columns side by side."""
        table, column = self.table, self.request.column
        if table is None:
            raise DataError("These values come from no table, so there is nothing to group them by.")
        settings = _settings(self.request, self.counts, self.weights, self.clusters)
        settings["period"] = self.sample.period
        if by == column:
            raise DataError(f"{quoted(column)} cannot hold both the values and the groups.")
        if by == self.request.clusters:
            raise DataError(f"{quoted(str(by))} cannot hold both the clusters and the groups.")
        if isinstance(by, str):
            return split(InUnits(self.values, self.units), table.labels(by), **settings, relative=relative)
        columns = {name: self.beside(table, name) for name in by}
        return from_columns(columns, **settings, relative=relative)

    def about_cells(self, columns: tuple[str, ...]) -> tuple[Note, ...]:
        """What reading these columns turned up. `notes` concern the request's own column."""
        table = self.table
        return tuple(note for name in columns for note in table.numbers(name).notes) if table else ()

    def beside(self, table: Table, name: str) -> InUnits:
        """Any column, with the same values set aside."""
        if name == self.request.column:
            return InUnits(self.values, self.units)
        values, units, _ = _folded(table.numbers(name).values, units_in(table, name), self.request.period)
        fits = units.goes_with(self.units)
        aside = tuple(units.converted(np.array(self.request.aside), self.units)) if fits else ()
        for _, rows, _ in _matches(values, aside, np.isfinite(values), []):
            values = np.where(rows, np.nan, values)
        return InUnits(values, units)


def units_in(source: Table | Floats, column: str, where: Where = ()) -> Units:
    """What a column's numbers mean."""
    if not isinstance(source, Table) or column in source.numeric_columns:
        return NUMBERS
    table = source if column in source.time_columns else kept_rows(source, where)
    return table.numbers(column)._units if column in table.time_columns else NUMBERS


def _folded(
    values: Floats, units: Units, period: float | str | None
) -> tuple[Floats, Units, float | str | None]:
    """Dates as places on their circle, with its units and period. All else stays as it is."""
    fold = fold_for(period, units)
    return (fold(values), fold.units, fold.period) if fold else (values, units, period)


def prepare(source: Table | Floats, request: Request) -> Prepared:
    """Carry out a request on a table, or on values that were drawn."""
    table, columns, notes = _read(source, request)
    given = units_in(table or source, request.column)
    values, units, period = _folded(columns[request.column], given, request.period)
    counts, weights = (None if name is None else columns[name] for name in (request.counts, request.weights))
    clusters = as_numbers(table.labels(request.clusters)) if table and request.clusters else None
    keep: Mask = np.logical_and.reduce([np.isfinite(column) for column in columns.values()])
    left_out = int(np.count_nonzero(~keep))

    beyond = beyond_limits(table, request.column, [columns[c] for c in request.factors]) if table else ()

    aside = []
    for value, rows, share in _matches(values, request.aside, keep, [columns[c] for c in request.factors]):
        keep = keep & ~rows
        text = f"No value equals {units.exact(value)}, so none was set aside."
        if share:
            aside.append(SetAside(value, share))
            how_many = int(rows.sum() if counts is None else counts[rows].sum())
            part = percent(share, precise=True)
            whole = "data" if weights is None else "weight"
            text = f"Set aside {counted(how_many, 'value')} equal to {units.exact(value)}: "
            text += f"{part} of the {whole}."
        notes.append(Note("set_aside", text, value))

    # The reader has already counted the cells that it left out; Sample need not count them again.
    kept = slice(None) if keep.all() else keep
    try:
        factors = (None if factor is None else factor[kept] for factor in (counts, weights, clusters))
        sample = Sample(InUnits(values[kept], units), **_settings(request, *factors), period=period)
    except DataError as error:
        if table is None:
            raise
        lost = [str(note) for note in notes if note.kind in ("left_out", "set_aside")]
        among = f", in the {described(request.where)}" if request.where else ""
        raise DataError(" ".join([f"Column {quoted(request.column)}{among}: {error}", *lost])) from error
    values = values if keep.all() else np.where(keep, values, np.nan)
    for one in beyond:  # Its note takes the place of the reader's, which knows no counts or weights.
        notes = [note for note in notes if not one.is_in(note, request.column)]
        notes += about_limit(one, request.column, request.bounds, sample.notes)
    offered = None
    if (
        table
        and not (request.clusters or request.serial)
        and (offered := cluster_column(table, values, request.columns))
    ):
        text = (
            f"Rows with the same {quoted(offered)} have similar values. If they are repeated measures, "
            "take that column as clusters, or chance bumps will pass for real ones."
        )
        notes.append(Note("clusters", text))
    return Prepared(
        table,
        request,
        values,
        counts,
        weights,
        left_out,
        tuple(aside),
        sample,
        tuple(notes),
        clusters,
        offered,
        units,
        beyond,
    )


def _settings(
    request: Request, counts: Floats | None, weights: Floats | None, clusters: Floats | None
) -> dict[str, Any]:
    """What a Sample and every group are made with."""
    return {
        "counts": counts,
        "weights": weights,
        "bounds": request.bounds,
        "resolution": request.resolution,
        "log": request.log,
        "clusters": clusters,
        "serial": request.serial,
    }


def _read(source: Table | Floats, request: Request) -> tuple[Table | None, dict[str, Floats], list[Note]]:
    if not isinstance(source, Table):
        if request.clusters:
            raise DataError("Clusters are a column of a table, and these values come from none.")
        if request.where:
            raise DataError("A filter needs a table, and these values come from none.")
        if request.factors:
            raise DataError("Counts and weights are columns of a table, and these values come from none.")
        return None, {request.column: source}, []
    if request.clusters == request.column:
        raise DataError(f"{quoted(request.column)} cannot hold both the values and the clusters.")
    table = kept_rows(source, request.where)
    for name in request.factors:
        if units_in(table, name).is_time:
            raise DataError(f"{quoted(name)} holds times, which cannot be counts or weights.")
    read = {name: table.numbers(name) for name in (request.column, *request.factors)}
    about_cells = (note for one in read.values() for note in one.notes)
    notes = [*_about_counts(source, table, request), *source.notes, *about_cells]
    return table, {name: one.values for name, one in read.items()}, list(dict.fromkeys(notes))


def _about_counts(whole: Table, table: Table, request: Request) -> Iterator[Note]:
    """Say which way a table that may be one of counts was taken. Each front adds how to change that."""
    if request.counts is not None and request.counts == evident_counts(whole, request.column):
        text = f"Read as a table of counts: each value occurs as often as {quoted(request.counts)} says."
        yield Note("counts_applied", text)
    elif not request.factors and (likely := table.count_column(request.column)):
        text = f"Each row was taken once, though {quoted(likely)} may say how often its value occurs."
        yield Note("count_table", text)


def _matches(
    values: Floats, aside: tuple[float, ...], usable: Mask, factors: list[Floats]
) -> Iterator[tuple[float, Mask, float]]:
    """Each distinct value, the rows that equal it within floating-point error, and their share."""
    if not aside:
        return
    mass = usable.astype(float)
    for factor in factors:
        # Scaled, so that weights of any size can be multiplied and summed. Sample refuses negative ones.
        sizes = np.where(usable, np.abs(factor), 0)
        mass *= sizes / (sizes.max() or 1)
    for at, value in enumerate(aside):
        if not any(math.isclose(value, earlier, rel_tol=FLOAT_ERROR) for earlier in aside[:at]):
            reach = FLOAT_ERROR * abs(value)
            rows = (mass > 0) & (values >= value - reach) & (values <= value + reach)
            yield value, rows, float(mass[rows].sum() / (mass.sum() or 1))
