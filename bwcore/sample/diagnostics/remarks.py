"""Puts the findings into the notes of a sample."""

import math
from collections.abc import Iterator

from bwcore.common.digits import percent
from bwcore.common.keeping import kept
from bwcore.notes import Note
from bwcore.sample.diagnostics.heap_places import about_heaps
from bwcore.sample.diagnostics.order import is_sorted, likeness
from bwcore.sample.diagnostics.shape import HALF_STEP_SLACK, likely_bound, log_would_help, wider_bound
from bwcore.sample.diagnostics.strays import Strays, strays
from bwcore.sample.diagnostics.ties import PointMass, Ties, ties
from bwcore.sample.diagnostics.wrapping import period_note
from bwcore.sample.measurements import Measurements
from bwcore.sample.units import Units

_COARSE_STEPS = 100  # A step is coarse if one scale holds fewer than this.
_FEWEST_SORTED = 8  # Fewer rows can be in order by chance.


@kept
def findings(data: Measurements) -> tuple[Note, ...]:
    """The most serious first."""
    return tuple(_findings(data))


def _findings(data: Measurements) -> Iterator[Note]:
    tied, units = ties(data), data.axis.units
    for mass in tied.masses:
        text = f"{about_mass(mass, units)}: a spike (a point mass) that no smooth curve can show."
        yield Note("point_mass", f"{text} Set it aside and report its share.", mass.value)
    masses = [mass.value for mass in tied.masses]
    if (far := strays(data)) and far.farthest not in masses:
        advice = "a typing error or a code for missing"
        advice = f"Check whether it is {advice}." if far.count == 1 else f"Check for {advice}."
        yield Note("stray", f"{about_strays(far, units)}. {advice}", far.farthest)
    yield from (order := tuple(_order_notes(data)))
    if tied.in_runs and not order:
        yield Note(
            "repeated", "Many values are repeated exactly, in consecutive rows.", tied.repeats * tied.heaping
        )
    elif tied.repeats > 1 and not tied.in_runs:
        text = f"{about_repeats(tied)}. If these are copies, remove them: they add no information."
        yield Note("repeated", text, float(tied.repeats))
    if tied.kind == "heaped":
        yield Note("heaped", f"{about_heaps(data)}. A narrow h would draw these heaps as peaks.")
    if (step := data.step) is not None and _step_matters(data):
        text = f"The values are recorded to {units.rounding(step)}, so finer detail is ignored."
        yield Note("rounded", text, step)
    if wraps := period_note(data):  # It takes the place of advice on the ends and the scale.
        yield wraps
        return
    named = [*masses, far.farthest] if far else masses
    both = False
    for upper, extreme in ((False, data.minimum), (True, data.maximum)):
        last = data.as_given(extreme)
        side = "upper" if upper else "lower"
        if last in named:
            continue
        if (bound := likely_bound(data, upper=upper)) is not None:
            yield _bound_note(side, bound, last, data.step, units, again=both)
            both = True
        elif (bound := wider_bound(data, upper=upper)) is not None:
            text = (
                f"The {side} bound is on the last rounded value, which reflection then counts twice, "
                f"raising a false peak. Set it half a step outside, to {units.exact(bound)}."
            )
            yield Note("bound", text, bound)
    if log_would_help(data):
        text = "The values are positive with a long right tail, so no one bandwidth suits both ends."
        yield Note("log", f"{text} A log scale would help.")


def _order_notes(data: Measurements) -> Iterator[Note]:
    clusters = data.noise.clusters
    # Copies that follow their original are alike too, and have a note of their own.
    if clusters is None and not ties(data).every_row and (alike := likeness(data)):
        strength = f"{alike:.2f}" if alike < 0.99 else "0.99 or more"
        text = (
            f"Neighbouring rows are alike (rank correlation {strength}). "
            "That is harmless if the table is only sorted or grouped. "
            "If the rows are a series or repeated measures, treat them so, "
            "or chance bumps will pass for real ones."
        )
        yield Note("serial", text, alike)
    elif clusters and clusters.block and data.n > _FEWEST_SORTED and is_sorted(data):
        text = "The rows are in order of size. If that is because they were sorted, they are not a series."
        yield Note("sorted", text)


def _bound_note(side: str, bound: float, last: float, step: float | None, units: Units, again: bool) -> Note:
    half_step = step is not None and math.isclose(abs(bound - last), step / 2, rel_tol=1.1 * HALF_STEP_SLACK)
    seen = f"The values stop abruptly at their {side} end, where the estimate will sag and spill over."
    if again:
        seen = f"The {side} end is abrupt too."
    text = f"{seen} If the values cannot pass it, set the {side} bound to {units.exact(bound)}"
    return Note("bound", f"{text}{', half a rounding step outside' * half_step}.", bound)


def _step_matters(data: Measurements) -> bool:
    """Every number in a file has a last digit. It is worth a word once it is coarse or ties many."""
    return (data.smoothing_step or 0.0) * max(data.n, _COARSE_STEPS) > data.scale()


def about_mass(mass: PointMass, units: Units) -> str:
    return (
        f"{percent(mass.share, precise=True).capitalize()} of the data are exactly {units.exact(mass.value)}"
    )


def about_strays(found: Strays, units: Units) -> str:
    if found.count == 1:
        return f"The value {units.exact(found.farthest)} lies far from all the others"
    return f"{found.count:,} values lie far from all the others, out to {units.exact(found.farthest)}"


def about_repeats(tied: Ties) -> str:
    if tied.every_row:
        which = "Nearly every" if tied.exceptions else "Every"
        return f"{which} value is repeated {tied.repeats:,.0f} times, or a multiple of that"
    return f"Many values are repeated exactly: a row's value occurs {tied.repeats:,.2f} times on average"
