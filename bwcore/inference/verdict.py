"""How many modes the evidence supports, from the SiZer map, with Silverman's test of one more."""

import math
from dataclasses import dataclass

from bwcore.common.arrays import Floats, Seed
from bwcore.inference.observations import observe
from bwcore.inference.resampling import Progress
from bwcore.inference.silverman import MOST_MODES, ModeTest, mode_test
from bwcore.inference.sizer import FALLING, RISING, SPARSE, Row, SizerMap
from bwcore.sample import Sample

# Times h. A little more smoothing often pins a mode down; much more would put a peak on any flat top.
_SMOOTHER = 2


@dataclass(frozen=True, eq=False)
class Verdict:
    """modes: those that one row of the map sets apart; empty if no row has a rise and a fall.

    spans: for each mode, where the rise to it ends and the fall from it begins.
    h: that row's bandwidth.
    tested: whether the data were anywhere dense enough to test a slope.
    slopes: RISING, FALLING or neither, if that is all that any row shows.
    more: the test of that many modes, or of one, against more.
    limit: what hides the detail below h = `finest`, if anything does.
    """

    modes: Floats
    spans: tuple[tuple[float, float], ...]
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
    alike = [one for one in found.rows if len(one.modes) == count and row.h <= one.h <= _SMOOTHER * row.h]
    spans = tuple(
        min((_span(one, float(one.modes[at])) for one in alike), key=lambda span: span[1] - span[0])
        for at in range(count)
    )
    seen = observe(sample)
    return Verdict(row.modes, spans, row.h, states != {SPARSE}, slopes, more, seen.limit, seen.finest)


def _span(row: Row, mode: float) -> tuple[float, float]:
    starts, ends = row.edges[:-1], row.edges[1:]
    risen, falling = (
        ends[(row.states == RISING) & (starts < mode)],
        starts[(row.states == FALLING) & (ends > mode)],
    )
    return float(risen[-1]) if len(risen) else mode, float(falling[0]) if len(falling) else mode
