"""Choosing selectors, and looking up what they are."""

from collections.abc import Sequence

import streamlit as st

from bwcore.common.phrases import listed
from bwcore.figures.names import AUTO, about_options, label
from bwcore.selectors.auto.choice import steps_taken
from bwcore.selectors.auto.cross_check import checking_panel
from bwcore.selectors.option_kinds import base_of
from bwcore.selectors.registry import FAMILIES, SELECTORS
from bwcore.spectrum.integrals import spectrum_of
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text
from bwcore.ui.state import assign
from bwcore.ui.variants import selectors_setting, variant_editor, variant_rows, variants

_NOTATION = (
    r"$s = \min(\mathrm{sd}, \mathrm{IQR}/1.349)$; $R(K) = 1/(2\sqrt\pi)$; $W(t) = e^{-t^2/2}$; "
    r"$P(\lambda) = |\tilde\varphi(\lambda)|^2$; $T = P - 1/n$; "
    r"$\hat R(\lambda)$ estimates $\int f^2$ from $T$ up to $\lambda$; "
    r"$\psi_r(g) = n^{-2}\sum_{ij}\phi_g^{(r)}(X_i - X_j)$, "
    r"and $\psi^\circ_r$ leaves out $i = j$; "
    r"$\psi_{r,\ell}$ uses $\ell$ pilot stages; $A(\psi) = (R(K)/(n\psi))^{1/5}$; "
    r"$B(h, g)$ is the squared bias under pilot $g$, and BMISE adds the variance. "
    r"With a period, $\phi$ is wrapped, an integral over $\lambda$ is a sum over the harmonics, "
    "and sd and IQR are taken along the circle."
)


def selector_picker(name: str, data: Data, first: Sequence[str], options: Sequence[str] = ()) -> list[str]:
    """Choose among selectors (by default all) and their variants. `name` is the link's parameter."""
    options = options or list(SELECTORS)
    key, editing = selectors_setting(name, first, options, data), f"_{name}-editing"

    def show(names: Sequence[str]) -> None:
        st.session_state[key] = list(names)

    def switch(members: list[str], widget: str) -> None:
        state = st.session_state[widget]
        wanted = state if isinstance(state, list) else members * state
        every = [*SELECTORS, *variants()]
        show([one for one in every if one in (wanted if one in members else st.session_state[key])])

    chosen = [one for one in st.session_state[key] if base_of(one) in options]
    panel = st.popover("Selectors", icon=":material/checklist:", key=f"_{name}-picker", on_change="rerun")
    if not panel.open:
        st.session_state[editing] = False
        return chosen
    if st.session_state.get(editing):
        with panel, st.container(width=640, gap="small"):
            variant_editor(key, options, data, leave=editing)
        return chosen
    with panel, st.container(width=640, gap="xsmall"):
        for family in FAMILIES:
            if members := [one for one in options if SELECTORS[one].family == family]:
                whole, each = f"_{name}-{family}-all", f"_{name}-{family}"
                st.session_state[each] = [one for one in members if one in chosen]
                st.session_state[whole] = st.session_state[each] == members
                left, right = st.columns([1, 3], gap="xsmall")
                left.checkbox(family, key=whole, on_change=switch, args=(members, whole), wrap=True)
                if len(members) == 1 and label(members[0]) == family:
                    continue
                right.pills(
                    family,
                    members,
                    selection_mode="multi",
                    format_func=label,
                    label_visibility="collapsed",
                    wrap=True,
                    key=each,
                    on_change=switch,
                    args=(members, each),
                )
        variant_rows(key, options)
        with st.container(horizontal=True, gap="medium"):
            st.button(
                "Add one with options",
                type="tertiary",
                icon=":material/tune:",
                on_click=assign,
                kwargs={editing: True},
            )
            st.space("stretch")
            for text, names in (
                ("All", [*options, *variants(options)]),
                ("None", ()),
                ("Starting set", first),
            ):
                st.button(text, type="tertiary", key=f"_{name}-show-{text}", on_click=show, args=(names,))
    return chosen


def variant_picker(name: str, data: Data, bases: Sequence[str]) -> list[str]:
    """The same for a chart that always draws `bases` themselves. Only their variants come back."""
    key = selectors_setting(name, (), bases, data)
    panel = st.popover("Options", icon=":material/tune:", key=f"_{name}-picker", on_change="rerun")
    if panel.open:
        with panel, st.container(width=640, gap="small"):
            variant_editor(key, bases, data)
            variant_rows(key, bases)
    return [one for one in st.session_state[key] if one in variants(bases)]


def formulas(names: Sequence[str], data: Data | None = None) -> None:
    """A button that opens onto the formula and source of each of these selectors.

    With `data`, the recommended rule is shown as it went for them.
    """
    panel = st.popover(
        "Formulas", icon=":material/function:", key="_formulas", on_change="rerun", disabled=not names
    )
    if not panel.open:
        return
    with panel, st.container(width=680, gap="xsmall"):
        for name in names:
            selector = SELECTORS[base_of(name)]
            rule = _route(data) if data and name == AUTO else f"${selector.formula}$"
            st.markdown(
                f"**{selector.label}** · `{name}` · :gray[{markdown_text(selector.source)}]  \n{rule}"
            )
            if name != selector.name:
                st.caption(markdown_text(f"This variant departs from that, with {about_options(name)}."))
        st.caption(_NOTATION)


def _route(data: Data) -> str:
    spectrum, lines = spectrum_of(data.sample), []
    for step in steps_taken(spectrum):
        lines += [markdown_text(step.sentence(data.axis)), *[f"${step.formula}$"] * bool(step.formula)]
    checks = listed([label(name) for name in checking_panel(spectrum)])
    return "  \n".join([*lines, f":gray[Used as a check, unless h is their own: {checks}.]"])
