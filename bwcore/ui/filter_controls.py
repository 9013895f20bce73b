"""The data panel's row filter."""

import streamlit as st

from bwcore.io import Table
from bwcore.io.row_filter import Where, labels_in, parse_where
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.source import Source
from bwcore.ui.state import changed, remembered

_MOST_LABELS = 5000  # A longer list makes every rerun slow, and is of measurements or IDs.
_NO_FILTER: Where = ()


def filter_controls(source: Source) -> Where:
    """The filter lasts as long as the table, whichever of its columns is smoothed."""
    table = source.table
    if changed("filtered", table):
        st.session_state["where"] = _NO_FILTER
    if table is None:
        return _NO_FILTER
    columns = source.dataset.groups if source.dataset else table.columns * (len(table.columns) > 1)
    if not columns:
        return _NO_FILTER

    key = links.setting("where", _NO_FILTER, lambda text: _parsed(text, table, columns), _written)
    chosen = dict(st.session_state[key])
    # The widgets only show the setting, so it outlasts them on a change of page.
    st.session_state["_where-columns"] = list(chosen)
    st.multiselect(
        "Filter rows by",
        columns,
        placeholder="All rows",
        select_all=False,
        key="_where-columns",
        on_change=_choose_columns,
        help="Use only some rows, such as one species or one year. A row must match in every column chosen.",
    )
    for column, labels in chosen.items():
        _labels_control(table, column, labels)
    return tuple((column, labels) for column, labels in chosen.items() if labels)


def _labels_control(table: Table, column: str, labels: tuple[str, ...]) -> None:
    known: dict[str, list[str]] = remembered("labels", table, dict)
    if column not in known:
        known[column] = labels_in(table, column) if len(set(table.labels(column))) <= _MOST_LABELS else []
    offered = known[column]
    key = f"_where-{table.columns.index(column)}"
    st.session_state[key] = list(labels)
    st.multiselect(
        f"Keep rows where {markdown_text(column)} is",
        list(dict.fromkeys([*offered, *labels])),
        placeholder="Anything" if offered else "Type a value",
        accept_new_options=not offered,
        select_all=False,
        key=key,
        on_change=_choose_labels,
        args=(column, key),
    )


def _choose_columns() -> None:
    before = dict(st.session_state["where"])
    columns = st.session_state["_where-columns"]
    st.session_state["where"] = tuple((column, before.get(column, ())) for column in columns)


def _choose_labels(column: str, key: str) -> None:
    chosen = dict(st.session_state["where"]) | {column: tuple(st.session_state[key])}
    st.session_state["where"] = tuple(chosen.items())


def _parsed(text: str, table: Table, columns: tuple[str, ...]) -> Where:
    """Only the bundled sets travel in links, and their labels hold no comma."""
    where = parse_where(table, [part.replace(":", "=", 1) for part in text.split(",") if part])
    if any(column not in columns for column, _ in where):
        raise ValueError("there is no such choice")
    return where


def _written(where: Where) -> str:
    return ",".join(f"{column}:{label}" for column, labels in where for label in labels)
