"""A bandwidth or cut-off that the visitor sets, by typing or by letting go of a slider."""

import streamlit as st

from bwcore.common.digits import number
from bwcore.ui import links
from bwcore.ui.data import Data
from bwcore.ui.state import assign, changed


def hand_set(name: str, label: str, data: Data, low: float, high: float) -> float | None:
    """The value in the box, if it lies from `low` to `high`. It is cleared when the data's units change."""
    if changed(name, (data.source.subject, data.axis.name)):
        assign(**{name: None})
    value = st.number_input(
        label,
        value=None,
        format="%g",
        placeholder=label,
        label_visibility="collapsed",
        width=105,
        key=links.number(name, None),
        persist_state="session",
    )
    if value is not None and not low <= value <= high:
        st.markdown(
            f":orange[Not used: for these data it must lie between {number(low)} and {number(high)}.]"
        )
        return None
    return value
