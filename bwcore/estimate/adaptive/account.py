"""What an adaptive estimate did, in plain sentences."""

from collections.abc import Iterator, Mapping

import numpy as np

from bwcore.common.digits import percent
from bwcore.common.phrases import listed
from bwcore.estimate.adaptive.blend import Blend
from bwcore.estimate.adaptive.evidence import Evidence
from bwcore.notes import Note
from bwcore.sample.diagnostics.positions import place_among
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
_BESIDE = 0.1  # Of the scale: an edge this near a point mass is that mass.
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
        yield Note(
            "point_mass",
            f"{_about(masses, data.axis.units)}; the curve shows the rest.",
            max(masses, key=masses.__getitem__),
        )
    yield from _edges(data, curve, masses, zero)
    if gain > max(_CLEAR_GAIN, _CLEAR_GAIN_EACH * seen.n):
        text = "The adaptive curve suits these values clearly better than the one with a fixed h."
        yield Note("better", text, gain / seen.n)


def about_far(far: Strays | None, units: Units) -> Iterator[Note]:
    if far:
        each = "It gets" if far.count == 1 else "Each gets"
        yield Note(
            "stray", f"{about_strays(far, units)}. {each} a small bump, and no say in the rest.", far.farthest
        )


def _edges(data: Measurements, curve: Blend, masses: Mapping[float, float], zero: float) -> Iterator[Note]:
    at_zero, follows = curve.x[0] <= zero + 1e-9 * abs(zero), False
    if at_zero and curve.density[0] > _VISIBLE * curve.density.max():
        some_below = min(data.minimum, *masses, 0) < 0  # A stray or a point mass, such as a code.
        yield Note("edge", f"No {'other ' * some_below}value is below 0, so the curve begins there.", 0.0)
        follows = True
    for upper in (True,) if at_zero else (False, True):
        if curve.walls[upper] != data.walls[upper]:
            at = float(data.in_data_units(np.array([curve.walls[upper]]))[0])
            yield Note("edge", _about_edge(data, at, masses, upper=upper, follows=follows), at)
            follows = True


def _about_edge(
    data: Measurements, at: float, masses: Mapping[float, float], *, upper: bool, follows: bool
) -> str:
    """`follows` says that the curve's other end has just been told."""
    units, verb = data.axis.units, "ends" if upper else "begins"
    scale = data.scale() * data.axis.stretch(at)
    for mass in masses:
        if abs(mass - at) <= max(data.step or 0.0, _BESIDE * scale):  # The values go on, as that mass.
            return f"{'It' if follows else 'The curve'} {verb} at the spike on {units.exact(mass)}."
    place = units.position(at, 10 * scale)
    if follows:
        return f"It ends near {place}, where the values stop abruptly."
    return f"The values {'stop' if upper else 'start'} abruptly, so the curve {verb} near {place}."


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
    ends = [widths.argmin(), widths.argmax()]
    apart = float(np.ptp(x[ends])) / 10  # A kernel can be wider than the data.
    narrow, wide = (
        f"{units.brief(widths[at], 2)} wide near {place_among(data, x[at], min(widths[at], apart))}"
        for at in ends
    )
    return f"The kernel is {narrow}, and {wide}."
