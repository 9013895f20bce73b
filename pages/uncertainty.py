"""The count of modes, confidence bands, the SiZer map, the mode tree and Silverman's test."""

import streamlit as st

from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import bandwidth_limits
from bwcore.figures.mode_findings import ABOUT_MAP, about_hidden, about_modes, apart_from, qualifications
from bwcore.figures.names import FIRST_SHOWN
from bwcore.figures.uncertainty import about_bands, uncertainty_figure
from bwcore.inference.band_cautions import TOO_NARROW
from bwcore.inference.fence import ONLY_ON_A_LINE
from bwcore.ui.band_settings import (
    answer,
    band_settings,
    cautions,
    estimate_in_bands,
    heap_switch,
    lower_panel,
    test_table,
)
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import end_page, heading, on_phone
from bwcore.ui.hand_set import hand_set
from bwcore.ui.markdown import markdown_text
from bwcore.ui.panel import data_panel
from bwcore.ui.progress import progress_when_slow
from bwcore.ui.selectors import selector_picker

HOW_TO_READ = {
    "sizer": ABOUT_MAP,
    "tree": "Each line follows one mode as h falls. A mode that lasts over a long range of h is more likely "
    "real; twigs at the bottom are mostly noise.",
}

heading("Is that bump real?")
data = data_panel()

top = st.container(gap="xxsmall")
headline = top.container(key="answer")
controls = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with controls:
    view = (
        "sizer" if data.sample.period else view_switch("under", {"sizer": "SiZer map", "tree": "Mode tree"})
    )
    methods = selector_picker("show", data, FIRST_SHOWN)
    settings = band_settings()
    own = hand_set("h", "Your own h", data, data.rulers.lengths, *bandwidth_limits(data))
    heaps = heap_switch(data)

canvas = Canvas(data)
with progress_when_slow() as step:
    estimate, h, band_notes = estimate_in_bands(canvas, settings, own, step("Computing the bands…"))
found = answer(data, settings, heaps)
panel, limit, panel_notes = lower_panel(canvas, data, view, heaps)

if any(note.kind in TOO_NARROW for note in band_notes):
    controls.markdown(":orange-badge[The bands may be too narrow: see below]")
with headline:
    finding(about_modes(found, data.sample))
top.caption(markdown_text(qualifications(found)))
figure = uncertainty_figure(canvas, estimate, found, panel, methods, own=own, narrow=on_phone())
chart(figure, "uncertainty", alt="The estimate with confidence bands, above its features at each bandwidth")
hidden = about_hidden(found, data.sample, estimate[-1]["x"], estimate[-1]["y"])
st.caption(f"{hidden} {HOW_TO_READ[view]} {limit} {about_bands(data.sample, h)}")
cautions(apart_from(found, [*band_notes, *panel_notes]))

if data.sample.period:
    st.caption(ONLY_ON_A_LINE)
    end_page()
tests = st.expander("Silverman's test for each number of modes", key="_tests", on_change="rerun")
if tests.open:
    with tests:
        table, words = st.columns(2, gap="medium")
        words.caption(
            "The critical h is the least bandwidth that leaves at most that many modes. The p-value is how "
            "often samples from that estimate need more smoothing still. Read down to the first “no”.\n\n"
            "“No” is not evidence that there are no more. The test weighs every mode alike, so a lone value "
            "in a tail can hide a real split; and a flat stretch or a long tail can give a false “yes”."
        )
        with table, progress_when_slow() as step:
            test_table(data, settings, step)
