"""Why the recommended bandwidth is what it is: what was seen in the data, then what follows."""

import math
from collections.abc import Sequence

from bwcore.common.phrases import listed
from bwcore.sample.diagnostics.heap_places import heap_places
from bwcore.sample.diagnostics.ties import ties
from bwcore.selectors.auto.cross_check import checks
from bwcore.selectors.dependent_rows import about_dependence
from bwcore.selectors.doubts import COMB_BELOW, shows_ties
from bwcore.spectrum.integrals import Spectrum

NOTHING_ELSE = "Apart from one spike there is no spread to go by, so this h is only a rule of thumb."

# These choose the words, and never h.
_FEW = 20  # Observations. With fewer, h tells more about chance than about the shape.
_DETAILED, _FLAT = 0.7, 1.5  # h over that of a bell curve with the same spread.
_MANY_TIES = 1.25  # Rows to an observation. Fewer move h by under 5%.


def for_clean(spectrum: Spectrum, h: float, cutoff: float) -> str:
    n = spectrum.n / spectrum.inflation(h)
    ratio = h / (1.06 * spectrum.spread * n**-0.2)
    if n < _FEW:
        return "So few values say little about the shape, and this h is only a rough guide."
    if spectrum.is_even():
        return "The values could be spread evenly round the circle, so this h is wide."
    if ratio >= _FLAT and spectrum.data.axis.period:
        return "The density changes only slowly round the circle, so this h is wide."
    if ratio >= _FLAT:
        return "Little detail stands out of the noise, so this h is wide."
    axis = spectrum.data.axis
    finest = f"about {axis.smoothed.brief(math.pi / cutoff, 2)} wide{' in logs' * (not axis.is_linear)}"
    if ratio < _DETAILED:
        return f"Detail down to {finest} stands out of the noise. This h keeps it."
    return f"Only broad features, down to {finest}, stand out of the noise. This h keeps them."


def for_dependence(spectrum: Spectrum, h: float) -> str:
    return f"{about_dependence(spectrum, h)} " if spectrum.noise.clusters else ""


def for_ties(counted: Spectrum) -> str:
    values, repeats = f"the {counted.data.n:,} values", ties(counted.data).repeats
    if repeats > 1:  # The bands and the count of modes tell the same figure.
        once = f"{counted.noise.with_copies(repeats).n:,.0f}"
        fewer = f", or {counted.n:,.0f} with their other ties" * (once != f"{counted.n:,.0f}")
        return f"Many values are repeated. A copy tells nothing new, so {values} count as {once}{fewer}. "
    if counted.noise.copies < _MANY_TIES:
        return ""
    return f"Ties make the data noisier, so {values} count as {counted.n:,.0f}. "


def for_masses(spectrum: Spectrum, values: Sequence[float]) -> str:
    others = listed([spectrum.data.axis.units.exact(value) for value in values])
    return f"This h is for the values other than {others}. " if values else ""


def for_heaps(spectrum: Spectrum, h: float) -> str:
    tied, places = ties(spectrum.data), heap_places(spectrum.data)
    if tied.kind == "repeated":
        seen = "Many values are repeated from row to row."
    elif places and places.are_round:
        seen = "Many values sit on round numbers."
    else:
        seen = "Some values occur far more often than their neighbours."
    others = [one.h for one in checks(spectrum, h) if one.status != "failed"]
    if others and max(others) < h and shows_ties(spectrum, min(others)):
        return f"{seen} Some selectors take them for peaks, so this h is wider than theirs."
    return f"{seen} This h is chosen so as not to draw a spike on each."


def for_digits(spectrum: Spectrum) -> str:
    return (
        f"The finest detail is about as small as the steps between values ({_step(spectrum)}), and could be "
        "only a liking for certain digits. This h is widened to allow for that."
    )


def for_comb(spectrum: Spectrum) -> str:
    return (
        f"The values come in steps of {_step(spectrum)}. A much smaller h would draw a peak on each, "
        f"so this one is held at {COMB_BELOW} of a step."
    )


def _step(spectrum: Spectrum) -> str:
    assert spectrum.data.step
    return spectrum.data.axis.units.brief(spectrum.data.step, 4)
