"""The plug-in ladder. A functional ψᵣ travels as its length |ψᵣ|^(−1/(r+1)), in the data's units."""

import math
from functools import cache

from bwcore.spectrum.integrals import ROUGHNESS, Spectrum, peak_height

MOST_STAGES = 40
NO_CURVATURE = (
    "It sets h by how sharply the density bends, and in these data it finds no bend that outweighs the noise."
)


@cache
def _unit_normal_length(order: int) -> float:
    return float(2 * (math.sqrt(math.pi) / math.prod(range(order // 2 + 1, order + 1))) ** (1 / (order + 1)))


def pilot_factor(order: int, n: float) -> float:
    """The best pilot for ψᵣ is this times the length of ψᵣ₊₂."""
    return float((2 * peak_height(order) / n) ** (1 / (order + 3)))


def amise_factor(n: float) -> float:
    """The asymptotically best bandwidth is this times the length of ψ₄."""
    return float((ROUGHNESS / n) ** 0.2)


def staged_length(
    spectrum: Spectrum, order: int, stages: int, scale: float
) -> tuple[float, dict[str, float]]:
    """The length of ψᵣ after that many stages down from a normal reference, and the pilots used."""
    length = scale * _unit_normal_length(order + 2 * stages)
    pilots = {}
    for r in range(order + 2 * stages - 2, order - 1, -2):
        pilots[f"g{r}"] = pilot_factor(r, spectrum.n) * length
        length = float(spectrum.length(r, pilots[f"g{r}"]))
    return length, pilots
