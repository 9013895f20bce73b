"""The button and dialog through which a visitor takes the groups' curves away."""

from dataclasses import replace

import streamlit as st

from bwcore.figures.group_comparison import Comparison
from bwcore.takeaway.group_lines import GROUP_ROUTES
from bwcore.takeaway.group_report import groups_report_html
from bwcore.takeaway.methods import groups_methods_text
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text
from bwcore.ui.takeaway import ABOUT_DATA, download, library_switch, values_download, values_switch


def take_groups_away(data: Data, by: str | tuple[str, ...], found: Comparison) -> None:
    if st.button("Code and report", icon=":material/output:", type="primary", key="take-groups"):
        _dialog(data, by, found)


@st.dialog("Code and report", width="large")
def _dialog(data: Data, by: str | tuple[str, ...], found: Comparison) -> None:
    origin = Origin.of_groups(data.name, data.prepared, by, found.groups)
    code, paper = st.columns([2, 1], gap="medium")
    with paper, st.container(gap="xxsmall"):
        st.markdown("**For your methods section**")
        st.code(groups_methods_text(found, origin), language=None, wrap_lines=True)
    with paper, st.container(gap="xxsmall"):
        st.markdown("**Download**")
        buttons = st.container(horizontal=True, gap="xsmall")
        with_values = values_switch()
        with buttons:
            download(
                "Report",
                "bandwidth-groups.html",
                "One HTML file with the figure, the table and the code. It opens offline.",
                # It is built in another thread, so from a copy that shares no results with the page.
                lambda: groups_report_html(replace(found), origin, with_values=with_values),
            )
            values_download(origin)
    with code:
        adaptive = any(curve.adaptive for curve in found.drawn.curves)
        labels = {name: one.label for name, one in GROUP_ROUTES.items() if name == "bwcore" or not adaptive}
        route = GROUP_ROUTES[library_switch(labels, f"_group-library-{adaptive}")]
        try:
            lines = route.lines(found, origin)
        except Declined as reason:
            st.info(markdown_text(reason))
            return
        st.code(lines.code, language=route.language, height=460)
        st.markdown(markdown_text(lines.remark))
        st.caption(ABOUT_DATA)
