"""Chiu's cut-off frequencies: where the information in |φ̃(λ)|² ends and noise takes over."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bwcore.common.arguments import positive_number
from bwcore.common.arrays import Column, Floats
from bwcore.common.digits import brief
from bwcore.common.keeping import kept
from bwcore.notes import Note
from bwcore.sample import Sample, as_sample
from bwcore.spectrum.fine import amplitude
from bwcore.spectrum.integrals import Spectrum, spectrum_of

THRESHOLD = 3.0  # Chiu's c. Noise alone holds n·P above it e⁻³, or 5%, of the time.
_NORMAL_95TH = 1.65  # A later minimum of CV∞ must beat the first by so many standard errors.
_MOST_NODES, _NODE_SPACING = 600, 0.01  # More nodes are merged, to this spacing in log λ, for speed.
_PAST_REACH = 3  # A profile runs this many times as far as the information, so as to hold every cut-off.
_SHORTEST = 12  # Over the spread: the least that it runs to. A normal density's signal has long ended there.


@dataclass(frozen=True)
class Cutoffs:
    """Where a sample's signal ends, in radians per unit of the scale that is smoothed.

    Attributes
    ----------
    threshold : float
        Where the power P = |φ̃|² first falls below c/n.
    cv : float
        The lowest local minimum of CV∞(Λ) = −(1/π)∫(P − 2/n), taken from 0 to Λ.
    modified : float
        The global minimum of CV∞ once a penalty for noise is added past its first local minimum.
    notes : tuple of Note
        Why a cut-off is NaN, if one is.

    Examples
    --------
    >>> import bwcore
    >>> found = bwcore.cutoffs([1.0, 2.5])
    >>> found.threshold, found.notes[0].kind
    (nan, 'no_threshold')
    """

    threshold: float
    cv: float
    modified: float
    notes: tuple[Note, ...] = ()
    _unit: str | None = None

    def __repr__(self) -> str:
        notes = "".join(f"\n  {note}" for note in self.notes)
        found = f"threshold={self.threshold:.4g}, cv={self.cv:.4g}, modified={self.modified:.4g}"
        per = f", in radians per {re.sub('s(?= |$)', '', self._unit, count=1)}" if self._unit else ""
        return f"Cutoffs({found}{per}){notes}"


@dataclass(frozen=True)
class PowerCurve:
    """P, CV∞ and its modified form over frequency."""

    frequency: Floats
    power: Floats
    cv: Floats
    modified: Floats


class Profile:
    """P from 0 to `highest`, with its crossings and running integral."""

    def __init__(self, spectrum: Spectrum, highest: float) -> None:
        self.n, self.limit = spectrum.n, spectrum.limit
        self.at_limit = highest >= self.limit
        self.frequency, self._amplitude = amplitude(spectrum, min(highest, self.limit))
        self.power = self._amplitude.real**2 + self._amplitude.imag**2
        if self.at_limit and self.frequency[-1] < self.limit:
            self.frequency = np.append(self.frequency, self.limit)
            self._amplitude = np.append(self._amplitude, self._amplitude[-1])
            self.power = np.append(self.power, self.power[-1])
        self._area = self._running(self.power)
        self._lift = spectrum.lift(self.frequency)
        self._series = spectrum.harmonics(min(highest, self.limit))

    def _running(self, curve: Floats) -> Floats:
        return np.concatenate([[0.0], np.cumsum(np.diff(self.frequency) * (curve[1:] + curve[:-1]) / 2)])

    def _lifted(self, frequency: Floats, exponent: int = 1) -> Floats:
        """∫(n·floor)^exponent up to each frequency."""
        if isinstance(self._lift, float):
            return frequency
        return frequency + np.interp(frequency, self.frequency, self._running(self._lift**exponent - 1))

    @property
    def last_lift(self) -> float:
        return float(np.ravel(self._lift)[-1])

    def falls(self, level: float, raised: Floats | float = 1.0) -> Floats:
        """Every frequency at which P falls through the level, which rises with the floor and by `raised`.

        φ̃ is followed along the chord between grid points, which finds a dip that lies wholly between them.
        """
        values, power = self._amplitude, self.power
        if not isinstance(lift := self._lift * raised, float):
            values, power = values / np.sqrt(lift), power / lift
        start, move = values[:-1], np.diff(values)
        speed = move.real**2 + move.imag**2
        approach = -(start.real * move.real + start.imag * move.imag)
        excess = power[:-1] - level
        slack = approach**2 - speed * excess
        near = np.flatnonzero((excess > 0) & (approach > 0) & (slack >= 0))
        fraction = excess[near] / (approach[near] + np.sqrt(slack[near]))
        near, fraction = near[fraction <= 1], fraction[fraction <= 1]
        found = self.frequency[near] + fraction * (self.frequency[near + 1] - self.frequency[near])
        # Past the rounding limit P counts as 1/n, so it falls there at the latest.
        ends_above = self.at_limit and power[-1] > level > 1 / self.n
        return np.append(found, self.limit) if ends_above else found

    def _integral(self, frequency: Floats) -> Floats:
        """∫P up to each frequency, by the trapezoid rule."""
        inside = np.minimum(frequency, self.frequency[-1])
        i = np.maximum(self.frequency.searchsorted(inside) - 1, 0)
        mean = (self.power[i] + np.interp(inside, self.frequency, self.power)) / 2
        return np.asarray(self._area[i] + mean * (inside - self.frequency[i]) + (frequency - inside) / self.n)

    def cv(self, frequency: Floats) -> Floats:
        return -(self._integral(frequency) - 2 * self._lifted(frequency) / self.n) / math.pi

    @cached_property
    def minima(self) -> Floats:
        """The local minima of CV∞."""
        return self.falls(2 / self.n)

    def _past_first(self, frequency: Floats) -> tuple[Floats, float]:
        """How far each frequency lies past Λ₁, and the factor of its root in n times the penalty."""
        first = self.minima[:1]
        roughness = max(float(self._integral(first)[0] - self._lifted(first)[0] / self.n) / math.pi, 0.0)
        past = np.maximum(self._lifted(frequency, 2) - self._lifted(first, 2), 0)
        return past, _NORMAL_95TH * math.sqrt(2 * roughness / math.pi)

    def modified(self, frequency: Floats) -> Floats:
        if not len(self.minima):
            return self.cv(frequency)
        past, factor = self._past_first(frequency)
        return np.asarray(self.cv(frequency) + factor * np.sqrt(past) / self.n)

    @cached_property
    def modified_minima(self) -> Floats:
        """Λ₁, and wherever P falls through 2/n plus π times the penalty's slope."""
        past, factor = self._past_first(self.frequency)
        slope = np.divide(factor * self._lift, 2 * np.sqrt(past), np.full(len(past), np.inf), where=past > 0)
        return np.append(self.minima[0], self.falls(2 / self.n, 1 + math.pi * slope / 2))

    def rule(self, cutoff: float) -> tuple[Floats, Floats]:
        """Nodes λ and weights t with Σ F(λ)·t = (1/π)∫F·T dλ up to the cut-off, for F(0) = 0."""
        cutoff = min(cutoff, float(self.frequency[-1]))
        if self._series:  # A harmonic counts as far as its step lies below the cut-off.
            harmonics, power = (part[1:] for part in self._series)
            spans = np.clip(cutoff - harmonics + harmonics[0] / 2, 0, harmonics[0])
            lifts = np.interp(harmonics, self.frequency, np.broadcast_to(self._lift, len(self.frequency)))
            return harmonics, (power - lifts / self.n) * spans / math.pi
        count = int(self.frequency.searchsorted(cutoff))
        frequency = np.append(self.frequency[:count], cutoff)
        power = np.append(self.power[:count], np.interp(cutoff, self.frequency, self.power))
        gaps = np.diff(frequency)
        lift = (
            self._lift
            if isinstance(self._lift, float)
            else np.interp(frequency[1:], self.frequency, self._lift)
        )
        weights = (power[1:] - lift / self.n) * (gaps + np.append(gaps[1:], 0.0)) / (2 * math.pi)
        if count <= _MOST_NODES:
            return frequency[1:], weights
        # F is smooth in log λ, so many close nodes can share a few.
        place = np.log(cutoff / frequency[1:]) / _NODE_SPACING
        node = place.astype(np.intp)
        upper = weights * (place - node)
        shared = np.bincount(node, weights - upper, node[0] + 2) + np.bincount(node + 1, upper, node[0] + 2)
        used = np.flatnonzero(shared)
        return cutoff * np.exp(-_NODE_SPACING * used), shared[used].astype(np.float64)


