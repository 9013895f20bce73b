"""The densities of the literature, by name. The names go into links and saved studies: never change one."""

from bwcore.densities.base import Density
from bwcore.densities.mixture import NormalMixture
from bwcore.densities.nonnormal import Beta, Cauchy, ChiSquared, Lognormal

Component = tuple[float, float, float]  # weight, mean, standard deviation

_MARRON_WAND: dict[str, list[Component]] = {
    "normal": [(1, 0, 1)],
    "skewed": [(1 / 5, 0, 1), (1 / 5, 1 / 2, 2 / 3), (3 / 5, 13 / 12, 5 / 9)],
    "strongly-skewed": [(1 / 8, 3 * ((2 / 3) ** k - 1), (2 / 3) ** k) for k in range(8)],
    "kurtotic": [(2 / 3, 0, 1), (1 / 3, 0, 1 / 10)],
    "outlier": [(1 / 10, 0, 1), (9 / 10, 0, 1 / 10)],
    "bimodal": [(1 / 2, -1, 2 / 3), (1 / 2, 1, 2 / 3)],
    "separated-bimodal": [(1 / 2, -3 / 2, 1 / 2), (1 / 2, 3 / 2, 1 / 2)],
    "skewed-bimodal": [(3 / 4, 0, 1), (1 / 4, 3 / 2, 1 / 3)],
    "trimodal": [(9 / 20, -6 / 5, 3 / 5), (9 / 20, 6 / 5, 3 / 5), (1 / 10, 0, 1 / 4)],
    "claw": [(1 / 2, 0, 1), *((1 / 10, k / 2 - 1, 1 / 10) for k in range(5))],
    "double-claw": [
        (49 / 100, -1, 2 / 3),
        (49 / 100, 1, 2 / 3),
        *((1 / 350, (k - 3) / 2, 1 / 100) for k in range(7)),
    ],
    "asymmetric-claw": [(1 / 2, 0, 1), *((2 ** (1 - k) / 31, k + 1 / 2, 2**-k / 10) for k in range(-2, 3))],
    "asymmetric-double-claw": [
        *((46 / 100, 2 * k - 1, 2 / 3) for k in range(2)),
        *((1 / 300, -k / 2, 1 / 100) for k in range(1, 4)),
        *((7 / 300, k / 2, 7 / 100) for k in range(1, 4)),
    ],
    "smooth-comb": [(2 ** (5 - k) / 63, (65 - 96 / 2**k) / 21, 32 / 63 / 2**k) for k in range(6)],
    "discrete-comb": [
        *((2 / 7, (12 * k - 15) / 7, 2 / 7) for k in range(3)),
        *((1 / 21, 2 * k / 7, 1 / 21) for k in range(8, 11)),
    ],
}

# The other three papers print variances; these are their square roots.
_CHIU: list[tuple[str, list[Component]]] = [
    ("Shoulder", [(0.75, 0, 1), (0.25, 2, 1 / 3)]),
    ("Two distant modes", [(0.5, 0, 1), (0.5, 8, 1)]),
    ("Wide contamination", [(0.9, 0, 1), (0.1, 0, 10)]),
    ("Two near spikes", [(0.25, -2, 0.25), (0.5, 0, 1), (0.25, 2, 0.25)]),
    ("Two far spikes", [(0.25, -4, 0.25), (0.5, 0, 1), (0.25, 4, 0.25)]),
    ("Unequal spikes", [(0.25, -2, 0.25), (0.5, 0, 1), (0.25, 1, 0.1)]),
    ("Off-centre spikes", [(0.25, -2, 0.25), (0.5, 0, 1), (0.25, 1, 0.25)]),
]
_PM, _FJ = "Park and Marron (1990)", "Faraway and Jhun (1990)"


def _mixture(label: str, source: str, components: list[Component]) -> NormalMixture:
    weights, means, sds = zip(*components, strict=True)
    return NormalMixture(weights, means, sds, label=label, source=source)


MARRON_WAND: tuple[str, ...] = tuple(_MARRON_WAND)

DENSITIES: dict[str, Density] = {
    **{
        key: _mixture(key.replace("-", " ").capitalize(), f"Marron and Wand (1992), no. {number}", components)
        for number, (key, components) in enumerate(_MARRON_WAND.items(), start=1)
    },
    "cauchy": Cauchy(label="Cauchy", source=f"Chiu (1996); {_FJ}"),
    "chi-squared": ChiSquared(label="Chi-squared", source="Chiu (1996)"),
    "lognormal": Lognormal(label="Lognormal", source=f"Chiu (1996); {_FJ}"),
    "beta": Beta(label="Beta(2, 2)", source=_FJ),
    "pm-outlier": _mixture("Outlier mixture", _PM, [(0.75, 0, 1), (0.25, 0, 0.2)]),
    "pm-variance": _mixture("Variance mixture", _PM, [(0.5, 0, 1), (0.5, 0, 0.3)]),
    "fj-bimodal": _mixture("Narrow bimodal", _FJ, [(0.5, -1, 0.5), (0.5, 1, 0.5)]),
    "fj-contaminated": _mixture("Contaminated normal", _FJ, [(0.5, 0, 2), (0.5, 0, 0.5)]),
    **{
        f"chiu-{number}": _mixture(label, f"Chiu (1996), mixture {number}", components)
        for number, (label, components) in enumerate(_CHIU, start=1)
    },
}
