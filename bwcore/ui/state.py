"""What one visitor's session remembers between runs."""

from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

from bwcore.errors import DataError

T = TypeVar("T")


def remembered(slot: str, key: Hashable, compute: Callable[[], T]) -> T:
    """`compute()`, worked out again only when `key` changes. A slot holds one result, or one DataError.

    The key is compared, never hashed, so keep large values out of it.
    """
    name = f"_slot-{slot}"
    if name not in st.session_state or st.session_state[name][0] != key:
        st.session_state.pop(name, None)  # free the old result before making the new one
        try:
            st.session_state[name] = (key, compute(), None)
        except DataError as error:
            st.session_state[name] = (key, None, error)
    result: T
    _, result, refusal = st.session_state[name]
    if refusal is not None:
        raise refusal.with_traceback(None)
    return result


def changed(slot: str, key: Hashable) -> bool:
    """Whether `key` differs from what the last call for this slot gave. False the first time."""
    name = f"_last-{slot}"
    before = st.session_state.get(name, key)
    st.session_state[name] = key
    return bool(before != key)


def assign(**values: object) -> None:
    """Set widgets by key. For use as a callback: `on_click=assign, kwargs={...}`."""
    for key, value in values.items():
        st.session_state[key] = value


def kept(key: str) -> str:
    """Mark the key of a widget that several pages show, and return it. Pass `persist_state="session"` too."""
    st.session_state.setdefault("_kept", set()).add(key)
    return key


def carry_over() -> None:
    """Hand the kept values to a new page's widgets.

    Streamlit 1.68 loses a persisted value if its widget first appeared in the last run before the switch.
    """
    for key in st.session_state.get("_kept", ()):
        if key in st.session_state:
            st.session_state[key] = st.session_state[key]
