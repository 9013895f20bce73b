"""Monte Carlo estimates, each with its standard error."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bwcore.common.arrays import Floats


class Measured(NamedTuple):
    """A figure and its Monte Carlo standard error. Either is NaN when there are too few replications."""

    value: float
    error: float

    def times(self, factor: float) -> "Measured":
        return Measured(self.value * factor, self.error * abs(factor))

    def __str__(self) -> str:
        """The value to the last digit that its error leaves meaningful, then the error."""
        if math.isnan(self.value):
            return "–"
        if not self.error > 1e-12 * abs(self.value):
            return f"{self.value:.3g}".replace("-", "−")
        size = math.floor(math.log10(max(abs(self.value), self.error)))
        power = size if not -5 < size < 6 else 0
        value, error = self.times(10.0**-power)
        # A leading 1 or 2 says little, so such an error keeps a second digit.
        decimals = max(0, min(-math.floor(math.log10(error / 3)), 4 - size + power))
        text = f"{value:.{decimals}f} ± {max(error, 10.0**-decimals):.{decimals}f}"
        return (f"({text})e{power}" if power else text).replace("-", "−")


UNKNOWN = Measured(math.nan, math.nan)


def mean(values: ArrayLike) -> Measured:
    x = np.asarray(values, dtype=float)
    if x.size < 2:
        return Measured(float(x[0]), math.nan) if x.size else UNKNOWN
    return Measured(float(x.mean()), float(x.std(ddof=1) / np.sqrt(x.size)))


def root_mean_square(values: Floats) -> Measured:
    square = mean(values**2)
    root = math.sqrt(square.value)
    return Measured(root, square.error / (2 * root) if root else square.error)


def standard_deviation(values: Floats) -> Measured:
    """Its error comes from the fourth moment, since bandwidths are far from normal."""
    if values.size < 2:
        return UNKNOWN
    return root_mean_square(values - values.mean()).times(math.sqrt(values.size / (values.size - 1)))


def ratio_of_means(top: Floats, bottom: Floats) -> Measured:
    """For paired values, whose common noise cancels."""
    if top.size == 0:
        return UNKNOWN
    ratio = float(top.mean() / bottom.mean())
    return Measured(ratio, mean(top - ratio * bottom).error / float(bottom.mean()))


def correlation(first: Floats, second: Floats) -> Measured:
    """Pearson's. Its error comes from each pair's influence, which assumes no normal law."""
    if first.size < 3 or not all(np.ptp(x) > 1e-9 * np.abs(x).max() for x in (first, second)):
        return UNKNOWN
    a, b = ((x - x.mean()) / x.std() for x in (first, second))
    r = float(np.mean(a * b))
    return Measured(r, mean(a * b - r * (a * a + b * b) / 2).error)


def share(events: ArrayLike) -> Measured:
    """The fraction of events that happened. Seeing none of them still leaves an error."""
    happened = np.asarray(events, dtype=bool)
    if happened.size == 0:
        return UNKNOWN
    # Wilson's interval for one standard error.
    count, total = int(happened.sum()), happened.size
    return Measured(count / total, math.sqrt(count * (total - count) / total + 1 / 4) / (total + 1))


def log_slope(sizes: ArrayLike, estimates: list[Measured]) -> tuple[Measured, float]:
    """The slope and intercept of the least-squares line through log estimate against log size."""
    value, error = np.reshape(estimates, (-1, 2)).T
    known = value > 0
    if known.sum() < 2:
        return UNKNOWN, math.nan
    x, y = np.log(np.asarray(sizes, dtype=float)[known]), np.log(value[known])
    leverage = (x - x.mean()) / ((x - x.mean()) ** 2).sum()
    slope = float(leverage @ y)
    slope_error = float(np.sqrt(((leverage * error[known] / value[known]) ** 2).sum()))
    return Measured(slope, slope_error), float(y.mean() - slope * x.mean())


def excess(larger: Measured, smaller: Measured) -> Measured:
    return Measured(larger.value - smaller.value, math.hypot(larger.error, smaller.error))


def paired_excess(larger: Floats, smaller: Floats) -> Measured:
    """The mean difference over the samples on which both selectors answered."""
    difference = larger - smaller
    return mean(difference[~np.isnan(difference)])
