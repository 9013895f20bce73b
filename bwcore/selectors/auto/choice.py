"""The recommended bandwidth: a rule for clean data, and what it does about ties and rounding."""

import math
from dataclasses import dataclass, replace

from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample.diagnostics.ties import Ties, ties
from bwcore.selectors.auto import reasons
from bwcore.selectors.auto.averaged_cutoff import FORCE, LEVEL, averaged_cutoff
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.heaps import above_heaps, plug_in
from bwcore.selectors.registry import RECOMMENDED, SELECTORS, selector
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum, apart_from_masses

_PARTNERS = ("lwl", "csm")
_WEIGHT = 1 / 6  # Of each partner in the geometric mean.
_PULL = 1.5  # A partner counts as no further off than this factor, so its jumps barely reach h.
_DIGIT_PREFERENCE = 1.5  # Steps. Finer detail could be a liking for certain last digits.
_MOST_NAMED = 12.5  # Steps in a period. Weekdays and months have no last digit to like.


@dataclass(frozen=True)
class _Choice:
    h: float
    used: dict[str, float]
    why: str
    basis: Spectrum  # The data that the other selectors are compared on.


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
    uses_floor=True,
)
def auto(spectrum: Spectrum) -> Selection:
    choice = _choose(spectrum)
    notes = (
        Note("why", reasons.for_dependence(spectrum, choice.h) + choice.why),
        Note("agreement", reasons.agreement(choice.basis, own=choice.basis is spectrum)),
    )
    return Selection(choice.h, evidence={"used": choice.used}, notes=notes)


def _choose(spectrum: Spectrum) -> _Choice:
    tied = ties(spectrum.data)
    if tied.masses:
        choice = _beside_masses(spectrum, tied)
    else:
        choice = _for_heaps(spectrum) if tied.heaping > 1 else _for_clean(spectrum, tied)
    if (step := spectrum.step) is None:
        return choice
    has_digits = (spectrum.data.axis.period or math.inf) > _MOST_NAMED * step
    if choice.h < _DIGIT_PREFERENCE * step and has_digits and not tied.masses:
        name, cautious = plug_in(spectrum.with_copies(tied.repeats))
        if cautious > choice.h:
            h, used = min(cautious, _DIGIT_PREFERENCE * step), {**choice.used, name: cautious}
            choice = replace(
                choice, h=h, used=used, why=reasons.for_digits(step, name, spectrum.data.axis.smoothed)
            )
    if choice.h < COMB_BELOW * step:
        choice = replace(choice, h=COMB_BELOW * step, why=reasons.for_comb(step, spectrum.data.axis.smoothed))
    return choice


def _for_clean(spectrum: Spectrum, tied: Ties) -> _Choice:
    copies = max(tied.repeats, tied.lift)
    counted = spectrum.with_copies(copies) if copies > 1 else spectrum
    basis = counted if tied.repeats > 1 else spectrum
    core, cutoff = averaged_cutoff(counted)
    used = {name: h for name in _PARTNERS if math.isfinite(h := _partner(basis, name, core))}
    used = used or dict([plug_in(counted)])
    h = core * math.prod(min(max(other / core, 1 / _PULL), _PULL) for other in used.values()) ** _WEIGHT
    why = reasons.for_clean(counted, h, cutoff, used)
    return _Choice(h, used, f"{reasons.for_repeats(counted)} {why}" if tied.repeats > 1 else why, basis)


def _partner(basis: Spectrum, name: str, near: float) -> float:
    """One that knows only of independent rows is given as many as these are worth at that bandwidth."""
    if basis.noise.clusters and not SELECTORS[name].uses_floor:
        basis = basis.independent.with_copies(basis.noise.copies * basis.inflation(near, slope=True))
    return selected(basis, name).h


def _for_heaps(spectrum: Spectrum) -> _Choice:
    name, h, factor = above_heaps(spectrum)
    if spectrum.noise.clusters:
        factor *= spectrum.with_copies(factor).inflation(h, slope=True)
        name, h = plug_in(spectrum.with_copies(factor))
    return _Choice(h, {name: h}, reasons.for_heaps(spectrum, name, factor), spectrum)


def _beside_masses(spectrum: Spectrum, tied: Ties) -> _Choice:
    try:
        rest = _choose(apart_from_masses(spectrum))
    except DataError:
        h = selected(spectrum, "silverman").h
        return _Choice(h, {"silverman": h}, reasons.NOTHING_ELSE, spectrum)
    return replace(rest, why=f"{reasons.for_masses(tied, spectrum.data.axis.units)} {rest.why}")
