"""Densities on which curves are compared, and the measures of a curve's error."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import stats
from scipy.signal import find_peaks

from bwcore.densities import DENSITIES, MARRON_WAND

SIZES = (100, 400, 1600)


def prominent_peaks(heights, share):
    """How many peaks stand out by that share of the curve's height. One may lie at an edge."""
    return len(find_peaks(np.pad(heights, 1), prominence=share * heights.max())[0])


@dataclass(frozen=True)
class Shape:
    """A mixture. Each part is a weight, a SciPy distribution, and −1 if it is mirrored."""

    parts: tuple

    def pdf(self, x):
        return sum(weight * part.pdf(sign * x) for weight, part, sign in self.parts)

    def draw(self, n, rng):
        counts = rng.multinomial(n, [weight for weight, _, _ in self.parts])
        drawn = [
            sign * part.rvs(k, random_state=rng)
            for k, (_, part, sign) in zip(counts, self.parts, strict=True)
        ]
        return rng.permutation(np.concatenate(drawn))

    @cached_property
    def quantiles(self):
        """1,000 places that are equally likely."""
        levels = (np.arange(4000) + 0.5) / 4000
        x = np.concatenate([sign * part.ppf(levels) for _, part, sign in self.parts])
        mass = np.repeat([weight / 4000 for weight, _, _ in self.parts], 4000)[np.argsort(x)]
        return np.sort(x)[np.cumsum(mass).searchsorted((np.arange(1000) + 0.5) / 1000)]

    @cached_property
    def heights(self):
        return self.pdf(self.quantiles)

    def error(self, estimated):
        """∫|f̂ − f| = 2 E (1 − f̂/f)₊, from the estimate at `quantiles`."""
        return 2 * np.maximum(1 - estimated / self.heights, 0).mean()

    def false_peaks(self, curve):
        return max(prominent_peaks(curve, 0.02) - prominent_peaks(self.heights, 0.02), 0)


def mixture(*parts):
    return Shape(tuple((weight, part, 1) for weight, part in parts))


def _marron_wand(number):
    known = DENSITIES[name := MARRON_WAND[number - 1]]
    return name, mixture(*zip(known.weights, map(stats.norm, known.means, known.sds), strict=True))


_SINGLE = {
    "exponential": stats.expon(),
    "lognormal(1)": stats.lognorm(1),
    "lognormal(2)": stats.lognorm(2),
    "gamma(2)": stats.gamma(2),
    "Pareto(1.5)": stats.pareto(1.5),
    "uniform": stats.uniform(),
    "beta(2, 5)": stats.beta(2, 5),
    "beta(5, 1)": stats.beta(5, 1),
    "beta(0.7, 0.7)": stats.beta(0.7, 0.7),
    "Cauchy": stats.cauchy(),
    "t(3)": stats.t(3),
    "Laplace": stats.laplace(),
}
SHAPES = {
    **dict(map(_marron_wand, (1, 2, 3, 4, 5, 6, 8, 9, 10, 12))),
    **{name: mixture((1, one)) for name, one in _SINGLE.items()},
    "two lognormals": mixture((0.6, stats.lognorm(0.4)), (0.4, stats.lognorm(0.5, scale=12))),
    "exponential and bump": mixture((0.75, stats.expon()), (0.25, stats.norm(3, 0.3))),
}


def random_shape(rng):
    """One to three skewed or heavy-tailed parts, at random places and scales. A quarter are mirrored."""
    parts = []
    for weight in rng.dirichlet([3] * rng.integers(1, 4)):
        family, shape = [
            (stats.lognorm, rng.uniform(0.25, 1)),
            (stats.gamma, rng.uniform(1.5, 8)),
            (stats.t, rng.uniform(2, 8)),
            (stats.skewnorm, rng.uniform(2, 8)),
            (stats.weibull_min, rng.uniform(1.2, 3)),
        ][rng.integers(5)]
        lower, median, upper = family(shape).ppf([0.25, 0.5, 0.75])
        scale = np.exp(rng.normal(0, 0.6)) / (upper - lower)
        parts.append(
            (weight, family(shape, rng.normal(0, 2) - scale * median, scale), rng.choice([1, 1, 1, -1]))
        )
    return Shape(tuple(parts))


def held_out_score(heights, left_out, drawn):
    """The mean log density at the rows left out, with 0.1% of a Cauchy as a floor."""
    lower, median, upper = np.quantile(drawn, [0.25, 0.5, 0.75])
    return np.log(0.999 * heights + 0.001 * stats.cauchy.pdf(left_out, median, (upper - lower) / 2)).mean()
