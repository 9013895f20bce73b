"""A box for one optional amount: a number, or for a column of times a date, a time or a length of time."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from bwcore.common.digits import brief
from bwcore.errors import DataError
from bwcore.sample.typed import typed_length, typed_position
from bwcore.sample.units import Units
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.state import assign, changed, kept


def position_box(name: str, label: str, units: Units, **look: Any) -> float | None:
    """`name` is the setting, which holds a number in either case. `look` goes to the widget."""
    return _box(name, label, units, lambda text: typed_position(text, units, label), units.exact, look)


def length_box(name: str, label: str, units: Units, **look: Any) -> float | None:
    def write(length: float) -> str:
        return units.length(length, lambda amount: brief(amount, 6))

    def read(text: str) -> float:
        if text.replace(".", "").isdecimal():  # Beside "12 min", nobody would mean 15 as seconds.
            raise DataError(f"{label} needs a unit, as in {text} min or {text} days.")
        return typed_length(text, units, label)

    return _box(name, label, units, read, write, look)


def _box(
    name: str,
    label: str,
    units: Units,
    read: Callable[[str], float],
    write: Callable[[float], str],
    look: dict[str, Any],
) -> float | None:
    look = {"placeholder": "None", "persist_state": "session"} | look
    if not units.is_time:
        number: float | None = st.number_input(
            label, value=None, format="%g", key=links.number(name, None), **look
        )
        return number
    value: float | None = st.session_state[links.time(name, read)]
    box, state = kept(f"_typed-{name}"), st.session_state

    def take() -> None:
        try:
            assign(**{name: read(state[box].strip()) if state[box].strip() else None, f"{box}-fault": None})
        except DataError as error:
            assign(**{name: None, f"{box}-fault": str(error)})
        changed(box, (state[name], units))

    # A button, a slider, a link or another column may have set the value.
    if changed(box, (value, units)) or box not in state:
        assign(**{box: "" if value is None else write(value), f"{box}-fault": None})
    st.text_input(label, key=box, on_change=take, **look)
    if fault := state.get(f"{box}-fault"):
        st.markdown(f":orange[Not used. {markdown_text(fault)}]")
    return value
