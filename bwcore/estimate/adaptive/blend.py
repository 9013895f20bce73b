"""Chooses the edges, and averages the candidates by their scores."""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.adaptive.candidates import Candidates, candidates_on
from bwcore.estimate.adaptive.evidence import Evidence
from bwcore.estimate.adaptive.warps import ByDensity, Warp, most_nearly_normal
from bwcore.numerics.binning import read_between
from bwcore.numerics.points import Walls

# In log-likelihood, like the scores. Tuned.
_TEMPERATURE = 1.5
_PER_EDGE, _PER_THINNESS, _PER_FITTED_SCALE = 3.5, 3.0, 0.5
_NEGLIGIBLE = 0.005  # A weight.
_TAPER = 0.5  # The share of the width of the outer 2√n values that the outer √n/2 take. At an edge it is ¼.
_TAIL_REACH = 3  # Past the last value, in its distances from the median.
_POINTS_IN_H = 10
_FEWEST_POINTS = 400


@dataclass(frozen=True, eq=False)
class Blend:
    """A curve over positions, its width along them, the walls that it stops at, and its best score."""

    x: Floats
    density: Floats
    width: Floats
    walls: Walls
    score: float


def blend(seen: Evidence, walls: Walls, fixed_h: float) -> Blend:
    warps = [(Warp(), 0.0)]
    if fitted := most_nearly_normal(seen):
        warps.append((fitted, _PER_FITTED_SCALE))
    choices = []
    for (low, low_cost), (high, high_cost) in itertools.product(
        *(_ends(seen, walls, side) for side in (0, 1))
    ):
        cost = low_cost + high_cost
        sets = [candidates_on(seen, warp, (low, high), fixed_h, cost + more) for warp, more in warps]
        choices.append((max(one.scores.max() for one in sets), cost, sets))
    _, cost, sets = max(choices, key=lambda choice: choice[0])

    at = int(np.argmax([one.scores.max() for one in sets]))
    best = sets[at]
    stretched = ByDensity(best.warp, best.cells, best.heights[best.scores.argmax()])
    sets.append(candidates_on(seen, stretched, best.walls, fixed_h, cost + warps[at][1]))
    return _tapered(_average(sets), seen)


def _ends(seen: Evidence, walls: Walls, side: int) -> list[tuple[float, float]]:
    """The given wall or open end, and an edge as well unless the values plainly taper. Each has its cost."""
    levels = np.array([0, 0.5, min(2, math.sqrt(seen.n) / 2)]) / math.sqrt(seen.n)
    last, near, far = seen.quantile(1 - levels if side else levels).tolist()
    if math.isfinite(walls[side]) or abs(near - last) >= _TAPER * abs(far - last):
        return [(walls[side], 0.0)]
    # Where values are thin, a tail is likelier than an edge.
    thinness = abs(far - last) / levels[2] / (2 * float(np.ptp(seen.quantile([0.25, 0.75]))))
    return [(walls[side], 0.0), (seen.edges[side], _PER_EDGE + _PER_THINNESS * math.log(max(thinness, 1)))]


def _average(sets: list[Candidates]) -> Blend:
    top = max(float(one.scores.max()) for one in sets)
    weights = [np.exp(np.maximum((one.scores - top) / _TEMPERATURE, -50)) for one in sets]
    parts = [
        (one, w * (w > _NEGLIGIBLE)) for one, w in zip(sets, weights, strict=True) if w.max() > _NEGLIGIBLE
    ]
    x = _grid(parts)
    density, log_width, total = np.zeros(len(x)), np.zeros(len(x)), sum(w.sum() for _, w in parts)
    for one, w in parts:
        place = (one.warp.forward(x) - one.cells[0]) / (one.cells[1] - one.cells[0])
        inside = (place > -0.501) & (place < len(one.cells) - 0.499)
        slope = one.warp.slope(x)
        density += np.maximum(read_between(w @ one.heights, place), 0) * slope * inside
        log_width += w @ np.log(one.h) - w.sum() * np.log(slope)
    return Blend(x, density / total, np.exp(log_width / total), sets[0].walls, top)


def _tapered(curve: Blend, seen: Evidence) -> Blend:
    """Past the last value a fitted tail is a guess, and an asinh's runs on for many decades."""
    low, middle, high = seen.quantile([0, 0.5, 1]).tolist()
    beyond = np.maximum((low - curve.x) / (middle - low), (curve.x - high) / (high - middle)).clip(0)
    kept = beyond < _TAIL_REACH
    density = curve.density[kept] * np.exp(-(beyond[kept] ** 2))
    return replace(curve, x=curve.x[kept], density=density, width=curve.width[kept])


def _grid(parts: list[tuple[Candidates, Floats]]) -> Floats:
    """Points that resolve every part, as far out as any of them has mass."""
    grids = []
    for one, w in parts:
        cell, running = one.cells[1] - one.cells[0], np.cumsum(w @ one.heights)
        first, last = running.searchsorted(running[-1] * np.array([1e-9, 1 - 1e-9]))
        low, high = one.cells[first] - cell / 2, one.cells[last] + cell / 2
        count = max(math.ceil(_POINTS_IN_H * (high - low) / one.h[w > 0].min()), _FEWEST_POINTS)
        grids.append(one.warp.back(np.linspace(low, high, count)))
    return np.unique(np.clip(np.concatenate(grids), *parts[0][0].walls))
