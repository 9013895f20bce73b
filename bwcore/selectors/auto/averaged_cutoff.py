"""The bandwidth whose estimate lies closest to a pilot that is averaged over Chiu's cut-offs.

A single cut-off jumps when a sidelobe crosses the threshold. Here every cut-off has a say, in proportion
to the evidence for it. And since the criterion keeps the sample's own noise rather than its expected
level, it estimates this sample's ISE rather than the MISE.
"""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.numerics.solve import lowest_point
from bwcore.selectors.search import search_range
from bwcore.spectrum.integrals import Spectrum, gaussian

# The two tuned constants: the level of n·P that counts as signal, and the force of that evidence.
LEVEL, FORCE = 2.8, 0.06
_LEAST_ROUGHNESS = 0.18  # Times 1/s: half the mass lies within the IQR, so no ∫f² is smaller.
_NEGLIGIBLE = 14  # A cut-off whose log weight is this far down has no say.
_FEW = 10  # Distinct values. With fewer, no detail finer than their smallest gap is believed.


def averaged_cutoff(spectrum: Spectrum) -> tuple[float, float]:
    """The bandwidth, and the median cut-off."""
    low, high = search_range(spectrum)
    n, least = spectrum.n, _LEAST_ROUGHNESS / spectrum.spread
    roughness = max(float(spectrum.psi0(np.asarray(2 / spectrum.reach))), least)
    top = 2 * spectrum.reach + _NEGLIGIBLE * roughness / (FORCE * (LEVEL - 1))
    frequencies, spans, excess = spectrum.stretches(min(low, 5 / top), high, top)

    lift = spectrum.lift(frequencies)
    so_far = np.maximum.accumulate(np.maximum(np.cumsum(excess), least))
    gains = FORCE * (n * math.pi * excess / lift - (LEVEL - 1) * spans) / so_far
    # Summed from the top down, so that the huge gains at low frequencies cost no digits.
    evidence = gains / 2 - np.cumsum(gains[::-1])[::-1]
    say = spans * np.exp(np.maximum(evidence - evidence.max(), -200))
    if len(x := spectrum.data.summary.points.x) < _FEW:
        # A few values that sit on their own reflections keep P high for ever, with too little to outvote it.
        say[1:] *= frequencies[1:] * np.diff(x).min() < 2 * math.pi
    say /= say.sum()
    beyond = np.cumsum(say[::-1])[::-1] - say / 2
    kept = beyond**2

    def distance(h: Floats) -> Floats:
        """(1/π)∫P·(W − U)², less a constant. T and the floor are taken apart, as the noise has no end."""
        kernel = gaussian(h, frequencies)
        noise = spectrum.variance(h) - kernel @ (kept * spans * lift) * (2 / (math.pi * n))
        return np.asarray(noise + (kernel - kept) ** 2 @ excess)

    # Between two bounds the distance can fall for ever, and then the end of the range is the answer.
    best, _ = lowest_point(distance, (low, high))
    return best, float(frequencies[max(int(np.argmax(beyond < 0.5)), 1)])
