"""How the groups were smoothed, in a sentence and in a table."""

import math
from collections import defaultdict

from bwcore.common.digits import percent
from bwcore.common.phrases import listed
from bwcore.figures.group_comparison import Comparison, Settings
from bwcore.figures.group_curves import GroupCurves, about_masses
from bwcore.figures.names import AUTO, label
from bwcore.groups import Groups, Smoothing
from bwcore.groups.listing import Line, listing
from bwcore.numerics.kernels import KernelName


def about_smoothing(found: Comparison) -> str:
    if found.settings.adaptive:
        return f"{about_masses(found.drawn)} {_about_adaptive(found.drawn, found.kernel)}".lstrip()
    return _about_bandwidth(found.chosen, found.settings)


def _about_bandwidth(chosen: Smoothing, settings: Settings) -> str:
    name = "the recommended bandwidth" if settings.method == AUTO else label(settings.method)
    if chosen.shared is None:
        return f"Each group has its own h, by {name}, so a difference in roughness may be due to h alone."
    if math.isnan(chosen.shared):
        return f"{label(settings.method)} has no bandwidth for these data."
    origin = "for all the values together" if settings.sharing == "whole" else "averaged over the groups"
    return f"Every group is smoothed with h = {chosen.whole._units.computed(chosen.shared)}: {name} {origin}."


def _about_adaptive(drawn: GroupCurves, kernel: KernelName) -> str:
    curves = [curve for curve in drawn.curves if curve.is_drawn]
    fixed = sum(not curve.adaptive for curve in curves)
    if fixed == len(curves):
        text = "No group has an adaptive curve; the table says why. Each that is drawn has its own fixed h."
    elif fixed:
        text = (
            f"The width may vary along the axis for {len(curves) - fixed} of the {len(curves)} curves. "
            f"The {'other has its' if fixed == 1 else 'others have their'} own fixed h; the table says why."
        )
    else:
        text = "Each curve is adaptive: its width may vary along the axis, to suit that group alone."
    return text + " With this setting the kernel is always Gaussian." * (kernel != "gaussian")


def about_columns(groups: Groups) -> list[str]:
    """What checking each column's values turned up. A finding that several share is given once."""
    sharing = defaultdict(list)
    for group in groups.members:
        for note in group.sample.notes if group.sample else ():
            sharing[str(note)].append(f"“{group.label}”")
    return [f"{listed(names)}: {note}" for note, names in sharing.items()]


def groups_table(found: Comparison) -> dict[str, list[str]]:
    """Columns with a cell for each group, and a last one for the whole."""
    groups, chosen, adaptive = found.groups, found.chosen, found.drawn if found.settings.adaptive else None
    lines, said = listing(groups, chosen), chosen.whole._units.computed
    columns = {
        "Group": [line.label for line in lines],
        "n": [f"{line.n:,}" for line in lines],
        "Share": [percent(line.share) for line in lines],
    }
    if groups.relative:
        columns["Mean"] = [*(groups._units.computed(group.mean, 4) for group in groups.members), ""]
    columns["Own fixed h" if adaptive else "Own h"] = [said(line.h, 4) for line in lines]
    if not adaptive:
        columns["h drawn"] = [*(said(h, 4) for h in chosen.h), ""]
    if adaptive:
        columns |= _what_was_drawn(groups, lines, adaptive)
    else:
        columns["Status"] = [line.status for line in lines]
        if any(line.notes for line in lines):
            columns["Why"] = [" ".join(line.notes) for line in lines]
    return columns


def _what_was_drawn(groups: Groups, lines: list[Line], drawn: GroupCurves) -> dict[str, list[str]]:
    """Doubts about a group's fixed h are told only where that h is drawn."""
    curves = {id(curve.group): curve for curve in drawn.curves}  # They may be in another order.
    kinds, notes = [], []
    for group, line in zip(groups.members, lines, strict=False):
        curve = curves[id(group)]
        if not curve.is_drawn:
            kinds.append("none")
            notes.append(str(curve.problem))
        elif curve.adaptive:
            kinds.append("adaptive")
            notes.append(" ".join(curve.notes))
        else:
            kinds.append("fixed" if line.status == "ok" else f"fixed, {line.status}")
            notes.append(" ".join([*curve.notes, *line.notes]))
    return {"Curve": [*kinds, ""], "Notes": [*notes, ""]}
