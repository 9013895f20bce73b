"""The distribution of distances between pairs of points, on a grid, out to a fixed number of cells."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from bwcore.arrays import Floats
from bwcore.points import NO_WALLS, STENCIL, Layout, Points, Walls, reflections, spread, windows

LAGS = 2048
# With fewer neighbours than this in reach, listing a point's pairs is cheaper than a transform of its cells.
_FEW_NEIGHBOURS = 24
_STRIDE = 256 * LAGS


@dataclass(frozen=True)
class Lags:
    """`mass[m]` is the share of ordered pairs m cells apart, on either side; self-pairs are in lag 0."""

    width: float
    mass: Floats
    thinned: Points  # Fewer points that serve as well on any coarser grid.


def pair_lags(points: Points, width: float, walls: Walls) -> Lags:
    """Pairs of a point with a point or with a point's mirror image."""
    mass, thinned = _autocorrelate(points, width)
    if walls != NO_WALLS and len(images := reflections(thinned, walls, (LAGS + STENCIL) * width)):
        # Pairs within the union, less those within each part, are the pairs across: counted twice.
        across = _autocorrelate(thinned.joined(images), width)[0] - _autocorrelate(images, width)[0]
        mass = (mass + across) / 2
    mass[1:] *= 2
    return Lags(width, mass, thinned)


def _autocorrelate(points: Points, width: float) -> tuple[Floats, Points]:
    reach = (LAGS + STENCIL) * width
    if points.x[-1] - points.x[0] < 8 * reach:
        return _by_transform(points, width)
    far = np.full(_FEW_NEIGHBOURS, math.inf)
    padded = np.concatenate([-far, points.x, far])
    sparse_ahead = padded[_FEW_NEIGHBOURS:] - padded[:-_FEW_NEIGHBOURS] > reach
    lonely = sparse_ahead[_FEW_NEIGHBOURS:] & sparse_ahead[:-_FEW_NEIGHBOURS]
    mass = _by_listing(points, lonely, width)
    if lonely.all():
        return mass, points
    crowd_mass, thinned = _by_transform(points[~lonely], width)
    return mass + crowd_mass, thinned.joined(points[lonely])


def _by_listing(points: Points, lonely: np.ndarray, width: float) -> Floats:
    """Every pair that has a lonely point in it, once."""
    chosen, reach = np.flatnonzero(lonely), LAGS * width
    one_sided = np.zeros(LAGS + STENCIL + 1)
    for start in range(0, len(chosen), 2**15):
        part = chosen[start : start + 2**15]
        x = points.x[part]
        rows, others = windows(
            np.searchsorted(points.x, x - reach), np.searchsorted(points.x, x + reach, "right")
        )
        own = part[rows]
        once = (others > own) | ~lonely[others]
        own, others = own[once], others[once]
        distance = np.minimum(np.abs(points.x[others] - points.x[own]) / width, LAGS)
        cell = distance.astype(np.intp)
        one_sided += spread(cell, distance - cell, points.mass[own] * points.mass[others], len(one_sided))
    zero = STENCIL // 2 - 1
    mass = one_sided[zero : zero + LAGS].copy()
    mass[: zero + 1] += one_sided[zero::-1]
    mass[0] += (points.mass[chosen] ** 2).sum()
    return mass


def _by_transform(points: Points, width: float) -> tuple[Floats, Points]:
    layout = Layout(points.x, width, margin=LAGS // 2)
    slots = layout.slots - LAGS // 2
    length = int(slots[-1]) + STENCIL
    if length <= _STRIDE:
        cells = spread(slots, layout.fractions, points.mass, length)
        if np.count_nonzero(cells) < len(points) // 2:
            occupied = np.flatnonzero(cells)
            points = Points(layout.positions()[occupied + LAGS // 2], cells[occupied])
        return _correlate(cells, length), points
    mass = np.zeros(LAGS)
    for start in range(0, length, _STRIDE):  # A stretch at a time bounds the memory.
        part = slice(*np.searchsorted(slots, [start - STENCIL, start + _STRIDE + LAGS]))
        shifted = slots[part] - start + STENCIL
        cells = spread(shifted, layout.fractions[part], points.mass[part], _STRIDE + LAGS + 2 * STENCIL)
        mass += _correlate(cells[STENCIL:-STENCIL], _STRIDE)
    return mass, points


def _correlate(cells: Floats, leading: int) -> Floats:
    """Σ cells[i]·cells[i + m] over the first `leading` cells i, for m below LAGS."""
    if len(cells) <= 512:
        mass = np.zeros(LAGS)
        mass[: len(cells)] = np.correlate(cells, cells, "full")[len(cells) - 1 :]
        return mass
    if leading == len(cells) and leading < 8 * LAGS:
        size = fft.next_fast_len(leading + min(leading, LAGS), real=True)
        transform = fft.rfft(cells, size)
        mass = np.zeros(LAGS)
        mass[:leading] = fft.irfft(transform.real**2 + transform.imag**2, size)[: min(leading, LAGS)]
        return mass
    blocks = np.zeros((-(-leading // LAGS) + 1, LAGS))
    blocks.ravel()[: len(cells)] = cells
    # A block followed by the next has the transform F[k] ± F[k + 1], so each block is transformed once.
    transform = fft.rfft(blocks, 2 * LAGS)
    conjugate = transform[:-1].conj()
    with_next = np.einsum("kf,kf->f", conjugate, transform[1:])
    with_next[1::2] *= -1
    return np.asarray(fft.irfft(np.einsum("kf,kf->f", conjugate, transform[:-1]) + with_next)[:LAGS])
