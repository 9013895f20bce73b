"""What each figure shows for these data, in a plain sentence or two."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from bwcore.analysis import Analysis
from bwcore.cutoff import profile
from bwcore.figures.bandwidths import comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import label
from bwcore.figures.objectives import LADDER_STAGES, ladder
from bwcore.figures.spectrum import found_cutoffs, power
from bwcore.figures.text import counted, listed, number


def about_estimates(canvas: Canvas, methods: Sequence[str]) -> str:
    rows = comparison(canvas, methods)
    drawn = [row for row in rows if row.modes is not None]
    sentences = []
    if len(drawn) > 1:
        rough, smooth = drawn[0], drawn[-1]
        first, last = (f"{label(row.name)} (h = {number(row.h)})" for row in (rough, smooth))
        counts = [counted(row.modes or 0, "mode") for row in (rough, smooth)]
        if len({row.modes for row in drawn}) == 1:
            sentences.append(f"Every estimate here has {counts[0]}, from {first} to {last}.")
        else:
            sentences.append(
                f"{first} is the roughest, with {counts[0]}; {last} is the smoothest, with {counts[1]}."
            )
    if failed := [label(row.name) for row in rows if row.modes is None]:
        sentences.append(f"{listed(failed)} found no bandwidth.")
    if canvas.outside:
        verb = "lies" if canvas.outside == 1 else "lie"
        sentences.append(
            f"{counted(canvas.outside, 'point')} {verb} outside the plot; double-click it to see all."
        )
    return " ".join(sentences)


def about_cutoffs(analysis: Analysis, c: float = 3.0) -> str:
    found = found_cutoffs(analysis, c)
    sentences = [str(note) for note in found.notes]
    if math.isnan(found.modified):
        return " ".join(sentences)
    exact = profile(analysis.sample)
    if _falls_between(analysis, found.modified, found.cv):
        lobe = np.flatnonzero(
            (exact.frequency > exact.minima[exact.minima >= found.modified][0])
            & (exact.frequency <= found.cv)
        )
        peak = lobe[np.argmax(exact.power[lobe])]
        bandwidths = [number(analysis.selection(name).h) for name in ("csi", "csm")]
        sentences.append(
            "The two cut-offs of 1992 disagree because of a marginal sidelobe near λ = "
            f"{number(exact.frequency[peak])}, "
            f"which reaches {number(exact.power[peak] * exact.n, 2)}/n. CV∞ takes it for signal (h = "
            f"{bandwidths[0]}); "
            f"the modified rule wants firmer evidence and stops at {number(found.modified)} (h = "
            f"{bandwidths[1]})."
        )
    else:
        sentences.append(
            f"Both rules of 1992 find signal up to λ ≈ {number(found.modified)}, and only noise beyond it."
        )
    if _falls_between(analysis, found.threshold, found.modified):
        sentences.append(
            f"The threshold rule stops at the first dip, λ = {number(found.threshold)}, and misses "
            "what follows."
        )
    return " ".join(sentences)


def _falls_between(analysis: Analysis, low: float, high: float) -> bool:
    """Whether a whole lobe separates two cut-offs, as opposed to their lying on one slope."""
    minima = profile(analysis.sample).minima
    return bool(np.any((minima >= low) & (minima < high)))


def about_weights(analysis: Analysis, methods: Iterable[str]) -> str:
    cutoff = found_cutoffs(analysis).modified
    lead = "These selectors all measure bias from the same spectrum, and differ in how much of it they trust."
    if math.isnan(cutoff):
        return lead
    frequency = power(analysis).frequency
    noise = frequency[frequency > cutoff][:1]
    weights = {
        label(name): float(found.frequency_weight(noise)[0])
        for name, found in analysis.selections(methods).items()
        if found.frequency_weight
    }
    if len(weights) < 2:
        return lead
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    shown = ranked if len(ranked) <= 5 else [*ranked[:2], *ranked[-2:]]
    parts = [f"{weights[name]:.2f} ({name})" for name in shown]
    return (
        f"Just past λ = {number(cutoff)}, where noise takes over, the weights are {listed(parts)}. "
        "Weight on noise makes h erratic; too little on the signal before it makes h too large."
    )


def about_solutions(analysis: Analysis, methods: Iterable[str], noun: str, plural: str) -> str:
    """How many minima or roots each selector had to choose from."""
    found = analysis.selections(methods)
    counts = {name: len(one.curve.solutions) if one.curve else 0 for name, one in found.items()}
    sentences = [
        f"{label(name)} has {count} {plural} and takes h = {number(found[name].h)}."
        for name, count in counts.items()
        if count > 1
    ]
    if none := [label(name) for name, count in counts.items() if not count]:
        sentences.append(f"{listed(none)} {'has' if len(none) == 1 else 'have'} no {noun}.")
    if single := sorted(found[name].h for name, count in counts.items() if count == 1):
        span = (
            f"from h = {number(single[0])} to {number(single[-1])}"
            if len(single) > 1
            else f"at h = {number(single[0])}"
        )
        subject = (
            ("The other" if sentences else "It")
            if len(single) == 1
            else "Each of the others"
            if sentences
            else "Each"
        )
        sentences.append(f"{subject} has one {noun}, {span}.")
    return " ".join(sentences)


def about_ladder(analysis: Analysis) -> str:
    rungs, pick = ladder(analysis), analysis.selection("ct")
    considered = pick.evidence["ladder"].stages
    return (
        f"With no pilot stage the normal reference gives h = {number(rungs.h[0])}; two stages give "
        f"{number(rungs.h[2])} and {LADDER_STAGES} give {number(rungs.h[-1])}. Among {considered[0]} to "
        f"{considered[-1]} (shaded), {pick.evidence['stages']} stages have the lowest CV score, so "
        f"Chacón and Tenreiro take h = {number(pick.h)}."
    )
