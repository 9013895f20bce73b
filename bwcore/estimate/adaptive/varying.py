"""From a sample to its adaptive estimate: what is kept apart, the curve for the rest, and the fall-back."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import LockedDict
from bwcore.errors import DataError
from bwcore.estimate.adaptive import account
from bwcore.estimate.adaptive.blend import Blend, blend
from bwcore.estimate.adaptive.candidates import PEAK_HEIGHT, score
from bwcore.estimate.adaptive.condensed import Condensed, condensed
from bwcore.estimate.adaptive.end_masses import end_masses
from bwcore.estimate.adaptive.evidence import Evidence, evidence_in, sorted_values
from bwcore.estimate.adaptive.runs import merged
from bwcore.estimate.curve import Estimate
from bwcore.estimate.fixed import FixedEstimate, read_off
from bwcore.estimate.peaks import peaks
from bwcore.estimate.sums import on_grid
from bwcore.notes import Note
from bwcore.numerics.kernels import GAUSSIAN
from bwcore.numerics.points import Points
from bwcore.sample import Sample, measurements_of
from bwcore.sample.diagnostics.strays import strays
from bwcore.sample.diagnostics.ties import ties
from bwcore.sample.measurements import Measurements
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum, spectrum_of

_FEWEST, _FEWEST_DISTINCT = 10, 4  # Observations and values, from which to learn a shape.
_SPILL = 0.01  # The share below 0 that may simply be cut off. With more, 0 becomes a wall.
_RIVAL_RUNS = 5000  # With more, a long tail gives the fixed curve a grid larger than the sample.
_TRACE = 1e-12  # Of a Cauchy density, under `logpdf`.


class VaryingEstimate(Estimate):
    """A curve that is straight between the points of its grid, beside any point masses."""

    adaptive = True

    kernel = "gaussian"

    def __init__(self, whole: Sample, curve: Blend, data: Measurements, masses: dict[float, float]) -> None:
        """`curve` is over the positions of `data`, which are the whole less its point masses."""
        self._whole = whole
        self.point_masses = LockedDict(masses)
        self._axis, self._centre, self._spread = data.axis, data.centre, data.scale()
        self._bounds = lower, upper = (
            -math.inf if data.bounds[0] is None else data.bounds[0],
            math.inf if data.bounds[1] is None else data.bounds[1],
        )
        cell = data.axis.widest_cell(0.0)
        if math.isfinite(cell):
            curve = _refined(np.union1d(curve.x, np.arange(curve.x[0], curve.x[-1], cell)), curve)
        self.x, kept = np.unique(np.clip(data.in_data_units(curve.x), lower, upper), return_index=True)
        density = curve.density[kept] / data.axis.stretch(self.x)
        self.density = density * ((1 - sum(masses.values())) / np.trapezoid(density, self.x))
        self._widths = curve.width[kept] * data.axis.stretch(self.x)

    @cached_property
    def selection(self) -> Selection:  # type: ignore[override]
        return selected(spectrum_of(self._whole), "auto")

    @cached_property
    def h(self) -> float:  # type: ignore[override]
        return self.selection.h

    @cached_property
    def width(self) -> float:  # type: ignore[override]
        return self.h

    def _outline(self) -> tuple[Floats, Floats]:
        return self.x, self.density

    def _pdf(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self.density, left=0, right=0)

    def _logpdf(self, x: Floats) -> Floats:
        logs = np.full(len(x), -np.inf)
        inside = self._axis.holds(x) & (x >= self._bounds[0]) & (x <= self._bounds[1])
        x = x[inside]
        distance = np.hypot(self._axis.forward(x) - self._centre, self._spread)
        trace = (
            math.log(_TRACE * self._spread / math.pi) - 2 * np.log(distance) - np.log(self._axis.stretch(x))
        )
        with np.errstate(divide="ignore"):
            logs[inside] = np.maximum(np.log(self._pdf(x)), trace)
        return logs

    def _local_h(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self._widths)


def adaptive_estimate(sample: Sample) -> Estimate:
    whole = measurements_of(sample)
    fewer, masses = condensed(whole)
    rest = spectrum = spectrum_of(sample) if fewer is whole else Spectrum.of(fewer)
    try:
        while found := ties(rest.data).masses or end_masses(rest.data):
            left = 1 - sum(masses.values())
            masses |= {mass.value: mass.share * left for mass in found}
            rest = Spectrum.of(rest.data.without([mass.position for mass in found]))
    except DataError:
        return _fixed(sample, account.nothing_but(masses, whole.axis.units))
    data, far = rest.data, strays(rest.data)
    within, points = far.beyond if far else math.inf, data.summary.points
    is_stray = np.abs(points.x) >= within
    enough = len(points) - is_stray.sum() >= _FEWEST_DISTINCT
    seen = evidence_in(rest, data.walls, within) if enough else None
    if seen is None or seen.n < _FEWEST:
        return _fixed(sample, account.nothing_but(masses, whole.axis.units) if masses else account.TOO_FEW)

    h = _fixed_h(spectrum)
    curve = blend(seen, data.walls, h)
    fixed = FixedEstimate(data, h, "gaussian", points=_enough_for(h, data))
    rival = _as_blend(fixed, data, seen, float(points.mass[~is_stray].sum()))
    gain, zero = curve.score - rival.score, _zero(data, points[~is_stray])
    if gain <= 0 and _share_below(rival, zero) <= _SPILL:
        if not masses:
            return _fixed(sample, account.NO_GAIN)
        curve, is_stray = rival, np.zeros(len(points), dtype=bool)
    spill = _share_below(curve, zero)
    if spill > _SPILL:
        walls = (zero, data.walls[1])
        curve = blend(evidence_in(rest, walls, within), walls, h)
    elif curve.x[0] < zero:
        curve = _from(zero, curve)

    notes = account.notes(data, seen, curve, masses, gain, zero)
    if is_stray.any():
        curve = _with_bumps(curve, points[is_stray], data, seen)
    estimate = VaryingEstimate(sample, curve, data, masses)
    estimate.notes = (*notes, *account.about_far(far if is_stray.any() else None, data.axis.units))
    return estimate


def _fixed_h(spectrum: Spectrum) -> float:
    """The h to beat. On a large sample with a hard edge, `auto` would take five times as long as the rest."""
    large = isinstance(spectrum.data, Condensed) or spectrum.data.summary.binned
    if large and (quick := selected(spectrum, "sj")).status == "ok":
        return quick.h
    return selected(spectrum, "auto").h


def _fixed(sample: Sample, why: Note) -> Estimate:
    chosen = selected(spectrum_of(sample), "auto")
    estimate = FixedEstimate(measurements_of(sample), chosen.h, "gaussian", chosen)
    estimate.notes = (why,)
    return estimate


def _enough_for(h: float, data: Measurements) -> Points:
    """Fewer points, whose fixed curve is near enough to be scored."""
    summary = data.summary
    points, centre = (summary.points, 0.0) if h > summary.width else (sorted_values(data), summary.centre)
    x, mass, _ = merged(points.x, points.mass, points.mass, _RIVAL_RUNS)
    return Points(x - centre, mass)


def _as_blend(fixed: FixedEstimate, data: Measurements, seen: Evidence, share: float) -> Blend:
    """The fixed curve, scored as a candidate is. `share` of its mass is on the values that were `seen`."""
    x = data.in_data_units(seen.x)
    heights = np.maximum(read_off(fixed, x) * data.axis.stretch(x) / share, 1e-300)
    say = np.minimum(seen.own / (math.sqrt(2 * math.pi) * fixed.h), heights) / heights
    density = fixed.density * data.axis.stretch(fixed.x)
    found = score(seen, heights * (1 - say), say, np.array(len(peaks(density, PEAK_HEIGHT))))
    return Blend(data.positions(fixed.x), density, np.full(len(density), fixed.h), data.walls, float(found))


def _zero(data: Measurements, points: Points) -> float:
    """The position of 0, if no value lies below it and no bound says otherwise."""
    least = data.minimum if points.x[0] == data.summary.points.x[0] else points.x[0] + data.centre
    stops = data.axis.reaches_zero and data.bounds[0] is None and least >= 0
    return -data.centre if stops else -math.inf


def _share_below(curve: Blend, place: float) -> float:
    if place <= curve.x[0]:
        return 0.0
    rest = _from(place, curve)
    return 1 - float(np.trapezoid(rest.density, rest.x) / np.trapezoid(curve.density, curve.x))


def _from(place: float, curve: Blend) -> Blend:
    lower = place if math.isfinite(curve.walls[0]) else -math.inf
    return replace(_at(np.append(place, curve.x[curve.x > place]), curve), walls=(lower, curve.walls[1]))


def _at(x: Floats, curve: Blend) -> Blend:
    density = np.interp(x, curve.x, curve.density, left=0, right=0)
    return replace(curve, x=x, density=density, width=np.interp(x, curve.x, curve.width))


def _refined(x: Floats, curve: Blend) -> Blend:
    """Geometric between the knots, since a straight piece that is divided by x can have a false peak."""
    straight = _at(x, curve)
    with np.errstate(divide="ignore", invalid="ignore"):
        density = np.exp(np.interp(x, curve.x, np.log(curve.density)))
    return replace(straight, density=np.where(density > 0, density, straight.density))


def _with_bumps(curve: Blend, far: Points, data: Measurements, seen: Evidence) -> Blend:
    """Each stray as a kernel of the width that the curve has at its wider end."""
    distance = np.abs(far.x)
    width = float(np.interp(seen.x[[0, -1]], curve.x, curve.width).max())
    width = max(min(width, distance.min() / 20), 1e-9 * distance.max())
    grid, heights = on_grid(far, GAUSSIAN, width, data.axis.widest_cell(width))
    inside = (grid >= data.walls[0]) & (grid <= data.walls[1])
    grid, heights = (
        grid[inside],
        heights[inside] * (far.mass.sum() / np.trapezoid(heights[inside], grid[inside])),
    )
    # The curve must come down to 0 at its ends, or it would run on as a slope to the strays.
    x = np.unique(np.concatenate([curve.x, grid, curve.x[[0, -1]] + 1e-6 * curve.width[[0, -1]] * [-1, 1]]))
    x = x[(x >= min(curve.x[0], grid[0])) & (x <= max(curve.x[-1], grid[-1]))]
    bulk = curve.density * ((1 - far.mass.sum()) / np.trapezoid(curve.density, curve.x))
    density = np.interp(x, curve.x, bulk, left=0, right=0) + np.interp(x, grid, heights, left=0, right=0)
    return replace(curve, x=x, density=density, width=np.interp(x, curve.x, curve.width, width, width))
