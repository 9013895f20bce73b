"""The sidebar of the Simulate page: a study of your own, or a paper's."""

import streamlit as st

from bwcore.densities import DENSITIES
from bwcore.errors import DataError
from bwcore.figures.names import AUTO
from bwcore.selectors.as_text import parse_selector
from bwcore.selectors.registry import SELECTORS
from bwcore.study import PAPERS, Study
from bwcore.study.job import MAX_N
from bwcore.study.reporting import selector_label
from bwcore.study.settings import ADAPTIVE, MAX_REPLICATIONS, MAX_SEED, with_one_h
from bwcore.ui import links
from bwcore.ui.draws import TYPED, mixture_editor
from bwcore.ui.markdown import markdown_text
from bwcore.ui.variant_form import variant_form

DEFAULT = Study()
SIZES = (10, 25, 50, 100, 200, 400, 800, 1000, 1600, 3200, 6400, MAX_N)


def own_study() -> Study:
    """May raise DataError, but only once every widget is drawn."""
    options = [*DENSITIES, TYPED]
    densities = st.multiselect(
        "Densities",
        options,
        format_func=lambda key: "Your own mixture" if key == TYPED else DENSITIES[key].label,
        key=links.choices("densities", DEFAULT.densities, options),
        persist_state="session",
    )
    editor = st.container() if TYPED in densities else None
    sizes = st.multiselect(
        "Sample sizes", SIZES, key=links.choices("sizes", DEFAULT.sizes, SIZES), persist_state="session"
    )
    left, right = st.columns([3, 2])
    with left:
        key = links.integer("replications", DEFAULT.replications, 2, MAX_REPLICATIONS)
        replications = st.number_input(
            "Replications", 2, MAX_REPLICATIONS, step=100, key=key, persist_state="session"
        )
    with right:
        seed = _seed()
    selectors = _selectors()
    if editor is None:
        return Study(densities, sizes, selectors, replications, seed)
    with editor:
        mixture = mixture_editor()
    return Study(
        [mixture if key == TYPED else key for key in densities], sizes, selectors, replications, seed
    )


def paper_study() -> Study:
    name = st.radio(
        "Paper",
        PAPERS,
        format_func=lambda key: PAPERS[key].title,
        label_visibility="collapsed",
        key=links.choice("paper", "park-marron", PAPERS),
        persist_state="session",
    )
    st.caption(markdown_text(PAPERS[name].summary))
    return PAPERS[name].study(seed=_seed())


def _seed() -> int:
    return int(
        st.number_input(
            "Seed", 0, MAX_SEED, key=links.integer("studyseed", 0, 0, MAX_SEED), persist_state="session"
        )
    )


def _selectors() -> list[str]:
    key = links.setting("selectors", list(DEFAULT.selectors), _parse_selectors, " ".join)
    variants = st.session_state.setdefault("_study-variants", {})
    variants.update(dict.fromkeys(st.session_state[key]))
    with st.container(gap="xxsmall"):
        chosen = st.multiselect(
            "Selectors",
            list(dict.fromkeys([AUTO, ADAPTIVE, *SELECTORS, *variants])),
            format_func=selector_label,
            key=key,
            persist_state="session",
        )
        panel = st.expander("Add one with options", type="compact", key="_study-options", on_change="rerun")
    if panel.open:
        with panel:
            _variant_form(key)
    return chosen


def _parse_selectors(text: str) -> list[str]:
    selectors = Study(selectors=text.split()).selectors
    for name, options in map(parse_selector, with_one_h(selectors)):
        if name not in SELECTORS or not set(options) <= set(SELECTORS[name].options):
            raise DataError("there is no such selector or option")
    return list(selectors)


def _variant_form(key: str) -> None:
    try:
        variant = variant_form("_study", list(SELECTORS), None, without=["rng"])
    except DataError as error:
        st.markdown(f":orange[{markdown_text(error)}]")
        return

    def add() -> None:
        st.session_state[key] = list(dict.fromkeys([*st.session_state[key], variant]))
        st.session_state["_study-options"] = False

    st.button("Add", on_click=add, width="stretch")
