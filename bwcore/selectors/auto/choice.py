"""The recommended bandwidth: a rule for clean data, and what it does about ties and rounding."""

import math
from dataclasses import dataclass, replace

from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample.diagnostics.ties import Ties, ties
from bwcore.selectors.auto import reasons
from bwcore.selectors.auto.averaged_cutoff import averaged_cutoff
from bwcore.selectors.auto.cross_check import agreement
from bwcore.selectors.auto.steps import (
    CORE_FORMULA,
    DIGIT_PREFERENCE,
    Blend,
    Drawn,
    LeftOut,
    Limited,
    PastComb,
    PastDigits,
    Step,
    Taken,
)
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.heaps import above_heaps, plug_in
from bwcore.selectors.registry import RECOMMENDED, SELECTORS, selector
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import selected
from bwcore.spectrum.integrals import Spectrum, apart_from_masses

_PARTNERS = ("lwl", "csm")
_MOST_NAMED = 12.5  # Steps in a period. Weekdays and months have no last digit to like.
_ALIKE = 1.25  # Bandwidths within this factor keep the same detail. It chooses words, and never h.


@dataclass(frozen=True)
class _Choice:
    h: float
    steps: tuple[Step, ...]
    why: str
    basis: Spectrum  # The data that the other selectors are compared on.

    @property
    def left_out(self) -> list[float]:
        return [value for step in self.steps if isinstance(step, LeftOut) for value in step.values]


@selector(
    "auto",
    "Recommended",
    RECOMMENDED,
    formula=r"\begin{gathered} h = h_0^{2/3}\,(h_{\mathrm{LWL}}\,h_{\mathrm{CSM}})^{1/6},\quad "
    rf"{CORE_FORMULA}\end{{gathered}}",
    source="Bandwidth Explorer",
    uses_floor=True,
)
def auto(spectrum: Spectrum) -> Selection:
    choice = _choose(spectrum)
    opening = reasons.for_dependence(spectrum, choice.h) + reasons.for_masses(spectrum, choice.left_out)
    notes = (
        Note("why", opening + choice.why),
        Note("agreement", agreement(choice.basis, choice.h, choice.left_out)),
    )
    used = {drawn.name: drawn.h for step in choice.steps for drawn in step.drawn}
    return Selection(choice.h, evidence={"used": used}, notes=notes)


def steps_taken(spectrum: Spectrum) -> tuple[Step, ...]:
    """How `auto` came to its h for these data."""
    choice, h = _choose(spectrum), selected(spectrum, "auto").h
    return (*choice.steps, *[Limited(h)] * (not math.isclose(h, choice.h)))


def _choose(spectrum: Spectrum) -> _Choice:
    tied = ties(spectrum.data)
    if tied.masses:
        choice = _beside_masses(spectrum, tied)
    else:
        choice = _for_heaps(spectrum) if tied.heaping > 1 else _for_clean(spectrum, tied)
    if (step := spectrum.step) is None:
        return choice
    has_digits = (spectrum.data.axis.period or math.inf) > _MOST_NAMED * step
    if choice.h < DIGIT_PREFERENCE * step and has_digits and not tied.masses:
        raised = PastDigits(step, _plug_in(spectrum.with_copies(tied.repeats)))
        if raised.h > choice.h:
            choice = _Choice(raised.h, (*choice.steps, raised), reasons.for_digits(spectrum), choice.basis)
    if choice.h < COMB_BELOW * step:
        steps = (*choice.steps, PastComb(step))
        choice = _Choice(COMB_BELOW * step, steps, reasons.for_comb(spectrum), choice.basis)
    return choice


def _for_clean(spectrum: Spectrum, tied: Ties) -> _Choice:
    copies = max(tied.repeats, tied.lift)
    counted = spectrum.with_copies(copies) if copies > 1 else spectrum
    basis = counted if tied.repeats > 1 else spectrum
    core, cutoff = averaged_cutoff(counted)
    partners = tuple(one for name in _PARTNERS if math.isfinite((one := _partner(basis, name, core)).h))
    blend = Blend(core, _other_n(counted), partners or (_plug_in(counted),))
    why = reasons.for_ties(counted) + reasons.for_clean(counted, blend.h, cutoff)
    return _Choice(blend.h, (blend,), why, basis)


def _partner(basis: Spectrum, name: str, near: float) -> Drawn:
    """One that knows only of independent rows is given as many as these are worth at that bandwidth."""
    if basis.noise.clusters and not SELECTORS[name].uses_floor:
        basis = basis.independent.with_copies(basis.noise.copies * basis.inflation(near, slope=True))
    return Drawn(name, selected(basis, name).h, _other_n(basis))


def _plug_in(counted: Spectrum) -> Drawn:
    return Drawn(*plug_in(counted), _other_n(counted))


def _other_n(counted: Spectrum) -> float | None:
    return counted.n if counted.n < counted.noise.rows else None


def _for_heaps(spectrum: Spectrum) -> _Choice:
    name, h, factor = above_heaps(spectrum)
    if spectrum.noise.clusters:
        factor *= spectrum.with_copies(factor).inflation(h, slope=True)
        name, h = plug_in(spectrum.with_copies(factor))
    source, usual = Drawn(name, h, _other_n(spectrum.with_copies(factor))), selected(spectrum, name).h
    because = f"the values are {ties(spectrum.data).kind}"
    taken = Taken(because, source, usual if math.isfinite(usual) else None)
    if factor == 1:  # The heaps did not widen h. If the clean rule lands near it too, its reason holds.
        core, cutoff = averaged_cutoff(spectrum)
        if max(core / h, h / core) < _ALIKE:
            return _Choice(h, (taken,), reasons.for_clean(spectrum, h, cutoff), spectrum)
    return _Choice(h, (taken,), reasons.for_heaps(spectrum, h), spectrum)


def _beside_masses(spectrum: Spectrum, tied: Ties) -> _Choice:
    try:
        rest = _choose(apart_from_masses(spectrum))
    except DataError:
        source = Drawn("silverman", selected(spectrum, "silverman").h)
        taken = Taken("the values have no spread but for a point mass", source)
        return _Choice(source.h, (taken,), reasons.NOTHING_ELSE, spectrum)
    return replace(rest, steps=(LeftOut(tuple(mass.value for mass in tied.masses)), *rest.steps))
