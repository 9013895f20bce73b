"""The line under a page's heading that names the data, and all that was done to them."""

from bwcore.common.digits import exact, number, percent
from bwcore.common.phrases import counted
from bwcore.groups import Groups
from bwcore.io.row_filter import described
from bwcore.sample.circle import Circle
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text

# The notes are in the sidebar, which a phone hides; these name the grave ones on the page itself.
_WARNINGS = {
    "stray": "stray values",
    "off_turn": "values outside the period",
    "period": "may wrap round",
    "heaped": "heaped",
    "repeated": "repeated rows",
    "point_mass": "point mass",
    "serial": "neighbouring rows alike",
    "clusters": "repeated IDs",
}


def data_line(data: Data, columns: Groups | None = None) -> str:
    """Markdown. `columns` are those that a page shows side by side, in place of the panel's one."""
    prepared, sample = data.prepared, columns.whole if columns else data.sample
    if columns:
        members = columns.members
        label = members[0].label if len(members) == 1 else counted(len(members), "column")
        notes, lost = [note for one in members if one.sample for note in one.sample.notes], []
        aside = [f"{data.axis.units.exact(value)} set aside" for value in data.request.aside]
    else:
        label, notes, lost = data.label, list(data.notes), list(map(str, prepared.beyond))
        if (left_out := prepared.left_out - sum(one.cells for one in prepared.beyond)) > 0:
            lost.append(f"{left_out:,} left out")
        aside = [
            f"{percent(one.share)} at {data.axis.units.exact(one.value)} set aside" for one in prepared.aside
        ]
    parts = [
        f"**{markdown_text(data.name)}**",
        *[markdown_text(label)] * bool(data.table),
        f"n = {sample.n:,}",
    ]
    kinds = {note.kind for note in notes}
    warnings = [*lost, *(text for kind, text in _WARNINGS.items() if kind in kinds)]
    badges = [f":gray-badge[{markdown_text(text)}]" for text in _in_effect(data, sample.n_effective, aside)]
    return " ".join([" · ".join(parts), *badges, *(f":orange-badge[{text}]" for text in warnings)])


def _in_effect(data: Data, n_effective: float, aside: list[str]) -> list[str]:
    """Every option that changes the picture, since the controls are folded away."""
    request = data.request
    (lower, upper), units = request.bounds, data.axis.units
    effective = number(n_effective)
    candidates = [
        request.where and f"only {described(request.where)}",
        request.counts and f"counts from “{request.counts}”",
        request.weights and f"weighted by “{request.weights}”, effective n = {effective}",
        request.clusters and f"clustered by “{request.clusters}”",
        request.serial and "as a series",
        *aside,
        lower is not None and f"bounded below at {units.exact(lower)}",
        upper is not None and f"bounded above at {units.exact(upper)}",
        request.log and "log scale",
        isinstance(data.axis, Circle) and data.axis.badge,
        request.resolution is None and "rounding ignored",
        isinstance(request.resolution, float) and f"step {units.length(request.resolution, exact)}",
        data.kernel != "gaussian" and f"{data.kernel.capitalize()} kernel",
    ]
    return [text for text in candidates if text]
