"""The plain sentences that come with the recommended bandwidth."""

import math
from collections.abc import Iterable

from bwcore.common.phrases import listed
from bwcore.sample.diagnostics.ties import Ties, ties
from bwcore.sample.units import Units
from bwcore.selectors.dependent_rows import about_dependence
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum

NOTHING_ELSE = "Apart from the point mass there is no spread to go by, so h is Silverman's rule."

_PANEL = ("sj", "lwl", "csm")
_PANEL_FOR_CLUSTERS = ("cv", "cs", "csm")
_NAMES = {
    "cv": "cross-validation",
    "cs": "Chiu's threshold",
    "sj": "Sheather–Jones",
    "lwl": "Liao–Wu–Lin",
    "csm": "Chiu's modified",
    "dpi": "the direct plug-in",
}

# These choose the words, and never h.
_FEW = 20  # Observations. With fewer, h tells more about chance than about the shape.
_DETAILED, _FLAT = 0.7, 1.5  # h over that of a bell curve with the same spread.
_CLOSE, _ROUGHLY = 1.15, 1.5  # The largest h over the smallest: curves that look the same, and alike.


def for_clean(spectrum: Spectrum, h: float, cutoff: float, used: Iterable[str]) -> str:
    n = spectrum.n / spectrum.inflation(h)
    ratio = h / (1.06 * spectrum.spread * n**-0.2)
    if n < _FEW:
        finding = "So few values say little about the shape"
    elif spectrum.is_even():
        finding = "The values could be spread evenly round the circle"
    elif ratio < _DETAILED:
        finest = spectrum.data.axis.smoothed.brief(math.pi / cutoff, 2)
        finding = f"The data show more detail than a bell curve, down to about {finest} wide"
    elif ratio < _FLAT:
        finding = "The data are about as smooth as a bell curve"
    elif spectrum.data.axis.period:
        finding = "The density changes only slowly round the circle"
    else:
        finding = "The data are nearly flat"
    return f"{finding}; h fits what stands out of the noise, blended with {_listed(used)}."


def for_dependence(spectrum: Spectrum, h: float) -> str:
    return f"{about_dependence(spectrum, h)} " if spectrum.noise.clusters else ""


def for_repeats(counted: Spectrum) -> str:
    return f"Repeats add nothing, so the data count as {counted.n:,.0f} values."


def for_masses(tied: Ties, units: Units) -> str:
    return f"h is for the values other than {listed([units.exact(mass.value) for mass in tied.masses])}."


def for_heaps(spectrum: Spectrum, name: str, factor: float) -> str:
    kind = ties(spectrum.data).kind
    text = (
        f"The values are {kind}, which can mislead the selectors that adapt most, so h follows {_NAMES[name]}"
    )
    what = "heaps" if kind == "heaped" else "repeats"
    fewer = f", widened as if for {spectrum.n / factor:,.0f} values to smooth the {what} away"
    return f"{text}{fewer * (factor > 1)}."


def for_digits(step: float, name: str, units: Units) -> str:
    return (
        f"The finest detail is as small as the rounding step ({units.brief(step)}), where a liking for "
        f"certain digits looks like structure, so h is raised toward {_NAMES[name]}."
    )


def for_comb(step: float, units: Units) -> str:
    return (
        f"h is held at {COMB_BELOW} of the rounding step ({units.brief(step)}): "
        "much smaller, and each rounded value would show as a peak of its own."
    )


def agreement(basis: Spectrum, *, own: bool) -> str:
    """How far three selectors of different kinds agree, on the sample itself or on what stood in for it."""
    results = {
        name: selected(basis, name) for name in (_PANEL_FOR_CLUSTERS if basis.noise.clusters else _PANEL)
    }
    groups = {
        status: {name: found.h for name, found in results.items() if found.status == status}
        for status in ("ok", "doubtful", "failed")
    }
    parts, units = [], basis.data.axis.smoothed
    if sound := groups["ok"]:
        spread = max(sound.values()) / min(sound.values())
        verdict = "agree closely" if spread < _CLOSE else "roughly agree" if spread < _ROUGHLY else "disagree"
        parts.append(
            f"{_listed(sound)} {verdict if len(sound) > 1 else 'looks sound'} ({_span(sound, units)})"
        )
    if doubtful := groups["doubtful"]:
        verb = "are" if len(doubtful) > 1 else "is"
        parts.append(f"{_listed(doubtful)} {verb} doubtful here ({_span(doubtful, units)})")
    if failed := groups["failed"]:
        parts.append(f"{_listed(failed)} {'have' if len(failed) > 1 else 'has'} no answer")
    text = f"{'' if own else 'on that footing, '}{'; '.join(parts)}."
    return text[0].upper() + text[1:]


def _span(bandwidths: dict[str, float], units: Units) -> str:
    return " to ".join(dict.fromkeys(units.brief(pick(bandwidths.values())) for pick in (min, max)))


def _listed(methods: Iterable[str]) -> str:
    return listed([_NAMES[name] for name in methods])