@kept
def _usual_profile(spectrum: Spectrum) -> Profile:
    return Profile(spectrum, max(_PAST_REACH * spectrum.reach, _SHORTEST / spectrum.spread))


def profile(spectrum: Spectrum, upto: float = 0.0) -> Profile:
    """The profile that holds every cut-off, or a longer one if `upto` lies past it."""
    usual = _usual_profile(spectrum)
    return usual if upto <= usual.frequency[-1] or usual.at_limit else Profile(spectrum, 1.05 * upto)


def cutoffs(sample: Sample | Column, c: float = THRESHOLD) -> Cutoffs:
    """Find the frequency at which a sample's signal ends and noise takes over, by Chiu's three rules.

    Parameters
    ----------
    sample : Sample or array_like
    c : float, default 3
        The threshold is c/n. Pure noise has a power of 1/n. For clusters or a series, the measured
        floor stands for 1/n here and in the other two rules.

    Returns
    -------
    Cutoffs
        Each can be passed to `select` as `cutoff`.

    References
    ----------
    Chiu (1991) for the threshold, and Chiu (1992) for the other two.

    Examples
    --------
    >>> import bwcore
    >>> from bwcore.densities import DENSITIES
    >>> bwcore.cutoffs(DENSITIES["claw"].draw(400, rng=0))
    Cutoffs(threshold=2.316, cv=19.34, modified=13.89)
    """
    return cutoffs_in(spectrum_of(as_sample(sample)), c)


