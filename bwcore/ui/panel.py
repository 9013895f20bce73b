"""The data panel that all pages share."""

import streamlit as st

from bwcore.errors import DataError
from bwcore.io import AmbiguityError
from bwcore.io.request import Request, prepare, units_in
from bwcore.io.time_clocks import OTHER_READING
from bwcore.notes import Note
from bwcore.sample.folding import folded_units
from bwcore.sample.units import Units
from bwcore.ui import files, links
from bwcore.ui.data import Data
from bwcore.ui.data_line import data_line
from bwcore.ui.draws import drawn_source
from bwcore.ui.frame import end_page
from bwcore.ui.markdown import markdown_text
from bwcore.ui.options import NO_COLUMN, option_controls
from bwcore.ui.source import Source, example_source
from bwcore.ui.state import assign


def data_panel(*, named: bool = True) -> Data:
    """Draw the panel in the sidebar, name the data on the page if `named`, and return them.

    Where there is nothing to work on yet, the page ends here with a question or a plain message.
    """
    try:
        with st.sidebar:
            data = _sidebar(named)
    except AmbiguityError as question:
        files.ask(question)
        end_page()
    except files.Dropped:
        files.ask_again()
        end_page()
    except files.NothingPasted:
        st.info("Paste some numbers into the box in the side panel.", icon=":material/content_paste:")
        end_page()
    if named:
        st.container(key="data-line").markdown(data_line(data))
    return data


def _sidebar(named: bool) -> Data:
    source = _source()
    remarks = st.container()
    request, kernel = option_controls(source, in_sight=remarks)
    with remarks:
        key = (source.subject, source.version, request)
        try:
            prepared = source.worked_out("sample", key, lambda: prepare(source.content, request))
        except DataError:
            for value in dict.fromkeys(request.aside):
                units = units_in(source.content, request.column, request.where)
                _offer_back(value, request, folded_units(request.period, units))
            raise
        data = source.worked_out("data", (key, kernel), lambda: Data(source, prepared, kernel))
        if data.notes:
            with st.container(key="data-notes", gap="xsmall"):
                if not named and data.table and len(data.table.columns) > 1:  # The page may show others too.
                    st.markdown(f"**About “{markdown_text(data.label)}”**")
                for note in data.notes:
                    st.markdown(markdown_text(note))
                    _offer_remedy(note, data)
    return data


def _source() -> Source:
    waiting = links.awaits_data(chosen=st.session_state.get("source") is not None)
    if not waiting:
        files.upload_control()
    held = files.held_file()
    kinds = ["file", "example", "draw", "paste"] if held else ["example", "draw", "paste"]
    kind = st.segmented_control(
        "Data in use",
        kinds,
        format_func=str.capitalize,
        required=True,
        key=links.choice("source", None, [None]) if waiting else links.choice("source", kinds[0], kinds),
        persist_state="session",
        width="stretch",
        wrap=False,
    )
    reopens = kind == "file" and held is not None and held.serial == 0  # The server was started with it.
    private = kind not in ("example", "draw")
    links.note_data(private=private, own=private and not reopens)
    if waiting:
        raise files.Dropped
    if kind == "example":
        return example_source()
    if kind == "draw":
        return drawn_source()
    return files.file_source(held) if held and kind == "file" else files.pasted_source()


def _offer_remedy(note: Note, data: Data) -> None:
    units = data.axis.units
    if note.kind == "log":
        _remedy("Use a log scale", log=True)
    elif note.kind == "counts_applied":
        _remedy("Take each row once", counts=NO_COLUMN)
    elif note.kind == "count_table" and data.table:
        _remedy("Use it as counts", counts=data.table.count_column(data.request.column))
    elif note.kind == "serial":
        _remedy("Treat the rows as a series", serial=True)
    elif note.kind == "sorted":
        _remedy("Treat the rows as independent", serial=False)
    elif note.kind == "clusters":
        _remedy("Use it as clusters", clusters=data.prepared.offered_clusters)
    elif note.kind in OTHER_READING:
        clock, other = OTHER_READING[note.kind]
        _remedy(f"Read as {other}", **files.read_as("clock", clock))
    elif note.value is None:
        return
    elif note.kind == "set_aside":
        _offer_back(note.value, data.request, units)
    elif note.kind in ("point_mass", "stray", "off_turn"):
        _remedy(
            f"Set {units.exact(note.value)} aside",
            note.kind,
            aside=(*data.request.aside, data.nearest(note.value)),
        )
    elif note.kind == "period":
        _remedy("Wrap the values round", period=note.value)
    elif note.kind == "bound":
        side = "lower" if note.value < data.values.mean() else "upper"
        _remedy(f"Use {units.exact(note.value)} as the {side} bound", **{side: note.value})


def _offer_back(value: float, request: Request, units: Units) -> None:
    rest = tuple(other for other in request.aside if other != value)
    _remedy(f"Put {units.exact(value)} back", repr(value), aside=rest)


def _remedy(label: str, kind: str = "", /, **settings: object) -> None:
    st.button(label, key=f"_remedy-{kind}-{label}", on_click=assign, kwargs=settings, width="stretch")
