"""A column of dates, times of day or durations as numbers: days for dates, seconds for the rest."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bwcore.io import roles
from bwcore.io.numbers import Numbers, accounted
from bwcore.io.overrides import Overrides
from bwcore.io.raw_table import Cells, Grid, Integers
from bwcore.io.shapes import Shapes
from bwcore.io.spelling import is_missing, why_no_number
from bwcore.io.time_clocks import read_clocks, read_lengths
from bwcore.io.time_dates import could_be_dates, read_dates, without_zone
from bwcore.io.time_fields import Fields, Reading
from bwcore.io.time_forms import DIGITS, ISO, Form, form_of
from bwcore.sample.units import DURATIONS, TIMES_OF_DAY, DateTimes

_NO_TIME = re.compile(
    r"(.* )?(version|ver|build|id|code|sku|ratio|score|odds|verse|aspect|season|seat|size|sample|plot)s?"
)
_FIGURES = re.compile(r"[\d:./-]+")
# Scores and versions fit a form now and then. Real times have few cells of bare figures that do not.
_MOST_NEAR_MISSES = 0.2
_VOTERS = 50
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def holds_times(name: str, cells: Cells) -> bool:
    return cells.times is not None or _form(name, cells) is not None


def are_times_in_figures(name: str, cells: Cells) -> bool:
    """Whether these are times although they may pass for numbers, as 20240131 does."""
    if cells.times is not None:
        return True
    if not any(map(DIGITS.fits, cells.take(slice(_VOTERS)).shown().to_pylist())):
        return False
    texts = _some(cells)
    real = np.isfinite(could_be_dates(Fields(pa.array(texts, pa.large_string()), DIGITS)))
    return bool(real.mean() >= 0.9) and not _NO_TIME.fullmatch(roles.words(name))


def read_times(name: str, cells: Cells, grid: Grid, rows: Integers | None = None) -> Numbers:
    """Of a column that `holds_times`. If only some `rows` are wanted, the rest still settle its form."""
    reading = _reading(name, cells, grid.settings)
    if rows is not None:
        reading, cells, grid = reading.take(rows), cells.take(rows), grid.take(rows)
    numbers = accounted(name, cells, grid, reading.values, _misfits(cells, reading), list(reading.remarks))
    return replace(numbers, notes=(*filter(None, [reading.guess]), *numbers.notes), _units=reading.units)


def _reading(name: str, cells: Cells, settings: Overrides) -> Reading:
    if cells.times is not None:
        return _typed(cells.times)
    form = _form(name, cells)
    assert form is not None
    if form is ISO and cells.stored is None and (plain := _plain_iso(cells)):
        return plain
    encoded = cells.shown().dictionary_encode()
    fields = Fields(encoded.dictionary, form)
    if form.family == "clock":
        reading = read_clocks(name, fields, settings.clock)
    else:
        reading = (
            read_lengths(fields) if form.family == "length" else read_dates(name, fields, settings.dates)
        )
    return reading.take(np.asarray(encoded.indices))


def _misfits(cells: Cells, reading: Reading) -> dict[str, Integers]:
    """The rows that were not read, by reason."""
    rows = np.flatnonzero(np.isnan(reading.values))
    if not len(rows):
        return {}
    shapes = Shapes(cells.take(rows).shown())
    unfit = f"not a {reading.units.kind} like the rest"
    reasons = [why_no_number(shape).replace("not a number", unfit) for shape in shapes.shapes]
    return {why: rows[shapes.rows([one == why for one in reasons])] for why in dict.fromkeys(reasons)}


def _some(cells: Cells) -> list[str]:
    return [text for text in roles.spread(cells).shown().to_pylist() if not is_missing(text)]


def _form(name: str, cells: Cells) -> Form | None:
    """The one that at least half the cells have, not counting those that are missing."""
    if are_times_in_figures(name, cells):
        return DIGITS
    texts = _some(cells)
    votes = Counter(filter(None, map(form_of, texts[:: len(texts) // _VOTERS + 1])))
    if not votes:
        return None
    form = votes.most_common(1)[0][0]
    fits = np.array([form.fits(text) for text in texts])
    if form.family in ("date", "month"):
        fits &= np.isfinite(could_be_dates(Fields(pa.array(texts, pa.large_string()), form)))
    fitting = [text for text, fit in zip(texts, fits, strict=True) if fit]
    near = sum(bool(_FIGURES.fullmatch(text)) for text, fit in zip(texts, fits, strict=True) if not fit)
    if 2 * len(fitting) < len(texts) or near > max(1, _MOST_NEAR_MISSES * len(texts)):
        return None
    # 12m and 3d are lengths or labels, unless some cell has two parts, as 1h 30m does.
    if form.family == "length" and not any(re.search(r"^-?p.*t|\d\D+\d", t, re.IGNORECASE) for t in fitting):
        return None
    is_whole_date = form.family == "date" and any(re.search(r"\d{4}|[a-z]", text) for text in fitting)
    return None if _NO_TIME.fullmatch(roles.words(name)) and not is_whole_date else form


def _plain_iso(cells: Cells) -> Reading | None:
    """The usual case, which Arrow reads several times as fast."""
    text = pc.if_else(cells.filled(), cells.text, None)
    for kind in (pa.timestamp("us"), pa.timestamp("us", "UTC")):
        with suppress(pa.ArrowInvalid):
            text[:100].cast(kind)  # a failing cast is slow, so fail on a few cells
            if not kind.tz or pc.all(pc.ends_with(text, "Z")).as_py():
                return _typed(text.cast(kind))
    return None


def _typed(times: pa.Array) -> Reading:
    if pa.types.is_date(times.type):
        times = times.cast(pa.timestamp("ms"))
    kind = times.type
    ticks = times.view(pa.int32() if kind.bit_width == 32 else pa.int64())
    whole, rest = np.divmod(np.asarray(ticks.fill_null(0)), _PER_SECOND[kind.unit])
    seconds = np.where(np.asarray(times.is_valid()), whole + rest / _PER_SECOND[kind.unit], np.nan)
    if not pa.types.is_timestamp(kind):
        return Reading(seconds, DURATIONS if pa.types.is_duration(kind) else TIMES_OF_DAY)
    return (
        Reading(seconds, DateTimes(zone=pa.scalar(0, kind).as_py().tzinfo))
        if kind.tz
        else without_zone(seconds)
    )
