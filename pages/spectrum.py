"""The sample's spectrum, and what each selector makes of it."""

import streamlit as st

from bwcore.figures.noise_floor import about_floor, noise_level
from bwcore.figures.power import about_harmonics
from bwcore.figures.spectrum import (
    FIRST_WEIGHED,
    cutoff_criteria,
    cutoff_limits,
    frequency_weights,
    spectrum_figure,
    with_weight,
)
from bwcore.figures.spectrum_findings import about_cutoffs, about_weights
from bwcore.ui import links
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import heading, on_phone
from bwcore.ui.hand_set import hand_set
from bwcore.ui.panel import data_panel
from bwcore.ui.selectors import formulas, selector_picker
from bwcore.ui.state import assign

heading("Where does the signal end and the noise begin?")
data = data_panel()

controls = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with controls:
    view = view_switch(
        "spectrum", {"power": "Spectrum", "criteria": "Cut-off criteria", "weights": "Weights"}
    )

if view == "power":
    with controls:
        formulas(["cs", "csi", "csm"])
        cutoff = hand_set("cutoff", "Your own Λ", data, data.rulers.frequencies, *cutoff_limits(data))
        with st.popover("Options", icon=":material/tune:"):
            linear = st.toggle(
                "Linear scale, close to the noise", key=links.flag("linear"), persist_state="session"
            )
            c = st.slider(
                "Threshold c", 1.0, 6.0, step=0.25, key=links.number("c", 3.0, 1, 6), persist_state="session"
            )
    chart(
        spectrum_figure(data, c=c, log=not linear, cutoff=cutoff, stacked=on_phone()),
        "spectrum",
        alt="The sample's spectrum with its cut-offs, and the estimate that follows",
        on_release=lambda value: assign(cutoff=value),
    )
    finding(f"{about_floor(data)} {about_cutoffs(data, c)}".strip())
    st.caption(
        "The curve is the squared size of the sample's characteristic function. Smooth shape lives at low "
        f"frequencies and fine detail at high ones; pure noise hovers around {noise_level(data)}. "
        + about_harmonics(data)
    )
elif view == "criteria":
    chart(cutoff_criteria(data), "cutoff-criteria", alt="CV∞ and its modified form over the cut-off")
    finding(about_cutoffs(data))
    st.caption(
        f"CV∞ falls wherever the spectrum is above {noise_level(data, twice=True)} and rises elsewhere. "
        "Past its first minimum, the modified form adds 1.65 standard errors, which a sidelobe must overcome "
        "to count."
    )
else:
    with controls:
        methods = selector_picker("weigh", data, FIRST_WEIGHED, with_weight(data))
        formulas(methods)
    figure = frequency_weights(data, methods, narrow=on_phone())
    chart(figure, "weights", alt="The weight each selector gives each frequency")
    finding(about_weights(data, methods))
    st.caption(
        "Chiu (1996) showed that these selectors all estimate the bias from this one spectrum, "
        "and differ mainly in the weight they give each frequency."
    )
