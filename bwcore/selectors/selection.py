"""Runs selectors by name."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bwcore.common.arguments import names
from bwcore.common.arrays import Column
from bwcore.common.keeping import LockedDict, kept
from bwcore.notes import Note
from bwcore.numerics.solve import Curve
from bwcore.sample import Sample, as_sample
from bwcore.selectors.as_text import selector_arguments
from bwcore.selectors.circular import check_axis
from bwcore.selectors.dependent_rows import dependence_doubts
from bwcore.selectors.doubts import doubts
from bwcore.selectors.registry import RECOMMENDED, SELECTORS, Selector
from bwcore.selectors.result import Comparison, NoAnswer, Selection
from bwcore.selectors.search import bandwidth_limits
from bwcore.spectrum.integrals import Spectrum, spectrum_of


def select(sample: Sample | Column, method: str = "auto", **options: object) -> Selection:
    """Choose a bandwidth.

    Parameters
    ----------
    sample : Sample or array_like
    method : str, default "auto"
        One of the selectors below. It may carry options, as in "dpi:stages=3,scale=sd", here and wherever
        else a selector is named.
    **options
        The selector's options. The table under Notes says which it takes, and their defaults.

    Returns
    -------
    Selection
        Its `h` is the standard deviation of a Gaussian kernel. A selector with no answer gives the status
        "failed", a NaN and the reason; another never answers in its place.

    Other Parameters
    ----------------
    scale : {"min", "sd", "iqr"}
        The spread of the reference density: sd, IQR/1.349, or the smaller of them.
    interval : (float, float) or None
        The bandwidths to search, in place of a range that follows the data. As text, "interval=0.1..2",
        or for times "interval=30min..2days".
    solution : {"largest", "smallest", "best"} or int
        Which minimum or root to take: that at the largest or the smallest h, or the one with the best
        criterion, which roots lack. A number counts from the largest h, so 2 is the second largest.
    stages, min_stages, max_stages : int
        How many pilot estimates lie between the normal reference and h, from 0 to 40.
    cutoff : float or None
        The frequency at which the signal ends, in place of the selector's own. See `cutoffs`. For times
        it may be text, as in "0.5/hour".
    c : float
        The signal ends where the sample's power first falls below c/n.
    pilot : {"sj", "dpi"}
        The selector whose last pilot the smoothed bootstrap resamples from.
    parts : int
        How many subsamples the values are split into. With 1 it is plain cross-validation.
    trim : float
        Pairs closer than trim times the spread over n are left out.
    steps : int
        How many times to select, each result being the next pilot. From 1 to 20.
    loss : {"l2", "l1"}
        Squared error, which is exact, or absolute error, which is resampled and takes no bounds.
    resamples, rng : int
        The number of resamples for "l1", and their seed or Generator.

    Notes
    -----
    {selectors}

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> bwcore.select(x, "silverman")
    Selection('silverman', h=1.506, ok)
    >>> bwcore.select(x, "dpi", stages=3).h == bwcore.select(x, "dpi:stages=3").h
    True
    """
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
    found = _answer(entry, spectrum if entry.uses_floor else spectrum.independent, options)
    if (units := spectrum.data.axis.smoothed).is_time:
        found = replace(found, _units=units)
    if found.status != "failed" and (reasons := dependence_doubts(spectrum, entry)):
        return replace(found, notes=found.notes + reasons, status="doubtful")
    return found


def _answer(entry: Selector, spectrum: Spectrum, options: dict[str, Any]) -> Selection:
    try:
        check_axis(entry, spectrum)
        found = entry.function(spectrum, **options)
    except NoAnswer as failure:
        if not (failure.curve and options.get("interval") is None and _is_flat(spectrum, failure.curve)):
            return failure.as_selection(entry.name)
        widest = Selection(float(failure.curve.h.max()), failure.curve)
        found = _flat(spectrum, widest, "the widest h that it tried")
    between = spectrum.data.room
    if found.h > max(between, spectrum.step or 0.0):
        room = "the period" if spectrum.data.axis.period else "the distance between them"
        found = _flat(spectrum, replace(found, h=between), room)
    least, most = bandwidth_limits(spectrum.data)
    if not least <= found.h <= most:
        said = spectrum.data.axis.smoothed.brief(found.h)
        text = f"Its h, {said}, is out of all proportion to the data's spread"
        if entry.family != RECOMMENDED:
            return NoAnswer(f"{text}.", found.curve).as_selection(entry.name)
        note = Note("out_of_proportion", f"{text}, so this is the nearest that is not.")
        found = replace(
            found, h=min(max(found.h, least), most), notes=(*found.notes, note), status="doubtful"
        )
    found = replace(found, h=float(found.h), method=entry.name, evidence=LockedDict(found.evidence))
    if reasons := doubts(spectrum, found, {**entry.options, **options}):
        return replace(found, notes=found.notes + reasons, status="doubtful")
    return found


def _is_flat(spectrum: Spectrum, curve: Curve) -> bool:
    """Between two bounds or round a circle a density can be flat, and then no bandwidth is too wide."""
    if len(curve.solutions):  # It was asked for one that it does not have.
        return False
    if not (all(map(math.isfinite, spectrum.touched_walls)) or spectrum.is_even()):
        return False
    if curve.kind == "root":
        return bool((curve.value < 0).all())
    loss = -curve.value if curve.kind == "maximum" else curve.value
    return bool(loss[-1] <= loss.min() + 1e-9 * abs(loss[-1]))


def _flat(spectrum: Spectrum, found: Selection, stand_in: str) -> Selection:
    where = "round the circle" if spectrum.data.axis.period else "between the bounds"
    note = Note("flat", f"It finds the density flat {where}, so no h is too wide; this is {stand_in}.")
    others = tuple(other for other in found.notes if other.kind != "flat")
    return replace(found, notes=(*others, note), status="doubtful")


def compare(sample: Sample | Column, methods: Iterable[str] | str | None = None) -> dict[str, Selection]:
    """Run several selectors on one reading of the data.

    Parameters
    ----------
    sample : Sample or array_like
    methods : str or iterable of str, optional
        Selectors as `select` names them, such as "sj" or "dpi:stages=3". By default all but "mlcv",
        which is slow, and the rarer cross-validations "pcv", "ccv", "mcv" and "tcv".

    Returns
    -------
    dict of str to Selection
        Under the names as given. It prints as a table.

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> {name: round(found.h, 2) for name, found in bwcore.compare(x, ["normal", "dpi:stages=3"]).items()}
    {'normal': 1.77, 'dpi:stages=3': 0.89}
    """
    if methods is None:
        methods = [name for name, entry in SELECTORS.items() if not entry.on_request]
    asked = {text: selector_arguments(text) for text in names("methods", methods)}
    spectrum = spectrum_of(as_sample(sample))
    return Comparison({text: selected(spectrum, name, **options) for text, (name, options) in asked.items()})
