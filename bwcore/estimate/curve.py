"""What every density estimate offers, whether its width is fixed or varies."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bwcore.common.arguments import (
    check_kind,
    checked_level,
    number_of_draws,
    quantile_levels,
    random_generator,
)
from bwcore.common.arrays import Floats, Places, Seed
from bwcore.common.keeping import LockedDict
from bwcore.estimate.distribution import Distribution
from bwcore.estimate.peaks import peaks
from bwcore.notes import Note
from bwcore.numerics.kernels import KernelName
from bwcore.sample.axis import Axis
from bwcore.selectors.result import Selection


class Estimate(ABC):
    """A density estimate, as `kde` returns it. Call it to evaluate it anywhere.

    Attributes
    ----------
    x, density : ndarray
        The curve, in the data's units. The grid resolves every bump and skips empty stretches, so it may
        be uneven.
    h : float
        The Gaussian bandwidth, on the scale that is smoothed. For an adaptive estimate it is the
        recommended fixed one, which `local_h` may be compared with.
    unit : str or None
        What `x` and every position that is returned count if the data are times, such as "days". The
        density is per that unit. `as_time` turns positions back into times.
    kernel : str
    width : float
        The half-width at which that kernel smooths like h; h itself for the Gaussian.
    selection : Selection or None
        The result that gave h, if a selector did.
    adaptive : bool
        False for a fixed curve, also where an adaptive one was asked for and would have gained nothing.
    point_masses : mapping
        Values that an adaptive estimate keeps out of its curve, each with its share of the data. The curve
        has the rest of the mass. `cdf`, `quantile`, `draw` and `region` include them.
    notes : tuple of Note
        What an adaptive estimate did, in sentences.

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> f = bwcore.kde(x, 0.8)
    >>> f([2.0, 4.5]).round(3).tolist(), f.modes().round().tolist()
    ([0.204, 0.017], [2.0, 7.0])
    >>> f.cdf([2.0, 4.5]).round(2).tolist(), f.quantile([0.25, 0.75]).round(1).tolist()
    ([0.24, 0.5], [2.1, 6.9])
    >>> f.region(0.8).round(1).tolist()
    [[0.8, 3.3], [5.7, 8.2]]
    >>> f.draw(3, rng=0).shape, round(float(f.logpdf(100))), float(f.local_h(2.0))
    ((3,), -6630, 0.8)

    >>> from datetime import date
    >>> f = bwcore.kde([date(2024, 4, 30), date(2024, 5, 3), date(2024, 5, 4)], "2 days")
    >>> f.unit, round(float(f(date(2024, 5, 2))), 3), str(f.as_time(f.quantile(0.5)))[:10]
    ('days', 0.139, '2024-05-02')
    """

    x: Floats
    density: Floats
    h: float
    kernel: KernelName
    width: float
    selection: Selection | None
    adaptive = False
    point_masses: Mapping[float, float] = LockedDict({})
    notes: tuple[Note, ...] = ()
    _axis: Axis

    @abstractmethod
    def _pdf(self, x: Floats) -> Floats: ...
    @abstractmethod
    def _logpdf(self, x: Floats) -> Floats: ...
    @abstractmethod
    def _local_h(self, x: Floats) -> Floats: ...
    @abstractmethod
    def _outline(self) -> tuple[Floats, Floats]:
        """The curve at so many points that it is straight between them."""

    @cached_property
    def _distribution(self) -> Distribution:
        return Distribution(*self._outline(), self.point_masses)

    def __repr__(self) -> str:
        by = f", by {self.selection.method!r}" if self.selection else ""
        what = "adaptive" if self.adaptive else f"h={self._axis.smoothed.length(self.h, '{:.4g}'.format)}{by}"
        notes = "".join(f"\n  {note}" for note in self.notes)
        return f"Estimate({what}, {self.kernel} kernel, {len(self.x):,} points){notes}"

    def _numbers(self, points: Places) -> Floats:
        return self._axis.points(points, "The points")

    @property
    def unit(self) -> str | None:
        """What positions count."""
        return self._axis.units.name

    def as_time(self, points: ArrayLike) -> NDArray[Any]:
        """Turn positions in `unit`, such as quantiles or modes, back into times.

        Parameters
        ----------
        points : array_like

        Returns
        -------
        ndarray
            datetime64 for dates, in UTC if they had a zone. timedelta64 for durations and times of day.
            Plain numbers stay as they are.
        """
        return self._axis.units.times(points)

    def __call__(self, points: Places) -> Floats:
        """The density anywhere. With a fixed h it is the sum of kernels, unless that has over 2e7 terms.

        Parameters
        ----------
        points : array_like
            In the data's units. If the data are times: any times of that kind, or numbers in `unit`.

        Returns
        -------
        ndarray
            In the shape of `points`. It is 0 outside the bounds and NaN at NaN.
        """
        return _each(self._pdf, self._numbers(points))

    def logpdf(self, points: Places) -> Floats:
        """The log of the density, which stays finite far out, where the density itself rounds to 0.

        Parameters
        ----------
        points : array_like

        Returns
        -------
        ndarray
            −inf only outside the sample's bounds, or beyond the reach of a kernel other than the Gaussian.
            An adaptive estimate counts as at least 1e-12 of a Cauchy density around the data.
        """
        return _each(self._logpdf, self._numbers(points))

    def local_h(self, points: Places) -> Floats:
        """The width of the kernel at each point, as a Gaussian's standard deviation in the data's units.

        Parameters
        ----------
        points : array_like

        Returns
        -------
        ndarray
            For a fixed curve it is h, or h times the point if logarithms were smoothed.
        """
        return _each(self._local_h, self._numbers(points))

    def cdf(self, points: Places) -> Floats:
        """The probability of a value at or below each point.

        With a period it counts from `x[0]`, and each turn adds 1, so cdf(b) − cdf(a) is that of any arc.

        Parameters
        ----------
        points : array_like

        Returns
        -------
        ndarray
        """
        return _each(self._distribution.cdf, self._numbers(points))

    def quantile(self, p: ArrayLike) -> Floats:
        """The least value at which `cdf` reaches each level.

        Parameters
        ----------
        p : array_like
            From 0 to 1, which give the ends of the curve, or a point mass beyond them.

        Returns
        -------
        ndarray
        """
        levels = quantile_levels("The levels", p)
        return _each(self._distribution.quantile, levels)

    def draw(self, n: int, rng: Seed = None) -> Floats:
        """Independent values from the estimate.

        Parameters
        ----------
        n : int
        rng : int, Generator or None
            A seed makes the draw repeatable.

        Returns
        -------
        ndarray
        """
        return self._distribution.quantile(random_generator(rng).random(number_of_draws(n)))

    def region(self, level: float) -> Floats:
        """The highest-density region: the shortest set of intervals that holds that probability.

        Parameters
        ----------
        level : float
            Between 0 and 1. The region holds more only if the curve is flat at its rim, or point masses
            hold more by themselves.

        Returns
        -------
        ndarray
            A row (low, high) for each interval, ascending. A point mass on its own has low = high.
            With a period, an arc across the end of `x` runs on past it, as 340 to 380 does.

        References
        ----------
        Hyndman (1996).
        """
        return self._distribution.region(checked_level(level))

    def modes(self, min_height: float = 0.0) -> Floats:
        """The local maxima of `density`, which is per unit of the data even if logarithms were smoothed.

        Parameters
        ----------
        min_height : float, default 0
            Leave out those below this fraction of the highest. The app's counts use 0.05.

        Returns
        -------
        ndarray
            Their places on the grid `x`, ascending.
        """
        check_kind("min_height", min_height, Real, "a fraction of the highest peak")
        return self.x[peaks(self.density, min_height, closed=bool(self._axis.period))]


def _each(function: Callable[[Floats], Floats], given: Floats) -> Floats:
    """The function of a flat array, applied to points of any shape. NaN stays NaN."""
    result, known = np.full(given.shape, np.nan), ~np.isnan(given)
    result[known] = function(given[known])
    shaped: Floats = result[()]
    return shaped
