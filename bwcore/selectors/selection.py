"""Runs selectors by name."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bwcore.common.arrays import Column
from bwcore.common.keeping import LockedDict, kept
from bwcore.notes import Note
from bwcore.numerics.solve import Curve
from bwcore.sample import Sample, as_sample
from bwcore.selectors.as_text import selector_arguments
from bwcore.selectors.doubts import doubts
from bwcore.selectors.registry import SELECTORS, Selector
from bwcore.selectors.result import Comparison, NoAnswer, Selection
from bwcore.spectrum.integrals import Spectrum, spectrum_of


def select(sample: Sample | Column, method: str = "auto", **options: Any) -> Selection:
    """The bandwidth that one selector chooses. One with no answer returns status "failed" and the reason."""
    name, options = selector_arguments(method, options)
    return selected(spectrum_of(as_sample(sample)), name, **options)


def selected(spectrum: Spectrum, name: str, **options: Any) -> Selection:
    """`select` for those who have a spectrum. A result with the default options is kept."""
    entry = SELECTORS[name]
    if any(value is not entry.options[option] for option, value in options.items()):
        return _run(entry, spectrum, options)
    return _by_default(spectrum, name)


@kept
def _by_default(spectrum: Spectrum, name: str) -> Selection:
    return _run(SELECTORS[name], spectrum, {})


def _run(entry: Selector, spectrum: Spectrum, options: dict[str, Any]) -> Selection:
    try:
        found = entry.function(spectrum, **options)
    except NoAnswer as failure:
        if not (failure.curve and options.get("interval") is None and _is_flat(spectrum, failure.curve)):
            return failure.as_selection(entry.name)
        found = _flat(Selection(float(failure.curve.h.max()), failure.curve), "the widest h that it tried")
    between = spectrum.data.walls[1] - spectrum.data.walls[0]
    if found.h > max(between, spectrum.step or 0.0):
        found = _flat(replace(found, h=between), "the distance between them")
    found = replace(found, h=float(found.h), method=entry.name, evidence=LockedDict(found.evidence))
    if reasons := doubts(spectrum, found, {**entry.options, **options}):
        return replace(found, notes=found.notes + reasons, status="doubtful")
    return found


def _is_flat(spectrum: Spectrum, curve: Curve) -> bool:
    """Between two bounds a density can be flat, and then no bandwidth is too wide."""
    if not all(map(math.isfinite, spectrum.touched_walls)):
        return False
    if curve.kind == "root":
        return bool((curve.value < 0).all())
    loss = -curve.value if curve.kind == "maximum" else curve.value
    return bool(loss[-1] <= loss.min() + 1e-9 * abs(loss[-1]))


def _flat(found: Selection, stand_in: str) -> Selection:
    note = Note(
        "flat", f"It finds the density flat between the bounds, so no h is too wide; this is {stand_in}."
    )
    others = tuple(other for other in found.notes if other.kind != "flat")
    return replace(found, notes=(*others, note), status="doubtful")


def compare(sample: Sample | Column, methods: Iterable[str] | str | None = None) -> dict[str, Selection]:
    """Each selector's result by name; by default all but the slow `mlcv`."""
    if methods is None:
        methods = [name for name, entry in SELECTORS.items() if not entry.slow]
    asked = {text: selector_arguments(text) for text in ([methods] if isinstance(methods, str) else methods)}
    spectrum = spectrum_of(as_sample(sample))
    return Comparison({text: selected(spectrum, name, **options) for text, (name, options) in asked.items()})
