"""What each figure shows for these data, in a plain sentence or two."""

from collections.abc import Iterable, Sequence

from bwcore.common.phrases import counted, listed
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import Row, comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import ADAPTIVE, AUTO, OWN, label
from bwcore.figures.objectives import LADDER_STAGES, ladder
from bwcore.figures.width_strip import adaptive_trace, draws_adaptive
from bwcore.notes import Note


def about_estimates(
    canvas: Canvas, methods: Sequence[str], *, own: float | None = None, hidden: bool = True
) -> str:
    """`hidden` says that the figure leaves out combs of spikes, as the overlay does. It always has `own`."""
    rows = comparison(canvas, methods, own)
    combs = [row for row in rows if row.modes is not None and row.name != OWN and canvas.is_comb(row.h)]
    drawn = [row for row in rows if row.modes is not None and row not in combs]
    adaptive = draws_adaptive(canvas.analysis, methods)
    sentences = []
    if drawn:
        told = _about_drawn(canvas.analysis, drawn, "fixed curve" if adaptive else "estimate")
        sentences.append(f"Spikes aside, {told}" if combs and len(drawn) > 1 else told[0].upper() + told[1:])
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
            f"{counted(canvas.outside, 'point')} {verb} outside; double-click the plot to see all."
        )
    return " ".join(sentences)


def _about_drawn(analysis: Analysis, rows: Sequence[Row], kind: str) -> str:
    """`rows` run from the least h to the greatest."""
    ends = rows[0], rows[-1]
    first, last = (
        f"{'your own' if row.name == OWN else label(row.name)} (h = {analysis.said(row.h)})" for row in ends
    )
    rough, smooth = (counted(row.modes or 0, "mode") for row in ends)
    if len(rows) == 1:
        return f"{first} has {rough}."
    if len({row.modes for row in rows}) == 1:
        return f"every {kind} here has {rough}, from {first} to {last}."
    return f"{first} is the roughest {kind}, with {rough}; {last} is the smoothest, with {smooth}."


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
            "Its kernel is sharper than a plain one, and needs 1.5 to 2 times the width to smooth as much."
        )
    return " ".join(["Adaptive curve:", *sentences]) if sentences else ""


def advice(analysis: Analysis, methods: Sequence[str]) -> tuple[list[str], list[Note]]:
    """Why the adaptive curve comes first (nothing, if it does not), and the notes on the recommended h."""
    notes = analysis.selection(AUTO).notes
    if ADAPTIVE not in methods or not analysis.adaptive_leads:
        return [], list(notes)
    # That one h cannot serve has then been said already.
    return analysis.adaptive_notes("better", "width"), [note for note in notes if note.kind != "one_h"]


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
        least, most = said(single[0]), said(single[-1])
        span = f"at h = {least}" if least == most else f"between h = {least} and {most}"
        subject = (
            ("The other" if sentences else "The curve")
            if len(single) == 1
            else "Each of the others"
            if sentences
            else "Each curve"
        )
        sentences.append(f"{subject} has one {noun}, {span}.")
    return " ".join(sentences)


def about_ladder(analysis: Analysis) -> str:
    rungs, pick, said = ladder(analysis), analysis.selection("ct"), analysis.said
    considered = pick.evidence["ladder"].stages
    return (
        f"Taking the data for a bell curve gives h = {said(rungs.h[0])}. Two stages of looking at their "
        f"shape give {said(rungs.h[2])}, and {LADDER_STAGES} give {said(rungs.h[-1])}. "
        f"Of {considered[0]} to {considered[-1]} stages (shaded), {pick.evidence['stages']} predict "
        f"left-out values best, with h = {said(pick.h)} (ringed)."
    )
