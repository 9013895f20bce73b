"""How many modes the data support: one more than the valleys, at any bandwidth, that are no chance."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from bwcore.common.arguments import checked_level, flag, random_generator
from bwcore.common.arrays import Column, Floats, Seed
from bwcore.common.keeping import lock
from bwcore.inference.heap_margin import heaps_in
from bwcore.inference.mode_notes import mode_notes
from bwcore.inference.mode_places import Curves, Peak, where
from bwcore.inference.observations import as_recorded
from bwcore.inference.opening import opened
from bwcore.inference.scales import valley_bandwidths
from bwcore.inference.thinning import thinned
from bwcore.inference.valley_tests import HOPELESS, ValleyTest, score
from bwcore.inference.valleys import Valleys, valleys
from bwcore.notes import Note
from bwcore.sample import Sample, as_sample
from bwcore.sample.circle import wrapped
from bwcore.sample.diagnostics.ties import ties
from bwcore.selectors.selection import select

_WORTH_NAMING = 2.0  # Standard errors. Every sample has shallower dips at some bandwidth.

# In bandwidths. In clusters or a series, a valley is about as noisy as a slope smoothed so far. Tuned.
_SPAN = 1.4


@dataclass(frozen=True, eq=False)
class ModeCount:
    """The modes that the data support, as `count_modes` returns them.

    Attributes
    ----------
    count : int
        It is a lower bound: more data may show more. It is 0 only if the values could be spread evenly
        round a circle.
    modes : ndarray
        Their places, ascending, in the data's units.
    doubtful : ndarray
        The places of further bumps that could be chance.
    at_heaps : ndarray
        The places of further peaks that are no chance, but that heaps on single values could explain.
    level : float
    notes : tuple of Note
        What was assumed, and what the way the values were recorded has to do with the count.
    unit : str or None
        What the places count if the data are times. `Sample.as_time` turns them back into times.

    Examples
    --------
    >>> from bwcore.inference import count_modes
    >>> found = count_modes([1.2, 2.85, 6.1])
    >>> found.count, found.notes[0].kind
    (1, 'small_n')
    """

    count: int
    modes: Floats
    doubtful: Floats
    at_heaps: Floats
    level: float
    notes: tuple[Note, ...] = field(repr=False)
    _peaks: tuple[tuple[Peak, ...], ...] = field(repr=False)
    unit: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        lock(self.modes, self.doubtful, self.at_heaps)

    def __repr__(self) -> str:
        names = ("modes", "doubtful", "at_heaps")
        places = [f"{name}={getattr(self, name)!r}" for name in names]
        if self.unit:
            places = [
                f"{name} {where(peaks)}" for name, peaks in zip(names, self._peaks, strict=True) if peaks
            ]
        return f"ModeCount({', '.join([f'count={self.count}', *places])}, level={self.level})"


def peaks_of(found: ModeCount) -> tuple[tuple[Peak, ...], ...]:
    """The modes, the doubtful bumps and the peaks at heaps, with how well each is placed."""
    return found._peaks


@dataclass(frozen=True)
class _Split:
    """A valley that passed: its dip, the peaks on either side, its bandwidth and its depth."""

    dip: float
    left: float
    right: float
    h: float
    depth: float

    def holds(self, other: "_Split") -> bool:
        return self.left < other.dip < self.right


def count_modes(
    sample: Sample | Column, level: float = 0.95, rng: Seed = 0, *, heaps: bool = True
) -> ModeCount:
    """Count the modes that are no chance.

    Two modes are told apart if the valley between them, at some bandwidth, is deeper than flat data make one.
    On a log scale the modes are those of the density of log x.

    Parameters
    ----------
    sample : Sample or array_like
    level : float, default 0.95
        A false extra mode comes in at most 1 − `level` of samples from a peaked density, and twice that
        from a flat one.
    rng : int, Generator or None, default 0
        The seed of the flat samples.
    heaps : bool, default True
        Whether to allow for heaps: single values that were recorded more or less often than their
        neighbours. With False, each heap that is no chance counts as a mode.

    Returns
    -------
    ModeCount

    Examples
    --------
    >>> from bwcore.densities import DENSITIES
    >>> from bwcore.inference import count_modes
    >>> found = count_modes(DENSITIES["bimodal"].draw(2000, rng=0))
    >>> found.count, found.modes.round().tolist()
    (2, [-1.0, 1.0])
    """
    level, generator = checked_level(level), random_generator(rng)
    heaps, sample = flag("heaps", heaps), as_sample(sample)
    seen = opened(as_recorded(sample), select(sample).h)
    heaped = heaps_in(seen.data) if heaps else None
    if heaped and sample.period:
        heaped = replace(heaped, x=wrapped(heaped.x, seen.turn[0], sample.period))
    recorded, allowed = zip(
        *(
            valleys(part.at(_SPAN * h, slope=True), h, heaped, seen.x)
            for part, h in thinned(seen, valley_bandwidths(sample, seen))
        ),
        strict=True,
    )
    test, curves = ValleyTest(seen.n, level, generator), Curves(sample, seen)
    splits = _distinct(split for one in allowed for split in _splits(one, test))
    modes = _between(splits, curves)

    at_heaps: list[Peak] = []
    if heaped is not None:
        all_splits = _distinct(split for one in recorded for split in _splits(one, test))
        at_heaps = _besides(modes, splits, _between(all_splits, curves))
    doubtful = _doubtful(modes, splits, at_heaps, curves, recorded)
    if sample.period and seen.spectrum.with_copies(ties(seen.data).repeats).is_even(level):
        modes, doubtful = [], []
    groups = tuple(tuple(sorted(one, key=lambda peak: peak.place)) for one in (modes, doubtful, at_heaps))
    places = [np.array([peak.place for peak in group]) for group in groups]
    return ModeCount(
        len(modes),
        places[0],
        places[1],
        places[2],
        level,
        mode_notes(sample, seen, modes, at_heaps),
        groups,
        sample.unit,
    )


def _splits(found: Valleys, test: ValleyTest) -> Iterator[_Split]:
    passed = np.flatnonzero(test.passes(found.depths)).tolist()
    hills = pairwise([0, *(at + 1 for at in passed), len(found.x)]) if passed else ()
    tops = [float(found.x[a + found.heights[a:b].argmax()]) for a, b in hills]
    for at, (left, right) in zip(passed, pairwise(tops), strict=True):
        yield _Split(float(found.dips[at]), left, right, found.h, float(found.depths.lesser[at]))


def _distinct(passed: Iterable[_Split]) -> list[_Split]:
    """One valley shows at many bandwidths, and a broad one may span several. Each is counted once."""
    splits = sorted(passed, key=lambda split: split.right - split.left)
    kept: list[_Split] = []
    clearest: list[_Split] = []
    for split in splits:
        same = [at for at, other in enumerate(kept) if split.holds(other) or other.holds(split)]
        if not same:
            kept.append(split)
            clearest.append(split)
        elif len(same) == 1 and split.depth > clearest[same[0]].depth:
            clearest[same[0]] = split
    return sorted(
        (
            _Split(one.dip, one.left, one.right, best.h, best.depth)
            for one, best in zip(kept, clearest, strict=True)
        ),
        key=lambda split: split.dip,
    )


def _between(splits: Sequence[_Split], curves: Curves) -> list[Peak]:
    ends = [(-math.inf, math.inf), *((split.dip, split.h) for split in splits), (math.inf, math.inf)]
    return [curves.top(low, high, min(left, right)) for (low, left), (high, right) in pairwise(ends)]


def _besides(modes: Sequence[Peak], splits: Sequence[_Split], others: Sequence[Peak]) -> list[Peak]:
    """Those of `others` that are not the nearest one to the mode of their hill."""
    hills = np.searchsorted([split.dip for split in splits], [peak.x for peak in others])
    spare = []
    for hill, mode in enumerate(modes):
        on_hill = [others[at] for at in np.flatnonzero(hills == hill).tolist()]
        spare += sorted(on_hill, key=lambda peak: abs(peak.x - mode.x))[1:]
    return sorted(spare, key=lambda peak: peak.x)


def _doubtful(
    modes: Sequence[Peak],
    splits: Sequence[_Split],
    at_heaps: Sequence[Peak],
    curves: Curves,
    recorded: Sequence[Valleys],
) -> list[Peak]:
    """The other peaks of the recommended curve or, if it has none, the likeliest bump at any bandwidth."""
    if at_heaps:
        return []  # Among heaps, a bump that fails may yet be no chance.
    if drawn := _besides(modes, splits, curves.drawn()):
        return drawn
    known = np.array([split.dip for split in splits])
    best, likeliest = HOPELESS, []
    for one in recorded:
        scores = np.where(one.depths.lesser > _WORTH_NAMING, score(one.depths), -math.inf)
        for at in np.flatnonzero(scores > best).tolist():
            bump, (low, high) = float(one.bump[at]), one.x[at : at + 2]
            is_new = not ((low < known) & (known < high)).any()
            if is_new and scores[at] > best and all(abs(bump - mode.x) > 2 * one.h for mode in modes):
                best, likeliest = scores[at], [curves.peak(bump, one.h)]
    return likeliest
