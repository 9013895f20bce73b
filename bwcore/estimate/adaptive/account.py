"""What an adaptive estimate did, in plain sentences."""

from collections.abc import Iterator, Mapping

import numpy as np

from bwcore.common.digits import percent
from bwcore.common.phrases import listed
from bwcore.estimate.adaptive.blend import Blend
from bwcore.estimate.adaptive.evidence import Evidence
from bwcore.notes import Note
from bwcore.sample.diagnostics.remarks import about_strays
from bwcore.sample.diagnostics.strays import Strays
from bwcore.sample.measurements import Measurements
from bwcore.sample.units import Units

NO_GAIN = Note(
    "fixed", "A varying width predicts these values no better than one h, so this is the fixed curve."
)
TOO_FEW = Note(
    "fixed",
    "There are too few different, independent values to learn a varying width, so this is the fixed curve.",
)

# The score that makes a curve clearly better than the fixed one: in all, and for each observation.
_CLEAR_GAIN, _CLEAR_GAIN_EACH = 10, 0.02
_EVEN = 1.5  # Widths within this factor of each other are told as one.
_BULK = np.linspace(0.02, 0.98, 49)  # The quantiles over which the width is told.
_VISIBLE = 0.01  # Of the highest point: a cut at 0 that is worth a word.


def nothing_but(masses: Mapping[float, float], units: Units) -> Note:
    return Note(
        "fixed",
        f"{_about(masses, units)}. Too little else is left to learn from, so this is the fixed curve.",
    )


def notes(
    data: Measurements, seen: Evidence, curve: Blend, masses: Mapping[float, float], gain: float, zero: float
) -> Iterator[Note]:
    yield Note("width", _about_width(data, seen, curve))
    if masses:
        rest = percent(1 - sum(masses.values()))
        yield Note(
            "point_mass",
            f"{_about(masses, data.axis.units)}; the curve is the other {rest}.",
            max(masses, key=masses.__getitem__),
        )
    for side, wall, given in zip(("lower", "upper"), curve.walls, data.walls, strict=True):
        if side == "lower" and curve.x[0] <= zero + 1e-9 * abs(zero):
            if curve.density[0] > _VISIBLE * curve.density.max():
                yield Note("edge", "No value is below 0, so the curve ends at that edge.", 0.0)
        elif wall != given:
            at = float(data.in_data_units(np.array([wall]))[0])
            place = data.axis.units.position(at, 10 * data.scale() * data.axis.stretch(at))
            yield Note(
                "edge", f"The values stop abruptly, so the curve ends at {_edge(side)} near {place}.", at
            )
    if gain > max(_CLEAR_GAIN, _CLEAR_GAIN_EACH * seen.n):
        yield Note("better", "It suits these values clearly better than a fixed h does.", gain / seen.n)


def about_far(far: Strays | None, units: Units) -> Iterator[Note]:
    if far:
        each = "It gets" if far.count == 1 else "Each gets"
        yield Note(
            "stray", f"{about_strays(far, units)}. {each} a small bump, and no say in the rest.", far.farthest
        )


def _edge(side: str) -> str:
    return "a lower edge" if side == "lower" else "an upper edge"


def _about(masses: Mapping[float, float], units: Units) -> str:
    first, *others = sorted(masses, key=masses.__getitem__, reverse=True)
    more = [f"{percent(masses[at])} are {units.exact(at)}" for at in others]
    return listed([f"{percent(masses[first])} of the data are exactly {units.exact(first)}", *more])


def _about_width(data: Measurements, seen: Evidence, curve: Blend) -> str:
    places = seen.x[np.cumsum(seen.mass).searchsorted(_BULK)]
    x, units = data.in_data_units(places), data.axis.units
    widths = np.interp(places, curve.x, curve.width) * data.axis.stretch(x)
    if widths.max() < _EVEN * widths.min():
        usual = units.brief(float(np.median(widths)), 2)
        return f"The kernel is about {usual} wide across most of the data."
    narrow, wide = (
        f"{units.brief(widths[at], 2)} wide at {units.position(x[at], 30 * widths[at])}"
        for at in (widths.argmin(), widths.argmax())
    )
    return f"The kernel is {narrow}, and {wide}."
