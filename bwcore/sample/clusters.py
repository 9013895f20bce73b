"""Rows that belong together: named by labels, or cut from a series as blocks."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from bwcore.common.arrays import Floats, Indices
from bwcore.common.time_values import is_missing
from bwcore.errors import DataError

_MEMORIES = 5  # In a block. Its ends then cut about a tenth of the likeness between rows.
FEWEST_CLUSTERS = 8  # Or blocks. Fewer give the floor to no better than a half.
_MOST_TERMS = 2**16  # Of a series whose memory is measured.
_LEVELS = 256  # Of the ranks.


@dataclass(frozen=True, eq=False)
class Clusters:
    """Rows in different clusters are taken to be independent, and rows in the same one are not.

    codes: each row's cluster, from 0 up with none missing.
    block: the rows in each, if they are the blocks of a series.
    cut_short: whether the series remembers for longer than such a block allows for.
    """

    codes: Indices
    block: int | None = None
    cut_short: bool = False

    @cached_property
    def count(self) -> int:
        return int(self.codes.max()) + 1

    @property
    def noun(self) -> str:
        return "cluster" if self.block is None else "block"

    def shares(self, mass: Floats | None) -> Floats:
        """Of the whole mass, in each cluster."""
        totals = np.bincount(self.codes, mass)
        return np.asarray(totals / totals.sum())

    def fresh(self, values: Floats) -> NDArray[np.bool_]:
        """The rows that do not merely repeat the one before them in their cluster or series."""
        if self.block is not None:
            return np.append(True, values[1:] != values[:-1])
        order = np.argsort(self.codes, kind="stable")
        fresh = np.ones(len(values), dtype=bool)
        fresh[order[1:]] = (np.diff(values[order]) != 0) | (np.diff(self.codes[order]) != 0)
        return fresh


def numbered(labels: Any) -> Indices:
    """A positive number for each distinct label, and 0 where there is none."""
    if isinstance(labels, str | bytes | dict) or not np.iterable(labels):
        raise DataError(f"The clusters must be a label for each value, not a {type(labels).__name__}.")
    if len(getattr(labels, "shape", ())) > 1:
        raise DataError("The clusters must be one column of labels, not a table.")
    if isinstance(labels, np.ma.MaskedArray):
        labels = labels.tolist()
    elif isinstance(kind := getattr(labels, "dtype", None), np.dtype) and kind.kind in "biufmM":
        array = np.asarray(labels)
        return np.where(array == array, np.unique(array, return_inverse=True)[1] + 1, 0)
    seen: dict[Any, int] = {}
    try:
        codes = np.fromiter((seen.setdefault(label, len(seen)) for label in labels), dtype=np.intp)
    except TypeError as error:
        raise DataError("The clusters must be labels, such as names or numbers.") from error
    return np.array([0 if _is_blank(label) else at + 1 for label, at in seen.items()], dtype=np.intp)[codes]


def as_numbers(labels: Any) -> Floats:
    """Labels that stand for these and are quick to read again: numbers, with NaN for none."""
    numbers = numbered(labels)
    return np.where(numbers > 0, numbers, np.nan)


def _is_blank(label: Any) -> bool:
    if is_missing(label):
        return True
    return not label.strip() if isinstance(label, str) else bool(label != label)


def labelled(numbers: Indices) -> Clusters:
    """Numbered in order of appearance, so that no result depends on what the clusters are called."""
    _, firsts, codes = np.unique(numbers, return_index=True, return_inverse=True)
    if len(firsts) < 2:
        raise DataError(
            "All the rows are in one cluster. Noise is measured between clusters, so give two or more."
        )
    return Clusters(np.argsort(np.argsort(firsts))[codes])


def blocks(values: Floats) -> Clusters:
    """Consecutive rows, in blocks so long that one says little about the next."""
    n = len(values)
    wanted = 1 + _MEMORIES * (memory(values) - 1)  # Rows with no memory need no blocks.
    count = min(max(int(n / wanted), FEWEST_CLUSTERS), n)
    return Clusters(
        np.arange(n) * count // n, round(n / count), cut_short=wanted > 2 * n / count > 2 * _MEMORIES
    )


def memory(values: Floats) -> float:
    """How many rows of a series make one independent row, in its level or in its spread."""
    steps = np.sort(values[:: max(1, len(values) // _MOST_TERMS) | 1])
    steps = steps[np.linspace(0, len(steps) - 1, _LEVELS).astype(np.intp)]

    def longest(series: Floats) -> float:
        ranks = (steps.searchsorted(series) + steps.searchsorted(series, "right")) / 2
        return max(_correlation_time(ranks), _correlation_time(np.abs(ranks - _LEVELS / 2)))

    # A long series is read twice: its start for a short memory, and evenly thinned for a long one.
    near, stride = longest(values[:_MOST_TERMS]), math.ceil(len(values) / _MOST_TERMS)
    far = longest(values[::stride]) if stride > 1 else 0.0
    return max(near, far * stride) if far > 2 else near


def _correlation_time(series: Floats) -> float:
    """1 + 2Σρ, summed in pairs of lags for as long as those are positive (Geyer 1992)."""
    n, size = len(series), fft.next_fast_len(2 * len(series), real=True)
    covariance = fft.irfft(np.abs(fft.rfft(series - series.mean(), size)) ** 2, size)[: n - n % 2]
    if np.ptp(series) == 0:
        return 1.0
    pairs = np.minimum.accumulate(covariance.reshape(-1, 2).sum(axis=1))
    return max(float(2 * pairs[pairs > 0].sum() / covariance[0] - 1), 1.0)
