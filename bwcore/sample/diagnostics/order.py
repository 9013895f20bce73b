"""What the order of the rows shows. Only a few thousand of them are read."""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.sample.measurements import Measurements

_MOST_PAIRS = 2048  # They give a correlation to within 0.02.
_ALIKE = 0.5  # A chain with a weaker correlation moves no bandwidth, and widens a band only a little.
_STANDARD_ERRORS = 3.5  # Independent rows pass it about once in 4,000 samples.
_FEWEST_MOVES = 10  # With fewer changes of value, one chance run makes the whole correlation.
_AGAINST = 0.05  # The share of moves that may go the other way in sorted rows, as where a group ends.
_RETURNS = 0.2  # The share of repeats that may come back to a value once left. Among heaps most do.
_FEWEST_STATES = 30  # Runs of fewer values are the levels of a design.


def _neighbours(data: Measurements) -> Floats:
    """Pairs of consecutive values, a row each, in order."""
    values = data.rows.offsets
    firsts = np.arange(len(values) - 1) if len(values) <= _MOST_PAIRS else _scattered(len(values) - 1)
    return np.column_stack([values[firsts], values[firsts + 1]])


def _scattered(length: int) -> np.ndarray:
    """One place in each of many equal stretches. Even spacing could fall in step with a panel's layout."""
    stretch = np.arange(_MOST_PAIRS)
    return ((stretch + stretch * math.sqrt(2) % 1) * (length / _MOST_PAIRS)).astype(np.intp)


def _moves(pairs: Floats) -> tuple[int, int]:
    """How many go in the rarer direction, and how many there are."""
    # Where stretches are short, one pair can be read twice, which would count as a move back.
    once = pairs[np.append(True, (pairs[1:] != pairs[:-1]).any(axis=1))]
    steps = np.diff(pairs[:, 0]) if len(pairs) < _MOST_PAIRS else np.diff(once.ravel())
    up, down = int((steps > 0).sum()), int((steps < 0).sum())
    return min(up, down), up + down


def is_sorted(data: Measurements) -> bool:
    """By their own value, either way, perhaps within a few groups."""
    against, moves = _moves(_neighbours(data))
    return against <= _AGAINST * moves


def likeness(data: Measurements) -> float | None:
    """The rank correlation of each row with the next, if it is large, no chance and not due to sorting."""
    if data.n != len(data.rows.offsets):  # The rows of a table of counts are in no order of observation.
        return None
    pairs = _neighbours(data)
    against, moves = _moves(pairs)
    if moves < _FEWEST_MOVES or against <= _AGAINST * moves:
        return None
    return alike(pairs, _ALIKE)


def alike(pairs: Floats, least: float) -> float | None:
    """The rank correlation within pairs, a row each, if it is above `least` and no chance."""
    _, which, often = np.unique(pairs.ravel(), return_inverse=True, return_counts=True)
    ranks = (np.cumsum(often) - often / 2 - len(pairs))[which]
    found = float(2 * ranks[::2] @ ranks[1::2] / (ranks @ ranks or 1))
    return found if found > max(least, _STANDARD_ERRORS / math.sqrt(len(pairs))) else None


def stays_put(data: Measurements) -> bool:
    """Whether equal values come in runs and seldom return, as in a Metropolis chain."""
    values, distinct = data.rows.offsets, len(data.ordered.distinct)
    if data.n != len(values) or distinct < _FEWEST_STATES or is_sorted(data):
        return False
    runs = 1 + int(np.count_nonzero(values[1:] != values[:-1]))
    return runs - distinct < min(distinct, _RETURNS * (data.n - distinct))
