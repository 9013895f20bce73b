"""Confidence bands from the smoothed bootstrap (Faraway and Jhun 1990)."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.special import ndtri

from bwcore.common.arguments import check_progress, checked_level, flag, random_generator
from bwcore.common.arrays import Column, Floats, Seed
from bwcore.errors import DataError
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.inference.band_cautions import cautions
from bwcore.inference.grid import smooth
from bwcore.inference.observations import Observations, observe
from bwcore.inference.resampling import Progress, checked_resamples, resampled_masses
from bwcore.notes import Note
from bwcore.numerics.kernels import KERNELS, KernelName
from bwcore.sample import Sample, as_sample
from bwcore.selectors.result import Selection

Bandwidth = float | str | Selection

_REACH = 5.0  # In bandwidths. A Gaussian is down to 4e-6 of its height there.
_MANY_CELLS = 3000  # A heavy tail has many more, each with a value or two in reach.
_MOST_GRID_CELLS, _MOST_RESAMPLED_CELLS = 4_000_000, 100_000
_MOST_KEPT = 2**24  # Deviations held for the pointwise quantiles.
_MOST_PILOT_RATIO = 20  # One grid must resolve the narrower kernel and span the wider.
_CONTENDER = 0.5  # Of the worst noise. Any cell as noisy could hold the largest deviation.


@dataclass(frozen=True, eq=False)
class Band:
    """A confidence band, as `band` returns it.

    Attributes
    ----------
    x, density : ndarray
        The estimate, in the data's units.
    lower, upper : ndarray
        The band's edges at `x`. The lower stops at 0.
    level : float
    simultaneous : bool
    h, pilot : float
        The Gaussian bandwidths of the estimate and of the density that was resampled.
    notes : tuple of Note
        Reasons why the band may not hold its level.

    Examples
    --------
    >>> import bwcore
    >>> "small_n" in [note.kind for note in bwcore.band([1.2, 1.9, 2.0, 2.85, 6.1]).notes]
    True
    """

    x: Floats = field(repr=False)
    density: Floats = field(repr=False)
    lower: Floats = field(repr=False)
    upper: Floats = field(repr=False)
    level: float
    simultaneous: bool
    h: float
    pilot: float
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class _Deviations:
    x: Floats
    pointwise: Floats
    largest: float
    bias: float


def band(
    sample: Sample | Column,
    level: float = 0.8,
    rng: Seed = 0,
    *,
    simultaneous: bool = True,
    h: Bandwidth = "auto",
    pilot: Bandwidth | None = None,
    kernel: KernelName = "gaussian",
    resamples: int = 1000,
    progress: Progress | None = None,
) -> Band:
    """Find a band that is meant to hold the true density, by the smoothed bootstrap.

    Parameters
    ----------
    sample : Sample or array_like
    level : float, default 0.8
        The share of samples in which it should.
    rng : int, Generator or None, default 0
        The seed of the resamples.
    simultaneous : bool, default True
        Whether it should hold the whole curve at once, or each point alone.
    h : float, str or Selection, default "auto"
        The estimate's bandwidth, as in `kde`.
    pilot : float, str or Selection, optional
        That of the density that is resampled: h by default, and within a factor of 20 of it.
    kernel : str, default "gaussian"
        For both, as in `kde`.
    resamples : int, default 1000
        From 20 to 100,000, and at least 1/(1 − level).
    progress : callable, optional
        Called now and then with the share of the resamples that is done.

    Returns
    -------
    Band
        Its `notes` say when to doubt the level.

    References
    ----------
    Faraway and Jhun (1990), who take h="fj", pilot="cv" and kernel="epanechnikov".

    Examples
    --------
    >>> import bwcore
    >>> from bwcore.densities import DENSITIES
    >>> x = DENSITIES["separated-bimodal"].draw(400, rng=0)
    >>> found = bwcore.band(x, level=0.95)
    >>> truth = DENSITIES["separated-bimodal"].pdf(found.x)
    >>> bool(((found.lower <= truth) & (truth <= found.upper)).all())
    True
    """
    simultaneous = flag("simultaneous", simultaneous)
    check_progress(progress)
    whole, pointwise = both_bands(
        sample, level, rng, h=h, pilot=pilot, kernel=kernel, resamples=resamples, progress=progress
    )
    return whole if simultaneous else pointwise


def both_bands(
    sample: Sample | Column,
    level: float,
    rng: Seed,
    *,
    h: Bandwidth = "auto",
    pilot: Bandwidth | None = None,
    kernel: KernelName = "gaussian",
    resamples: int = 1000,
    progress: Progress | None = None,
) -> tuple[Band, Band]:
    """The simultaneous and the pointwise band, from one set of resamples."""
    level, resamples, generator = checked_level(level), checked_resamples(resamples), random_generator(rng)
    if (needed := math.ceil(1 / (1 - level) - 1e-6)) > resamples:
        raise DataError(f"A level of {level:.10g} needs at least {needed:,} resamples, not {resamples:,}.")
    sample = as_sample(sample)
    estimate = kde(sample, h, kernel)
    pilot_h = estimate.h if pilot is None else kde(sample, pilot, kernel).h
    if max(pilot_h / estimate.h, estimate.h / pilot_h) > _MOST_PILOT_RATIO:
        raise DataError(f"The pilot ({pilot_h:.3g}) is too far from h ({estimate.h:.3g}).")
    seen = observe(sample, min(estimate.h, pilot_h))
    found = _deviations(seen, estimate, pilot_h, level, resamples, generator, progress)

    x, density = estimate.x, estimate.density
    per_unit = np.ones(len(x)) / seen.data.axis.stretch(x)
    local = np.interp(seen.data.positions(x), found.x, found.pointwise)
    notes = tuple(cautions(sample, estimate, found.largest, found.bias))

    def edges(half_width: Floats) -> dict[str, Any]:
        return {"lower": np.maximum(density - half_width, 0), "upper": density + half_width}

    whole = Band(
        x, density, **edges(found.largest * per_unit),
        level=level, simultaneous=True, h=estimate.h, pilot=pilot_h, notes=notes,
    )  # fmt: skip
    return whole, replace(whole, simultaneous=False, **edges(np.minimum(local, found.largest) * per_unit))


def _deviations(
    seen: Observations,
    estimate: Estimate,
    pilot_h: float,
    level: float,
    resamples: int,
    generator: np.random.Generator,
    progress: Progress | None,
) -> _Deviations:
    """Quantiles of |resample's estimate − pilot|: at each cell, and of the largest over all cells."""
    h, kernel = estimate.h, KERNELS[estimate.kernel]
    cell = max(min(h, pilot_h), h / 3) / (8 if kernel.compact else 5)
    grid = seen.grid(cell, _REACH * (h + pilot_h), stencil=2)
    _check_size(len(grid), _MOST_GRID_CELLS, h)
    pilot_taps = grid.kernel(kernel, pilot_h, _REACH)
    mass, squares = (smooth(cells, pilot_taps) for cells in seen.binned(grid))
    taps = grid.kernel(kernel, h, _REACH) / grid.cell
    pilot = mass / grid.cell
    bias = smooth(mass, taps) - pilot
    sd = np.sqrt(smooth(squares, taps**2))

    # The largest deviation comes from the noisiest cells. They are resampled with all that they can see.
    inner, outer = _noisiest(sd + np.abs(bias), len(taps))
    _check_size(int(outer.sum()), _MOST_RESAMPLED_CELLS, h)
    rest = [np.append(cells[outer], cells[~outer].sum()) for cells in (mass, squares)]
    largest, kept = [], list[np.ndarray]()
    for cells in resampled_masses(rest[0], rest[1], resamples, generator, progress):
        deviation = np.abs(smooth(cells[:, :-1], taps) - pilot[outer])[:, inner[outer]]
        largest.append(deviation.max(axis=1))
        if len(kept) * deviation.size < _MOST_KEPT:
            kept.append(deviation)
    pointwise = ndtri((1 + level) / 2) * np.hypot(sd, bias)
    pointwise[inner] = np.quantile(np.concatenate(kept), level, axis=0)
    half_width = float(np.quantile(np.concatenate(largest), level))
    return _Deviations(grid.x, pointwise, max(half_width, 1e-15 * pilot.max()), float(np.abs(bias).max()))


def _check_size(cells: int, most: int, h: float) -> None:
    if cells > most:
        raise DataError(f"At h = {h:.3g} the estimate has too many spikes to resample. Use a larger h.")


def _noisiest(noise: Floats, window: int) -> tuple[np.ndarray, np.ndarray]:
    """The cells to take deviations at, and those with their neighbours within the window."""
    if len(noise) <= _MANY_CELLS:
        return np.ones(len(noise), dtype=bool), np.ones(len(noise), dtype=bool)
    inner = noise >= min(np.partition(noise, -_MANY_CELLS // 2)[-_MANY_CELLS // 2], _CONTENDER * noise.max())
    return inner, maximum_filter1d(inner, window)
