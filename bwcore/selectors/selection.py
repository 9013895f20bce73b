"""Runs selectors by name."""

import difflib
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bwcore.errors import DataError
from bwcore.notes import Note
from bwcore.sample import Sample, as_sample
from bwcore.selectors.doubts import doubts
from bwcore.selectors.registry import SELECTORS, Selector
from bwcore.selectors.result import Comparison, Curve, NoAnswer, Selection


def named(method: str) -> Selector:
    if isinstance(method, str) and method in SELECTORS:
        return SELECTORS[method]
    close = difflib.get_close_matches(str(method).lower(), SELECTORS, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise DataError(f"There is no selector {method!r}.{hint} The selectors are {', '.join(SELECTORS)}.")


def select(sample: Sample | Any, method: str = "auto", **options: Any) -> Selection:
    """The bandwidth that one selector chooses. One with no answer returns status "failed" and the reason."""
    entry = named(method)
    if unknown := [name for name in options if name not in entry.options]:
        known = f"Its options are {', '.join(entry.options)}." if entry.options else "It has none."
        raise DataError(f"The selector {method!r} has no option {unknown[0]!r}. {known}")
    sample = as_sample(sample)
    if any(value is not entry.options[name] for name, value in options.items()):
        return _run(entry, sample, options)
    return sample.remember(("select", method), lambda: _run(entry, sample, options))


def _run(entry: Selector, sample: Sample, options: dict[str, Any]) -> Selection:
    try:
        found = entry.function(sample, **options)
    except NoAnswer as failure:
        if not (failure.curve and options.get("interval") is None and _is_flat(sample, failure.curve)):
            return failure.as_selection(entry.name)
        found = _flat(Selection(float(failure.curve.h.max()), failure.curve), "the widest h that it tried")
    between = sample.walls[1] - sample.walls[0]
    if found.h > max(between, sample.smoothing_step or 0.0):
        found = _flat(replace(found, h=between), "the distance between them")
    found = replace(found, h=float(found.h), method=entry.name)
    if reasons := doubts(sample, found, {**entry.options, **options}):
        return replace(found, notes=found.notes + reasons, status="doubtful")
    return found


def _is_flat(sample: Sample, curve: Curve) -> bool:
    """Between two bounds a density can be flat, and then no bandwidth is too wide."""
    if not all(map(math.isfinite, sample.spectrum.touched_walls)):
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


def compare(sample: Sample | Any, methods: Iterable[str] | str | None = None) -> dict[str, Selection]:
    """Each selector's result by name; by default all but the slow `mlcv`."""
    if methods is None:
        methods = [name for name, entry in SELECTORS.items() if not entry.slow]
    names = [named(method).name for method in ([methods] if isinstance(methods, str) else methods)]
    sample = as_sample(sample)
    return Comparison({name: select(sample, name) for name in names})
