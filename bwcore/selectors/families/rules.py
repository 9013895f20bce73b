"""Rules of thumb: a constant times a spread times n^(−1/5)."""

from bwcore.sample import Sample, Scale
from bwcore.selectors.registry import RULES, selector
from bwcore.selectors.result import Selection
from bwcore.spectrum.integrals import ROUGHNESS


def _rule(sample: Sample, factor: float, spread: float) -> Selection:
    return Selection(factor * spread * sample.n_effective**-0.2)


def _spread_as_in_r(sample: Sample, scale: Scale) -> float:
    """R's rules divide the IQR by 1.34 where the other selectors use 1.349."""
    if scale not in ("min", "iqr") or sample.iqr == 0:
        return sample.scale(scale)
    return sample.iqr / 1.34 if scale == "iqr" else min(sample.sd, sample.iqr / 1.34)


@selector(
    "normal",
    "Normal reference",
    RULES,
    formula=r"h = (4/3)^{1/5}\,\mathrm{sd}\;n^{-1/5}",
    source="Silverman (1986)",
)
def normal(sample: Sample) -> Selection:
    return _rule(sample, (4 / 3) ** 0.2, sample.sd)


@selector(
    "silverman",
    "Silverman",
    RULES,
    formula=r"h = 0.9\,\min(\mathrm{sd},\ \mathrm{IQR}/1.34)\;n^{-1/5}",
    source="Silverman (1986)",
)
def silverman(sample: Sample, *, scale: Scale = "min") -> Selection:
    return _rule(sample, 0.9, _spread_as_in_r(sample, scale))


@selector(
    "scott",
    "Scott",
    RULES,
    formula=r"h = 1.06\,\min(\mathrm{sd},\ \mathrm{IQR}/1.34)\;n^{-1/5}",
    source="Scott (1992)",
)
def scott(sample: Sample, *, scale: Scale = "min") -> Selection:
    return _rule(sample, 1.06, _spread_as_in_r(sample, scale))


@selector(
    "oversmoothed",
    "Oversmoothed",
    RULES,
    formula=r"h = 3\,(R(K)/35)^{1/5}\,\mathrm{sd}\;n^{-1/5}",
    source="Terrell (1990)",
)
def oversmoothed(sample: Sample) -> Selection:
    return _rule(sample, 3 * (ROUGHNESS / 35) ** 0.2, sample.sd)
