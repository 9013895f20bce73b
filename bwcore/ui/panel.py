"""The data panel that all pages share."""

import streamlit as st

from bwcore.common.digits import exact, number, percent
from bwcore.io import AmbiguityError
from bwcore.notes import Note
from bwcore.ui import files, links
from bwcore.ui.data import Data, prepare
from bwcore.ui.draws import drawn_source
from bwcore.ui.frame import end_page
from bwcore.ui.markdown import markdown_text
from bwcore.ui.options import Options, option_controls
from bwcore.ui.source import Source, example_source
from bwcore.ui.state import assign, remembered

# The notes are in the sidebar, which a phone hides; these name the grave ones on the page itself.
_WARNINGS = {
    "stray": "stray values",
    "heaped": "heaped",
    "repeated": "repeated rows",
    "point_mass": "point mass",
}


def data_panel() -> Data:
    """Draw the panel in the sidebar, name the data on the page, and return them.

    Where there is nothing to work on yet, the page ends here with a question or a plain message.
    """
    try:
        with st.sidebar:
            data = _sidebar()
    except AmbiguityError as question:
        files.ask(question)
        end_page()
    except files.NothingPasted:
        st.info("Paste some numbers into the box in the side panel.", icon=":material/content_paste:")
        end_page()
    with st.container(key="data-line"):
        st.markdown(_description(data))
    return data


def _sidebar() -> Data:
    source = _source()
    remarks = st.container()
    options, kernel = option_controls(source)
    with remarks:
        for value in options.aside:
            rest = tuple(other for other in options.aside if other != value)
            _remedy(f"Put {exact(value)} back", aside=rest)
        recipe = (source.subject, source.version, options)
        rows, sample = remembered("sample", recipe, lambda: prepare(source, options))
        data = remembered("data", (recipe, kernel), lambda: Data(source, options, rows, sample, kernel))
        if data.notes:
            with st.container(key="data-notes", gap="xsmall"):
                for note in data.notes:
                    st.markdown(markdown_text(note))
                    _offer_remedy(note, data)
    return data


def _source() -> Source:
    files.upload_control()
    held = files.held_file()
    kinds = ["file", "example", "draw", "paste"] if held else ["example", "draw", "paste"]
    kind = st.segmented_control(
        "Data in use",
        kinds,
        format_func=str.capitalize,
        required=True,
        key=links.choice("source", kinds[0], kinds),
        persist_state="session",
        width="stretch",
        wrap=False,
    )
    if kind == "example":
        return example_source()
    if kind == "draw":
        return drawn_source()
    links.keep_private()
    return files.file_source(held) if held and kind == "file" else files.pasted_source()


def _offer_remedy(note: Note, data: Data) -> None:
    if note.kind == "log":
        _remedy("Use a log scale", log=True)
    elif note.value is None:
        return
    elif note.kind in ("point_mass", "stray"):
        _remedy(
            f"Set {exact(note.value)} aside", note.kind, aside=(*data.options.aside, data.nearest(note.value))
        )
    elif note.kind == "bound":
        side = "lower" if note.value < data.values.mean() else "upper"
        _remedy(f"Use {exact(note.value)} as the {side} bound", **{side: note.value})


def _remedy(label: str, kind: str = "", /, **settings: object) -> None:
    st.button(label, key=f"_remedy-{kind}-{label}", on_click=assign, kwargs=settings, width="stretch")


def _description(data: Data) -> str:
    parts = [f"**{markdown_text(data.name)}**"]
    if data.table:
        parts.append(markdown_text(data.label))
    parts.append(f"n = {data.sample.n:,}")
    badges = [f":gray-badge[{markdown_text(text)}]" for text in _in_effect(data, data.options)]
    if (
        data.table
        and data.source.column
        and (left_out := data.table.n_rows - data.table.numbers(data.source.column).n)
    ):
        badges.append(f":orange-badge[{left_out:,} left out]")
    kinds = {note.kind for note in data.sample.notes}
    badges += [f":orange-badge[{text}]" for kind, text in _WARNINGS.items() if kind in kinds]
    return " ".join([" · ".join(parts), *badges])


def _in_effect(data: Data, options: Options) -> list[str]:
    """Every option that changes the picture, since the controls are folded away."""
    lower, upper = options.bounds
    effective = number(data.sample.n_effective)
    candidates = [
        options.counts_column and f"counts from “{options.counts_column}”",
        options.weights_column and f"weighted by “{options.weights_column}”, effective n = {effective}",
        *(f"{percent(share)} at {exact(at)} set aside" for at, share in data.rows.aside.items()),
        lower is not None and f"bounded below at {exact(lower)}",
        upper is not None and f"bounded above at {exact(upper)}",
        options.log and "log scale",
        options.resolution is None and "rounding ignored",
        isinstance(options.resolution, float) and f"step {exact(options.resolution)}",
        data.kernel != "gaussian" and f"{data.kernel.capitalize()} kernel",
    ]
    return [text for text in candidates if text]
