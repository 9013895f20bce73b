"""Finds the step that values were rounded to."""

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.numerics.points import Points

# Values must sit this tightly on a lattice, measured by |mean of exp(2πi·x/step)|. That leaves room
# for a step of 1/60 printed to three decimals, or a few values off the lattice.
# The fewer the distinct values, the likelier a loose fit is by chance.
_FEWEST_FOR_LOOSE_FIT = 12
_COHERENCE_FROM = {_FEWEST_FOR_LOOSE_FIT: 0.95, 7: 0.99, 0: 0.9999}
_HOPELESS = 0.5  # A fit this loose on the nearer values is given up early.
_MOST_VALUES = 1024  # Bounds the cost.
_ON_LATTICE = 0.2  # Of a step. A value further off has no say in sharpening it.
_ALIKE, _FINER = 0.2, 0.8  # Gaps within a fifth of each other make one guess; the next must be finer still.
_TIDY = 1e-7  # A step this near a number of six digits is that number, but for the error of the fit.


def find_step(distinct: Points) -> float | None:
    """The coarsest lattice, at any offset, that holds nearly all the values; None if there is none."""
    middle = int(np.searchsorted(np.cumsum(distinct.mass), 0.5))
    bulk = distinct[max(0, middle - _MOST_VALUES // 2) : middle + _MOST_VALUES // 2]
    gaps = np.diff(bulk.x)
    anchor = bulk.x[np.argmax(bulk.mass)]
    # A sparse pick from everywhere joins the bulk, so the step must hold in the tails too.
    checked = (
        bulk.joined(distinct[:: len(distinct) // _MOST_VALUES + 1]) if len(bulk) < len(distinct) else bulk
    )
    offsets = checked.x - anchor
    say = np.sqrt(checked.mass)  # Between one vote per value and one per row: no point mass rules alone.
    needed = next(level for fewest, level in _COHERENCE_FROM.items() if len(distinct) >= fewest)
    guesses = _guesses(gaps, np.minimum(bulk.mass[1:], bulk.mass[:-1]))
    for guess, parts in [(guess, 1) for guess in guesses] + [(guesses[-1], k) for k in (2, 3, 4, 5)]:
        step = _fit(offsets, say, guess / parts, needed)
        if step is not None:
            # A rough guess can miss a lattice that a fraction of it, once sharpened, reveals.
            step = (parts > 1 and _fit(offsets, say, parts * step, needed)) or step
            tidy = float(f"{step:.6g}")
            return tidy if abs(tidy - step) < _TIDY * step else step
    return None


def _guesses(gaps: Floats, importance: Floats) -> list[float]:
    """Likely steps, coarsest first: common gaps between neighbours, down to the smallest."""
    order = np.argsort(gaps)
    running = np.cumsum(importance[order])
    typical = gaps[order][np.searchsorted(running, running[-1] * np.array([0.5, 0.2, 0.05, 0.0]))]
    guesses: list[float] = []
    for gap in typical.tolist():
        if not guesses or gap < _FINER * guesses[-1]:
            guesses.append(float(gaps[np.abs(gaps - gap) < _ALIKE * gap].mean()))
    return guesses


def _fit(offsets: Floats, say: Floats, step: float, needed: float) -> float | None:
    """Sharpen the step on ever more distant values, then accept it if the values keep to it."""
    reach, farthest = 4.0, min(float(np.abs(offsets).max()) / step, 1e9)
    while True:
        near = np.abs(offsets) <= reach * step
        x, weight = offsets[near], say[near]
        coherence = abs((weight * np.exp(2j * np.pi / step * x)).sum()) / weight.sum()
        if coherence < _HOPELESS and len(x) >= _FEWEST_FOR_LOOSE_FIT:
            return None
        multiples = np.rint(x / step)
        weight = weight * (np.abs(x / step - multiples) < _ON_LATTICE)
        multiples -= (weight * multiples).sum() / weight.sum()
        leverage = (weight * multiples**2).sum()
        if leverage > 1e-9 * weight.sum():
            step = float((weight * multiples * x).sum() / leverage)
        if reach >= farthest:
            break
        reach *= 3
    return step if abs((say * np.exp(2j * np.pi / step * offsets)).sum()) >= needed * say.sum() else None
