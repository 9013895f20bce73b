"""A bandwidth or cut-off that the visitor sets, by typing or by letting go of a slider."""

import streamlit as st

from bwcore.errors import DataError
from bwcore.figures.rulers import Ruler
from bwcore.ui import links
from bwcore.ui.data import Data
from bwcore.ui.state import assign, changed


def hand_set(name: str, label: str, data: Data, ruler: Ruler, low: float, high: float) -> float | None:
    """The value in the box, if it lies from `low` to `high`. It is cleared when the data's units change."""
    if changed(name, (data.source.subject, data.axis.name, data.axis.units)):
        assign(**{name: None})
    key = links.number(name, None)
    value = _with_unit(key, label, ruler) if ruler.unit else _number(key, label)
    if value is not None and not low <= value <= high:
        _refuse(f"for these data it must lie between {ruler.said(low)} and {ruler.said(high)}.")
        return None
    return value


def _number(key: str, label: str) -> float | None:
    return st.number_input(
        label,
        value=None,
        format="%g",
        placeholder=label,
        label_visibility="collapsed",
        width=105,
        key=key,
        persist_state="session",
    )


def _with_unit(key: str, label: str, ruler: Ruler) -> float | None:
    """A box of text, such as "5 days". The number that it stands for is kept under `key`."""
    box, unread = f"_{key}-text", f"_{key}-unread"

    def read() -> None:
        text, st.session_state[key] = st.session_state[box].strip(), None
        try:
            st.session_state[key] = ruler.read(text) if text else None
        except DataError as error:
            st.session_state[unread] = text, str(error)

    value: float | None = st.session_state[key]
    text, problem = st.session_state.pop(unread, ("" if value is None else ruler.typed(value), ""))
    st.session_state[box] = text
    st.text_input(label, placeholder=label, label_visibility="collapsed", width=115, key=box, on_change=read)
    if problem:
        _refuse(problem)
    return value


def _refuse(reason: str) -> None:
    st.markdown(f":orange[Not used: {reason}]")
