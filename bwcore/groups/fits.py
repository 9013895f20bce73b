"""Normal and lognormal fits, to set beside an estimate that assumes neither."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from bwcore.common.arguments import described
from bwcore.common.arrays import Column, Floats, Places
from bwcore.errors import DataError
from bwcore.numerics.kernels import normal_density
from bwcore.sample import Sample, as_sample, measurements_of
from bwcore.sample.units import NUMBERS, Units

Family = Literal["normal", "lognormal"]
FAMILIES: tuple[Family, ...] = get_args(Family)


@dataclass(frozen=True)
class Fit:
    """A normal or lognormal density, as `fit` returns it.

    Attributes
    ----------
    family : {"normal", "lognormal"}
    mean, sd : float
        Those of the logarithms for a lognormal.

    Examples
    --------
    >>> from bwcore.groups import fit
    >>> fit([1, 3], "normal").pdf([2, 3]).round(3).tolist()
    [0.399, 0.242]
    """

    family: Family
    mean: float
    sd: float
    _units: Units = field(default=NUMBERS, repr=False)

    def pdf(self, x: Places) -> Floats:
        """The fitted density.

        Parameters
        ----------
        x : array_like

        Returns
        -------
        ndarray
            In the shape of `x`.
        """
        points = self._units.points(x, "x")
        if self.family == "normal":
            return normal_density(points - self.mean, self.sd)
        positive = np.where(points <= 0, 1.0, points)
        return np.where(points <= 0, 0.0, normal_density(np.log(positive) - self.mean, self.sd) / positive)


def fit(sample: Sample | Column, family: Family) -> Fit:
    """Fit a density by maximum likelihood, to set beside an estimate that assumes none.

    Parameters
    ----------
    sample : Sample or array_like
        Its counts and weights apply. Its bounds and log scale play no part.
    family : {"normal", "lognormal"}
        A lognormal needs values above 0.

    Returns
    -------
    Fit

    Examples
    --------
    >>> from bwcore.groups import fit
    >>> fit([1, 3], "normal")
    Fit(family='normal', mean=2.0, sd=1.0)
    """
    if not isinstance(family, str) or family not in FAMILIES:
        raise DataError(f"The family must be 'normal' or 'lognormal', not {described(family)}.")
    sample = as_sample(sample)
    if sample.period:
        raise DataError(f"A {family} density cannot wrap round a period.")
    axis = measurements_of(sample).axis
    values, units = axis.back(sample.values), axis.units
    if family == "lognormal":
        if not units.has_zero:
            raise DataError(f"A lognormal makes no sense for {units.plural}, whose zero is arbitrary.")
        if (least := values.min()) <= 0:
            raise DataError(f"A lognormal needs values above 0, but the least is {units.exact(least)}.")
        values = np.log(values)
    mean = float(np.average(values, weights=sample.weights))
    return Fit(family, mean, math.sqrt(np.average((values - mean) ** 2, weights=sample.weights)), units)
