"""The recommended bandwidth: a rule for clean data, and what it does about ties and rounding."""

import math
from dataclasses import dataclass, replace

import numpy as np

from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.sample.diagnostics.positions import observations
from bwcore.sample.diagnostics.ties import Ties, ties
from bwcore.selectors.auto import reasons
from bwcore.selectors.auto.averaged_cutoff import FORCE, LEVEL, averaged_cutoff
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.heaps import Discounted, above_heaps, plug_in
from bwcore.selectors.registry import RECOMMENDED, selector
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select

_PARTNERS = ("lwl", "csm")
_WEIGHT = 1 / 6  # Of each partner in the geometric mean.
_PULL = 1.5  # A partner counts as no further off than this factor, so its jumps barely reach h.
_DIGIT_PREFERENCE = 1.5  # Steps. Finer detail could be a liking for certain last digits.


@dataclass(frozen=True)
class _Choice:
    h: float
    used: dict[str, float]
    why: str
    basis: Sample  # The data that the other selectors are compared on.


@selector(
    "auto",
    "Recommended",
    RECOMMENDED,
    formula=r"\begin{gathered} h = h_0^{2/3}\,(h_{\mathrm{LWL}}\,h_{\mathrm{CSM}})^{1/6},\quad "
    r"h_0 \text{ minimising } \int_0^\infty P(\lambda)\,\big(W(h\lambda) - \Pr(\Lambda > \lambda)^2\big)^2 "
    r"d\lambda \\ p(\Lambda) \propto \exp\Big("
    rf"{FORCE} \int_0^\Lambda \frac{{nP(\lambda) - {LEVEL}}}{{\hat R(\lambda)}}\,d\lambda\Big)"
    r"\end{gathered}",
    source="Bandwidth Explorer",
)
def auto(sample: Sample) -> Selection:
    choice = _choose(sample)
    notes = (
        Note("why", choice.why),
        Note("agreement", reasons.agreement(choice.basis, own=choice.basis is sample)),
    )
    return Selection(choice.h, evidence={"used": choice.used}, notes=notes)


def _choose(sample: Sample) -> _Choice:
    tied = ties(sample)
    if tied.masses:
        choice = _beside_masses(sample, tied)
    else:
        choice = _for_heaps(sample) if tied.heaping > 1 else _for_clean(sample, tied)
    if (step := sample.smoothing_step) is None:
        return choice
    if choice.h < _DIGIT_PREFERENCE * step and not tied.masses:
        name, cautious = plug_in(Discounted(sample, tied.repeats))
        if cautious > choice.h:
            h, used = min(cautious, _DIGIT_PREFERENCE * step), {**choice.used, name: cautious}
            choice = replace(choice, h=h, used=used, why=reasons.for_digits(step, name))
    if choice.h < COMB_BELOW * step:
        choice = replace(choice, h=COMB_BELOW * step, why=reasons.for_comb(step))
    return choice


def _for_clean(sample: Sample, tied: Ties) -> _Choice:
    copies = max(tied.repeats, tied.lift)
    counted = Discounted(sample, copies) if copies > 1 else sample
    basis = counted if tied.repeats > 1 else sample
    core, cutoff = averaged_cutoff(counted)
    used = {name: h for name in _PARTNERS if math.isfinite(h := select(basis, name).h)}
    used = used or dict([plug_in(counted)])
    h = core * math.prod(min(max(other / core, 1 / _PULL), _PULL) for other in used.values()) ** _WEIGHT
    why = reasons.for_clean(counted, h, cutoff, used)
    return _Choice(h, used, f"{reasons.for_repeats(counted)} {why}" if tied.repeats > 1 else why, basis)


def _for_heaps(sample: Sample) -> _Choice:
    name, h, factor = above_heaps(sample)
    return _Choice(h, {name: h}, reasons.for_heaps(sample, name, factor), sample)


def _beside_masses(sample: Sample, tied: Ties) -> _Choice:
    try:
        rest = _choose(_without(sample, [mass.position for mass in tied.masses]))
    except DataError:
        h = select(sample, "silverman").h
        return _Choice(h, {"silverman": h}, reasons.NOTHING_ELSE, sample)
    return replace(rest, why=f"{reasons.for_masses(tied)} {rest.why}")


def _without(sample: Sample, positions: list[int]) -> Sample:
    """The sample less its distinct values at those positions."""
    ordered = sample.ordered
    keep = ~np.isin(ordered.distinct.x.searchsorted(ordered.values, "right") - 1, positions)
    values, (low, high) = ordered.values[keep], (wall + sample.summary.centre for wall in sample.walls)
    if sample.log:
        values, low, high = np.exp(values), math.exp(low), math.exp(high)
    counts = weights = None
    if sample.weights is not None:
        counts = observations(sample)[keep]
        weights = None if sample.n_effective == sample.n else ordered.each[keep]
    return Sample(values.clip(low, high), counts, weights, (low, high), sample.step, log=sample.log)
