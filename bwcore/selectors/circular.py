"""Which selectors work on a circle. One that is not named here fails there, with a reason."""

from bwcore.selectors.registry import Selector
from bwcore.selectors.result import NoAnswer
from bwcore.spectrum.integrals import Spectrum

# They see the data only through the spectrum's integrals, its cut-offs and the scale, or sum over images.
ON_CIRCLE = frozenset(
    {"auto", "normal", "silverman", "scott", "cv", "bcv", "mlcv", "pm", "sj", "isj", "lwl", "dpi", "ct"}
    | {"scv", "jmp", "boot", "taylor", "fj", "cs", "csi", "csm", "cpi", "cpa"}
)
_WHY_NOT = {
    "oversmoothed": "It is an upper limit for h on a line. On a circle there is none, as data can be even.",
    "hsjm": "Its pilot kernel is made for a line, and does not wrap round a period.",
}


def check_axis(entry: Selector, spectrum: Spectrum) -> None:
    if spectrum.data.axis.period and entry.name not in ON_CIRCLE:
        raise NoAnswer(_WHY_NOT.get(entry.name, "It is made for a line, and does not wrap round a period."))
