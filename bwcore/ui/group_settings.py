"""The Groups page's choice of groups, its settings and its table."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import streamlit as st

from bwcore.figures.group_comparison import Comparison, Settings, suits_shares
from bwcore.figures.group_findings import groups_table
from bwcore.figures.names import ADAPTIVE, AUTO, label
from bwcore.groups import Groups
from bwcore.io import AmbiguityError, Table
from bwcore.io.label_columns import grouping_columns
from bwcore.io.request import units_in
from bwcore.selectors.registry import SELECTORS
from bwcore.ui import files, links
from bwcore.ui.data import Data
from bwcore.ui.frame import end_page
from bwcore.ui.group_examples import apply_example
from bwcore.ui.state import assign, changed

_COLUMNS = ""  # In place of a column to split by. No column has a blank name.
_SHARINGS = {
    "whole": "Shared: from all the values",
    "average": "Shared: the groups' average",
    "own": "One per group",
    ADAPTIVE: "Adaptive: varies along the axis",
}
_FITS = {"none": "No fit", "normal": "Normal fit", "lognormal": "Lognormal fit"}
_TALLEST_TABLE = 20


def suggested_columns(data: Data) -> tuple[str, ...]:
    """The columns worth splitting by, the best first."""
    source, taken = data.source, data.request.columns
    if source.dataset:  # A column that the filter leaves with one label comes last.
        single = {name for name, labels in data.request.where if len(labels) == 1}
        return tuple(sorted(source.dataset.groups, key=single.__contains__))
    if not (found := data.table):
        return ()
    return data.memo("grouping columns", lambda: grouping_columns(found, taken))


def measured_columns(data: Data) -> list[str]:
    if data.source.dataset or not data.table:
        return list(data.source.dataset.columns if data.source.dataset else ())
    return [name for name in _like(data.table, data.request.column) if name not in data.request.factors]


def _like(table: Table, column: str) -> tuple[str, ...]:
    """Plain numbers, dates, times of day and durations cannot share an axis."""
    if column not in table.time_columns:
        return table.numeric_columns

    def fits(name: str) -> bool:
        try:
            return units_in(table, name).goes_with(units_in(table, column))
        except AmbiguityError:  # It is asked about if it is chosen.
            return True

    return tuple(filter(fits, table.time_columns))


def has_groups(data: Data) -> bool:
    """A bundled set's other column is in other units, so alone it is nothing to compare with."""
    if data.source.dataset:
        return bool(data.source.dataset.groups)
    return bool(_unused_columns(data))


def _unused_columns(data: Data) -> list[str]:
    return [name for name in data.table.columns if name not in data.request.columns] if data.table else []


def grouping_control(data: Data, found: Table) -> str | tuple[str, ...]:
    """The column to split by, or the columns to compare."""
    suggested, measured = suggested_columns(data), measured_columns(data)
    others = [name for name in _unused_columns(data) if name not in suggested]
    options = [*suggested, *[_COLUMNS] * (len(measured) > 1), *([] if data.source.dataset else others)]
    first = [data.source.column, *(name for name in measured if name != data.source.column)][:3]
    if changed("grouped", (data.name, found.columns)):
        assign(by=options[0], compare=first, relative=False, fit="none")
    apply_example()

    by = st.selectbox(
        "Groups",
        options,
        format_func=lambda name: f"By {name}" if name else "Several columns",
        label_visibility="collapsed",
        width=160,
        key=links.choice("by", options[0], options),
        persist_state="session",
    )
    if by:
        return by
    key = links.choices("compare", first, measured)
    if not set(st.session_state[key]) <= set(measured):
        st.session_state[key] = first
    chosen = st.multiselect(
        "Columns", measured, label_visibility="collapsed", width=275, key=key, persist_state="session"
    )
    return tuple(chosen)


def group_settings(*, wraps: bool) -> tuple[Settings, bool]:
    """All but the scaling by share; and whether to divide each group by its mean."""
    sharings = [name for name in _SHARINGS if name != ADAPTIVE or not wraps]
    if wraps:
        assign(relative=False)
    keys = (
        links.choice("selector", AUTO, SELECTORS),
        links.choice("sharing", "whole", sharings),
        links.flag("relative"),
        links.choice("fit", "none", ["none"] if wraps else _FITS),
        links.flag("sorted"),
    )
    kept: dict[str, Any] = {"persist_state": "session"}
    panel = st.popover("Bandwidth", icon=":material/tune:", key="_group-bandwidth", on_change="rerun")
    if panel.open:
        with panel, st.container(width=280):
            unused = st.session_state[keys[1]] == ADAPTIVE
            st.selectbox("Selector", SELECTORS, format_func=label, disabled=unused, key=keys[0], **kept)
            st.radio(
                "Bandwidth of each group", sharings, format_func=_SHARINGS.__getitem__, key=keys[1], **kept
            )
            if wraps:
                st.caption("The adaptive curve cannot wrap round a period.")
    panel = st.popover("Curves", icon=":material/ssid_chart:", key="_group-curves", on_change="rerun")
    if panel.open:
        with panel, st.container(width=280):
            st.toggle("Divide each group by its mean", disabled=wraps, key=keys[2], **kept)
            st.toggle("Order by median", key=keys[4], **kept)
            st.radio(
                "Beside each estimate",
                _FITS,
                format_func=_FITS.__getitem__,
                disabled=wraps,
                key=keys[3],
                **kept,
            )
            if wraps:
                st.caption("Ratios to a mean and these fits make no sense on a circle.")
    method, sharing, relative, family, by_median = (st.session_state[key] for key in keys)
    if adaptive := sharing == ADAPTIVE:
        method, sharing = AUTO, "own"  # What an adaptive curve falls back to.
    family = None if family == "none" else family
    return Settings(method, sharing, family=family, by_median=by_median, adaptive=adaptive), relative


def with_shares(settings: Settings, groups: Groups) -> Settings:
    """The switch starts as suits the number of groups, and goes back to that when what suits changes."""
    usual = suits_shares(groups)
    if changed("shares", usual):
        assign(shares=usual)
    by_share = st.toggle("Scale by share", key=links.flag("shares", usual), persist_state="session")
    return replace(settings, by_share=by_share)


def groups_of(data: Data, by: str | tuple[str, ...], relative: bool) -> tuple[Groups, Hashable]:
    """The groups, and a key that changes whenever they do."""
    key = (data.source.subject, data.source.version, data.request, by, relative)
    try:
        return data.source.worked_out("groups", key, lambda: data.prepared.groups(by, relative=relative)), key
    except AmbiguityError as question:
        files.ask(question)
        end_page()


def show_table(found: Comparison) -> None:
    columns = groups_table(found)
    words = {"Group", "Curve", "Status", "Why", "Notes"}
    st.dataframe(
        columns,
        hide_index=True,
        width="stretch" if {"Why", "Notes"} & set(columns) else 640,
        height="content" if len(columns["Group"]) <= _TALLEST_TABLE else 600,
        row_height=28,
        column_config={name: st.column_config.Column(alignment="right") for name in set(columns) - words},
        alt="Each group's size and bandwidth",
    )
