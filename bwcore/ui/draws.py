"""Draws from a known density, or from a mixture typed into a table."""

import pandas as pd
import streamlit as st

from bwcore.common.keeping import Recent
from bwcore.densities import DENSITIES, Density, NormalMixture
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.source import Source
from bwcore.ui.state import remembered

Rows = tuple[tuple[float, ...], ...]

TYPED = "mixture"
MAX_DRAWS = 1_000_000
MAX_SEED = 2**32 - 1
_DRAWS = Recent(96)  # Two for each sample. A class that follows one link draws the same one.
_MOST_SHARED_VALUES = 20_000
_FIRST_MIXTURE: Rows = ((0.7, 0.0, 1.0), (0.3, 2.5, 0.3))


def drawn_source() -> Source:
    options = [TYPED, *DENSITIES]
    name = st.selectbox(
        "Density",
        options,
        format_func=lambda name: "Your own mixture…" if name == TYPED else DENSITIES[name].label,
        key=links.choice("density", "claw", options),
        persist_state="session",
    )
    rows = _edited_rows() if name == TYPED else None
    if rows is None:
        st.caption(markdown_text(DENSITIES[name].source))
    left, right = st.columns([3, 2])
    n = left.number_input(
        "n", 2, MAX_DRAWS, step=100, key=links.integer("n", 400, 2, MAX_DRAWS), persist_state="session"
    )
    seed = right.number_input(
        "Seed", 0, MAX_SEED, key=links.integer("seed", 1, 0, MAX_SEED), persist_state="session"
    )
    st.button("Draw again", icon=":material/casino:", on_click=_next_seed, width="stretch")

    density: Density = DENSITIES[name] if rows is None else _mixture(rows)
    values = remembered("draw", (density, n, seed), lambda: density.draw(n, seed))
    shared = _DRAWS if rows is None and n <= _MOST_SHARED_VALUES else None
    return Source(
        f"{density.label}, seed {seed}",
        "x",
        values,
        subject=(name, density),  # A typed mixture can equal a known density.
        version=(n, seed),
        truth=density,
        shared=shared,
    )


def mixture_editor() -> NormalMixture:
    """The table in which a visitor types a mixture. Every page shows the same one. May raise DataError."""
    return _mixture(_edited_rows())


def _edited_rows() -> Rows:
    key = links.setting(TYPED, _FIRST_MIXTURE, _parse, _write)
    # The editor keeps changes to the table it began with, and forgets them when it leaves the screen.
    if "_mixture-editor" not in st.session_state:
        st.session_state["_mixture-start"] = st.session_state[key]
    start = pd.DataFrame(
        list(st.session_state["_mixture-start"]), columns=["weight", "mean", "sd"], dtype=float
    )
    edited = st.data_editor(
        start,
        num_rows="dynamic",
        hide_index=True,
        column_config={name: st.column_config.NumberColumn(width=62) for name in start},
        key="_mixture-editor",
        alt="Components of the normal mixture",
    )
    complete = edited.dropna()
    if len(complete) < len(edited):
        st.caption("A row counts once its three cells are filled.")
    rows: Rows = tuple(map(tuple, complete.to_numpy(dtype=float).tolist()))
    st.session_state[key] = rows
    return rows


def _mixture(rows: Rows) -> NormalMixture:
    weights, means, sds = ([row[index] for row in rows] for index in range(3))
    return NormalMixture(weights, means, sds)


def _parse(text: str) -> Rows:
    try:
        rows = tuple(tuple(map(float, part.split(":"))) for part in text.split(","))
    except ValueError:
        rows = ()
    if {len(row) for row in rows} != {3}:
        raise ValueError("each component must be three numbers, as weight:mean:sd")
    _mixture(rows)
    return rows


def _write(rows: Rows) -> str:
    return ",".join(":".join(map(repr, row)) for row in rows)


def _next_seed() -> None:
    st.session_state["seed"] = (st.session_state["seed"] + 1) % (MAX_SEED + 1)
