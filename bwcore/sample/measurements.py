"""A sample as the engine sees it: on the scale that is smoothed, summarised once."""

from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.errors import DataError
from bwcore.numerics.points import NO_WALLS, Points, Walls, mirror_images
from bwcore.sample.axis import Axis, Bounds
from bwcore.sample.clusters import labelled
from bwcore.sample.noise import Noise
from bwcore.sample.rounding import find_step
from bwcore.sample.rows import Resolution, Rows, on_axis, usable_rows
from bwcore.sample.summaries import NORMAL_IQR, Ordered, Summary, robust_scale
from bwcore.sample.tally import SMALLEST_TALLY, tally

Scale = Literal["min", "sd", "iqr"]

# Ties that lift the noise by less come from the precision of a file, and are no sign of rounding.
_ROUNDING_SHOWS = 1.05


class Measurements:
    """`bounds` and `step` are in the data's units, and all else on the scale that is smoothed.

    `walls` and the positions in `summary` are measured from `centre`.
    """

    def __init__(self, rows: Rows, axis: Axis, bounds: Bounds, resolution: Resolution) -> None:
        self.axis, self.bounds, self.resolution = axis.meaning(rows.units), bounds, resolution
        self.given = rows
        self.rows = rows = rows if axis.is_linear else on_axis(rows, self.axis)
        self.n, self.weights, self.noise = rows.n, rows.mass, Noise(rows.worth, clusters=rows.clusters)
        self.minimum, self.maximum = rows.origin + rows.low, rows.origin + rows.high
        self.ordered = Ordered(rows.offsets, rows.mass, rows.each)

    @cached_property
    def summary(self) -> Summary:
        large = self.weights is None and self.n >= SMALLEST_TALLY
        return (large and tally(self.ordered)) or self.ordered.summary(self.noise.n)

    @property
    def centre(self) -> float:
        return self.rows.origin + self.summary.centre

    @property
    def mean(self) -> float:
        points = self.summary.points
        return self.axis.shown(self.centre + float(points.x @ points.mass))

    @property
    def sd(self) -> float:
        return self.summary.sd

    @property
    def iqr(self) -> float:
        return self.summary.iqr

    def quantile(self, levels: Floats) -> Floats:
        return self.ordered.quantile(levels) + self.rows.origin

    def scale(self, kind: Scale = "min") -> float:
        """The spread s that reference densities are scaled to. It is sd wherever the IQR is 0."""
        if kind == "min":
            return robust_scale(self.sd, self.iqr)
        if kind not in ("sd", "iqr"):
            raise DataError(f"The scale must be 'min', 'sd' or 'iqr', not {kind!r}.")
        return self.iqr / NORMAL_IQR if kind == "iqr" and self.iqr > 0 else self.sd

    def as_given(self, value: float) -> float:
        """One of the smoothed values as the data hold it. Going there and back can miss the last digit."""
        if self.axis.is_linear:
            return value
        return self.given.origin + float(self.given.offsets[np.abs(self.rows.offsets - value).argmin()])

    def without(self, positions: list[int]) -> "Measurements":
        """These values, less the distinct ones at those positions in their order."""
        ordered, clusters = self.ordered, self.rows.clusters
        values, mass, each = self.rows.offsets, self.rows.mass, self.rows.each
        if clusters is None:  # The order of the rows means nothing, and sorted ones are searched faster.
            values = ordered.values
            mass, each = (None, None) if mass is None else (ordered.mass, ordered.each)
        keep = ~np.isin(ordered.distinct.x.searchsorted(values, "right") - 1, positions)
        counts = weights = None
        if mass is not None and each is not None:
            counts = np.rint(mass / each)[keep]
            weights = None if self.noise.rows == self.n else each[keep]
        rows = usable_rows(self.axis.shown(self.axis.back(values[keep])), counts, weights)
        clusters = clusters and replace(clusters, codes=labelled(clusters.codes[keep]).codes)
        rows = replace(rows, origin=self.rows.origin, clusters=clusters, units=self.axis.units)
        return type(self)(rows, self.axis, self.bounds, self.step)

    def in_data_units(self, positions: Floats) -> Floats:
        return self.axis.back(positions + self.centre)

    def positions(self, x: Floats) -> Floats:
        return self.axis.forward(x) - self.centre

    def images(self, x: Floats, reach: float) -> tuple[Floats, Indices]:
        """The copies of ascending positions that a kernel of that reach also covers, and whose each is."""
        return mirror_images(x, self.walls, reach)

    @property
    def values(self) -> Floats:
        """One for each row."""
        return self.rows.offsets + self.rows.origin if self.rows.origin else self.rows.offsets

    @property
    def extremes(self) -> tuple[float, float]:
        """Of `values`."""
        return self.minimum, self.maximum

    @property
    def room(self) -> float:
        """The length of the axis, which is finite between two bounds and on a circle."""
        return self.axis.period or self.walls[1] - self.walls[0]

    @cached_property
    def walls(self) -> Walls:
        """The bounds as positions, infinite where there is none."""
        low, high = (
            absent if end is None else self.axis.forward(end)
            for end, absent in zip(self.axis.held(self.bounds), NO_WALLS, strict=True)
        )
        return low - self.rows.origin - self.summary.centre, high - self.rows.origin - self.summary.centre

    @property
    def has_ties(self) -> bool:
        return not self.summary.binned and len(self.summary.points) < self.n

    @cached_property
    def tie_floor(self) -> float:
        """The level that |φ̃|² keeps for ever: the noise floor, or more where values are tied."""
        if self.summary.is_lumpy and not self.summary.is_lumpy():
            return self.noise.floor  # Spares the sort.
        mass = self.summary.exact_points.mass
        return float(np.einsum("i,i", mass, mass))

    @cached_property
    def step(self) -> float | None:
        """The rounding step, given or found."""
        if not isinstance(self.resolution, str):
            return self.resolution
        if not (self.has_ties or (self.summary.binned and self.tie_floor > _ROUNDING_SHOWS / self.n)):
            return None
        return self._lattice()

    def _lattice(self) -> float | None:
        distinct = self.ordered.distinct
        return find_step(Points(self.axis.back(distinct.x), distinct.mass))

    @cached_property
    def smoothing_step(self) -> float | None:
        """The step on the scale that is smoothed. Where that varies, its size at the lower quartile."""
        return None if self.step is None else self.step_at(0.25, self.step)

    def step_at(self, level: float, step: float) -> float:
        """What a step in the data's units amounts to at that quantile."""
        return step if self.axis.is_linear else self.axis.moved(float(self.quantile(np.array(level))), step)
