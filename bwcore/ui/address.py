"""The browser's side of a link: the address bar, the Back button, and the button that copies it.

st.query_params would add a step to the browser's history at each change, and trap its Back button.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import parse_qsl

import streamlit as st

_SCRIPT, _STYLE = (Path(__file__).with_suffix(kind).read_text(encoding="utf-8") for kind in (".js", ".css"))
_BUTTON = """
<button>
  <svg viewBox="0 0 24 24" aria-hidden="true">
    <path d="M10 7H7a5 5 0 0 0 0 10h3M14 7h3a5 5 0 0 1 0 10h-3M8 12h8"/>
  </svg>Copy link
</button>
<div class="notice"><p role="status"></p><input readonly hidden aria-label="The link to this page"></div>
"""
_KEY, _ANSWERED = "_address", "_address-answered"


def show_address(
    page: str,
    query: str,
    *,
    step: str | None,
    own: bool | None,
    omitted: str,
    on_dropped: Callable[[], None],
    on_return: Callable[[Mapping[str, str]], None],
) -> None:
    """Put `query` in the address bar, as a new entry of the history if `step` has changed on this page.

    `on_return` gets the settings of the entry that Back or Forward leads to, and `on_dropped` is called if
    the tab held its `own` data before a reload. Whoever copies the link is told what is `omitted`.
    """

    def returned() -> None:
        if entry := st.session_state[_KEY].get("returned"):
            st.session_state[_ANSWERED] = entry["turn"]
            on_return(dict(parse_qsl(entry["query"], keep_blank_values=True)))

    data = {"page": page, "query": query, "step": step, "own": own, "omitted": omitted}
    component = st.components.v2.component("address", html=_BUTTON, css=_STYLE, js=_SCRIPT)
    component(
        data=data | {"answered": st.session_state.get(_ANSWERED)},
        key=_KEY,
        width="content",
        on_dropped_change=on_dropped,
        on_returned_change=returned,
    )
