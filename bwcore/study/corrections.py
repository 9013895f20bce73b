"""Which saved results a later release would compute differently."""

import re
from collections import Counter
from collections.abc import Callable

from bwcore.common.phrases import listed
from bwcore.selectors.as_text import parse_selector
from bwcore.study.results import Results
from bwcore.study.settings import ADAPTIVE

# The release in which each was last corrected. `auto` draws on `csm`, and the adaptive curve on `auto`.
CORRECTED_IN = dict.fromkeys(("auto", ADAPTIVE, "boot", "csm", "cpi", "cpa"), "0.2.0")


class CorrectionWarning(UserWarning):
    """A study goes on from results that were computed before a selector was corrected."""


def about_corrections(results: Results, label: Callable[[str], str] = str) -> str:
    """What to say if some results date from before a correction; otherwise empty."""
    counts = Counter(one.version for one in results)
    stale = {
        name: sum(n for version, n in counts.items() if _release(version) < _release(CORRECTED_IN[name]))
        for name, options in map(parse_selector, results.study.selectors)
        if name in CORRECTED_IN and "cutoff" not in options  # A cut-off set by hand is as it was.
    }
    if not (names := [label(name) for name, count in stale.items() if count]):
        return ""
    count = max(stale.values())
    which = f"{listed(names)} {'was' if len(names) == 1 else 'were'} corrected"
    if count == results.study.samples:
        return f"This study was run before {which}. Run it afresh for today's figures."
    mixes = "Going on will mix" if count == len(results) else "The figures mix"
    return (
        f"{count:,} of this study's samples were run before {which}. "
        f"{mixes} the old and the new definition; run it afresh for one alone."
    )


def _release(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d{1,9}", version)[:3]))
