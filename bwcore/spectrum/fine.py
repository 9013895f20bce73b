"""φ̃(λ) itself, unsmoothed, on a grid fine enough to place a sharp cut-off."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from bwcore.common.arrays import Floats
from bwcore.numerics.binning import STENCIL, spread
from bwcore.numerics.points import NO_WALLS, Walls
from bwcore.spectrum.integrals import Spectrum
from bwcore.spectrum.tiers import TIER_RATIO, TOP_ANGLE, Tiers

Complexes = NDArray[np.complex128]

_OVERSAMPLING = 16  # Grid points to the fastest turn of φ̃, so that a chord follows it closely.
_LEAST_CELLS, _MOST_CELLS = 2**12, 2**16
_RESOLVED_SHARE = 0.95  # The rest cannot pull P down to a threshold at frequencies too low for the grid.
_BATCH = 2**18
_GOLDEN = (3 - math.sqrt(5)) / 2


def amplitude(spectrum: Spectrum, highest: float) -> tuple[Floats, Complexes]:
    """Ascending frequencies from 0 to `highest`, and an amplitude whose squared modulus is P.

    Where the data reach too far for one transform, lower frequencies come from coarser cells.
    A wall that the data do not touch is ignored: its mirror image would only add a beat to P.
    """
    if series := spectrum.harmonics(highest):
        return _steps(*series, highest)
    frequencies: list[Floats] = []
    amplitudes: list[Complexes] = []
    top, complete = highest, False
    while not complete:
        grid, values, complete = _transform(spectrum.tiers, spectrum.touched_walls, top)
        keep = slice(None) if complete else slice(int(grid.searchsorted(top / TIER_RATIO, "right")), None)
        if amplitudes and spectrum.touched_walls == NO_WALLS:  # Each piece has a phase of its own.
            values = values * np.exp(1j * (np.angle(amplitudes[-1][0]) - np.angle(values[-1])))
        frequencies.append(grid[keep])
        amplitudes.append(values[keep])
        top /= TIER_RATIO
    return np.concatenate(frequencies[::-1]), np.concatenate(amplitudes[::-1])


def _steps(harmonics: Floats, power: Floats, highest: float) -> tuple[Floats, Complexes]:
    """Each harmonic holds until halfway to the next, so integrals are sums and cut-offs fall between two."""
    half = harmonics[1] * (0.5 - 1e-9)  # No two edges coincide, so P has one value at each.
    edges = np.clip((harmonics[:, None] + [-half, half]).ravel(), 0, highest)
    count = int(edges.searchsorted(highest)) + 1
    return edges[:count], np.repeat(np.sqrt(power), 2)[:count] + 0j


def _transform(tiers: Tiers, walls: Walls, top: float) -> tuple[Floats, Complexes, bool]:
    """The amplitude up to `top`, and whether the grid is fine enough all the way down to 0."""
    tier = tiers.holding(top)
    points, width = tiers.source(tier), TOP_ANGLE / top
    wall = min((wall for wall in walls if math.isfinite(wall)), key=abs, default=None)
    interval = walls[1] - walls[0]
    cells = points.x - (wall or 0.0)
    cells /= width
    wanted = _OVERSAMPLING * (max(cells[-1], 0) - min(cells[0], 0))
    on_lines = 2 * interval / width <= _MOST_CELLS
    complete = on_lines or wanted <= _MOST_CELLS
    if on_lines:  # Between two walls P lives on the multiples of π/interval.
        size = max(fft.next_fast_len(math.ceil(2 * interval / width), real=True), 2 * STENCIL)
        cells *= width * size / (2 * interval)
        width = 2 * interval / size
    else:
        size = int(min(max(2 ** math.ceil(math.log2(wanted + 1)), _LEAST_CELLS), _MOST_CELLS))
        if not complete:
            first, last = cells.searchsorted([-size / _OVERSAMPLING, size / _OVERSAMPLING])
            complete = points.mass[first:last].sum() >= _RESOLVED_SHARE
        if wanted > _OVERSAMPLING * _GOLDEN * size:
            _shorten_gaps(cells, _GOLDEN * size)
    ring = np.zeros(size + STENCIL)  # Wrapping the cells round a circle changes no value of the transform.
    for start in range(0, len(cells), _BATCH):
        part = slice(start, start + _BATCH)
        whole = np.floor(cells[part])
        slots = (whole.astype(np.intp) - (STENCIL // 2 - 1)) % size
        ring += spread(slots, cells[part] - whole, points.mass[part], len(ring))
    ring[:STENCIL] += ring[size:]
    ring = ring[:size]
    if wall is None and wanted > size:
        # Seen from the densest place φ̃ turns slowly, so no chord between its values cuts past 0.
        ring = np.roll(ring, -int(ring.argmax()))
    spacing = 2 * math.pi / (size * width)
    frequencies = spacing * np.arange(max(int(top / spacing) + 1, 2), dtype=np.float64)
    values = fft.rfft(ring)[: len(frequencies)] / tiers.damping(tier, frequencies)
    if wall is not None:
        values = math.sqrt(2) * (np.abs(values.real) if on_lines else values.real) + 0j
    return frequencies, values, bool(complete)


def _shorten_gaps(cells: Floats, longest: float) -> None:
    """In place. Distant clusters then land a golden angle apart on the circle, never on one another."""
    home = min(int(cells.searchsorted(0.0)), len(cells) - 1)
    anchor = float(np.clip(cells[home], -longest, longest))
    for outward in (cells[home:], cells[home::-1]):
        true_end, new_end = float(outward[0]), anchor
        for start in range(1, len(outward), _BATCH):
            part = outward[start : start + _BATCH]
            steps = np.clip(np.diff(part, prepend=true_end), -longest, longest)
            true_end = float(part[-1])
            part[:] = new_end + np.cumsum(steps)
            new_end = float(part[-1])
    cells[home] = anchor
