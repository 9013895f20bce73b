"""A visitor's own values: an uploaded file or pasted text, and how it is read."""

import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields
from pathlib import Path

import streamlit as st

from bwcore.common.internals import Container, forget_upload
from bwcore.common.resources import OPENING_FILE
from bwcore.errors import DataError
from bwcore.io import SEPARATORS, AmbiguityError, Overrides, Table, read_pasted, read_table
from bwcore.io.wording import not_offered
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.source import Source
from bwcore.ui.state import assign, changed, kept, remembered

_OVERRIDES = [field.name for field in fields(Overrides)]
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "mac_roman": "Mac Roman",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB 18030)",
    "cp949": "Korean (Windows-949)",
}
_DATE_ORDERS = {"day-first": "3 Apr 2005", "month-first": "4 Mar 2005", "year-first": "5 Apr 2003"}
_CLOCKS = {"time-of-day": "A time of day", "hours": "4 h 15 min", "minutes": "4 min 15 s"}
_PREVIEW_COLUMNS = 30


@dataclass(frozen=True)
class HeldFile:
    name: str
    content: bytes | Path
    serial: int


def held_file() -> HeldFile | None:
    """The last upload; before any, the file that `bwcore app` was started with."""
    if "_file" not in st.session_state and (opening := os.environ.get(OPENING_FILE)):
        st.session_state["_file"] = HeldFile(Path(opening).name, Path(opening), 0)
    held: HeldFile | None = st.session_state.get("_file")
    return held


def upload_control() -> None:
    held = held_file()
    serial = held.serial + 1 if held else 1
    st.file_uploader(
        "Your file",
        key=f"_upload-{serial}",
        on_change=_take_upload,
        args=(serial,),
        help="CSV, TSV or text (also gzipped), Excel, OpenDocument, Parquet or JSON.",
    )
    if st.session_state.get("_uploads_linger"):
        st.caption("Every file that you upload stays in the server's memory until your session ends.")


def _take_upload(serial: int) -> None:
    # An uploader loses its file on a page that lacks it, so we hold the file and give the widget a new key.
    upload = st.session_state[f"_upload-{serial}"]
    if upload is None:
        return
    assign(_file=HeldFile(upload.name, upload.getvalue(), serial), source="file")
    assign(_uploads_linger=not forget_upload(upload.file_id))


def file_source(held: HeldFile) -> Source:
    st.markdown(f":material/description: **{markdown_text(held.name)}**")

    def read(overrides: Overrides) -> Table:
        try:
            return read_table(held.content, overrides)
        except OSError as error:
            raise DataError(f"{held.name} cannot be opened: {error.strerror}.") from error

    return _table_source("file", held.name, held.serial, read)


def pasted_source() -> Source:
    text = st.text_area(
        "Numbers, or a table with a header",
        placeholder="2.1 3.4 2.8 5.0 …",
        height=120,
        key=kept("_pasted"),
        on_change=lambda: assign(_pastes=st.session_state.get("_pastes", 0) + 1),
        persist_state="session",
    )
    # Clicking takes the focus from the box, which is what sends its text.
    st.button("Use these numbers", width="stretch")
    if not text.strip():
        raise NothingPasted
    serial = st.session_state.get("_pastes", 0)
    return _table_source("paste", "Pasted numbers", serial, lambda overrides: read_pasted(text, overrides))


class NothingPasted(Exception):
    """The box is still empty, which is no error."""


class Dropped(Exception):
    """The visitor's own data went with their last session. No others may pass for them."""


def ask_again() -> None:
    # On the page itself, since a phone hides the side panel.
    with st.container(width=620):
        st.info(
            "Reloading the page, or opening it in another tab, starts afresh without your file or pasted "
            "numbers. Load them again to go on.",
            title="Your data are not loaded",
            icon=":material/upload_file:",
        )
        upload_control()
        with st.container(horizontal=True):
            st.button("Paste numbers", on_click=assign, kwargs={"source": "paste"})
            st.button("Open an example", on_click=assign, kwargs={"source": "example"})


def ask(question: AmbiguityError) -> None:
    """Put a question about the file to the visitor."""
    st.warning(markdown_text(question), title="This can be read in more than one way", icon=":material/help:")
    with st.container(horizontal=True):
        for choice in question.choices:
            st.button(
                markdown_text(choice.label), on_click=assign, kwargs=read_as(question.option, choice.value)
            )


