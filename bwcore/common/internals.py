"""Every use of what Streamlit and Plotly do not promise to keep. A rename there costs only that feature.

The rules that style Streamlit's own markup are in bwcore/ui/streamlit.css.
"""

import asyncio
import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import plotly.graph_objects as go
    from streamlit.delta_generator import DeltaGenerator

Container: TypeAlias = "DeltaGenerator"  # what st.container returns

# Without these a figure keeps its light colours on a dark page, and its buttons say that they cannot work.
PLOT = ".js-plotly-plot"
PLOT_BACKGROUND = f"{PLOT} .main-svg:first-child"
SLIDER_GRIP = ".slider-grip-rect"  # without it, the grip does not show that it has the keys
PLOTLY_JS = "window.Plotly"  # Streamlit's copy of the library

_LOG = logging.getLogger("bwcore")


def stop_address_lookup() -> None:
    """When a page from elsewhere connects, Streamlit turns to outside hosts for this machine's addresses."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        try:
            from streamlit import net_util

            getattr(net_util, lookup)  # Assigning to a name that has gone would seem to work.
            setattr(net_util, lookup, lambda: None)
        except (ImportError, AttributeError):
            _LOG.warning(
                f"bwcore cannot stop this release of Streamlit ({lookup}) from asking an outside service "
                "for this machine's address. The request would hold none of your data."
            )


def hide_welcome() -> None:
    """A hidden option. As a flag it would stop the server once it is gone; a variable is merely ignored."""
    os.environ["STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE"] = "true"


def forget_upload(file_id: str) -> bool:
    """Drop Streamlit's copy of an upload, which it would keep until the session ends. False if it stays."""
    try:
        from streamlit.runtime import scriptrunner

        context: Any = scriptrunner.get_script_run_ctx()
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)
    except (ImportError, AttributeError, TypeError):
        _LOG.warning("This release of Streamlit keeps each upload in memory until its session ends.")
        return False
    return True


def is_served() -> bool:
    """Whether a real server runs this script. Streamlit's test harness puts a mock in its place."""
    try:
        from streamlit import runtime

        return runtime.exists() and type(runtime.get_instance()) is runtime.Runtime
    except (ImportError, AttributeError):
        return False


def end_expired_sessions() -> frozenset[str] | None:
    """End the sessions that have waited their time for a reconnection, and name those that still wait.

    Streamlit itself drops them only when someone else leaves. None if they are out of reach.
    """
    try:
        from streamlit import runtime

        server: Any = runtime.get_instance()
        sessions, loop = server._session_mgr, server._get_async_objs().eventloop
        waiting, lock = sessions._session_storage._cache, sessions._storage_lock

        async def end() -> frozenset[str]:  # Sessions belong to the server's own thread.
            with lock:
                expired, left = waiting.expire(), frozenset(waiting)
            for _, info in expired:
                info.session.shutdown()
                # The server's loop still refers to the last session that it served.
                info.session._session_state = type(info.session._session_state)()
                info.session._fragment_storage.clear()
            return left

        if loop.is_closed():
            return None
        return asyncio.run_coroutine_threadsafe(end(), loop).result()
    except (ImportError, AttributeError, TypeError):
        _LOG.warning("This release of Streamlit may keep a visitor's upload and study until another leaves.")
        return None


def unvalidated_figure(spec: Mapping[str, Any]) -> "go.Figure":
    """A figure built without Plotly's slow validation, which still applies to later changes."""
    import plotly.graph_objects as go

    try:
        figure = go.Figure(spec, _validate=False)
    except (TypeError, ValueError):
        return go.Figure(spec)
    for part in (figure, figure.layout, *figure.data):
        _validating(part, True)
    return figure


@contextmanager
def unvalidated(part: object) -> Iterator[None]:
    """Change a figure's layout or trace without that validation."""
    _validating(part, False)
    try:
        yield
    finally:
        _validating(part, True)


def _validating(part: object, on: bool) -> None:
    if hasattr(part, "_validate"):
        part._validate = on
