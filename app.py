"""Bandwidth Explorer: the list of pages."""

import streamlit as st

from bwcore.ui.frame import serve

# No icons: Streamlit would fetch a page's icon from an outside host, for the browser's tab.
serve(
    [
        st.Page("pages/explore.py", title="Explore", default=True),
        st.Page("pages/spectrum.py", title="Spectrum"),
        st.Page("pages/objectives.py", title="Objectives"),
        st.Page("pages/uncertainty.py", title="Uncertainty"),
        st.Page("pages/groups.py", title="Groups"),
        st.Page("pages/simulate.py", title="Simulate"),
        st.Page("pages/learn.py", title="Learn"),
    ]
)
