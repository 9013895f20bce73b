"""Gaussian-weighted integrals of T(λ) = |φ̃(λ)|² − 1/n: the pair sums that every selector needs.

For rows that are not independent, a measured floor takes the place of 1/n.
Results are in forms that have no units, or the units of x, so no order of derivative can overflow.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property, singledispatch

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import kept
from bwcore.numerics.kernels import GAUSSIAN
from bwcore.numerics.points import NO_WALLS, Walls
from bwcore.sample import Sample, measurements_of
from bwcore.sample.diagnostics.shape import typical_decile
from bwcore.sample.diagnostics.ties import ties
from bwcore.sample.measurements import Measurements, Scale
from bwcore.sample.noise import Noise
from bwcore.spectrum.dependence import Dependence
from bwcore.spectrum.tiers import LOG_SPACING, NODES_PER_OCTAVE, NODES_PER_TIER, TOP_ANGLE, Tiers

ROUGHNESS = GAUSSIAN.roughness  # R(K)
_TAIL = 5.5  # A Gaussian weight is negligible this many widths past its peak.
_DECILES_IN_SCALE = 9  # A normal density's sd is about three of its typical tenths.
_FINEST_TIER = -18  # Cells 1e16 times finer than the first: the end of a float's digits.
_FLAT_BELOW = 0.02  # gλ. Below it W(gλ) is 1 to within 2e-4, so one node serves.
LOUD = 1.5  # Times the floor: between noise and the 2/n at which a frequency is worth keeping.
_BROAD = 0.5  # Spreads: the bandwidth for a few dozen observations.
_TOUCHING = 0.5  # Over √n, the noise in φ̃: the mass within about one bandwidth of a wall.


@cache
def peak_height(order: int) -> float:
    """|φ⁽ʳ⁾(0)| for even r."""
    return math.prod(range(1, order, 2)) / math.sqrt(2 * math.pi)


def gaussian(widths: Floats, frequencies: Floats) -> Floats:
    """W(gλ), with a row for each width g."""
    exponent = np.multiply.outer(-0.5 * widths * widths, frequencies * frequencies)
    # Results that underflow take a slow path in the processor.
    return np.asarray(np.exp(np.maximum(exponent, -200.0, out=exponent), out=exponent))


_dependence_in = kept(Dependence)


class Spectrum:
    """A sample's |φ̃|² and the noise in it: all that a selector is given."""

    def __init__(self, data: Measurements, noise: Noise, tiers: Tiers) -> None:
        self.data, self.noise, self.tiers = data, noise, tiers
        self._dependence = _dependence_in(data, noise.clusters) if noise.clusters else None
        self.n, self.step = noise.n, data.smoothing_step
        # Above this, rounded data hold only aliases, and T is taken to be 0.
        self.limit = math.inf if self.step is None else math.pi / self.step
        self._rules: dict[tuple[int, int], tuple[Floats, Floats]] = {}
        # For fewer observations, a reference density as wide as the gap between clusters would blur each.
        self._widest_scale = _DECILES_IN_SCALE * typical_decile(data) if noise.allows_for_ties else math.inf
        self.spread = self.scale()

    @staticmethod
    def of(data: Measurements) -> "Spectrum":
        return spectrum_for(data)

    def with_copies(self, copies: float) -> "Spectrum":
        """The same curve, with that many rows counted as one observation."""
        return type(self)(self.data, self.noise.with_copies(copies), self.tiers)

    @property
    def independent(self) -> "Spectrum":
        """The same curve, with the rows taken as independent."""
        return self._without_clusters if self._dependence else self

    @cached_property
    def _without_clusters(self) -> "Spectrum":
        return type(self)(self.data, replace(self.noise, clusters=None), self.tiers)

    def lift(self, frequencies: Floats) -> Floats | float:
        """The noise floor over 1/n. It is 1 for independent rows, and never less."""
        if self._dependence is None:
            return 1.0
        highest = min(max(float(np.max(frequencies)), 1 / self.spread), self.limit)
        nodes, _, excess = self._nodes(self._dependence.excess, *self._tiers_for(highest, self.spread))
        return np.asarray(1 + self.n * np.interp(np.minimum(frequencies, self.limit), nodes, excess))

    def inflation(self, h: float, *, slope: bool = False) -> float:
        """The total variance of an estimate of width h, or of its slope, over that of independent rows."""
        if self._dependence is None:
            return 1.0
        tiers = self._tiers_for(min(_TAIL / h, self.limit), h)
        frequencies, spans, excess = self._nodes(self._dependence.excess, *tiers)
        usual = self._nodes(self._dependence.usual, *tiers)[2]
        weights = (
            spans * gaussian(np.asarray(math.sqrt(2) * h), frequencies) * (h * frequencies) ** (2 * slope)
        )
        total = float(weights @ usual)
        return min(1 + self.n * float(weights @ excess) / total, max(self.n / 2, 1.0)) if total > 0 else 1.0

    @cached_property
    def worth(self) -> float:
        """How many independent observations would show the broad shape as well."""
        return self.n / self.inflation(_BROAD * self.spread)

    def scale(self, kind: Scale = "min") -> float:
        """The spread s that reference densities are scaled to. `spread` is the usual one."""
        return min(self.data.scale(kind), self._widest_scale)

    def rule(self, narrowest: float, widest: float, order: int = 0) -> tuple[Floats, Floats]:
        """Nodes λ and weights t with Σ F(λ)·t = (1/π)∫F·T dλ, for F(λ) = λʳ W(gλ) with g in that range."""
        highest = min((math.sqrt(order) + _TAIL) / narrowest, self.limit * math.exp(LOG_SPACING))
        finest, coarsest = self._tiers_for(highest, widest)
        if (finest, coarsest) not in self._rules:
            self._rules[finest, coarsest] = self._build_rule(finest, coarsest)
        frequencies, weights = self._rules[finest, coarsest]
        count = frequencies.searchsorted(highest) + 1
        return frequencies[:count], weights[:count]

    def stretches(self, narrowest: float, widest: float, top: float) -> tuple[Floats, Floats, Floats]:
        """The rule's nodes, carried on up to `top`: the span of each, and (1/π)∫T over that span."""
        frequencies, excess = self.rule(narrowest, widest)
        # The rule stops where rounded data turn to aliases. T is 0 from there on.
        missing = max(math.ceil(math.log(top / frequencies[-1]) / LOG_SPACING), 0)
        frequencies = np.append(
            frequencies, frequencies[-1] * np.exp(LOG_SPACING * np.arange(1, missing + 1))
        )
        spans = frequencies * LOG_SPACING
        spans[0] = spans[1] / math.expm1(LOG_SPACING)
        return frequencies, spans, np.append(excess, np.zeros(missing))

    def harmonics(self, highest: float) -> tuple[Floats, Floats] | None:
        """If P lives on a few separate frequencies: those from 0 to the first past `highest`, and P there."""
        return None

    def widest(self, usual: float) -> float:
        """Where a search for h ends, given where it would on a line."""
        return usual

    def is_even(self, level: float = 0.95) -> bool:
        """Whether the values could be spread evenly round a circle, by a test of that level."""
        return False

    def flattens(self, h: float) -> bool:
        """Whether the values are plainly uneven round a circle, and h leaves next to nothing of that."""
        return False

    def _tiers_for(self, highest: float, widest: float) -> tuple[int, int]:
        finest = max(self.tiers.holding(highest), _FINEST_TIER)
        return finest, max(self.tiers.holding(_FLAT_BELOW / max(widest, self.spread)), finest)

    def _build_rule(self, finest: int, coarsest: int) -> tuple[Floats, Floats]:
        frequencies, spans, power = self._nodes(self._net_power, finest, coarsest)
        return frequencies, (power - self.noise.floor) * spans / math.pi

    def _net_power(self, tier: int) -> Floats:
        power = self.tiers.power(tier)
        return power - self._dependence.excess(tier) if self._dependence else power

    def _nodes(
        self, curve: Callable[[int], Floats], finest: int, coarsest: int
    ) -> tuple[Floats, Floats, Floats]:
        """Ascending frequencies, the span that each stands for, and a curve that is known by tiers."""
        downward = range(finest, coarsest + 1)
        power = np.concatenate([*(curve(tier)[:0:-1] for tier in downward), curve(coarsest)[:1]])
        frequencies = self.tiers.frequencies(coarsest)[0] * np.exp(
            LOG_SPACING * np.arange(-1, len(power) - 1)
        )
        spans = frequencies * LOG_SPACING
        if self.step is not None:
            spans *= np.clip(np.log(self.limit / frequencies) / LOG_SPACING + 0.5, 0, 1)
        frequencies[0], spans[0] = 0.0, self.tiers.weight_below(coarsest)
        return frequencies, spans, power[::-1]

    def moment(self, order: int, width: Floats | float, *, diagonal: bool = True) -> Floats:
        """g^(r+1)·(−1)^(r/2)·ψᵣ(g); with diagonal=False, the same of ψ°ᵣ."""
        g = np.asarray(width, dtype=np.float64)
        narrowest, widest = (float(g.min()), float(g.max())) if g.ndim else (float(g), float(g))
        if not 0 < narrowest <= widest < math.inf:  # An earlier stage found no curvature to measure.
            usable = np.isfinite(g) & (g > 0)
            stand_in = g[usable].min() if usable.any() else self.spread
            return np.where(
                usable, self.moment(order, np.where(usable, g, stand_in), diagonal=diagonal), np.nan
            )
        frequencies, weights = self.rule(narrowest, widest, order)
        if order * math.log(1 + widest * frequencies[-1]) < 140:  # λʳ cannot lift the floor of `gaussian`.
            powers = (widest * frequencies) ** order
            total = gaussian(g, frequencies) @ (weights * powers) * (g / widest) ** order
        else:
            angles = np.clip(np.multiply.outer(g, frequencies), math.exp(-600 / order), 30)
            total = np.exp(order * np.log(angles) - 0.5 * angles * angles) @ weights
        return np.asarray(g * total + (peak_height(order) / self.n if diagonal else 0.0))

    def length(self, order: int, width: Floats | float) -> Floats:
        """|ψᵣ(g)|^(−1/(r+1)): the functional as a distance, short for a rough density."""
        # The moment cannot be negative, but between two walls it can vanish into rounding error.
        least = 1e-9 * peak_height(order) / self.n
        return np.asarray(width * np.maximum(self.moment(order, width), least) ** (-1 / (order + 1)))

    def psi0(self, width: Floats) -> Floats:
        return self.moment(0, width) / width

    def squared_bias(self, h: Floats, pilot: Floats | float, *, diagonal: bool = True) -> Floats:
        """B(h, g). As one integral: its three ψ₀ terms nearly cancel."""
        g = math.sqrt(2) * np.asarray(pilot, dtype=np.float64)
        widest = np.hypot(math.sqrt(2) * h, g)
        frequencies, weights = self.rule(float(g.min()), float(widest.max()))
        lost = (1 - gaussian(h, frequencies)) ** 2
        bias = (
            (lost * gaussian(g, frequencies)) @ weights
            if g.ndim
            else lost @ (gaussian(g, frequencies) * weights)
        )
        if diagonal:
            bias += peak_height(0) / self.n * (1 / widest - 2 / np.hypot(h, g) + 1 / g)
        return np.asarray(bias)

    def variance(self, h: Floats) -> Floats:
        """(1/π)∫W² times the floor: R(K)/(nh) for independent rows."""
        usual = ROUGHNESS / (self.n * h)
        if self._dependence is None:
            return usual
        tiers = self._tiers_for(min(_TAIL / float(h.min()), self.limit), 2 * float(h.max()))
        frequencies, spans, excess = self._nodes(self._dependence.excess, *tiers)
        return np.asarray(usual + gaussian(math.sqrt(2) * h, frequencies) @ (excess * spans) / math.pi)

    @cached_property
    def touched_walls(self) -> Walls:
        """The walls with enough data against them for a reflection to stand out of the noise."""
        if self.tiers.walls == NO_WALLS:
            return NO_WALLS
        points, near = self.tiers.summary.points, self.spread * self.n**-0.2
        least = _TOUCHING / math.sqrt(self.n)
        low, high = (
            wall if points.mass[np.abs(points.x - wall) < near].sum() > least else none
            for wall, none in zip(self.tiers.walls, NO_WALLS, strict=True)
        )
        return low, high

    @cached_property
    def reach(self) -> float:
        """Where the information ends: past this frequency, every octave of P is at the noise level."""
        tier = self.tiers.holding(min(0.99 * TOP_ANGLE / self.tiers.width(0), self.limit))
        floor = max(self.data.tie_floor if self.step is None else 0.0, self.noise.floor)
        while tier > _FINEST_TIER and self._loud_octaves(tier, floor)[-1]:
            tier -= 1
        while not (loud := self._loud_octaves(tier, floor)).any():
            if self.tiers.width(tier) > self.spread:
                return min(1 / self.spread, self.limit)
            tier += 1
        top = TOP_ANGLE / self.tiers.width(tier) / 2.0 ** int(np.argmax(loud[::-1]))
        return min(top, self.limit)

    @cached_property
    def finest_bandwidth(self) -> float:
        """The bandwidth that would be best if everything below the reach were signal."""
        frequencies, weights = self.rule(1.001 * _TAIL / self.reach, self.spread)
        curvature = float((frequencies / self.reach) ** 4 @ np.abs(weights)) / self.reach
        return float((ROUGHNESS / max(self.n * curvature, 1 / (5 * math.pi))) ** 0.2 / self.reach)

    def _loud_octaves(self, tier: int, floor: float) -> np.ndarray:
        frequencies = self.tiers.frequencies(tier)
        if frequencies[0] > self.limit:
            return np.zeros(NODES_PER_TIER // NODES_PER_OCTAVE, dtype=bool)
        level = np.maximum(floor, self.noise.floor * self.lift(frequencies))
        excess = (self.tiers.power(tier)[1:] - LOUD * level) * frequencies * (frequencies < self.limit)
        return np.asarray(excess.reshape(-1, NODES_PER_OCTAVE).sum(axis=1) > 0)


@singledispatch
def spectrum_for(data: Measurements) -> Spectrum:
    """Another kind of measurements registers its own kind of spectrum."""
    return Spectrum(data, data.noise, Tiers(data.summary, data.walls))


@kept
def spectrum_of(sample: Sample) -> Spectrum:
    return Spectrum.of(measurements_of(sample))


@kept
def apart_from_masses(spectrum: Spectrum) -> Spectrum:
    """The spectrum of the values other than the point masses. DataError if they have no spread."""
    return Spectrum.of(spectrum.data.without([mass.position for mass in ties(spectrum.data).masses]))
