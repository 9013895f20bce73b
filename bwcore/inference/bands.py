"""Confidence bands for the true density."""

import math
from dataclasses import dataclass, field

import numpy as np

from bwcore.common.arguments import check_progress, checked_level, flag, random_generator
from bwcore.common.arrays import Column, Floats, Length, Seed
from bwcore.errors import DataError
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.estimate.fixed import read_off
from bwcore.inference.band_cautions import bootstrap_cautions, cautions
from bwcore.inference.bootstrap_band import check_size, deviations
from bwcore.inference.corrected_band import Intervals, band_bandwidth, band_grid
from bwcore.inference.observations import observe
from bwcore.inference.resampling import Progress, checked_resamples
from bwcore.notes import Note
from bwcore.numerics.kernels import KernelName
from bwcore.sample import Sample, as_sample, measurements_of
from bwcore.selectors.result import Selection

Bandwidth = Length | Selection

_MOST_PILOT_RATIO = 20  # One grid must resolve the narrower kernel and span the wider.
_COARSE = 2.5  # An h this many times the band's own has too few points to draw the band's edges.


@dataclass(frozen=True, eq=False)
class Band:
    """A confidence band, as `band` returns it.

    Attributes
    ----------
    x, density : ndarray
        The estimate, in the data's units.
    lower, upper : ndarray
        The band's edges at `x`. They hold the estimate, and the lower stops at 0.
    level : float
    simultaneous : bool
    h, pilot : float
        The Gaussian bandwidths of the estimate, and of the curve that the band was built from.
        Detail much narrower than `pilot` is averaged over.
    notes : tuple of Note
        Where the band may not hold its level, and what it holds there.
    unit : str or None
        What `x` counts if the data are times, as in `Estimate`.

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
    unit: str | None = None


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
    """Find a band that is meant to hold the true density.

    By default its width follows the noise at each point, about an estimate that is corrected for bias.
    Giving `pilot` selects Faraway and Jhun's smoothed bootstrap, whose band has one width throughout.

    Parameters
    ----------
    sample : Sample or array_like
    level : float, default 0.8
        The share of samples in which it should.
    rng : int, Generator or None, default 0
        The seed of the resamples. Without `pilot` none are drawn.
    simultaneous : bool, default True
        Whether it should hold the whole curve at once, or each point alone.
    h : float, str or Selection, default "auto"
        The estimate's bandwidth, as in `kde`. The default band follows an h below the recommended one.
        For a larger h it only stretches to hold the curve.
    pilot : float, str or Selection, optional
        The bandwidth of the density to resample, within a factor of 20 of h.
    kernel : str, default "gaussian"
        For both, as in `kde`.
    resamples : int, default 1000
        From 20 to 100,000. With `pilot`, at least 1/(1 − level).
    progress : callable, optional
        Called now and then with the share of the work that is done.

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
    """The simultaneous and the pointwise band, for the cost of one."""
    level, resamples, generator = checked_level(level), checked_resamples(resamples), random_generator(rng)
    sample = as_sample(sample)
    estimate = kde(sample, h, kernel)
    if pilot is not None:
        if sample.period:
            raise DataError(
                "The bootstrap band cannot wrap round a period. Leave out pilot: the usual band can."
            )
        return _resampled(
            sample, estimate, level, kde(sample, pilot, kernel).h, resamples, generator, progress
        )
    bands = _corrected(sample, estimate, level)
    if progress:
        progress(1.0)
    return bands


def _corrected(sample: Sample, estimate: Estimate, level: float) -> tuple[Band, Band]:
    own_h = band_bandwidth(sample, estimate.h)
    seen = observe(sample, own_h).at(own_h)
    grid = band_grid(seen, own_h)
    check_size(len(grid), estimate.h, seen.data.axis.smoothed)
    intervals = Intervals(seen, grid, own_h)

    x, density = estimate.x, estimate.density
    if not 1 / _COARSE < estimate.h / own_h < _COARSE:
        x = np.union1d(x, seen.data.in_data_units(grid.x[grid.own]))
        density = read_off(estimate, x)
    along, stretch = seen.data.positions(x), seen.data.axis.stretch(x)
    whole, pointwise = (
        [np.interp(along, grid.x, edge) / stretch for edge in limits]
        for limits in (intervals.simultaneous(level), intervals.pointwise(level))
    )
    outside = np.maximum(whole[0] - density, density - whole[1]) / (whole[1] - whole[0])
    notes = tuple(cautions(seen, estimate.h, intervals, outside.max(), x[outside.argmax()]))

    def around(lower: Floats, upper: Floats, simultaneous: bool) -> Band:
        lower, upper = np.minimum(lower, density), np.maximum(upper, density)
        return Band(x, density, lower, upper, level, simultaneous, estimate.h, own_h, notes, sample.unit)

    return around(whole[0], whole[1], True), around(pointwise[0], pointwise[1], False)


def _resampled(
    sample: Sample,
    estimate: Estimate,
    level: float,
    pilot_h: float,
    resamples: int,
    generator: np.random.Generator,
    progress: Progress | None,
) -> tuple[Band, Band]:
    if (needed := math.ceil(1 / (1 - level) - 1e-6)) > resamples:
        raise DataError(f"A level of {level:.10g} needs at least {needed:,} resamples, not {resamples:,}.")
    if max(pilot_h / estimate.h, estimate.h / pilot_h) > _MOST_PILOT_RATIO:
        said = measurements_of(sample).axis.smoothed.brief
        raise DataError(f"The pilot ({said(pilot_h)}) is too far from h ({said(estimate.h)}).")
    seen = observe(sample, min(estimate.h, pilot_h)).at(estimate.h)
    found = deviations(seen, estimate, pilot_h, level, resamples, generator, progress)

    x, density = estimate.x, estimate.density
    per_unit = np.ones(len(x)) / seen.data.axis.stretch(x)
    local = np.interp(seen.data.positions(x), found.x, found.pointwise)
    notes = tuple(bootstrap_cautions(sample, estimate, found.largest, found.bias))

    def around(half_width: Floats, simultaneous: bool) -> Band:
        lower, upper = np.maximum(density - half_width, 0), density + half_width
        return Band(x, density, lower, upper, level, simultaneous, estimate.h, pilot_h, notes, sample.unit)

    return around(found.largest * per_unit, True), around(np.minimum(local, found.largest) * per_unit, False)
