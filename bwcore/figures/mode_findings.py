"""What the evidence on modes comes to, in plain sentences that are no stronger than it."""

from bwcore.common.digits import number
from bwcore.inference.mode_count import ModeCount, peaks_of
from bwcore.inference.mode_places import Peak, where
from bwcore.inference.observations import Observations
from bwcore.inference.silverman import SIGNIFICANT
from bwcore.inference.sizer import FEWEST_IN_WINDOW
from bwcore.sample import Sample, measurements_of

_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_NEXT = ("a second", "a third", "a fourth", "a fifth", "a sixth", "a seventh", "an eighth", "a ninth")
_MOST_DOUBTS = 3  # More are given by their range.


def about_modes(found: ModeCount, sample: Sample) -> str:
    """The verdict. Its notes qualify it."""
    if sample.n_effective <= FEWEST_IN_WINDOW:
        return "There are too few values to support any mode."
    modes, doubtful, at_heaps = peaks_of(found)
    many = found.count > 1
    sentence = (
        f"{_spelled(found.count)} mode{'s' * many}, {where(modes)}, {'are' if many else 'is'} supported"
    )
    if not at_heaps:
        sentence += f"; {_doubts(found.count, doubtful)}"
    sentence = f"{measurements_of(sample).axis.preface}{sentence}."
    return sentence[0].upper() + sentence[1:]


def qualifications(found: ModeCount) -> str:
    return " ".join(map(str, found.notes))


def about_hidden(found: ModeCount, drawn: int) -> str:
    """How to see the modes, if the curve on show has fewer peaks."""
    if drawn >= found.count:
        return ""
    finest = min(mode.h for mode in peaks_of(found)[0])
    return f"Not every mode stands out on this curve; they were found at h down to {number(finest, 2)}."


def about_limit(seen: Observations, lowest: float) -> str:
    """Why a map whose least bandwidth is `lowest` goes no lower, if the data are the reason."""
    if not seen.limit or lowest > 1.001 * seen.finest:
        return ""
    return f"The map stops at h = {number(seen.finest, 2)} because of the {seen.limit}."


def p_text(p: float) -> str:
    """Enough digits that no p-value is rounded across the 5% line."""
    return number(p, 3 if abs(p - SIGNIFICANT) < 0.001 else 1 if p < 0.01 else 2)


def _spelled(count: int) -> str:
    return _COUNTS[count - 1] if count <= len(_COUNTS) else f"{count:,}"


def _doubts(count: int, bumps: tuple[Peak, ...]) -> str:
    if not bumps:
        return "no other bump stands out from the noise"
    if len(bumps) > 1:
        return f"{_spelled(len(bumps))} other bumps, {where(bumps, _MOST_DOUBTS)}, could be chance"
    return f"{_NEXT[count - 1] if count <= len(_NEXT) else 'another'}, {where(bumps)}, could be chance"
