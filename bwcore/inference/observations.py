"""A sample as inference needs it: how much independent evidence lies where, and how fine it is."""

import math
from dataclasses import dataclass, replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.inference.allowance import allowance_for_ties
from bwcore.inference.grid import Grid
from bwcore.notes import Note
from bwcore.numerics.points import STENCIL, Layout, Walls
from bwcore.sample import Sample
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.selection import select

_MOST_UNBINNED = 20_000
_FEWEST_BINS_IN_H = 4
_BINS_IN_RECOMMENDED_H = 24


@dataclass(frozen=True, eq=False)
class Observations:
    """Ascending positions on the scale that is smoothed, measured from `centre`.

    mass: sums to 1.
    squares: the sum of squared weights at each position, which is mass / n unless the weights differ.
    step: the spacing of the comb that rounding or heaping makes, in the data's units.
    finest: the least bandwidth at which anything can be said; `limit` names the cause.
    """

    x: Floats
    mass: Floats
    squares: Floats
    weighted: bool
    walls: Walls
    centre: float
    log: bool
    step: float | None
    bin_width: float
    finest: float
    limit: str | None
    notes: tuple[Note, ...]

    @property
    def n(self) -> float:
        """The number of independent observations of equal weight that these are worth."""
        return float(1 / self.squares.sum())

    def grid(self, cell: float, reach: float, stencil: int = STENCIL) -> Grid:
        return Grid(self.x, self.walls, cell, reach, stencil)

    def binned(self, grid: Grid) -> tuple[Floats, Floats]:
        """The mass and the squares in each cell."""
        mass = grid.bin(self.mass)
        return mass, grid.bin(self.squares) if self.weighted else mass / self.n

    def in_data_units(self, x: Floats) -> Floats:
        return np.exp(np.clip(x + self.centre, -700, 700)) if self.log else x + self.centre

    def between(self, low: float, high: float) -> "Observations":
        kept = slice(np.searchsorted(self.x, low), np.searchsorted(self.x, high, "right"))
        total = self.mass[kept].sum()
        return replace(
            self, x=self.x[kept], mass=self.mass[kept] / total, squares=self.squares[kept] / total**2
        )

    def comb_slope(self, x: Floats, h: float) -> Floats:
        """The most of h·|f′|/f that the comb alone can cause at x. Infinite where its teeth stand apart."""
        if self.step is None:
            return np.zeros(len(x))
        step = np.full(len(x), self.step)
        if self.log:
            step = np.logaddexp(0, np.log(step) - x - self.centre)
        frequency = 2 * math.pi * h / np.maximum(step, 1e-3 * h)
        # Twice the slope of the first harmonic of an even comb, to allow for one whose teeth vary.
        ripple = 4 * frequency * np.exp(-0.5 * frequency**2)
        return np.where(h < COMB_BELOW * step * (1 - 1e-9), np.inf, ripple)


def observe(sample: Sample, h: float = math.inf) -> Observations:
    """A large sample is binned, finely enough for the recommended bandwidth and for h."""

    def usual() -> Observations:
        width = min(sample.summary.width, select(sample).h / _BINS_IN_RECOMMENDED_H)
        return _observe(sample, width if width > 0 else sample.summary.width)

    seen = sample.remember("observations", usual)
    return seen if h >= _FEWEST_BINS_IN_H * seen.bin_width else _observe(sample, h / _FEWEST_BINS_IN_H)


def _observe(sample: Sample, width: float) -> Observations:
    summary = sample.summary
    weighted = sample.n_effective < sample.n * (1 - 1e-9)
    is_binned = summary.binned and width == summary.width
    if weighted:
        rows = sample.ordered
        x, mass, squares = rows.values - summary.centre, rows.mass, rows.mass * rows.each
    else:
        points = summary.points if is_binned else summary.exact_points
        x, mass, squares = points.x, points.mass, points.mass / sample.n
    if not is_binned and len(x) > _MOST_UNBINNED:
        layout = Layout(x, width, 0, size=2)
        mass, squares = layout.spread(mass), layout.spread(squares)
        used = mass > 0
        x, mass, squares, is_binned = layout.positions()[used], mass[used], squares[used], True

    ties = allowance_for_ties(sample)
    comb = ties.step or 0.0
    if sample.log:
        # Logs crowd the large values, so there the comb is finer; `comb_slope` masks the rest.
        comb = math.log1p(comb / math.exp(sample.quantile(0.75)))
    by_ties, bin_width = max(COMB_BELOW * comb, ties.finest), width * is_binned
    return Observations(
        x=np.clip(x, *sample.walls),
        mass=mass,
        squares=squares * ties.copies,
        weighted=weighted,
        walls=sample.walls,
        centre=sample.centre,
        log=sample.log,
        step=ties.step,
        bin_width=bin_width,
        finest=max(by_ties, _FEWEST_BINS_IN_H * bin_width),
        limit=ties.cause if by_ties >= _FEWEST_BINS_IN_H * bin_width else "binning",
        notes=ties.notes,
    )
