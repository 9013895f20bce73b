"""Freeing what visitors leave behind, also on a server that nobody visits any more."""

import gc
import threading
import time
from contextlib import suppress

from bwcore.common import internals

LOOK_SECONDS = 1.0
COLLECT_SECONDS = 10.0  # a full collection stops every page for a moment

_started = threading.Lock()
_page_ran = threading.Event()


def tidy_soon() -> None:
    """Call after each run of a page."""
    _page_ran.set()
    if internals.is_served() and _started.acquire(blocking=False):
        threading.Thread(target=_tidy, name="tidying", daemon=True).start()


def _tidy() -> None:
    waiting: frozenset[str] | None = frozenset()
    collected, someone_left = time.monotonic(), False
    with suppress(RuntimeError):  # the server has stopped
        while True:
            time.sleep(LOOK_SECONDS)
            if waiting is not None:
                before, waiting = waiting, internals.end_expired_sessions()
                someone_left |= bool(before - (waiting or frozenset()))
            if (someone_left or _page_ran.is_set()) and time.monotonic() - collected >= COLLECT_SECONDS:
                _page_ran.clear()
                gc.collect()  # A session's objects refer to each other, so nothing else frees them.
                collected, someone_left = time.monotonic(), False
