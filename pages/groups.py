"""One column split by another, or several columns side by side."""

import streamlit as st

from bwcore.figures.group_comparison import Comparison, curves_for
from bwcore.figures.group_curves import about_gaps, about_groups
from bwcore.figures.group_findings import about_columns, about_smoothing
from bwcore.groups import smoothing
from bwcore.ui import group_settings as controls
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.data_line import data_line
from bwcore.ui.frame import end_page, heading, on_phone
from bwcore.ui.group_examples import offer_examples
from bwcore.ui.group_takeaway import take_groups_away
from bwcore.ui.markdown import markdown_text
from bwcore.ui.panel import data_panel
from bwcore.ui.progress import progress_when_slow

heading("How do the groups differ?")
data = data_panel(named=False)
line = st.container(key="data-line")

if data.table is None or not controls.has_groups(data):
    line.markdown(data_line(data))
    offer_examples()
    end_page()

with (row := st.container(horizontal=True, vertical_alignment="center", gap="xsmall")):
    by = controls.grouping_control(data, data.table)
    ridges = view_switch("arrange", {"overlay": "Overlaid", "ridges": "Ridgelines"}) == "ridges"
    settings, relative = controls.group_settings(wraps=bool(data.sample.period))
if isinstance(by, str):
    line.markdown(data_line(data))
elif not by:
    st.info("Choose the columns to compare.")
    end_page()

groups, key = controls.groups_of(data, by, relative)
if not isinstance(by, str):
    line.markdown(data_line(data, groups))
with row:
    settings = controls.with_shares(settings, groups)
with progress_when_slow() as step:
    chosen = data.source.worked_out(
        "group-bandwidths",
        (key, settings.method, settings.sharing),
        lambda: smoothing(groups, settings.method, settings.sharing, progress=step("Choosing bandwidths…")),
    )
    curves = data.source.worked_out(
        "group-curves",
        (key, settings, data.kernel),
        lambda: curves_for(groups, chosen, settings, data.kernel, step("Drawing the curves…")),
    )

axis = data.label if isinstance(by, str) else "Value"
found = Comparison(groups, chosen, curves, settings, axis, data.kernel, ridges)
with row:
    take_groups_away(data, by, found)
arranged = "one behind the other" if ridges else "overlaid"
chart(found.figure(narrow=on_phone()), "groups", alt=f"Each group's density estimate, {arranged}")
finding(about_groups(found.drawn))
st.caption(markdown_text(about_smoothing(found)))
if gaps := about_gaps(found.drawn):
    st.warning("  \n".join(map(markdown_text, gaps)))
controls.show_table(found)
if not isinstance(by, str) and (notes := [*map(str, data.prepared.about_cells(by)), *about_columns(groups)]):
    st.caption("  \n".join(map(markdown_text, notes)))
