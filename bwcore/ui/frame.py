"""What surrounds every page: navigation, logo, heading, the link, and one way to show bad input."""

import runpy
from collections.abc import Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import NoReturn

import streamlit as st

from bwcore.common.internals import SLIDER_GRIP
from bwcore.common.resources import APP_SCRIPT
from bwcore.errors import DataError
from bwcore.figures.style import dark_css
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.queueing import TURNS
from bwcore.ui.state import carry_over, changed
from bwcore.ui.tidying import tidy_soon

_HERE = Path(__file__).parent
_SHEETS = [(_HERE / name).read_text(encoding="utf-8") for name in ("frame.css", "streamlit.css")]
_FOCUS = f"[data-slider-focus] {SLIDER_GRIP} {{outline: 3px solid; outline-offset: 2px; border-radius: 50%}}"
_STYLE = f"<style>{''.join(_SHEETS)}{_FOCUS}{dark_css()}</style>"
_LOGO = (_HERE / "logo.svg").read_text(encoding="utf-8")
_ICON = (_HERE / "icon.svg").read_text(encoding="utf-8")
_FRAMED = ContextVar("framed", default=False)


class _PageEnded(Exception):
    pass


def serve(pages: Sequence[st.Page]) -> None:
    """Run the page that the visitor asked for. A DataError from it becomes one plain message."""
    with TURNS.take():
        _draw(pages)


def _draw(pages: Sequence[st.Page]) -> None:
    page = st.navigation(pages, position="top")
    st.set_page_config(f"{page.title} · Bandwidth Explorer", _ICON, layout="wide", initial_sidebar_state=300)
    st.logo(_LOGO, icon_image=_ICON, size="large")
    st.html(_STYLE)
    if changed("page", page.url_path):
        carry_over()
    links.begin()
    messages = st.container(key="link-messages")
    outside = _FRAMED.set(True)
    try:
        page.run()
    except DataError as error:
        st.error(markdown_text(error), icon=":material/error:")
    except _PageEnded:
        pass
    finally:
        _FRAMED.reset(outside)
        tidy_soon()
    links.finish(page.title, messages)


def heading(question: str) -> None:
    """Begin a page with the question that it answers. This must be the page's first Streamlit call."""
    if not _FRAMED.get():
        # On a fresh server, Streamlit runs a file of pages/ without app.py if the first visit names it.
        runpy.run_path(str(APP_SCRIPT))
        st.stop()
    st.title(question, anchor=False)


def on_phone() -> bool:
    """Whether to stack a figure's panels. The server is not told the window's width, only the browser."""
    return "Mobi" in st.context.headers.get("User-Agent", "")


def end_page() -> NoReturn:
    """Draw no more of this page. Unlike `st.stop`, this lets the frame bring the link up to date."""
    raise _PageEnded
