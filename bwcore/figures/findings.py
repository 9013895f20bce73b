"""What each figure shows for these data, in a plain sentence or two."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from bwcore.common.digits import number
from bwcore.common.phrases import counted, listed
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import ADAPTIVE, AUTO, label
from bwcore.figures.objectives import LADDER_STAGES, ladder
from bwcore.figures.power import end_of_signal, follows_ties
from bwcore.figures.width_strip import adaptive_trace, draws_adaptive
from bwcore.notes import Note
from bwcore.spectrum.cutoffs import cutoffs, profile
from bwcore.spectrum.integrals import spectrum_of

# A far point puts a fine ripple on the spectrum, which can part two cut-offs that lie on one slope.
_SAME_CUTOFF = 1.03


def about_estimates(canvas: Canvas, methods: Sequence[str], *, hidden: bool = True) -> str:
    """`hidden` says that the figure leaves out combs of spikes, as the overlay does."""
    rows = comparison(canvas, methods)
    combs = [row for row in rows if row.modes is not None and canvas.is_comb(row.h)]
    drawn = [row for row in rows if row.modes is not None and row not in combs]
    adaptive = draws_adaptive(canvas.analysis, methods)
    sentences = []
    if len(drawn) > 1:
        rough, smooth = drawn[0], drawn[-1]
        first, last = (f"{label(row.name)} (h = {canvas.analysis.said(row.h)})" for row in (rough, smooth))
        counts = [counted(row.modes or 0, "mode") for row in (rough, smooth)]
        kind = "fixed curve" if adaptive else "estimate"
        if len({row.modes for row in drawn}) == 1:
            every = "Spikes aside, every" if combs and not hidden else "Every"
            sentences.append(f"{every} {kind} here has {counts[0]}, from {first} to {last}.")
        else:
            among = "Spikes aside, " if combs and not hidden else ""
            sentences.append(
                f"{among}{first} is the roughest{f' {kind}' * adaptive}, with {counts[0]}; "
                f"{last} is the smoothest, with {counts[1]}."
            )
    if adaptive:
        masses = len(canvas.analysis.adaptive.point_masses)
        beside = f" beside {counted(masses, 'point mass', 'point masses')}" * bool(masses)
        sentences.append(f"The adaptive curve has {counted(canvas.adaptive.modes, 'mode')}{beside}.")
    if combs:
        names = listed([label(row.name) for row in combs]) if len(combs) < 4 else f"{len(combs)} selectors"
        sentences.append(f"{names} collapsed into spikes{'; click the legend to see them' * hidden}.")
    if failed := [label(row.name) for row in rows if row.modes is None]:
        sentences.append(f"{listed(failed)} found no bandwidth.")
    if canvas.outside:
        verb = "lies" if canvas.outside == 1 else "lie"
        sentences.append(
            f"{counted(canvas.outside, 'point')} {verb} outside the plot; double-click it to see all."
        )
    return " ".join(sentences)


def about_adaptive(canvas: Canvas, methods: Sequence[str], *, strip: bool = True) -> str:
    """How to read the adaptive curve, if it was asked for. `strip` is False where a figure has none."""
    analysis = canvas.analysis
    if ADAPTIVE not in methods:
        return ""
    # Where it leads, the recommendation tells its width.
    sentences = analysis.adaptive_notes(
        "fixed", *["width"] * (not analysis.adaptive_leads), "point_mass", "edge"
    )
    if analysis.kernel != "gaussian":
        sentences.append("Its kernel is always Gaussian.")
    if draws_adaptive(analysis, methods):
        trace = adaptive_trace(canvas)
        if (peak := canvas.view.peak(trace["x"], trace["y"])) > canvas.axes([trace])[1]["range"][1]:
            sentences.append(f"Its peak, of height {canvas.view.density.said(peak)}, runs off the top.")
    if analysis.width_varies:
        if strip:
            units = f" in {analysis.axis.h_units}" * (not canvas.view.along.is_linear)
            sentences.append(
                f"The strip shows its width{units} against the recommended h (blue), on a log scale."
            )
        sentences.append(
            "Its kernel corrects its own bias, so for the same noise it is about 1.5 to 2 times as wide as "
            "a plain one."
        )
    return " ".join(["Adaptive curve:", *sentences]) if sentences else ""


def advice(analysis: Analysis, methods: Sequence[str]) -> tuple[list[str], list[Note]]:
    """Why the adaptive curve comes first (nothing, if it does not), and the notes on the recommended h."""
    notes = analysis.selection(AUTO).notes
    if ADAPTIVE not in methods or not analysis.adaptive_leads:
        return [], list(notes)
    # That one h cannot serve has then been said already.
    return analysis.adaptive_notes("better", "width"), [note for note in notes if note.kind != "one_h"]


def about_cutoffs(analysis: Analysis, c: float = 3.0) -> str:
    spectrum = spectrum_of(analysis.sample)
    found, exact = cutoffs(analysis.sample, c), profile(spectrum)
    sentences = [str(note) for note in found.notes]
    if math.isnan(found.modified):
        return " ".join(sentences)
    rate = analysis.rulers.frequencies.said
    modified = rate(found.modified)
    if found.cv > _SAME_CUTOFF * found.modified and not follows_ties(analysis):
        frequency, power = spectrum.harmonics(found.cv) or (exact.frequency, exact.power)
        between = np.flatnonzero((frequency > found.modified) & (frequency <= found.cv))
        peak = between[np.argmax(power[between])]
        bold, wary = (analysis.said(analysis.selection(name).h) for name in ("csi", "csm"))
        height = power[peak] * exact.n / float(spectrum.lift(frequency[peak]))
        unit = " times the floor" if spectrum.noise.clusters else "/n"
        sentences.append(
            "The two cut-offs of 1992 disagree because of a marginal sidelobe, which reaches "
            f"{number(height, 2)}{unit} near λ = {rate(frequency[peak])}. "
            f"CV∞ takes it for signal (h = {bold}); the modified rule wants firmer evidence (h = {wary})."
        )
    elif follows_ties(analysis):
        sentences.append(f"The rules of 1992 run on to λ = {modified} or beyond.")
    elif found.cv * (analysis.sample.period or math.inf) < 2 * math.pi:
        sentences.append("Both rules of 1992 cut off before the first harmonic: they find only noise.")
    else:
        sentences.append(f"Both rules of 1992 find signal up to λ = {modified}, and only noise beyond it.")
    if follows_ties(analysis):
        sentences.append("Tied values lift the spectrum above the noise level, and that is taken for signal.")
    elif np.any((exact.minima >= found.threshold) & (exact.minima < found.modified)):
        first = rate(found.threshold)
        sentences.append(f"The threshold rule stops at the first dip, λ = {first}, and misses what follows.")
    return " ".join(sentences)


def about_weights(analysis: Analysis, methods: Iterable[str]) -> str:
    moral = "Weight on noise makes h erratic; too little on the signal makes it too large."
    cutoff, rate = end_of_signal(analysis), analysis.rulers.frequencies.said
    if cutoff is None:
        return moral
    weights = {
        label(name): found.frequency_weight(np.array([cutoff / 2, cutoff * 1.5]))
        for name, found in analysis.selections(methods).items()
        if found.frequency_weight
    }
    if len(weights) < 2:
        return moral
    timid, bold = (
        min(weights, key=lambda name: weights[name][0]),
        max(weights, key=lambda name: weights[name][1]),
    )
    return (
        f"At λ = {rate(cutoff * 1.5)}, past the signal, {bold} gives the most weight "
        f"({weights[bold][1]:.2f}). "
        f"At λ = {rate(cutoff / 2)}, within it, {timid} gives the least ({weights[timid][0]:.2f}). {moral}"
    )


def about_solutions(analysis: Analysis, methods: Iterable[str], noun: str, plural: str) -> str:
    """How many minima or roots each selector had to choose from."""
    found, said = analysis.selections(methods), analysis.said
    counts = {name: len(one.curve.solutions) if one.curve else 0 for name, one in found.items()}
    sentences = [
        f"{label(name)} has {counted(count, noun, plural)} and takes "
        + ("none of them." if found[name].status == "failed" else f"h = {said(found[name].h)}.")
        for name, count in counts.items()
        if count > 1 or (count and found[name].status == "failed")
    ]
    if none := [label(name) for name, count in counts.items() if not count]:
        sentences.append(f"{listed(none)} {'has' if len(none) == 1 else 'have'} no {noun}.")
    if single := sorted(
        found[name].h for name, count in counts.items() if count == 1 and found[name].status != "failed"
    ):
        span = (
            f"from h = {said(single[0])} to {said(single[-1])}"
            if len(single) > 1
            else f"at h = {said(single[0])}"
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
    rungs, pick, said = ladder(analysis), analysis.selection("ct"), analysis.said
    considered = pick.evidence["ladder"].stages
    return (
        f"With no pilot stage the normal reference gives h = {said(rungs.h[0])}; two stages give "
        f"{said(rungs.h[2])} and {LADDER_STAGES} give {said(rungs.h[-1])}. Among {considered[0]} to "
        f"{considered[-1]} (shaded), {pick.evidence['stages']} stages have the lowest CV score, so "
        f"Chacón and Tenreiro take h = {said(pick.h)}."
    )
