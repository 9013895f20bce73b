"""How many modes the evidence supports, from the SiZer map, with Silverman's test of one more."""

import math
from dataclasses import dataclass

from bwcore.arrays import Floats, Seed
from bwcore.inference.observations import observe
from bwcore.inference.resampling import Progress
from bwcore.inference.silverman import MOST_MODES, ModeTest, mode_test
from bwcore.inference.sizer import FALLING, RISING, SPARSE, SizerMap
from bwcore.sample import Sample


@dataclass(frozen=True, eq=False)
class Verdict:
    """modes: those that one row of the map sets apart; empty if no row has a rise and a fall.

    h: that row's bandwidth.
    tested: whether the data were anywhere dense enough to test a slope.
    slopes: RISING, FALLING or neither, if that is all that any row shows.
    more: the test of that many modes, or of one, against more.
    limit: what hides the detail below h = `finest`, if anything does.
    """

    modes: Floats
    h: float
    tested: bool
    slopes: frozenset[int]
    more: ModeTest
    limit: str | None
    finest: float


def verdict(
    sample: Sample, found: SizerMap, h: float, rng: Seed, resamples: int, progress: Progress | None = None
) -> Verdict:
    """Of the rows that support the most modes, the one nearest to h places them."""
    row = min(found.rows, key=lambda row: (-len(row.modes), abs(math.log(row.h / h))))
    count = len(row.modes)
    states = {int(state) for one in found.rows for state in one.states}
    more = mode_test(sample, min(max(count, 1), MOST_MODES), rng, resamples=resamples, progress=progress)
    slopes = frozenset(states & {RISING, FALLING})
    seen = observe(sample)
    return Verdict(row.modes, row.h, states != {SPARSE}, slopes, more, seen.limit, seen.finest)
