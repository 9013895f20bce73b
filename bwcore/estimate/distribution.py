"""Probabilities under a curve that is straight between its points, beside any point masses."""

from collections.abc import Mapping

import numpy as np

from bwcore.common.arrays import Floats

_HALVINGS = 60  # Of the log of a region's least height, which then has all the digits of a float.


class Distribution:
    """The curve is scaled to the mass that the point masses leave."""

    def __init__(self, x: Floats, density: Floats, point_masses: Mapping[float, float]) -> None:
        self._atoms = np.array(sorted(point_masses), dtype=np.float64)
        self._shares = np.array([point_masses[at] for at in self._atoms.tolist()], dtype=np.float64)
        self._x, self._gaps = x, np.diff(x)
        running = np.append(0.0, np.cumsum(self._gaps * (density[1:] + density[:-1]) / 2))
        scale = (1 - self._shares.sum()) / running[-1]
        self._y, self._running = density * scale, running * scale
        self._atoms_below = np.append(0.0, np.cumsum(self._shares))

    def cdf(self, x: Floats) -> Floats:
        total = self._under_curve(x) + self._atoms_below[self._atoms.searchsorted(x, "right")]
        return np.asarray(np.minimum(total, 1.0))

    def _under_curve(self, x: Floats) -> Floats:
        x = np.clip(x, self._x[0], self._x[-1])
        at = np.clip(self._x.searchsorted(x, "right") - 1, 0, len(self._gaps) - 1)
        height = (self._y[at] + np.interp(x, self._x, self._y)) / 2
        return np.asarray(self._running[at] + (x - self._x[at]) * height)

    def quantile(self, p: Floats) -> Floats:
        ends = self.cdf(self._atoms)
        # The shares can add up to a hair under 1, and no level lies past a point mass at the top.
        passed = ends.searchsorted(np.minimum(p, self.cdf(np.array([np.inf]))))
        wanted = np.clip(p - self._atoms_below[passed], 0, self._running[-1])
        at = np.clip(self._running.searchsorted(wanted) - 1, 0, len(self._gaps) - 1)
        # Solves area = left·u + (right − left)·u²/2 for the fraction u of the gap.
        area = np.maximum(wanted - self._running[at], 0)
        left, right = self._y[at] * self._gaps[at], self._y[at + 1] * self._gaps[at]
        root = left + np.sqrt(np.maximum(left**2 + 2 * (right - left) * area, 0))
        x = self._x[at] + self._gaps[at] * np.minimum(2 * area / np.maximum(root, 1e-300), 1)
        on_atom = p >= np.append(ends - self._shares, np.inf)[passed]
        return np.where(on_atom, np.append(self._atoms, np.nan)[passed], x)

    def region(self, level: float) -> Floats:
        """Point masses are higher than any curve, so they come first, the largest of them first."""
        order = np.argsort(-self._shares, kind="stable")
        count = int(np.cumsum(self._shares[order]).searchsorted(level)) + 1
        atoms, intervals = self._atoms[order[:count]], np.empty((0, 2))
        if (wanted := level - self._shares.sum()) > 0:
            low, high = np.log([self._y[self._y > 0].min(), self._y.max()])
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                enough = np.diff(self._under_curve(self._above(np.exp(middle)))).sum() >= wanted
                low, high = (middle, high) if enough else (low, middle)
            intervals = self._above(np.exp(low) * (1 - 1e-12))
        apart = atoms[~((atoms >= intervals[:, :1]) & (atoms <= intervals[:, 1:])).any(axis=0)]
        both = np.concatenate([intervals, np.column_stack([apart, apart])])
        return np.asarray(both[np.argsort(both[:, 0])])

    def _above(self, height: float) -> Floats:
        """The intervals on which the curve is at least that high."""
        above = self._y >= height
        at = np.flatnonzero(above[1:] != above[:-1])
        crossings = self._x[at] + self._gaps[at] * ((height - self._y[at]) / (self._y[at + 1] - self._y[at]))
        return np.concatenate([self._x[:1][above[:1]], crossings, self._x[-1:][above[-1:]]]).reshape(-1, 2)
