"""What pairs of rows within one cluster add to |φ̃|², over what independent pairs would.

With W the sum of the clusters' own spectra and q the share of pairs that lie within one, the pairs across
clusters estimate |φ|² by S = (P − W)/(1 − q). The noise floor is W − (q − 1/n)·S, or 1/n if that is more.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.numerics.binning import STENCIL
from bwcore.numerics.points import NO_WALLS, Points
from bwcore.sample.clusters import Clusters
from bwcore.sample.measurements import Measurements
from bwcore.sample.summaries import Summary
from bwcore.spectrum.lags import LAGS, Lags, pair_lags
from bwcore.spectrum.tiers import Tiers

# The floor is a mean over clusters. So many of them, or of their rows, give it to within 3%.
_ENOUGH_CLUSTERS, _ENOUGH_ROWS = 1000, 20_000
_GAP = LAGS + 3 * STENCIL  # Cells. No pair is counted across so many.


class _Apart(Tiers):
    """The clusters laid end to end with gaps between them, so that only the pairs within one are seen."""

    def __init__(self, summary: Summary, points: Points, codes: Indices) -> None:
        super().__init__(replace(summary, points=points, binned=False), NO_WALLS)
        order = np.argsort(codes, kind="stable")
        self._mass = points.mass[order]
        self._steps = np.diff(points.x[order], prepend=0.0)
        self._steps[np.diff(codes[order], prepend=-1) != 0] = math.inf

    def lags(self, tier: int) -> Lags:
        if tier not in self._lags:
            cells = Points(np.cumsum(np.minimum(self._steps / self.width(tier), _GAP)), self._mass)
            self._lags[tier] = Lags(self.width(tier), pair_lags(cells, 1.0, NO_WALLS).mass, cells[:0])
        return self._lags[tier]


def _within(summary: Summary, points: Points, codes: Indices, walls: list[float]) -> Callable[[int], Floats]:
    """By tiers, the part of P from pairs with the same code, and from their first images in the walls."""
    # With its image a cluster has each of its own pairs twice, and each pair across the wall twice.
    parts = [(1.0 - len(walls), _Apart(summary, points, codes))] if len(walls) != 1 else []
    for wall in walls:
        both = Points(np.append(points.x, 2 * wall - points.x), np.tile(points.mass, 2))
        order = np.argsort(both.x, kind="stable")
        parts.append((0.5, _Apart(summary, both[order], np.tile(codes, 2)[order])))
    return lambda tier: np.asarray(sum(share * tiers.power(tier) for share, tiers in parts))


class Dependence:
    """Its tiers have the nodes of the sample's own."""

    def __init__(self, data: Measurements, clusters: Clusters) -> None:
        shares = clusters.shares(data.weights)
        chance = _chances(shares, len(clusters.codes))
        # Seeded, so that a sample always gives the same floor.
        drawn = np.random.default_rng(0).random(len(chance)) < chance
        rows = np.flatnonzero(drawn[clusters.codes])
        rows = rows[np.argsort(data.rows.offsets[rows])]
        codes = clusters.codes[rows]
        mass = np.full(len(rows), 1 / data.n) if data.rows.mass is None else data.rows.mass[rows]
        each = mass if data.rows.each is None else data.rows.each[rows]

        x, whole = data.rows.offsets[rows] - data.summary.centre, mass / chance[codes]
        self._own, self._inside = float(whole @ each), float((shares**2 / chance)[drawn].sum())
        self._scale = data.noise.floor / self._own
        # A wall that no value comes near would only add a beat.
        walls = [
            wall for wall, end in zip(data.walls, x[[0, -1]], strict=True) if abs(wall - end) < data.scale()
        ]
        self._all = _within(data.summary, Points(x, whole / whole.sum()), np.zeros_like(codes), walls)
        self._clustered = _within(data.summary, Points(x, mass / np.sqrt(chance[codes])), codes, walls)
        alone = Points(x, np.sqrt(whole * each / self._own))
        self._alone = _within(data.summary, alone, np.arange(len(x)), walls) if walls else lambda _: 1.0

    def _signal(self, tier: int) -> Floats:
        return (self._all(tier) - self._clustered(tier)) / max(1 - self._inside, 1e-12)

    def usual(self, tier: int) -> Floats:
        """n times the variance of φ̃ for independent rows, laid out as `Tiers.power` is."""
        return np.maximum(self._alone(tier) - np.maximum(self._signal(tier), 0.0), 0.0)

    def excess(self, tier: int) -> Floats:
        """The floor less 1/n."""
        expected = self._own * self._alone(tier) + (self._inside - self._own) * self._signal(tier)
        return self._scale * np.maximum(self._clustered(tier) - expected, 0.0)


def _chances(shares: Floats, rows: int) -> Floats:
    """Each cluster's chance to be used: 1 unless they are very many, and then in proportion to its mass."""
    enough = max(_ENOUGH_CLUSTERS, _ENOUGH_ROWS * len(shares) / rows)
    return np.ones(len(shares)) if len(shares) <= enough else np.clip(enough * shares, 1e-12, 1.0)