def cutoffs_in(spectrum: Spectrum, c: float = THRESHOLD) -> Cutoffs:
    c = positive_number("c", c)
    return (_kept_cutoffs if c == THRESHOLD else _cutoffs)(spectrum, c)


def _cutoffs(spectrum: Spectrum, c: float) -> Cutoffs:
    level = c / spectrum.n
    found = profile(spectrum)
    notes = []

    falls = found.falls(level)
    if not len(falls):
        why = f"starts at or below {c:g}/n" if found.power[0] <= level else f"never falls below {c:g}/n"
        notes.append(Note("no_threshold", f"The spectrum {why}, so there is no threshold cut-off."))
    threshold = float(falls[0]) if len(falls) else math.nan

    if spectrum.step is None and spectrum.data.tie_floor * spectrum.n >= 2 * found.last_lift - 1e-9:
        times = brief(spectrum.data.tie_floor * spectrum.n)
        why = f"Tied values hold the spectrum at {times} times the level of pure noise"
        notes.append(Note("no_cutoff", f"{why}, so the signal seems never to end."))
    elif not len(found.minima):
        notes.append(Note("no_cutoff", "The spectrum never falls through 2/n, so there is no cut-off."))
    else:
        cv, modified = (
            float(minima[np.argmin(score(minima))])
            for minima, score in ((found.minima, found.cv), (found.modified_minima, found.modified))
        )
        return Cutoffs(threshold, cv, modified, tuple(notes), spectrum.data.axis.smoothed.name)
    return Cutoffs(threshold, math.nan, math.nan, tuple(notes), spectrum.data.axis.smoothed.name)


_kept_cutoffs = kept(_cutoffs)


def power_curve(sample: Sample, upto: float | None = None, points: int = 1200) -> PowerCurve:
    """The curves for drawing, by default to well past the last cut-off. P keeps its aliases here."""
    spectrum = spectrum_of(sample)
    if upto is None:
        found = cutoffs(sample)
        known = [cut for cut in (found.threshold, found.cv, found.modified) if math.isfinite(cut)]
        upto = max(2 * max(known, default=spectrum.reach), _SHORTEST / spectrum.spread)
    frequency = np.linspace(0, positive_number("upto", upto), points)
    grid, values = amplitude(spectrum, 1.02 * upto)
    if len(grid) > 2 * points:  # Such a grid may not resolve every wiggle, so only its own values are exact.
        frequency = grid[np.unique(grid.searchsorted(frequency, "right") - 1)]
    power = np.abs(np.interp(frequency, grid, values)) ** 2
    curves = profile(spectrum, upto)
    return PowerCurve(frequency, power, curves.cv(frequency), curves.modified(frequency))
