"""Silverman's (1981) test: how much smoothing it takes to leave k modes, and whether chance explains that."""

import math
from dataclasses import dataclass

import numpy as np

from bwcore.common.arguments import check_progress, random_generator, whole_number
from bwcore.common.arrays import Column, Floats, Seed
from bwcore.common.digits import brief
from bwcore.inference.fence import within_fence
from bwcore.inference.grid import smooth
from bwcore.inference.observations import Observations
from bwcore.inference.resampling import Progress, checked_resamples, resampled_masses
from bwcore.inference.sizer import sizer
from bwcore.inference.turns import REACH, modes_in, slope_signs
from bwcore.notes import Note
from bwcore.sample import Sample, as_sample
from bwcore.sample.units import NUMBERS, Units

MOST_MODES = 100
SIGNIFICANT = 0.05
_FEW = 30  # Observations. With fewer the test has little power.
_PRECISION = 2e-4  # Of the critical bandwidth, which is shown to three or four digits.
_APART = 20  # Bandwidths in the smallest gap. Every value is then a mode, so a smaller h adds none.


@dataclass(frozen=True)
class ModeTest:
    """A test of at most `modes` modes against more, as `mode_test` returns it.

    Attributes
    ----------
    modes : int
    critical_h : float
        The least Gaussian bandwidth that leaves no more than that many.
    p_value : float
        The share of resamples with more modes at that bandwidth. The sample counts as one of them.
    resolved : bool
        False if there are no more even at the finest h resolved, which `critical_h` then is.
    notes : tuple of Note
        What was left out, and reasons to doubt the result.

    Examples
    --------
    >>> import bwcore
    >>> test = bwcore.mode_test([1.2, 2.85, 6.1], modes=3)
    >>> test.resolved, test.p_value
    (False, 1.0)
    """

    modes: int
    critical_h: float
    p_value: float
    resolved: bool
    notes: tuple[Note, ...]
    _units: Units = NUMBERS

    def __repr__(self) -> str:
        h = self._units.length(self.critical_h, "{:.4g}".format) if self._units.is_time else self.critical_h
        rest = f"p_value={self.p_value}, resolved={self.resolved}, notes={self.notes}"
        return f"ModeTest(modes={self.modes}, critical_h={h}, {rest})"


def mode_test(
    sample: Sample | Column,
    modes: int = 1,
    rng: Seed = 0,
    *,
    resamples: int = 1000,
    progress: Progress | None = None,
) -> ModeTest:
    """Test whether the density has more than a given number of modes.

    It rejects far too often on a flat stretch or a long tail, so a rejection that `sizer` does not confirm
    has the note "unconfirmed". On a log scale the modes are those of the density of log x.

    Parameters
    ----------
    sample : Sample or array_like
    modes : int, default 1
        The most that the null hypothesis allows, from 1 to 100.
    rng : int, Generator or None, default 0
        The seed of the resamples.
    resamples : int, default 1000
        From 20 to 100,000.
    progress : callable, optional
        Called now and then with the share of the resamples that is done.

    Returns
    -------
    ModeTest
        A small `p_value` is evidence of more modes. A large one proves nothing.

    References
    ----------
    Silverman (1981).

    Examples
    --------
    >>> import bwcore
    >>> from bwcore.densities import DENSITIES
    >>> x = DENSITIES["separated-bimodal"].draw(400, rng=0)
    >>> [bwcore.mode_test(x, modes, resamples=200).p_value < 0.05 for modes in (1, 2)]
    [True, False]
    """
    modes, resamples = whole_number("modes", modes, 1, MOST_MODES), checked_resamples(resamples)
    check_progress(progress)
    sample, generator = as_sample(sample), random_generator(rng)
    seen = within_fence(sample)
    notes, units = seen.notes, seen.data.axis.smoothed
    if seen.n < _FEW:
        notes += (Note("small_n", f"With n = {brief(seen.n)} Silverman's test will miss most real modes."),)
    h = critical_bandwidth(seen, modes)
    if h is None:
        text = f"No bandwidth that these data resolve gives more than {modes}, so there is nothing to test."
        return ModeTest(modes, seen.finest, 1.0, False, (*notes, Note("unresolved", text)), units)
    rougher = _rougher_resamples(seen, h, modes, resamples, generator, progress)
    p_value = (rougher + 1) / (resamples + 1)
    if p_value <= SIGNIFICANT and sizer(sample).supported <= modes:
        text = (
            "Silverman's test rejects too often where a density has a flat stretch or a long tail, "
            "and the SiZer map does not confirm it here."
        )
        notes += (Note("unconfirmed", text),)
    return ModeTest(modes, h, p_value, True, notes, units)


def critical_bandwidth(seen: Observations, modes: int) -> float | None:
    """A Gaussian estimate never gains a mode as h grows, so bisection finds it."""
    distinct = np.unique(seen.x)
    if len(distinct) <= modes:
        return None

    def has_more(h: float, cells_in_h: int) -> bool:
        grid = seen.grid(h / cells_in_h, REACH * h)
        signs, _ = slope_signs(grid.bin(seen.mass), grid, h, seen.comb_slope(grid.x, h))
        return bool(modes_in(signs) > modes)

    least = max(seen.finest, float(np.diff(distinct).min()) / _APART)
    low = high = max(float(distinct[-1] - distinct[0]), least)
    while not has_more(low, 8):
        if low <= least:
            return None
        low, high = max(low / 2, least), low
    high *= 1.02  # The coarse grid can miss a mode that has only just appeared.
    while high > low * (1 + _PRECISION):
        middle = math.sqrt(low) * math.sqrt(high)
        low, high = (middle, high) if has_more(middle, 24) else (low, middle)
    return high


def _rougher_resamples(
    seen: Observations,
    h: float,
    modes: int,
    resamples: int,
    generator: np.random.Generator,
    progress: Progress | None,
) -> int:
    """How many samples from the critical estimate have more than `modes` modes at the critical bandwidth."""
    grid = seen.grid(h / 8, (5 + REACH) * h, stencil=2)
    bell = grid.gaussian(h, 5)[0]
    mass, squares = (smooth(cells, bell / bell.sum()) for cells in seen.binned(grid))
    # Shrinking each resample to the data's variance, as Silverman does, is the same as widening the kernel.
    widened = h * max(1.0, _sd(grid.x, mass) / _sd(seen.x, seen.mass))
    comb = seen.comb_slope(grid.x, h)
    return sum(
        int((modes_in(slope_signs(cells, grid, widened, comb)[0]) > modes).sum())
        for cells in resampled_masses(mass, squares, resamples, generator, progress)
    )


def _sd(x: Floats, mass: Floats) -> float:
    return math.sqrt(mass @ (x - mass @ x) ** 2)
