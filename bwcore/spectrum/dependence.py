"""What pairs of rows within one cluster add to |φ̃|², over what independent pairs would.

With W the sum of the clusters' own spectra and q the share of pairs that lie within one, the pairs across
clusters estimate |φ|² by S = (P − W)/(1 − q). The noise floor is W − (q − 1/n)·S, or 1/n if that is more.
Bounds are left out of it, as they are of 1/n.
"""

import math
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

    def __init__(self, summary: Summary, mass: Floats, codes: Indices) -> None:
        super().__init__(summary, NO_WALLS)
        order = np.argsort(codes, kind="stable")
        self._mass = mass[order]
        self._steps = np.diff(summary.points.x[order], prepend=0.0)
        self._steps[np.diff(codes[order], prepend=-1) != 0] = math.inf

    def lags(self, tier: int) -> Lags:
        if tier not in self._lags:
            cells = Points(np.cumsum(np.minimum(self._steps / self.width(tier), _GAP)), self._mass)
            self._lags[tier] = Lags(self.width(tier), pair_lags(cells, 1.0, NO_WALLS).mass, cells[:0])
        return self._lags[tier]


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

        whole = mass / chance[codes]
        points = Points(data.rows.offsets[rows] - data.summary.centre, whole / whole.sum())
        summary = replace(data.summary, points=points, binned=False)
        self._all = Tiers(summary, NO_WALLS)
        self._within = _Apart(summary, mass / np.sqrt(chance[codes]), codes)
        self._own, self._inside = float(whole @ each), float((shares**2 / chance)[drawn].sum())
        self._scale = data.noise.floor / self._own

    def signal(self, tier: int) -> Floats:
        """S, laid out as `Tiers.power` is."""
        return (self._all.power(tier) - self._within.power(tier)) / max(1 - self._inside, 1e-12)

    def excess(self, tier: int) -> Floats:
        """The floor less 1/n."""
        pairs = self._within.power(tier) - self._own - (self._inside - self._own) * self.signal(tier)
        return self._scale * np.maximum(pairs, 0.0)


def _chances(shares: Floats, rows: int) -> Floats:
    """Each cluster's chance to be used: 1 unless they are very many, and then in proportion to its mass."""
    enough = max(_ENOUGH_CLUSTERS, _ENOUGH_ROWS * len(shares) / rows)
    return np.ones(len(shares)) if len(shares) <= enough else np.clip(enough * shares, 1e-12, 1.0)
