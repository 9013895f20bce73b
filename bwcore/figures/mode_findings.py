"""What the evidence on modes comes to, in plain sentences that are no stronger than it."""

from collections.abc import Iterable

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.digits import number
from bwcore.estimate.peaks import peaks
from bwcore.inference.mode_count import ModeCount, peaks_of
from bwcore.inference.mode_places import Peak, where
from bwcore.inference.observations import Observations
from bwcore.inference.silverman import SIGNIFICANT
from bwcore.inference.sizer import FEWEST_IN_WINDOW
from bwcore.notes import Note
from bwcore.sample import Sample, measurements_of

ABOUT_MAP = (
    "Each row of the map is tested as a whole at 5%; blank means too few values. The count weighs whole "
    "dips, so it can find a mode where no row has both a rise and a fall."
)
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_NEXT = ("a second", "a third", "a fourth", "a fifth", "a sixth", "a seventh", "an eighth", "a ninth")
_NOT_THE_COUNT = " That widens the bands; the count of modes judges each heap by itself."
_MOST_DOUBTS = 3  # More are given by their range.


def about_modes(found: ModeCount, sample: Sample) -> str:
    """The verdict. Its notes qualify it."""
    if sample.n_effective <= FEWEST_IN_WINDOW:
        return "There are too few values to support any mode."
    if not found.count:
        return "No mode is supported: the values could be spread evenly round the circle."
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


def apart_from(found: ModeCount, notes: Iterable[Note]) -> list[str]:
    """The cautions of the bands or the map, each once, but for those that the count has given."""
    fresh = (note for note in notes if note not in found.notes)
    return list(dict.fromkeys(note.text + _NOT_THE_COUNT * (note.kind == "heaped") for note in fresh))


def about_hidden(found: ModeCount, sample: Sample, x: Floats, curve: Floats) -> str:
    """How to see the modes, if the curve on show has no peak of its own for each."""
    period = sample.period
    apart = abs(x[peaks(curve, 0, closed=bool(period))] - found.modes[:, None])
    nearest = (np.minimum(apart, period - apart) if period else apart).argmin(axis=1)
    if len(set(nearest.tolist())) == found.count:
        return ""
    finest = measurements_of(sample).axis.smoothed.computed(min(mode.h for mode in peaks_of(found)[0]), 2)
    return f"Not every mode stands out on this curve; they were found at h down to {finest}."


def about_limit(seen: Observations, lowest: float) -> str:
    """Why a map whose least bandwidth is `lowest` goes no lower, if the data are the reason."""
    if not seen.limit or lowest > 1.001 * seen.finest:
        return ""
    finest = seen.data.axis.smoothed.computed(seen.finest, 2)
    return f"The map stops at h = {finest}, since below that the {seen.limit} of the values would show."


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
