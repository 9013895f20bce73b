"""A chart of objectives, on which a solution that was passed over can be tried out."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from bwcore.figures.canvas import Canvas
from bwcore.figures.names import label
from bwcore.figures.passed_over import about_passed, all_passed, passed_figure
from bwcore.ui import links
from bwcore.ui.charts import chart, finding
from bwcore.ui.data import Data
from bwcore.ui.state import assign
from bwcore.ui.variants import has_room, keep


def objective_chart(
    data: Data, figure: go.Figure, key: str, methods: Sequence[str], *, setting: str, alt: str
) -> None:
    """A click on a hollow dot opens its estimate beside the chart. `setting` holds the `methods`."""
    offered = all_passed(data, methods)
    passed = offered.get(st.session_state[links.choice("passed", None, [None, *offered])])
    with st.container():
        plot, *beside = st.columns([1.8, 1] if passed else 1)
    with plot:
        chart(figure, key, alt=alt, on_pick=lambda one: assign(passed=one) if one in offered else None)
    if not passed:
        return

    def keep_it() -> None:
        keep(passed.variant, setting)
        assign(passed=None)

    with beside[0], st.container(gap="xsmall"):
        canvas = Canvas(data)
        chart(passed_figure(canvas, passed), "passed-over", alt="The estimate at the solution passed over")
        with st.container(key="spoken-passed"):
            finding(about_passed(canvas, passed))
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            if passed.variant not in methods and has_room():
                st.button("Keep as a curve", help="Explore then draws it too.", on_click=keep_it)
            st.button("Close", type="tertiary", on_click=assign, kwargs={"passed": None})


def passed_choice(data: Data, methods: Sequence[str], noun: str) -> None:
    """The same choice for the keyboard. It follows `objective_chart`."""
    if offered := all_passed(data, methods):
        st.selectbox(
            f"Show the estimate at a {noun} that was passed over",
            offered,
            index=None,
            format_func=lambda one: f"{label(offered[one].by)}: h = {data.said(offered[one].h, 4)}",
            key="passed",
            width=420,
        )
