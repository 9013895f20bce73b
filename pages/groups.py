"""One column split by another, or several columns side by side."""

import streamlit as st

from bwcore.figures.group_curves import about_gaps, about_groups, about_masses, group_curves, without_total
from bwcore.figures.group_layouts import overlay, ridgelines
from bwcore.groups import smoothing
from bwcore.ui import group_settings as controls
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import end_page, heading, on_phone
from bwcore.ui.group_examples import offer_examples
from bwcore.ui.markdown import markdown_text
from bwcore.ui.panel import data_panel
from bwcore.ui.progress import progress_when_slow
from bwcore.ui.state import remembered

heading("How do the groups differ?")
data = data_panel()

if data.table is None or not controls.has_groups(data):
    offer_examples()
    end_page()

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    by = controls.grouping_control(data, data.table)
    arrangement = view_switch("arrange", {"overlay": "Overlaid", "ridges": "Ridgelines"})
    settings = controls.group_settings()
if not by:
    st.info("Choose the columns to compare.")
    end_page()

groups, key = controls.groups_of(data, by, settings.relative)
with progress_when_slow() as step:
    chosen = remembered(
        "group-bandwidths",
        (key, settings.method, settings.sharing),
        lambda: smoothing(groups, settings.method, settings.sharing, progress=step("Choosing bandwidths…")),
    )
    drawn = remembered(
        "group-curves",
        (key, settings, data.kernel),
        lambda: group_curves(
            groups,
            chosen,
            by_share=settings.by_share,
            family=settings.family,
            kernel=data.kernel,
            by_median=settings.by_median,
            adaptive=settings.adaptive,
            progress=step("Drawing the curves…"),
        ),
    )

axis = data.label if isinstance(by, str) else "Value"
if arrangement == "ridges":
    drawn = without_total(drawn)
    chart(ridgelines(drawn, axis), "groups", alt="Each group's density estimate, one behind the other")
else:
    chart(overlay(drawn, axis, narrow=on_phone()), "groups", alt="Each group's density estimate, overlaid")
finding(about_groups(drawn))
if settings.adaptive:
    st.caption(markdown_text(f"{about_masses(drawn)} {controls.about_adaptive(drawn, data.kernel)}".lstrip()))
else:
    st.caption(controls.about_bandwidth(chosen, settings))
if gaps := about_gaps(drawn):
    st.warning("  \n".join(map(markdown_text, gaps)))
controls.groups_table(groups, chosen, drawn if settings.adaptive else None)
