"""Scales on which one bandwidth may serve. A width h there is h / slope(x) in the data."""

from dataclasses import dataclass

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.estimate.adaptive.evidence import Evidence
from bwcore.estimate.adaptive.runs import merged
from bwcore.numerics.binning import read_between

_FIT_RUNS = 40
_CENTRES = np.array([0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.98])  # Quantiles.
_SOFTNESS = np.geomspace(0.03, 2, 7)  # In interquartile ranges.
_SHIFTS, _FARTHEST_SHIFT = 12, 4  # Centres beyond each end, out to that many interquartile ranges.
_LEAST_GAIN = 2.0  # In log-likelihood: one for each of its parameters.
_SHIFT_STEPS = 2  # Rounding steps. A centre nearer to an end would make a spike of the last value.
_POWER = 0.5  # Of the pilot density, as in Abramson (1982).
_MOST_WIDENING = 4  # Of a kernel in an empty stretch over one at the highest peak.


class Warp:
    """The data's own scale."""

    def forward(self, x: Floats) -> Floats:
        return x

    def back(self, t: Floats) -> Floats:
        return t

    def slope(self, x: Floats) -> Floats:
        return np.ones(len(x))


@dataclass(frozen=True)
class Asinh(Warp):
    """Straight within `softness` of the centre and logarithmic beyond, on either side."""

    centre: float
    softness: float

    def forward(self, x: Floats) -> Floats:
        return np.arcsinh((x - self.centre) / self.softness)

    def back(self, t: Floats) -> Floats:
        return self.centre + self.softness * np.sinh(np.clip(t, -100, 100))

    def slope(self, x: Floats) -> Floats:
        return 1 / np.hypot(x - self.centre, self.softness)


def most_nearly_normal(seen: Evidence) -> Asinh | None:
    """By maximum likelihood over a lattice. A centre beyond an end gives the log of a shifted variable.

    None if the values are about as nearly normal as they stand.
    """
    x, mass, _ = merged(seen.x, seen.mass, seen.own, _FIT_RUNS)
    spread = float(np.ptp(seen.quantile([0.25, 0.75])))
    centres = [np.repeat(seen.quantile(_CENTRES), len(_SOFTNESS))]
    softness = [np.tile(np.maximum(spread * _SOFTNESS, seen.finest), len(_CENTRES))]
    for edge, last, outward in zip(seen.edges, seen.x[[0, -1]], (-1, 1), strict=True):
        nearest = max(abs(edge - last), _SHIFT_STEPS * seen.step, 1e-9 * spread)
        shifts = nearest * (_FARTHEST_SHIFT * spread / nearest) ** np.linspace(0, 1, _SHIFTS)
        centres.append(last + outward * shifts)
        softness.append(shifts / 2)
    centre, soft = np.concatenate(centres)[:, None], np.concatenate(softness)[:, None]
    t = np.arcsinh((x - centre) / soft)
    variance = (t - (t @ mass)[:, None]) ** 2 @ mass
    loss = np.log(variance) + np.log((x - centre) ** 2 + soft**2) @ mass
    best = loss.argmin()
    gain = seen.n / 2 * (np.log((x - x @ mass) ** 2 @ mass) - loss[best])
    return Asinh(float(centre[best, 0]), float(soft[best, 0])) if gain > _LEAST_GAIN else None


class ByDensity(Warp):
    """Another scale, stretched where a pilot estimate on it is high and shrunk where it is low."""

    def __init__(self, base: Warp, cells: Floats, pilot: Floats) -> None:
        self._base, self._first, self._cell = base, float(cells[0]), float(cells[1] - cells[0])
        self._rate = (pilot / pilot.max() + _MOST_WIDENING ** (-1 / _POWER)) ** _POWER
        self._places = np.arange(len(cells), dtype=np.float64)
        self._along = np.cumsum(self._rate) - self._rate / 2

    def forward(self, x: Floats) -> Floats:
        return self._extended(self._place(x), self._places, self._along, self._rate[[0, -1]])

    def back(self, t: Floats) -> Floats:
        place = self._extended(t, self._along, self._places, 1 / self._rate[[0, -1]])
        return self._base.back(self._first + self._cell * place)

    def slope(self, x: Floats) -> Floats:
        return read_between(self._rate, self._place(x)) * self._base.slope(x) / self._cell

    def _place(self, x: Floats) -> Floats:
        return (self._base.forward(x) - self._first) / self._cell

    @staticmethod
    def _extended(at: Floats, known: Floats, values: Floats, slopes: Floats) -> Floats:
        beyond = slopes[0] * np.minimum(at - known[0], 0) + slopes[1] * np.maximum(at - known[-1], 0)
        return np.asarray(np.interp(at, known, values) + beyond)
