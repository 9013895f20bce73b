"""The spectrum on a circle: a Fourier series, so that (1/π)∫F·T dλ becomes a sum over the harmonics.

The first few hundred are summed one by one. Higher up they are so close, for their frequency, that the tiers'
nodes stand for them, and so the cost does not grow as the data gather in a small part of the circle.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import fft
from scipy.special import ndtr

from bwcore.common.arrays import Floats, Indices
from bwcore.numerics.binning import STENCIL, spread
from bwcore.numerics.points import NO_WALLS, Points
from bwcore.sample.measurements import Measurements
from bwcore.sample.noise import Noise
from bwcore.sample.summaries import Summary
from bwcore.sample.unrolled import Unrolled
from bwcore.spectrum.integrals import LOUD, Spectrum, gaussian, peak_height, spectrum_for
from bwcore.spectrum.tiers import LOG_SPACING, NODES_PER_OCTAVE, Tiers

# Harmonics. The hand-over to the nodes is gradual, since a sharp one would notice their smoothing.
_FIRST_NODE, _HAND_OVER, _LAST_SINGLE, _BLEND = 128, 256, 512, 0.14
_SEAM_REACH = 0.2  # Of the period. No node from the first up sees a pair further apart.
_CELLS_IN_WAVE = 32  # Binning then changes the highest harmonic by under 1e-6.
_OWN_HARMONICS = 80  # Enough for any kernel that is wide enough to reach round to itself.
_MOST_LISTED = 4096  # Harmonics. More are as good as a curve.
_FEWEST_TESTED = 32  # Harmonics, in the test for evenness.
_NEXT_TO_NOTHING, _PLAINLY = 0.05, 0.999  # Of the power in those harmonics, and a level of that test.
_SPREAD_ROUND = 0.2  # Of the period. Even data have an sd of 0.29, and two opposite peaks one of 0.25.


class _Harmonics(Tiers):
    """The tiers of the unrolled values, and P itself on the circle."""

    def __init__(self, data: Measurements, period: float) -> None:
        super().__init__(data.summary, NO_WALLS)
        self._period, self._single = period, np.empty(0)
        points = data.summary.points
        self._parts: list[Tiers] = []
        if points.x[0] + period - points.x[-1] < _SEAM_REACH * period:
            self._parts = [self._turned(joined) for joined in (True, False)]

    def _turned(self, joined: bool) -> Tiers:
        """Of the first values a turn later: with all the values, or alone."""

        def of(points: Points) -> Points:
            first = points[points.x <= points.x[0] + _SEAM_REACH * self._period]
            later = Points(first.x + self._period, first.mass)
            return points.joined(later) if joined else later

        return _Rearranged(self.summary, of)

    def across_seam(self, tier: int) -> Floats:
        """`power`, with the pairs that lie on either side of the seam."""
        return self._parts[0].power(tier) - self._parts[1].power(tier) if self._parts else self.power(tier)

    def single(self, count: int) -> Floats:
        """P at the harmonics from 0 to `count`."""
        known = self._single  # Another thread may replace it meanwhile.
        if count >= len(known):
            size = _CELLS_IN_WAVE * 2 ** math.ceil(math.log2(max(count, _LAST_SINGLE)))
            frequencies = 2 * math.pi / self._period * np.arange(size // _CELLS_IN_WAVE + 1.0)
            tier = min(self.holding(frequencies[-1]), 0)
            points = self.source(tier)
            cells = points.x * (size / self._period)
            slots = (np.floor(cells).astype(np.intp) - (STENCIL // 2 - 1)) % size
            ring = spread(slots, cells - np.floor(cells), points.mass, size + STENCIL)
            ring[:STENCIL] += ring[size:]
            amplitude = np.abs(fft.rfft(ring[:size])[: len(frequencies)]) / self.damping(tier, frequencies)
            self._single = known = np.append(known, amplitude[len(known) :] ** 2)
        return known[: count + 1]


class _Rearranged(Tiers):
    def __init__(self, summary: Summary, change: Callable[[Points], Points]) -> None:
        super().__init__(replace(summary, points=change(summary.points)), NO_WALLS)
        self._original, self._change = summary, change
        self._extent = max(self._extent, summary.width)  # It may be one value alone.

    def source(self, tier: int) -> Points:
        return self._change(self._original.exact_points) if tier < 0 else super().source(tier)


class Series(Spectrum):
    """The kernel is the wrapped normal, whose transform at the harmonics is the Gaussian's."""

    tiers: _Harmonics

    def __init__(self, data: Measurements, noise: Noise, tiers: Tiers) -> None:
        self.period, self.fundamental = data.room, 2 * math.pi / data.room
        super().__init__(data, noise, tiers)

    def harmonics(self, highest: float) -> tuple[Floats, Floats] | None:
        count = int(highest / self.fundamental) + 1
        return self._first(count) if count <= _MOST_LISTED else None

    def _first(self, count: int) -> tuple[Floats, Floats]:
        power = self.tiers.single(count)
        return self.fundamental * np.arange(len(power), dtype=np.float64), power

    def below_limit(self, frequencies: Floats) -> Floats:
        """How much of each harmonic counts. One on the rounding limit is its own alias, and counts half."""
        return np.clip((self.limit - frequencies) / self.fundamental + 0.5, 0, 1)

    def widest(self, usual: float) -> float:
        """Data all round the circle may be nearly even, and half a period leaves under 1% of any wave."""
        return self.period / 2 if self.data.sd > _SPREAD_ROUND * self.period else min(usual, self.period / 2)

    def is_even(self, level: float = 0.95) -> bool:
        """No run of harmonics from the first has a mean n·P above c.

        For even data each n·P is exponential, and such a walk ever passes 0 with the α that solves
        α = exp(−c(1 − α)).
        """
        top = max(self.reach, _FEWEST_TESTED * self.fundamental)
        frequencies, spans, excess = self.stretches(1 / top, self.spread, top)
        c = -math.log1p(-level) / level
        gains = self.n * math.pi * excess / self.lift(frequencies) - (c - 1) * spans
        return bool(np.cumsum(gains[1:]).max() <= 0)

    def flattens(self, h: float) -> bool:
        frequencies, power = (part[1:] for part in self._first(_FEWEST_TESTED))
        signal = (power - self.noise.floor) * self.below_limit(frequencies)
        left = float(gaussian(np.asarray(math.sqrt(2) * h), frequencies) @ signal)
        return left < _NEXT_TO_NOTHING * signal.sum() and not self.is_even(_PLAINLY)

    def stretches(self, narrowest: float, widest: float, top: float) -> tuple[Floats, Floats, Floats]:
        frequencies, weights = self.rule(narrowest, widest)
        every, spans, _ = self._places(self._tiers_for(max(top, frequencies[-1]), widest)[0])
        count = max(int(every.searchsorted(top)) + 1, len(frequencies))
        return every[:count], spans[:count], np.pad(weights, (0, len(every[:count]) - len(weights)))

    def _places(self, finest: int) -> tuple[Floats, Floats, Indices]:
        """Ascending frequencies, the span that each stands for, and its place among harmonics and nodes."""
        single = self.fundamental * np.arange(_LAST_SINGLE + 1.0)
        nodes = np.concatenate([np.empty(0), *map(self.tiers.frequencies, self._node_tiers(finest))])
        both = np.append(single, nodes)
        share = ndtr(np.log(np.maximum(both / self.fundamental, 1) / _HAND_OVER) / _BLEND)
        spans = np.append(
            self.fundamental * (1 - share[: len(single)]), nodes * LOG_SPACING * share[len(single) :]
        )
        spans[0] /= 2
        used = np.flatnonzero((np.arange(len(both)) < len(single)) | (both >= _FIRST_NODE * self.fundamental))
        order = used[np.argsort(both[used], kind="stable")]
        return both[order], spans[order], order

    def _node_tiers(self, finest: int) -> range:
        return range(self.tiers.holding(_FIRST_NODE * self.fundamental), finest - 1, -1)

    def _build_rule(self, finest: int, coarsest: int) -> tuple[Floats, Floats]:
        frequencies, spans, order = self._counted_places(finest)
        nodes = (self.tiers.across_seam(tier)[1:] for tier in self._node_tiers(finest))
        power = np.concatenate([self.tiers.single(_LAST_SINGLE), *nodes])[order]
        if self._dependence:
            power = power - self._nodes(self._dependence.excess, finest, coarsest)[2]
        return frequencies, (power - self.noise.floor) * spans / math.pi

    def _counted_places(self, finest: int) -> tuple[Floats, Floats, Indices]:
        """With no span past the rounding limit."""
        frequencies, spans, order = self._places(finest)
        if self.step is not None:
            by_node = np.clip(
                np.log(self.limit / np.maximum(frequencies, 1 / self.period)) / LOG_SPACING + 0.5, 0, 1
            )
            spans = spans * np.where(order <= _LAST_SINGLE, self.below_limit(frequencies), by_node)
        return frequencies, spans, order

    def _nodes(
        self, curve: Callable[[int], Floats], finest: int, coarsest: int
    ) -> tuple[Floats, Floats, Floats]:
        """For the floor of dependent rows. It is a smooth curve, so that of the unrolled values serves."""
        nodes, _, values = super()._nodes(curve, finest, coarsest)
        frequencies, spans, _ = self._counted_places(finest)
        return frequencies, spans, np.interp(frequencies, nodes, values)

    def _loud_octaves(self, tier: int, floor: float) -> np.ndarray:
        nodes = self.tiers.frequencies(tier)
        edges = np.append(nodes[::NODES_PER_OCTAVE], 2 * nodes[-NODES_PER_OCTAVE]) * math.exp(
            -LOG_SPACING / 2
        )
        frequencies, power = self._first(_HAND_OVER)

        def level(at: Floats) -> Floats:
            return np.asarray(LOUD * np.maximum(floor, self.noise.floor * self.lift(at)))

        excess = (power - level(frequencies)) * self.below_limit(frequencies)
        octaves = edges.searchsorted(frequencies)
        loud = np.bincount(octaves, excess, len(edges) + 1)[1:-1]
        if (high := edges[1:] > _HAND_OVER * self.fundamental).any() and nodes[0] < self.limit:
            excess = (self.tiers.across_seam(tier)[1:] - level(nodes)) * nodes * (nodes < self.limit)
            loud = np.where(high, excess.reshape(-1, NODES_PER_OCTAVE).sum(axis=1), loud)
        return np.asarray(loud > 0)

    def _own_images(self, order: int, width: Floats | float) -> Floats:
        """What each value adds to `moment` by meeting itself round the circle."""
        turn = np.asarray(self.fundamental * width)
        if not (reaches := turn > math.pi / (math.sqrt(order) + 4)).any():
            return np.zeros(turn.shape)
        angles = np.multiply.outer(np.where(reaches, np.minimum(turn, 37), 1), np.arange(1, _OWN_HARMONICS))
        total = 2 * np.exp(order * np.log(angles) - 0.5 * angles**2).sum(axis=-1) + (order == 0)
        return np.where(reaches, turn / (2 * math.pi) * total - peak_height(order), 0) / self.n

    def moment(self, order: int, width: Floats | float, *, diagonal: bool = True) -> Floats:
        found = super().moment(order, width, diagonal=False)
        return found + peak_height(order) / self.n + self._own_images(order, width) if diagonal else found

    def squared_bias(self, h: Floats, pilot: Floats | float, *, diagonal: bool = True) -> Floats:
        found = super().squared_bias(h, pilot, diagonal=diagonal)
        for times, spread_in_h in ((1, math.sqrt(2)), (-2, 1), (1, 0)) if diagonal else ():
            width = np.hypot(spread_in_h * h, math.sqrt(2) * pilot)
            found = found + times * self._own_images(0, width) / width
        return found

    def variance(self, h: Floats) -> Floats:
        return super().variance(h) + self._own_images(0, math.sqrt(2) * h) / (math.sqrt(2) * h)


@spectrum_for.register
def _series_for(data: Unrolled) -> Spectrum:
    return Series(data, data.noise, _Harmonics(data, data.room))
