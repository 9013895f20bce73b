"""The selectors' estimates and the adaptive one, and which bandwidth to use."""

import streamlit as st

from bwcore.figures.bandwidths import bandwidth_axis, comparison
from bwcore.figures.canvas import BACKDROPS, Canvas
from bwcore.figures.estimates import bandwidth_limits, overlay, small_multiples
from bwcore.figures.findings import about_adaptive, about_estimates
from bwcore.figures.names import ADAPTIVE, COMPARED, FIRST_SHOWN
from bwcore.figures.polar import ABOUT_POLAR, polar
from bwcore.ui import links
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import heading, on_phone
from bwcore.ui.hand_set import hand_set
from bwcore.ui.markdown import markdown_text
from bwcore.ui.panel import data_panel
from bwcore.ui.recommendation import recommendation, results_table, selector_notes
from bwcore.ui.selectors import formulas, selector_picker
from bwcore.ui.state import assign
from bwcore.ui.takeaway import take_away

heading("Which bandwidth should I use?")
data = data_panel()

plot, advice = st.columns([2.9, 1])
with plot, st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    methods = selector_picker("show", data, FIRST_SHOWN)
    formulas(methods, data)
    own = hand_set("h", "Your own h", data, data.rulers.lengths, *bandwidth_limits(data))
    layouts = {"overlay": "Overlaid", "panels": "Side by side"}
    if data.sample.period:
        layouts = {"overlay": "Flat", "polar": "Polar", "panels": "Panels"}
    layout = view_switch("layout", layouts)
    backdrop = st.segmented_control(
        "Behind the curves",
        BACKDROPS,
        selection_mode="multi",
        format_func=str.capitalize,
        label_visibility="collapsed",
        key=links.choices("behind", ["histogram"], BACKDROPS),
        persist_state="session",
    )
card = advice.container(key="advice", gap="xsmall")
if data.sample.period:
    advice.caption("The adaptive curve cannot wrap round a period.")
elif advice.toggle("Draw the adaptive curve", key=links.flag("adaptive", True), persist_state="session"):
    methods = [*methods, ADAPTIVE]
plain = not data.axis.is_linear and not advice.toggle(
    "Draw on a log axis", key=links.flag("logaxis", True), persist_state="session"
)

canvas = Canvas(data, plain=plain)
with plot, st.spinner("Computing…"):
    if layout == "overlay":
        figure = overlay(canvas, methods, own=own, backdrop=backdrop, narrow=on_phone())
    elif layout == "polar":
        figure = polar(canvas, methods, own=own, backdrop=backdrop, narrow=on_phone())
    else:
        figure = small_multiples(canvas, methods, own=own, backdrop=backdrop, columns=1 if on_phone() else 3)
    chart(figure, "estimates", alt="Density estimates by selector", on_release=lambda h: assign(h=h))
    finding(about_estimates(canvas, methods, own=own, hidden=layout != "panels"))
    if layout == "polar":
        st.caption(ABOUT_POLAR)
    if guide := about_adaptive(canvas, methods, strip=layout == "overlay"):
        st.caption(markdown_text(guide))
with card:
    recommendation(data, methods)
    take_away(data, methods, own)

st.header("How far do the selectors agree?", anchor=False)
rows = comparison(canvas, dict.fromkeys([*COMPARED, *methods]), own)
axis, table = st.columns(2, gap="medium")
with axis:
    chart(bandwidth_axis(data, rows), "bandwidths", alt="Every selector's bandwidth on a log axis")
with table:
    results_table(data, rows)
selector_notes(rows)
