"""What the spectrum and the selectors' weights show for these data, in a plain sentence or two."""

import math
from collections.abc import Iterable

import numpy as np

from bwcore.common.digits import number
from bwcore.common.phrases import listed
from bwcore.figures.analysis import Analysis
from bwcore.figures.names import label
from bwcore.figures.power import end_of_signal, follows_ties
from bwcore.spectrum.cutoffs import Cutoffs, cutoffs, profile
from bwcore.spectrum.integrals import Spectrum, spectrum_of

# A far point puts a fine ripple on the spectrum, which can part two cut-offs that lie on one slope.
_SAME_CUTOFF = 1.03
_LIFTED = 1.25  # Times 1/n. Ties that hold the spectrum lower are not to blame for a cut-off.
_MOST_NAMED = 3


def about_cutoffs(analysis: Analysis, c: float = 3.0) -> str:
    spectrum, found = spectrum_of(analysis.sample), cutoffs(analysis.sample, c)
    sentences = [str(note) for note in found.notes]
    if math.isnan(found.modified):
        return " ".join(sentences)
    rate = analysis.rulers.frequencies.said
    if follows_ties(analysis) and spectrum.data.tie_floor * spectrum.n > _LIFTED:
        narrow = analysis.said(analysis.selection("csm").h)
        sentences.append(
            f"Tied values lift the spectrum above the noise as far as λ = {rate(found.modified)}. "
            f"The modified rule takes that for signal, so its h ({narrow}) is far too narrow."
        )
        return " ".join(sentences)
    sentences.append(_about_end(analysis, found))
    minima = profile(spectrum).minima
    if np.any((minima >= found.threshold) & (minima < found.modified)):
        first = rate(found.threshold)
        sentences.append(f"The threshold rule stops at the first dip, λ = {first}, and misses what follows.")
    return " ".join(sentences)


def _about_end(analysis: Analysis, found: Cutoffs) -> str:
    spectrum, rate = spectrum_of(analysis.sample), analysis.rulers.frequencies.said
    modified = rate(found.modified)
    if found.cv > _SAME_CUTOFF * found.modified:
        at, height = _later_bump(spectrum, found)
        bold, wary = (analysis.said(analysis.selection(name).h) for name in ("csi", "csm"))
        return (
            f"The signal ends near λ = {modified}, unless a later rise counts: near λ = {rate(at)} the "
            f"spectrum reaches {number(height, 2)} times the noise. The CV∞ rule takes that for signal "
            f"(h = {bold}); the modified rule wants firmer evidence (h = {wary})."
        )
    if found.cv * (analysis.sample.period or math.inf) < 2 * math.pi:
        return "Even the first harmonic is lost in the noise, by both of Chiu's later rules."
    if _is_last(spectrum, _SAME_CUTOFF * found.modified):
        return (
            f"The spectrum is above the noise at λ = {modified}, the highest frequency that the rounding "
            "leaves, so both of Chiu's later rules stop there."
        )
    return f"The signal ends near λ = {modified}, by both of Chiu's later rules."


def _later_bump(spectrum: Spectrum, found: Cutoffs) -> tuple[float, float]:
    """Where the spectrum is highest between the two cut-offs, and how many times the noise that is."""
    exact = profile(spectrum)
    frequency, power = spectrum.harmonics(found.cv) or (exact.frequency, exact.power)
    between = np.flatnonzero((frequency > found.modified) & (frequency <= found.cv))
    peak = between[np.argmax(power[between])]
    return float(frequency[peak]), power[peak] * exact.n / float(spectrum.lift(frequency[peak]))


def _is_last(spectrum: Spectrum, frequency: float) -> bool:
    return frequency >= spectrum.limit


def about_weights(analysis: Analysis, methods: Iterable[str]) -> str:
    on_noise, on_signal = "Weight on noise makes h erratic", "Too little on the signal makes h too large"
    cutoff, rate = end_of_signal(analysis), analysis.rulers.frequencies.said
    found = analysis.selections(methods).items()
    weights = {label(name): one.frequency_weight for name, one in found if one.frequency_weight}
    if cutoff is None or len(weights) < 2:
        return f"{on_noise}. {on_signal}."

    def extreme(at: float, most: bool) -> str:
        given = {name: round(float(weight(np.array([at]))[0]), 2) for name, weight in weights.items()}
        end = (max if most else min)(given.values())
        names = [name for name, weight in given.items() if weight == end]
        if len(names) == len(given):
            return f"at λ = {rate(at)}, all give {end:.2f}"
        who = listed(names) if len(names) <= _MOST_NAMED else f"{len(names)} selectors"
        gives = f"give{'s' * (len(names) == 1)} the {'most' if most else 'least'}"
        return f"at λ = {rate(at)}, {who} {gives} ({end:.2f})"

    # A first dip can lie well within the detail that the recommended h keeps.
    if 1.5 * cutoff * analysis.typical_h > 1 and not _is_last(spectrum_of(analysis.sample), 1.5 * cutoff):
        on_noise += f": {extreme(1.5 * cutoff, most=True)}"
    return f"{on_noise}. {on_signal}: {extreme(cutoff / 2, most=False)}."
