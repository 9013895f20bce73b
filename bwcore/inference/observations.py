"""A sample as inference needs it: how much independent evidence lies where, and how fine it is."""

import math
from dataclasses import dataclass, replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import kept
from bwcore.common.phrases import counted
from bwcore.inference.grid import Grid
from bwcore.inference.ring import Ring
from bwcore.notes import Note
from bwcore.numerics.binning import STENCIL, Layout
from bwcore.numerics.points import NO_WALLS, Walls
from bwcore.sample import Sample, measurements_of
from bwcore.sample.circle import wrapped
from bwcore.sample.measurements import Measurements
from bwcore.sample.unrolled import Unrolled
from bwcore.selectors.allowance import allowance_for_ties
from bwcore.selectors.dependent_rows import assumption, shortage
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.selection import select
from bwcore.spectrum.integrals import Spectrum, spectrum_of

_MOST_UNBINNED = 20_000  # More values are binned once, since every bandwidth passes over them.
_FEWEST_BINS_IN_H = 4  # Linear binning then widens the kernel by half a percent.
_BINS_IN_RECOMMENDED_H = 24  # So that a map can go down to a fifth of that h on the same bins.


@dataclass(frozen=True, eq=False)
class Observations:
    """Ascending positions on the scale that is smoothed, as `data` measures them.

    mass: sums to 1.
    squares: the sum of squared weights at each position, which is mass / n unless the weights differ.
    step: the spacing of the comb that rounding or heaping makes, in the data's units.
    finest: the least bandwidth at which anything can be said; `limit` names the cause.
    inflation: by how much clusters or a series have raised `squares`. That depends on the bandwidth:
        it is for the recommended one, until `at` gives it for another.
    turn: on a circle, the one period in which the positions lie.
    """

    x: Floats
    mass: Floats
    squares: Floats
    weighted: bool
    data: Measurements
    step: float | None
    bin_width: float
    finest: float
    limit: str | None
    notes: tuple[Note, ...]
    spectrum: Spectrum
    inflation: float = 1.0
    turn: Walls = NO_WALLS

    def at(self, h: float, *, slope: bool = False) -> "Observations":
        """As noisy as they are for an estimate of width h, or its slope. Independent rows do not change."""
        inflation = self.spectrum.inflation(h, slope=slope)
        if inflation == self.inflation:
            return self
        return replace(self, squares=self.squares * (inflation / self.inflation), inflation=inflation)

    @property
    def assumption(self) -> Note:
        """What is taken to be independent. Its kind is "independent" or "dependent"."""
        return assumption(self.data)

    @property
    def n(self) -> float:
        """The number of independent observations of equal weight that these are worth."""
        return float(1 / self.squares.sum())

    @property
    def how_few(self) -> str:
        """Such as "only 28 observations", or what more rows than that are worth."""
        few = f"only {counted(round(self.n), 'observation')}"
        return few if round(self.n) == self.data.n else f"data worth {few}"

    def grid(self, cell: float, reach: float, stencil: int = STENCIL) -> Grid:
        if self.data.axis.period:
            return Ring(self.x, self.turn, cell, reach, stencil)
        return Grid(self.x, self.data.walls, cell, reach, stencil)

    def turned(self, start: float) -> "Observations":
        """The same places on a circle, in the turn that begins at that position."""
        x = wrapped(self.x, start, self.data.room)
        order = np.argsort(x, kind="stable")
        turn = start, start + self.data.room
        return replace(self, x=x[order], mass=self.mass[order], squares=self.squares[order], turn=turn)

    def binned(self, grid: Grid) -> tuple[Floats, Floats]:
        """The mass and the squares in each cell."""
        mass = grid.bin(self.mass)
        return mass, grid.bin(self.squares) if self.weighted else mass / self.n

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
        step = np.broadcast_to(self.data.axis.moved(x + self.data.centre, self.step), len(x))
        frequency = 2 * math.pi * h / np.maximum(step, 1e-3 * h)
        # Twice the slope of the first harmonic of an even comb, to allow for one whose teeth vary.
        ripple = 4 * frequency * np.exp(-0.5 * frequency**2)
        return np.where(h < COMB_BELOW * step * (1 - 1e-9), np.inf, ripple)


def observe(sample: Sample, h: float = math.inf) -> Observations:
    """A large sample is binned, finely enough for the recommended bandwidth and for h."""
    seen = _usual(sample)
    return seen if h >= _FEWEST_BINS_IN_H * seen.bin_width else _observe(sample, h / _FEWEST_BINS_IN_H)


def as_recorded(sample: Sample) -> Observations:
    """With no allowance for heaps. That for rounding and for repeated rows stays."""
    return _usual(sample, False)


@kept
def _usual(sample: Sample, heaps: bool = True) -> Observations:
    width = measurements_of(sample).summary.width
    return _observe(sample, min(width, select(sample).h / _BINS_IN_RECOMMENDED_H) or width, heaps)


def _observe(sample: Sample, width: float, heaps: bool = True) -> Observations:
    data = measurements_of(sample)
    summary = data.summary
    weighted = sample.n_effective < sample.n * (1 - 1e-9)
    is_binned = summary.binned and width == summary.width
    if weighted:
        rows = data.ordered
        x, mass, squares = rows.values - summary.centre, rows.mass, rows.mass * rows.each
    else:
        points = summary.points if is_binned else summary.exact_points
        x, mass, squares = points.x, points.mass, points.mass / sample.n
    if not is_binned and len(x) > _MOST_UNBINNED:
        layout = Layout(x, width, 0, size=2)
        mass, squares = layout.spread(mass), layout.spread(squares)
        used = mass > 0
        x, mass, squares, is_binned = layout.positions()[used], mass[used], squares[used], True

    ties = allowance_for_ties(spectrum_of(sample), heaps)
    # Logs crowd the large values, so there the comb is finer; `comb_slope` masks the rest.
    comb = data.step_at(0.75, ties.step) if ties.step else 0.0
    by_ties, bin_width = max(COMB_BELOW * comb, ties.finest), width * is_binned
    spectrum = spectrum_of(sample)
    seen = Observations(
        x=np.clip(x, *data.walls),
        mass=mass,
        squares=squares * (ties.noise.rows / ties.noise.n),
        weighted=weighted,
        data=data,
        step=ties.step,
        bin_width=bin_width,
        finest=max(by_ties, _FEWEST_BINS_IN_H * bin_width),
        limit=ties.cause if by_ties >= _FEWEST_BINS_IN_H * bin_width else "binning",
        notes=(*ties.notes, *shortage(data)),
        spectrum=spectrum.with_copies(ties.noise.copies) if data.noise.clusters else spectrum,
    )
    if isinstance(data, Unrolled):
        seen = seen.turned(data.seam - data.centre)
    return seen.at(select(sample).h) if data.noise.clusters else seen
