"""How far selectors of other kinds bear the recommended bandwidth out."""

import math
from collections import defaultdict
from collections.abc import Sequence

from bwcore.common.phrases import listed
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum

_PANEL = ("sj", "lwl", "csm")
_PANEL_FOR_CLUSTERS = ("cv", "cs", "csm")
_CLOSE, _ROUGHLY = 1.15, 1.5  # The most that an h is off by: curves that look the same, and alike.
_TOO_NARROW = {"heaped", "repeated", "below_step"}  # Kinds of doubt.
_COUNTS = {1: "one", 2: "two", 3: "three"}
_VERBS = {  # For one selector, and for several. In the order in which they are told.
    "close": ("agrees closely", "agree closely"),
    "rough": ("roughly agrees", "roughly agree"),
    "off": ("disagrees with this h", "disagree with this h"),
    "narrow": ("looks too narrow", "look too narrow"),
    "doubtful": ("is doubtful here", "are doubtful here"),
    "failed": ("has no answer", "have no answer"),
}


def checking_panel(spectrum: Spectrum) -> tuple[str, ...]:
    return _PANEL_FOR_CLUSTERS if spectrum.noise.clusters else _PANEL


def checks(basis: Spectrum, h: float) -> list[Selection]:
    """The panel's results. One whose h was simply taken over is no check on it."""
    return [one for name in checking_panel(basis) if (one := selected(basis, name)).h != h]


def agreement(basis: Spectrum, h: float, left_out: Sequence[float]) -> str:
    """`basis` is the sample, or what stood in for it: without the values `left_out`, or repeats."""
    results, groups = checks(basis, h), defaultdict(list)
    for one in results:
        groups[_verdict(one, h)].append(one.h)
    if groups["close"] and groups["rough"]:
        groups["rough"] += groups.pop("close")
    told = [(groups[kind], verbs) for kind, verbs in _VERBS.items() if groups[kind]]
    said = [f"{verbs[len(found) > 1]}{_span(found, basis)}" for found, verbs in told]
    subject = f"{_COUNTS[len(results)]} selectors used as a check"
    if len(told) == 1:
        text = f"{subject} {said[0]}"
    else:
        parts = [f"{_COUNTS[len(found)]} {words}" for (found, _), words in zip(told, said, strict=True)]
        text = f"of {subject}, {listed(parts)}"
    text = f"{_footing(basis, left_out)}{text}."
    return text[0].upper() + text[1:]


def _verdict(result: Selection, h: float) -> str:
    if result.status == "ok":
        off = max(result.h / h, h / result.h)
        return "close" if off < _CLOSE else "rough" if off < _ROUGHLY else "off"
    is_narrow = result.h < h and any(note.kind in _TOO_NARROW for note in result.notes)
    return "narrow" if is_narrow else result.status


def _footing(basis: Spectrum, left_out: Sequence[float]) -> str:
    """Why these figures are not those in the table of selectors."""
    changes = ["repeats counted once"] * (basis.noise.copies > 1)
    if left_out:
        changes.insert(0, f"{listed([basis.data.axis.units.exact(value) for value in left_out])} left out")
    return f"with {' and '.join(changes)}, " if changes else ""


def _span(bandwidths: Sequence[float], basis: Spectrum) -> str:
    if math.isnan(bandwidths[0]):
        return ""
    ends = dict.fromkeys(basis.data.axis.smoothed.computed(pick(bandwidths)) for pick in (min, max))
    return f" ({' to '.join(ends)})"
