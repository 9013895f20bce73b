"""Turns a column of labels into groups, in the order that a reader expects."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bwcore.common.arrays import Indices
from bwcore.common.time_values import is_missing

BLANK = "(blank)"

_MONTHS = "january february march april may june july august september october november december"
_DAYS = "monday tuesday wednesday thursday friday saturday sunday"
_NUMBER = re.compile(r"(\d{1,30})")


def label_text(label: Any) -> str:
    if is_missing(label) or (isinstance(label, np.datetime64 | np.timedelta64) and np.isnat(label)):
        return BLANK
    if isinstance(label, float | np.floating):
        return BLANK if math.isnan(label) else str(label).removesuffix(".0")
    return str(label).strip() or BLANK


def encode(labels: Iterable[Any]) -> tuple[list[str], Indices]:
    """The distinct labels as text, in order of appearance, and each row's index among them."""
    if len(getattr(labels, "shape", ())) > 1:
        raise TypeError("Iterating over a data frame would give the names of its columns.")
    if isinstance(labels, np.ma.MaskedArray):
        labels = labels.tolist()  # A masked entry cannot be a key; this makes it None.
    seen: dict[Any, int] = {}
    codes = np.fromiter((seen.setdefault(label, len(seen)) for label in labels), dtype=np.intp)
    texts: dict[str, int] = {}
    merged = np.array([texts.setdefault(label_text(label), len(texts)) for label in seen], dtype=np.intp)
    return list(texts), merged[codes]


def natural_order(labels: Sequence[str]) -> list[str]:
    """By value, by the calendar, or alphabetically with 2 before 10. Blanks come last."""
    named = [label for label in labels if label != BLANK]
    blank = [BLANK] * (len(named) < len(labels))
    numbers = {label: _as_number(label) for label in named}
    # A code such as "NA" among years must not undo their order.
    if 2 * sum(map(math.isfinite, numbers.values())) > len(named):
        return sorted(named, key=lambda label: (numbers[label], label)) + blank
    for calendar in (_MONTHS.split(), _DAYS.split()):
        places = {name[:length]: at for at, name in enumerate(calendar) for length in (3, 4, 5, len(name))}
        if all(label.casefold() in places for label in named):
            return sorted(named, key=lambda label: places[label.casefold()]) + blank
    return sorted(named, key=_alphabetical) + blank


def _as_number(label: str) -> float:
    try:
        value = float(label.replace("−", "-").replace(",", "."))
    except ValueError:
        return math.inf
    return value if math.isfinite(value) else math.inf


def _alphabetical(label: str) -> list[str]:
    parts = _NUMBER.split(label.casefold())
    return [part.zfill(30) if at % 2 else part for at, part in enumerate(parts)] + [label]