def read_as(option: str, value: str) -> dict[str, object]:
    """What to assign so that the visitor's data are read in that way."""
    return {_override_key(st.session_state["source"], option): value}


def _override_key(kind: str, option: str) -> str:
    return kept(f"_{kind}-{option}")


def _table_source(kind: str, name: str, serial: Hashable, read: Callable[[Overrides], Table]) -> Source:
    keys = {option: _override_key(kind, option) for option in _OVERRIDES}
    if changed(kind, serial):
        assign(**dict.fromkeys(keys.values()), **{f"_{kind}-sheets": ()})
    links.answer("dates", keys["dates"], _DATE_ORDERS)
    links.answer("clock", keys["clock"], _CLOCKS)
    overrides = Overrides(**{option: st.session_state.get(key) for option, key in keys.items()})
    identity = (kind, serial, overrides)

    # The reading controls are drawn even if reading fails, since they are the remedy.
    choosers = st.container()
    table = None
    try:
        table = remembered(f"{kind}-table", identity, lambda: read(overrides))
        st.session_state[f"_{kind}-sheets"] = table.sheets
    finally:
        if len(sheets := st.session_state.get(f"_{kind}-sheets", ())) > 1:
            sheet = overrides.sheet or (table.settings.sheet if table else None)
            _sheet_control(choosers, sheets, sheet, keys["sheet"])
        _reading_controls(kind, table, keys)

    column_key = kept(f"_{kind}-column")
    is_new = changed(f"{kind}-table", serial)
    if is_new or st.session_state.get(column_key) not in table._usable:
        st.session_state[column_key] = table.default_column
    absent = (
        markdown_text(not_offered(table.other_columns, _PREVIEW_COLUMNS)) if table.other_columns else None
    )
    column = choosers.selectbox("Column", table._usable, key=column_key, persist_state="session", help=absent)
    return Source(name, column, table, subject=(identity, column), column=column)


def _sheet_control(place: Container, sheets: tuple[str, ...], sheet: str | None, key: str) -> None:
    st.session_state["_sheet"] = sheet if sheet in sheets else sheets[0]
    place.selectbox(
        "Sheet", sheets, key="_sheet", on_change=lambda: assign(**{key: st.session_state["_sheet"]})
    )


def _reading_controls(kind: str, table: Table | None, keys: dict[str, str]) -> None:
    panel = st.popover(
        "How it was read",
        icon=":material/table_view:",
        width="stretch",
        key=f"_{kind}-how",
        on_change="rerun",
    )
    if not panel.open:
        return
    with panel, st.container(width=560):
        if table:
            st.markdown(markdown_text(" ".join(table.how)))
            preview = dict(list(table.preview(4).items())[:_PREVIEW_COLUMNS])
            st.dataframe(preview, hide_index=True, row_height=28, alt="The first rows, as the file has them")
        with st.grid(3, min_column_width=150):
            _override(
                "Separator", keys["separator"], {mark: name.capitalize() for name, mark in SEPARATORS.items()}
            )
            _override("Decimal mark", keys["decimal"], {".": "Point: 1,234.5", ",": "Comma: 1.234,5"})
            st.number_input(
                "Header line",
                min_value=0,
                value=None,
                placeholder="Automatic",
                help="The line that holds the column names; 0 for none.",
                key=keys["header_row"],
                persist_state="session",
            )
            _override("Layout", keys["layout"], {"columns": "A table", "list": "One list of numbers"})
            if st.session_state.get(keys["unnamed"]):
                _override("Column with no name", keys["unnamed"], {"first": "The first", "last": "The last"})
            if kind == "file":
                _override("Encoding", keys["encoding"], _ENCODINGS)
            if table and table.time_columns:
                _override("03/04/05 is", keys["dates"], _DATE_ORDERS)
                _override("4:15 is", keys["clock"], _CLOCKS)


def _override(label: str, key: str, names: dict[str, str]) -> None:
    # The answer to a question may be a value that is not among the usual ones.
    options = list(dict.fromkeys([None, *names, st.session_state.get(key)]))
    st.selectbox(
        label,
        options,
        format_func=lambda value: "Automatic" if value is None else names.get(value, value),
        placeholder="Automatic",
        key=key,
        persist_state="session",
    )
