"""Normal and lognormal fits, to set beside an estimate that assumes neither."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bwcore.common.arrays import Column, Floats
from bwcore.common.digits import exact
from bwcore.errors import DataError
from bwcore.sample import Sample, as_sample, measurements_of

FAMILIES = ("normal", "lognormal")


@dataclass(frozen=True)
class Fit:
    """`mean` and `sd` are those of the logarithms for a lognormal."""

    family: str
    mean: float
    sd: float

    def pdf(self, x: ArrayLike) -> Floats:
        points = np.asarray(x, dtype=np.float64)
        if self.family == "normal":
            return self._bell(points)
        positive = np.where(points <= 0, 1.0, points)
        return np.where(points <= 0, 0.0, self._bell(np.log(positive)) / positive)

    def _bell(self, x: Floats) -> Floats:
        return np.exp(-0.5 * ((x - self.mean) / self.sd) ** 2) / (self.sd * math.sqrt(2 * math.pi))


def fit(sample: Sample | Column, family: str) -> Fit:
    """The maximum-likelihood fit, with the sample's counts and weights. Its bounds play no part."""
    if family not in FAMILIES:
        raise DataError(f"The family must be 'normal' or 'lognormal', not {family!r}.")
    sample = as_sample(sample)
    values = measurements_of(sample).axis.back(sample.values)
    if family == "lognormal":
        if (least := values.min()) <= 0:
            raise DataError(f"A lognormal needs values above 0, but the least is {exact(least)}.")
        values = np.log(values)
    mean = float(np.average(values, weights=sample.weights))
    return Fit(family, mean, math.sqrt(np.average((values - mean) ** 2, weights=sample.weights)))
