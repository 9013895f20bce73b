"""Rules of thumb: a constant times a spread times n^(−1/5)."""

from bwcore.sample.measurements import Scale
from bwcore.selectors.registry import RULES, selector
from bwcore.selectors.result import Selection
from bwcore.spectrum.integrals import ROUGHNESS, Spectrum


def _rule(spectrum: Spectrum, factor: float, spread: float) -> Selection:
    return Selection(factor * spread * spectrum.n**-0.2)


def _spread_as_in_r(spectrum: Spectrum, scale: Scale) -> float:
    """R's rules divide the IQR by 1.34 where the other selectors use 1.349."""
    if scale not in ("min", "iqr") or spectrum.data.iqr == 0:
        return spectrum.scale(scale)
    return spectrum.data.iqr / 1.34 if scale == "iqr" else min(spectrum.data.sd, spectrum.data.iqr / 1.34)


@selector(
    "normal",
    "Normal reference",
    RULES,
    formula=r"h = (4/3)^{1/5}\,\mathrm{sd}\;n^{-1/5}",
    source="Silverman (1986)",
)
def normal(spectrum: Spectrum) -> Selection:
    return _rule(spectrum, (4 / 3) ** 0.2, spectrum.data.sd)


@selector(
    "silverman",
    "Silverman",
    RULES,
    formula=r"h = 0.9\,\min(\mathrm{sd},\ \mathrm{IQR}/1.34)\;n^{-1/5}",
    source="Silverman (1986)",
)
def silverman(spectrum: Spectrum, *, scale: Scale = "min") -> Selection:
    return _rule(spectrum, 0.9, _spread_as_in_r(spectrum, scale))


@selector(
    "scott",
    "Scott",
    RULES,
    formula=r"h = 1.06\,\min(\mathrm{sd},\ \mathrm{IQR}/1.34)\;n^{-1/5}",
    source="Scott (1992)",
)
def scott(spectrum: Spectrum, *, scale: Scale = "min") -> Selection:
    return _rule(spectrum, 1.06, _spread_as_in_r(spectrum, scale))


@selector(
    "oversmoothed",
    "Oversmoothed",
    RULES,
    formula=r"h = 3\,(R(K)/35)^{1/5}\,\mathrm{sd}\;n^{-1/5}",
    source="Terrell (1990)",
)
def oversmoothed(spectrum: Spectrum) -> Selection:
    return _rule(spectrum, 3 * (ROUGHNESS / 35) ** 0.2, spectrum.data.sd)
