"""Bandwidth Explorer: the list of pages."""

import streamlit as st

from bwcore.ui.frame import serve

serve(
    [
        st.Page("pages/explore.py", title="Explore", icon=":material/ssid_chart:", default=True),
        st.Page("pages/spectrum.py", title="Spectrum", icon=":material/graphic_eq:"),
        st.Page("pages/objectives.py", title="Objectives", icon=":material/target:"),
    ]
)
