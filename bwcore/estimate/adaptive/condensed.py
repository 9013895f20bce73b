"""A sample of millions as far fewer rows. The search for ties would take ten times its memory."""

from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.sample.diagnostics.ties import dominant
from bwcore.sample.measurements import Measurements

SMALLEST_CONDENSED = 2**21
_MOST_DISTINCT = 2**18  # So few are kept as they are, with counts, and their rounding can still be found.
_RUNS = 2**16
_TAIL_RUN = 2**-11  # The longest run, as a share of the values beyond it.


class Condensed(Measurements):
    """Each row is a run of neighbours, in which equal values already count as one observation."""

    @property
    def has_ties(self) -> bool:
        return False


def condensed(data: Measurements) -> tuple[Measurements, dict[float, float]]:
    """Fewer rows, and the share of each point mass that was taken out. Most samples come back unchanged."""
    if data.n < SMALLEST_CONDENSED or data.weights is not None or data.noise.clusters:
        return data, {}
    values = np.sort(data.given.offsets)
    is_new = values[1:] != values[:-1]
    exact = np.count_nonzero(is_new) < _MOST_DISTINCT
    cuts = np.r_[0, np.flatnonzero(is_new) + 1, data.n] if exact else _cuts(values)
    x, rows = values[(cuts[:-1] + cuts[1:]) // 2], np.diff(cuts).astype(np.float64)
    copies = np.ones(len(x)) if exact else 1.0 * (values.searchsorted(x, "right") - values.searchsorted(x))
    del values, is_new

    masses: dict[float, float] = {}
    while len(at := dominant(copies, rows.sum())):
        masses |= {data.given.origin + float(x[i]): float(copies[i] / data.n) for i in at}
        x, rows, copies = (np.delete(column, at) for column in (x, rows, copies))
    n = int(rows.sum())
    worth = float(n if exact else n**2 / (rows @ copies))
    low, high = x[[0, -1]].tolist()
    fewer = replace(
        data.given, offsets=x, low=low, high=high, n=n, worth=worth, mass=rows / n, each=copies / n
    )
    if exact:
        return Measurements(fewer, data.axis, data.bounds, data.resolution), masses
    step = None if isinstance(data.resolution, str) else data.resolution
    return Condensed(fewer, data.axis, data.bounds, step), masses


def _cuts(values: Floats) -> Indices:
    """Where runs begin and end. They are short in tails and gaps, and a much repeated value is one."""
    n = len(values)
    inward = np.geomspace(1, n, int(np.log(n) / _TAIL_RUN)).astype(np.intp) - 1
    # The tails begin past a point mass at either end.
    first, last = values.searchsorted(values[0], "right"), values.searchsorted(values[-1]) - 1
    tails = np.clip(np.r_[first + inward, last - inward, n - 1], 0, n - 1)
    evenly = np.linspace(0, n, _RUNS, endpoint=False).astype(np.intp)
    across = values.searchsorted(np.linspace(values[evenly[1]], values[evenly[-1]], _RUNS // 4))
    picks = values[np.unique(np.r_[evenly, tails, across])]
    firsts, ends = values.searchsorted(picks), values.searchsorted(picks, "right")
    return np.unique(np.r_[firsts, ends[ends > firsts + 1], n])
