"""The weights U(λ) that selectors put on frequencies when they measure bias (Chiu 1996, section 3)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from bwcore.common.arrays import Floats

Weight = Callable[[Floats], Floats]


def gaussian_weight(width: float) -> Weight:
    """W(gλ). A width of 0 weighs every frequency alike."""
    return partial(_gaussian, width)


def cutoff_weight(cutoff: float) -> Weight:
    return partial(_step, cutoff)


def _gaussian(width: float, frequencies: Floats) -> Floats:
    return np.exp(-0.5 * (width * np.asarray(frequencies)) ** 2)


def _step(cutoff: float, frequencies: Floats) -> Floats:
    return (np.asarray(frequencies) <= cutoff).astype(np.float64)
