"""What a count of modes assumes, and what it owes to the way the values were recorded."""

from collections.abc import Iterator, Sequence

import numpy as np

from bwcore.common.digits import brief
from bwcore.inference.heap_margin import recorded_values
from bwcore.inference.mode_places import Peak, where
from bwcore.inference.observations import Observations
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.sample.diagnostics.ties import ties
from bwcore.sample.measurements import Measurements
from bwcore.selectors.selection import select

_FEW = 30  # Observations. With fewer, only modes that lie far apart are found.
_HIDDEN = 2  # Steps. A dip needs a value of its own.
_ROUND = 5  # Steps of the rounding.
# A count leaps if it is so many times the one before, and so many standard errors above it.
_JUMP, _JUMP_ERRORS = 1.5, 4
_RIVAL = 3  # A leap so many times lower than the highest is no rival to it.
_MOST_LISTED = 3


def mode_notes(
    sample: Sample, seen: Observations, modes: Sequence[Peak], at_heaps: Sequence[Peak]
) -> tuple[Note, ...]:
    notes = [*_on_recording(seen.data, modes, at_heaps)]
    if seen.limit == "rounding" and seen.step and seen.finest > select(sample, "silverman").h:
        apart = seen.data.axis.units.brief(_HIDDEN * seen.step)
        text = f"The rounding would hide modes less than about {apart} apart."
        notes.append(Note("rounded", text, seen.step))
    if seen.n < _FEW:
        notes.append(Note("small_n", f"With {seen.how_few}, modes that lie close will be missed."))
    notes += [note for note in seen.notes if note.kind != "point_mass"]
    notes.append(seen.assumption)
    if len(modes) > 1 and any(note.kind == "serial" for note in sample.notes):
        text = "Neighbouring rows are alike: unless the table is only sorted, the count may be too high."
        notes.append(Note("serial", text))
    return tuple(notes)


def _on_recording(data: Measurements, modes: Sequence[Peak], at_heaps: Sequence[Peak]) -> Iterator[Note]:
    leaps, units = _round_leaps(data, modes), data.axis.units
    if len(leaps) > max(1, len(modes) / 2):
        who = "The modes" if len(leaps) == len(modes) else f"Of the modes, {len(leaps)}"
        first, last = (units.exact(leaps[end]) if units.is_time else brief(leaps[end], 12) for end in (0, -1))
        text = f"{who} sit at or just above round values, such as {first} and {last}"
        yield Note("round_values", f"{text}, which may reflect how values were chosen or recorded.")
    if at_heaps:
        many = len(at_heaps) > 1
        what, verb, rest = (f"{len(at_heaps):,} peaks", "are", "rest") if many else ("peak", "is", "rests")
        text = f"Another {what}, {where(at_heaps, _MOST_LISTED)}, {verb} too tall for chance"
        why = f"{rest} on heaps of equal values, which may come from how the data were recorded"
        yield Note("heaped", f"{text}, but {why}.", len(at_heaps))
    for mass in ties(data).masses:
        if any(mode.place == data.axis.shown(mass.value) for mode in modes):
            text = f"The mode at {units.exact(mass.value)} is a point mass; set it aside to judge the rest."
            yield Note("point_mass", text, mass.value)


def _round_leaps(data: Measurements, modes: Sequence[Peak]) -> list[float]:
    """For each mode that has one, the round value at which the counts leap up to it."""
    if data.step is None or len(modes) < 2 or not data.axis.units.has_zero or data.axis.period:
        return []
    values, mass, each = recorded_values(data)
    before = np.append(0, mass[:-1])
    leaps = (mass > _JUMP * before) & (mass - before > _JUMP_ERRORS * np.sqrt(each * (mass + before)))
    found, masses = [], [one.value for one in ties(data).masses]
    for mode in (mode for mode in modes if mode.place not in masses):
        low, high = data.in_data_units(mode.x + mode.h * np.array([-2.5, 2.5]))
        near = np.flatnonzero(leaps & (low <= values) & (values <= high))
        rises = (mass - before)[near]
        # Where heaps lie all along the curve, every mode has several beside it.
        if len(near) and np.ptp(near[rises > rises.max() / _RIVAL]) <= 1:
            steps = values[near[rises.argmax()]] / data.step
            if abs(steps - _ROUND * round(steps / _ROUND)) < 0.1:
                found.append(round(steps) * data.step)
    return found
