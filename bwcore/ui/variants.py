"""The visitor's variants: selectors with other options. Every page that can draw one shares it."""

from collections.abc import Sequence

import streamlit as st

from bwcore.errors import DataError
from bwcore.figures.names import label
from bwcore.selectors.as_text import listed_selectors
from bwcore.selectors.option_kinds import base_of, has_units, variant_name
from bwcore.selectors.registry import SELECTORS
from bwcore.ui import links
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text
from bwcore.ui.state import assign, changed
from bwcore.ui.variant_form import variant_form

MOST_VARIANTS = 12


def variants(bases: Sequence[str] | None = None) -> list[str]:
    """Those of these selectors, or all."""
    return [one for one in st.session_state.get("_variants", ()) if bases is None or base_of(one) in bases]


def selectors_setting(name: str, first: Sequence[str], bases: Sequence[str], data: Data) -> str:
    """Declare a list of selectors and variants. A variant of `bases` joins it when first seen."""
    state = st.session_state
    if changed("variants", (data.source.subject, data.axis.name, data.axis.units)):
        assign(_variants=[one for one in variants() if not has_units(one)])
    arriving = links.pending(name) is not None
    key = links.setting(name, list(first), _parse, ",".join)
    if arriving:
        assign(_variants=list(dict.fromkeys([*variants(), *(one for one in state[key] if ":" in one)])))
    new = [one for one in variants(bases) if one not in state.get(f"_{name}-seen", ())]
    shown = list(dict.fromkeys([*state[key], *new]))
    for variant in (one for one in variants(bases) if one in shown):
        try:
            data.selection(variant)
        except DataError as error:
            links.report(f"“{variant}” was left out: {error}")
            _remove(variant)
    state[key] = [one for one in shown if one in SELECTORS or one in variants()]
    state[f"_{name}-seen"] = variants()
    return key


def keep(variant: str, key: str) -> None:
    """Add a variant, and show it in the list that is held under `key`."""
    if variant not in (*SELECTORS, *variants()):
        assign(_variants=[*variants(), variant])
    st.session_state[key] = list(dict.fromkeys([*st.session_state[key], variant]))


def has_room() -> bool:
    return len(variants()) < MOST_VARIANTS


def variant_rows(key: str, bases: Sequence[str]) -> None:
    """A line for each variant, to hide or remove it."""

    def switch(variant: str, box: str) -> None:
        others = [one for one in st.session_state[key] if one != variant]
        st.session_state[key] = others + [variant] * st.session_state[box]

    for variant in variants(bases):
        box, text = f"_{key}-variant-{variant}", markdown_text(label(variant))
        st.session_state[box] = variant in st.session_state[key]
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            st.checkbox(text, key=box, on_change=switch, args=(variant, box))
            st.button("Remove", type="tertiary", key=f"{box}-remove", on_click=_remove, args=(variant,))


def variant_editor(key: str, bases: Sequence[str], data: Data, *, leave: str | None = None) -> None:
    """The form, and the h that it would give. `leave` is the key of a switch that closes it."""
    variant, problem = "", ""
    try:
        variant = variant_form(f"_{key}-form", bases, data)
        found, usual = data.selection(variant), data.selection(base_of(variant))
    except DataError as error:
        problem = str(error)
    else:
        answer, before = (
            "no bandwidth" if one.status == "failed" else f"h = {data.said(one.h, 4)}"
            for one in (found, usual)
        )
        text = f"These options give {answer}; its own give {before}."
        if variant in SELECTORS:
            text = f"Its own options give {before}. Change one to make a variant."
        st.caption(markdown_text(" ".join([text, *map(str, found.notes)])))
    if problem := problem or f"Remove one of your {MOST_VARIANTS} variants first." * (not has_room()):
        st.markdown(f":orange[{markdown_text(problem)}]")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        # No callback: it would miss a value that was typed just before the click.
        if st.button("Add this curve", type="primary", key=f"_{key}-add") and not problem:
            keep(variant, key)
            assign(**{leave: False} if leave else {})
            st.rerun()
        if leave:
            st.button("Back", type="tertiary", on_click=assign, kwargs={leave: False})


def _remove(variant: str) -> None:
    assign(_variants=[one for one in variants() if one != variant])


def _parse(text: str) -> list[str]:
    names = []
    for one in listed_selectors(text):
        if base_of(one) not in SELECTORS:
            raise ValueError(f"there is no selector “{base_of(one)[:30]}”")
        try:
            names.append(variant_name(one))
        except DataError as error:
            raise ValueError(f"in “{one[:60]}”: {error}") from None
    if len({*names} - {*SELECTORS}) > MOST_VARIANTS:
        raise ValueError(f"it has more than {MOST_VARIANTS} variants")
    return list(dict.fromkeys(names))
