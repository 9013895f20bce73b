"""A progress bar that appears only when the work turns out to be slow."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

_PATIENCE = 1.0  # Seconds.


@contextmanager
def progress_when_slow() -> Iterator[Callable[[str], Callable[[float], None]]]:
    """Gives a function from a step's name to the `progress` callback for that step."""
    place, start = st.empty(), time.monotonic()

    def step(text: str) -> Callable[[float], None]:
        def show(share: float) -> None:
            if time.monotonic() - start > _PATIENCE:
                place.progress(share, text)

        return show

    try:
        yield step
    finally:
        place.empty()
