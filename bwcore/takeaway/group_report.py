"""One HTML file about several groups."""

from collections.abc import Iterator

from bwcore.common.phrases import counted
from bwcore.figures.group_comparison import Comparison
from bwcore.figures.group_curves import about_gaps, about_groups
from bwcore.figures.group_findings import about_smoothing, groups_table
from bwcore.figures.names import about_h
from bwcore.takeaway.group_lines import GROUP_ROUTES
from bwcore.takeaway.html_page import code_block, element, figure_block, folded, page, values_section
from bwcore.takeaway.methods import groups_methods_text
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined

_REMARKS = ("Why", "Notes")  # Too long for a cell.


def groups_report_html(found: Comparison, origin: Origin, *, with_values: bool = True) -> str:
    """`with_values` puts the file that the code reads into the report."""
    size = f"n = {found.groups.whole.n:,} in {counted(len(found.groups.members), 'group')}"
    notes = "".join(element("li", note) for note in dict.fromkeys(map(str, origin.notes)))
    parts = [
        element("h1", origin.subject),
        element("p", f"{origin.name} · {size}", "muted"),
        element("p", groups_methods_text(found, origin)),
        f'<ul class="notes">{notes}</ul>' * bool(notes),
        element("h2", "How do the groups differ?"),
        figure_block("groups", found.figure(), about_groups(found.drawn), about_smoothing(found)),
        *(element("p", gap) for gap in about_gaps(found.drawn)),
        *_table(found),
        element("p", about_h(found.whole.axis), "muted"),
        *values_section(origin, held=with_values),
        element("h2", "Draw these curves yourself"),
    ]
    for route in GROUP_ROUTES.values():
        try:
            body = code_block(route.lines(found, origin))
        except Declined as reason:
            body = element("p", str(reason))
        parts.append(folded(route.label, body))
    return page(origin.subject, parts)


def _table(found: Comparison) -> Iterator[str]:
    columns = groups_table(found)
    remarks = [columns.pop(name) for name in _REMARKS if name in columns]
    yield f'<div class="scrolls"><table>\n<tr>{"".join(element("th", name) for name in columns)}</tr>'
    for cells in zip(*columns.values(), strict=True):
        yield f"<tr>{''.join(element('td', cell) for cell in cells)}</tr>"
    yield "</table></div>"
    for label, *texts in zip(columns["Group"], *remarks, strict=True):
        yield from (element("p", f"{label}: {text}", "muted") for text in texts if text)
