"""What theory expects of a selector's h as n grows: its rate, and its limiting law."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bwcore.densities import Density, NormalMixture
from bwcore.sample import Sample, measurements_of
from bwcore.sample.measurements import Scale
from bwcore.selectors.as_text import parse_selector
from bwcore.selectors.families.plug_in import park_marron_pilot
from bwcore.selectors.registry import SELECTORS
from bwcore.spectrum.integrals import ROUGHNESS

_DRAWS_FOR_SCALE = 200_000  # They give a density's own s to about 0.3%.


def theoretical_slope(selector: str, density: Density) -> float | None:
    """The slope of log RMS(h/h_MISE − 1) on log n, after Chiu's Table 2. None where theory gives none."""
    name, options = parse_selector(selector)
    rate = SELECTORS[name].rate if name in SELECTORS else None
    if options.keys() & {"cutoff", "solution"} or math.isinf(density._derivative_roughness(2)):
        return None  # A fixed cut-off, another solution or a corner in the density voids the expansions.
    if name == "cs" and _has_sidelobes(density):
        return None
    if name in ("dpi", "ct"):  # Chacón and Tenreiro's Theorems 1 and 3
        rate = {0: None, 1: 2 / 7}.get(options.get("stages", options.get("min_stages", 2)), rate)
    is_normal = isinstance(density, NormalMixture) and len(density.weights) == 1
    if name == "jmp" and (is_normal or options.get("stages")):  # Its constant is then right in the limit.
        rate = 1 / 2
    return None if rate is None else -rate


@lru_cache(maxsize=256)
def _has_sidelobes(density: Density) -> bool:
    finest, widest = density.feature_widths
    power = density.power(np.geomspace(0.01 / widest, 8 / finest, 4000))
    return bool((np.diff(power) > 1e-9 * power[1:] + 1e-14).any())


class NormalLaw(NamedTuple):
    """Of h/h_MISE − 1."""

    mean: float
    sd: float


def limiting_law(selector: str, density: Density, n: int) -> NormalLaw | None:
    """Park and Marron's Theorems 3.1 to 3.3, for `cv`, `bcv` and `pm` on a smooth density."""
    name, options = parse_selector(selector)
    if (
        name not in ("cv", "bcv", "pm")
        or options.keys() & {"interval", "solution"}
        or math.isnan(h := density.h_amise(n))
    ):
        return None
    if name == "pm":
        scale = options.get("scale", "min")
        if scale not in ("min", "iqr") and not (scale == "sd" and isinstance(density, NormalMixture)):
            return None  # With heavy tails the sample's sd is far from any limit.
        a = park_marron_pilot(_own_scale(density, scale), h)
        second, third = map(density._derivative_roughness, (2, 3))
        noise = math.sqrt(2 * density.roughness * _integral(8, 2) / a) / (n * a**4 * second)
        return NormalLaw(a * a * third / (5 * second), noise / 5)
    if name == "cv":  # R(ρ), where ρ has the transform 2t²(W − W²).
        roughness = 4 * (_integral(4, 1) - 2 * _integral(4, 1.5) + _integral(4, 2))
    else:  # R(ψ)/16, where ψ/4 has the transform t⁴(1 − t²/2)W².
        roughness = _integral(8, 2) - _integral(10, 2) + _integral(12, 2) / 4
    return NormalLaw(0.0, math.sqrt(2 * roughness * density.roughness * h) / (5 * ROUGHNESS))


def _integral(power: int, rate: float) -> float:
    """(1/π)∫₀^∞ t^power exp(−rate·t²) dt."""
    return float(math.gamma((power + 1) / 2) / (2 * math.pi * rate ** ((power + 1) / 2)))


@lru_cache(maxsize=64)
def _own_scale(density: Density, kind: Scale) -> float:
    return measurements_of(Sample(density.draw(_DRAWS_FOR_SCALE, 0), resolution=None)).scale(kind)
