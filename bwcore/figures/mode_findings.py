"""What the evidence on modes comes to, in plain sentences that are no stronger than it."""

import math

from bwcore.common.digits import exact, number
from bwcore.common.phrases import listed
from bwcore.inference.silverman import SIGNIFICANT
from bwcore.inference.sizer import FALLING, RISING
from bwcore.inference.verdict import Verdict
from bwcore.sample import Sample, measurements_of

_COUNTS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
_NEXT = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_MOST_LISTED = 6
_FLAT_TOP = 9  # Bandwidths between a rise and a fall. A normal's peak has about four.


def about_modes(found: Verdict, sample: Sample, h: float) -> str:
    """`h` is the bandwidth of the curve on show, which may have more modes than are supported."""
    if not found.tested:
        return "There are too few values to support any mode."
    scale = measurements_of(sample).axis.preface
    sentence = f"{_supported(found, sample)}; {_one_more(found, h)}."
    return scale + sentence[0].lower() + sentence[1:] if scale else sentence


def about_limit(found: Verdict, lowest: float) -> str:
    """Why a map whose least bandwidth is `lowest` goes no lower, if the data are the reason."""
    if not found.limit or lowest > 1.001 * found.finest:
        return ""
    return f"Below h = {number(found.finest, 2)} the {found.limit} hides the shape."


def p_text(p: float) -> str:
    """Enough digits that no p-value is rounded across the 5% line."""
    return number(p, 3 if abs(p - SIGNIFICANT) < 0.001 else 1 if p < 0.01 else 2)


def _supported(found: Verdict, sample: Sample) -> str:
    count = len(found.modes)
    if not count:
        if found.slopes in ({RISING}, {FALLING}):
            return f"No peak stands out, only a {'rise' if RISING in found.slopes else 'fall'}"
        return "No peak stands out from the noise"
    where = _where(found, sample)
    if count == 1:
        return f"One mode, {where}, is supported"
    return f"{_COUNTS[count - 1] if count <= len(_COUNTS) else count} modes, {where}, are supported"


def _where(found: Verdict, sample: Sample) -> str:
    axis = measurements_of(sample).axis

    def place(value: float) -> str:
        return _place(value, found.h * axis.stretch(value), sample)

    modes = found.modes.tolist()
    if len(modes) > _MOST_LISTED:
        return f"from {place(modes[0])} to {place(modes[-1])}"
    is_flat = [axis.forward(b) - axis.forward(a) > _FLAT_TOP * found.h for a, b in found.spans]
    if not any(is_flat):
        return f"near {listed([place(mode) for mode in modes])}"
    return listed(
        [
            f"somewhere from {place(a)} to {place(b)}" if flat else f"near {place(mode)}"
            for mode, (a, b), flat in zip(modes, found.spans, is_flat, strict=True)
        ]
    )


def _one_more(found: Verdict, h: float) -> str:
    test = found.more
    which = _NEXT[test.modes - 1] if test.modes <= len(_NEXT) else "further one"
    which += " mode" * (not len(found.modes))
    article = "an" if which.startswith("e") else "a"
    p, below = f"p = {p_text(test.p_value)}", f"below h = {number(test.critical_h, 2)}"
    if not test.resolved:
        if found.limit:
            return f"{article} {which} could show only {below}, where the {found.limit} would hide it"
        return f"no bandwidth shows {article} {which}"
    if test.p_value <= SIGNIFICANT:
        return f"Silverman's test hints at {article} {which} ({p}), but the slopes do not confirm it"
    if test.critical_h < h:
        return f"{article} {which} appears only {below}, and could be chance ({p})"
    return f"{article} {which} appears {below}, but could be chance ({p})"


def _place(value: float, h: float, sample: Sample) -> str:
    """A mode is known to about a bandwidth, so it is given to a digit between a tenth of h and h."""
    for bound in sample.bounds:
        if bound is not None and abs(value - bound) < 1e-3 * h:
            return exact(bound)
    unit = math.floor(math.log10(h))
    rounded = round(value, -unit)
    if rounded == 0:
        return "0"
    return number(rounded, min(15, max(1, math.floor(math.log10(abs(rounded))) - unit + 1)))
