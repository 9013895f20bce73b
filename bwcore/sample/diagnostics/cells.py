"""Counts on the rounding lattice, and tests of whether they are rougher than chance makes them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from bwcore.common.arrays import Floats, Indices

_PAD = 4
_HARD_EDGE = 5  # Values in the outermost cell. A tail ends with fewer.
_FEWEST_CELLS = 20  # To judge their scatter by.
_FILLED, _THINLY_FILLED = 6, 3  # Values in three cells running: enough for a turn, and for a variance.
# Each cell's say is capped, so that no edge or lone peak can decide: its z, and its z² in two tests.
_MOST_Z, _MOST_TURN, _MOST_SCATTER = 2.5, 6, 9
# In standard errors. Each is high because every rounded sample is tested, and most are clean.
_PERIODIC_Z, _ZIGZAG_Z, _LONE_Z = 3.7, 3.5, 4
_FEWEST_CYCLES = 3  # Two peaks are not yet a period.
_DIP = 5  # Beside a heap, cells lose at least its height over this. Beside a true peak they do not.
_LONE_RATIO = 1.5  # Times the pairs that chance gives. In a large sample less is significant.
_PEAK_CELLS = 3  # The top of a sharp peak proves nothing, so the fullest cells are left out.
_NEARLY_BEST = 0.75  # Heaps on tens also lie on fives, so the longest period that does this well is taken.
_PRIMES = (2, 3, 5, 7)
_PERIODS = (2, 3, 4, 5, 6, 7, 10, 12, 15, 20, 25, 30, 50, 60, 100, 200, 250, 500, 1000)


@dataclass(frozen=True)
class Cells:
    """The occupied cells: ascending whole numbers, each with its count."""

    index: Floats
    count: Floats

    def beside(self, which: Indices | slice, offset: int) -> Floats:
        """The counts that many cells away."""
        wanted = self.index[which] + offset
        at = np.minimum(self.index.searchsorted(wanted), len(self.index) - 1)
        return np.where(self.index[at] == wanted, self.count[at], 0.0)

    def middle(self, most: int) -> "Cells":
        first = max(int(np.cumsum(self.count).searchsorted(self.count.sum() / 2)) - most // 2, 0)
        return Cells(self.index[first : first + most], self.count[first : first + most])


def spikes(cells: Cells, which: Indices, window: int) -> tuple[Floats, Floats]:
    """The count that their neighbours predict for these cells, and the chance of so many more."""
    count, index = cells.count[which], cells.index[which]
    running = np.concatenate([[0.0], np.cumsum(cells.count)])
    around = np.maximum(
        running[which] - running[cells.index.searchsorted(index - window)],
        running[cells.index.searchsorted(index + window, "right")] - running[which + 1],
    )
    expected = around / window
    for side in (-1, 1):  # A steep slope, as in counts of rare events, may go on rising.
        near, far = cells.beside(which, side), cells.beside(which, 2 * side)
        expected = np.maximum(expected, near * np.maximum(near / (far + 1), 1))
    return expected, np.asarray(betainc(count, expected * window + 1, 1 / (window + 1)))


class Roughness:
    """How far each cell stands above the mean of its two neighbours. Long empty stretches are cut out."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._slots = _PAD + np.append(0, np.cumsum(np.minimum(np.diff(cells.index), _PAD))).astype(np.intp)
        self._row = row = np.zeros(self._slots[-1] + _PAD + 1)
        row[self._slots] = cells.count
        self._total = row + np.roll(row, 1) + np.roll(row, -1)
        self._excess = row - self._total / 3
        # Given the total of three cells, the middle one is binomial if the density is straight there.
        self._z = self._excess / np.sqrt(np.maximum(self._total, 1) * 2 / 9)
        starts = np.append(0, self._slots[1:] - 1)
        lengths = np.diff(starts, append=len(row))
        self._index = np.arange(len(row)) + np.repeat(cells.index - self._slots, lengths)

    def is_periodic(self) -> bool:
        """Whether every second, third, fifth or seventh cell is favoured. Any round number shows in one."""
        used = self._total > 0
        for end in self._slots[[0, -1]]:  # Where the data stop dead, the last cell stands out like a heap.
            used[end - 1 : end + 2] &= self._row[end] < _HARD_EDGE
        if not used.any():
            return False
        index, excess = self._index[used].astype(np.int64), self._excess[used]
        z = np.clip(self._z[used], -_MOST_Z, _MOST_Z)
        z -= z.mean()
        for period in (period for period in _PRIMES if _FEWEST_CYCLES * period <= len(index)):
            residue = index % period
            sizes = np.bincount(residue, minlength=period)
            score = np.bincount(residue, z, period) / np.sqrt(np.maximum(sizes, 1) * (1 + (period == 2) / 3))
            best, height = int(score.argmax()), np.bincount(residue, excess, period)
            beside = max(height[best - 1], height[(best + 1) % period])
            if score[best] > _PERIODIC_Z and beside < -height[best] / _DIP:
                return True
        return False

    def zigzags(self) -> bool:
        """Whether well-filled cells go up and down by more than counts do."""
        row, filled = self._row, self._total >= _FILLED
        turns = (row - np.roll(row, 1)) * (row - np.roll(row, -1)) > 0
        size = int(filled.sum())
        total = float(np.minimum(self._z[filled & turns] ** 2, _MOST_TURN).sum())
        return size >= _FEWEST_CELLS and total > size + _ZIGZAG_Z * math.sqrt(2 * size)

    def dispersion(self) -> float:
        """The variance of the counts over what chance gives, less half a standard error."""
        z = self._z[self._total >= _THINLY_FILLED]
        if len(z) < _FEWEST_CELLS:
            return 1.0
        return float(np.minimum(z**2, _MOST_SCATTER).mean()) - 0.8 / math.sqrt(len(z))

    def has_lone_ties(self) -> bool:
        """Whether values coincide far more often than they fall in neighbouring cells."""
        row, slots, count = self._row, self._slots, self._cells.count
        left, right = (row[slots[:, None] + side * np.arange(1, 4)].sum(axis=1) for side in (-1, 1))
        expected = count * np.maximum(left, right) / 6
        kept = np.argsort(count, kind="stable")[:-_PEAK_CELLS]
        pairs, chance = float((count * (count - 1))[kept].sum()) / 2, float(expected[kept].sum())
        return pairs > _LONE_RATIO * chance and pairs - chance > _LONE_Z * math.sqrt(chance + 1)


def favoured_period(cells: Cells, longest: float) -> tuple[int, float]:
    """The round number of cells that values were pulled to, and the share of them that were."""
    index, total = cells.index.astype(np.int64), cells.count.sum()
    shares = {
        period: float(np.bincount(index % period, cells.count).max() / total * period - 1) / (period - 1)
        for period in _PERIODS
        if period <= max(longest, _PRIMES[-1])
    }
    period = max(period for period, share in shares.items() if share >= _NEARLY_BEST * max(shares.values()))
    return period, shares[period]
