"""The curves that the figures of groups draw, and what they show in a sentence or two."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import number, percent
from bwcore.common.phrases import listed
from bwcore.errors import DataError
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.estimate.fixed import read_off
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.group_sums import adaptive_sum
from bwcore.figures.view import View, outline
from bwcore.groups import Group, Groups, Smoothing, fit
from bwcore.groups.fits import Family
from bwcore.numerics.kernels import KernelName
from bwcore.sample.axis import LOG

_POINTS_IN_ALL = 10_000  # Shared among the groups, so that a figure's size is bounded.
_MOST_NAMED = 4
_CELLS_IN_H = 10

Line = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class GroupCurve:
    """`x` is empty if there is no estimate, and `problem` then says why. `peak` is where it is highest.

    Where the curve is `adaptive`, h is the fixed one that it replaces. `masses` are the values that it leaves
    out, with their shares of the group, and `notes` say what it did or why it fell back.
    """

    group: Group
    h: float
    x: Floats
    y: Floats
    peak: float = math.nan
    fit: Line | None = None
    problem: str | None = None
    in_view: bool = True
    adaptive: bool = False
    masses: Mapping[float, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def is_drawn(self) -> bool:
        return self.x.size > 0


@dataclass(frozen=True, eq=False)
class GroupCurves:
    """total: the sum of the curves, where they are scaled by share; `modes` counts its peaks."""

    curves: tuple[GroupCurve, ...]
    view: View
    top: float
    by_share: bool
    relative: bool
    family: Family | None
    total: Line | None
    modes: int


def group_curves(
    groups: Groups,
    chosen: Smoothing,
    *,
    by_share: bool = False,
    family: Family | None = None,
    kernel: KernelName = "gaussian",
    by_median: bool = False,
    adaptive: bool = False,
    progress: Callable[[float], None] | None = None,
) -> GroupCurves:
    """With `adaptive`, `chosen` must be each group's own recommendation, to which a curve may fall back."""
    view = _view(groups, chosen)
    points = int(np.clip(_POINTS_IN_ALL // len(groups.members), 50, 400))
    parts = []
    curves: list[GroupCurve] = []
    for group, h, own in zip(groups.members, chosen.h, chosen.own, strict=True):
        if progress:
            progress(len(curves) / len(groups.members))
        try:
            if group.sample is None or math.isnan(h):
                failure = own if own is not None and own.status == "failed" else chosen.whole
                raise DataError(group.problem or f"The selector has no bandwidth. {failure.notes[0]}")
            estimate = kde(group.sample, adaptive=True) if adaptive else kde(group.sample, h, kernel)
        except DataError as error:
            in_view = view.low <= group.median <= view.high
            curves.append(GroupCurve(group, h, np.empty(0), np.empty(0), problem=str(error), in_view=in_view))
            continue
        scale = group.share if by_share else 1.0
        x, y = view.curve(estimate.x, scale * estimate.density)
        kept = outline(_places(view, x, estimate.adaptive), y, points) if points < 400 else slice(None)
        parts.append((scale, estimate))
        fitted = _fitted(group, family, view, points, scale) if family else None
        x, y, peak = x[kept], y[kept], float(x[np.argmax(y)])
        if estimate.adaptive:  # It may end at an edge inside the view, and must come down to the axis there.
            x, y = np.pad(x, 1, "edge"), np.pad(y, 1)
        curve = GroupCurve(group, h, x, y, peak, fitted, adaptive=estimate.adaptive)
        curves.append(replace(curve, masses=estimate.point_masses, notes=tuple(map(str, estimate.notes))))
    if by_median:
        curves.sort(key=lambda curve: (math.isnan(curve.group.median), curve.group.median))

    total = _total(groups, chosen, parts, view) if by_share and parts else None
    summed = view.curve(*total) if total else None
    peaks = [view.peak(curve.x, curve.y) for curve in curves if curve.is_drawn] or [1.0]
    fits = [float(curve.fit[1].max()) for curve in curves if curve.fit]
    # One tight group among many must not flatten the rest.
    top = min(max(peaks + fits), 5 * float(np.quantile(peaks, 0.75)))
    top = max(top, view.peak(*summed)) if summed else top
    modes = view.modes(*total) if total else 0
    return GroupCurves(tuple(curves), view, top or 1.0, by_share, groups.relative, family, summed, modes)


def _places(view: View, x: Floats, adaptive: bool) -> Floats:
    """Along what to thin a curve. An adaptive tail, far beyond the view, must not take every point."""
    places, (low, high) = view.along.forward(x), map(view.along.forward, (view.low, view.high))
    return np.clip(places, low, high) + np.linspace(0, (high - low) / 4, len(x)) if adaptive else places


def _total(groups: Groups, chosen: Smoothing, parts: list[tuple[float, Estimate]], view: View) -> Line:
    """The sum of the scaled estimates, finely enough to count its modes."""
    if any(estimate.adaptive for _, estimate in parts):
        return adaptive_sum(parts, view.along)
    if chosen.shared and len(parts) == len(groups.members) and not groups.relative:
        whole = kde(groups.whole, chosen.shared, parts[0][1].kernel)
        return whole.x, whole.density
    cell = min(estimate.h for _, estimate in parts) / _CELLS_IN_H
    along = np.sort(view.along.forward(np.concatenate([estimate.x for _, estimate in parts])))
    x = view.along.back(along[np.diff(along // cell, prepend=-np.inf) > 0])
    x = np.union1d(x, [view.high]) if view.along.period else x
    return x, np.sum([share * read_off(estimate, x) for share, estimate in parts], axis=0)


def without_total(drawn: GroupCurves) -> GroupCurves:
    """For ridgelines, which have no room for the sum."""
    peaks = [drawn.view.peak(curve.x, curve.y) for curve in drawn.curves if curve.is_drawn]
    return (
        replace(drawn, total=None, top=min(drawn.top, max(peaks, default=0)) or 1.0) if drawn.total else drawn
    )


def _view(groups: Groups, chosen: Smoothing) -> View:
    """The bulk of the whole, widened so that the bulk of every group with a curve is in it."""
    whole = groups.whole
    view = Canvas(Analysis(whole)).view
    if whole.period:
        return view
    low, high = view.low, view.high
    for group, h in zip(groups.members, chosen.h, strict=True):
        if group.sample is None or math.isnan(h):
            continue
        quartiles = group.sample.quantile([0.25, 0.75])
        ends = quartiles + np.array([-1, 1]) * (1.5 * np.ptp(quartiles) + 2 * h)
        quartiles, ends = view.along.back(quartiles), view.along.back(ends)
        # In a group of fewer than five, one stray can move a quartile.
        if group.n >= 5 and not view.low <= quartiles[0] <= quartiles[1] <= view.high:
            low, high = min(low, float(ends[0])), max(high, float(ends[1]))
    return replace(view, low=low, high=high).within(whole.bounds)


def _fitted(group: Group, family: Family, view: View, points: int, scale: float) -> Line | None:
    assert group.sample is not None
    try:
        found = fit(group.sample, family)
    except DataError:
        return None  # `about_gaps` says so.
    # A narrow fit must not fall between the points of the view.
    own = found.mean + found.sd * np.linspace(-4, 4, points // 2)
    own = LOG.back(own) if family == "lognormal" else own
    x = np.union1d(view.grid(points // 2), own[(own > view.low) & (own < view.high)])
    return x, view.heights(x, scale * found.pdf(x))


def about_groups(drawn: GroupCurves) -> str:
    curves = sorted((curve for curve in drawn.curves if curve.is_drawn), key=lambda curve: curve.peak)
    if not curves:
        return "No group has a curve."
    spread, units = (drawn.view.high - drawn.view.low) * 3, drawn.view.along.units

    def place(curve: GroupCurve, x: float) -> str:
        detail = min(spread, abs(x)) if drawn.view.along.reaches_zero else spread
        at = units.position(x, detail) if drawn.view.along.is_linear else units.computed(x)
        return f"{at} for “{curve.group.label}”"

    if len(curves) <= _MOST_NAMED:
        text = f"The highest peak is at {listed([place(curve, curve.peak) for curve in curves])}."
    else:
        placed = [curve for curve in drawn.curves if curve.group.n]
        placed.sort(key=lambda curve: curve.group.median)
        medians, period = [curve.group.median for curve in placed], drawn.view.along.period
        # On a circle they run along the shortest arc that holds them all.
        last = int(np.diff(medians, append=medians[0] + period).argmax()) if period else len(placed) - 1
        ends = placed[(last + 1) % len(placed)], placed[medians.index(medians[last])]
        least, greatest = (place(curve, curve.group.median) for curve in ends)
        text = f"The medians run from {least} to {greatest}."
    if any(curve.masses for curve in curves) and len(curves) <= _MOST_NAMED:
        text = text.replace("The highest", "Point masses apart, the highest", 1)
    if drawn.total is not None and len(curves) > 1:
        shape = "one mode" if drawn.modes == 1 else f"{drawn.modes} modes"
        text += f" Scaled by share, the curves add up to the line for all together, which has {shape}."
    return text


def about_masses(drawn: GroupCurves) -> str:
    """The values that adaptive curves leave out; empty if there are none."""
    found = [(curve.group, at, share) for curve in drawn.curves for at, share in curve.masses.items()]
    if not found:
        return ""
    named = [f"{percent(share)} of “{group.label}” at {mass_place(drawn, at)}" for group, at, share in found]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more in the table"]
    text = f"Point masses (▲) are left out of the curves: {listed(named)}."
    if drawn.total is not None:
        lacking = sum(group.share * share for group, _, share in found)
        text += f" The sum lacks this {percent(lacking)} of the data."
    return text


def mass_place(drawn: GroupCurves, at: float) -> str:
    """Divided by a mean, a value is no longer one that anybody recorded."""
    return number(at) if drawn.relative else drawn.view.along.units.exact(at)


def about_gaps(drawn: GroupCurves) -> list[str]:
    """What is missing from the figure, and why."""
    missing = [curve for curve in drawn.curves if not curve.is_drawn]
    lines = [f"“{curve.group.label}” has no curve. {curve.problem}" for curve in missing[:_MOST_NAMED]]
    if len(missing) > _MOST_NAMED:
        lines.append(f"Nor have {len(missing) - _MOST_NAMED} more; the table says why.")
    if drawn.total is not None and (share := sum(curve.group.share for curve in missing)):
        lines.append(f"The sum lacks their {number(100 * share, 2)}% of the data.")
    unfitted = sum(curve.is_drawn and curve.fit is None for curve in drawn.curves)
    if drawn.family and unfitted:
        who = "One group has" if unfitted == 1 else f"{unfitted} groups have"
        units = drawn.view.along.units
        why = "needs every value to be above 0" if units.has_zero else f"makes no sense for {units.plural}"
        lines.append(f"{who} no lognormal fit, which {why}.")
    return lines
