"""The button and dialog through which a visitor takes the result away."""

import math
from collections.abc import Callable, Sequence

import streamlit as st

from bwcore.common.digits import number
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import AUTO, COMPARED, OWN, label
from bwcore.takeaway.downloads import curves_csv, table_csv, values_csv
from bwcore.takeaway.html_report import report_html
from bwcore.takeaway.libraries import LIBRARIES
from bwcore.takeaway.methods import methods_text
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined, recipe_for
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text


def take_away(data: Data, methods: Sequence[str], own: float | None) -> None:
    """`methods` are the selectors on screen, and `own` is the visitor's bandwidth if they have set one."""
    if st.button("Use this bandwidth", icon=":material/output:", type="primary", width="stretch"):
        _dialog(data, methods, own)


@st.dialog("Use this bandwidth", width="large")
def _dialog(data: Data, methods: Sequence[str], own: float | None) -> None:
    origin = Origin.of(data.name, data.prepared)
    found = data.selections(dict.fromkeys([AUTO, *methods, *COMPARED]))
    offered = {name: one.h for name, one in found.items() if math.isfinite(one.h)}
    if own:
        offered = dict([*list(offered.items())[:1], (OWN, own), *offered.items()])

    code, paper = st.columns([2, 1], gap="medium")
    with paper:
        method = st.selectbox(
            "Bandwidth",
            offered,
            format_func=lambda name: f"{label(name)}: h = {number(offered[name], 4)}",
            label_visibility="collapsed",
        )
        if method in found and found[method].status == "doubtful":
            st.warning(markdown_text(" ".join(map(str, found[method].notes))))
        with st.container(gap="xxsmall"):
            st.markdown("**For your methods section**")
            st.code(methods_text(data, origin, method, offered[method]), language=None, wrap_lines=True)
        shown = {name: h for name, h in offered.items() if name in (*methods, OWN, method)}
        _downloads(data, origin, methods, shown, method)
    with code:
        _lines(data, origin, offered[method])


def _lines(data: Data, origin: Origin, h: float) -> None:
    name = st.segmented_control(
        "Library",
        LIBRARIES,
        default="scipy",
        required=True,
        format_func=lambda name: LIBRARIES[name].label,
        label_visibility="collapsed",
        wrap=True,
        key="_library",
        persist_state="session",
    )
    library = LIBRARIES[name]
    try:
        lines = library.lines(recipe_for(data, origin, h))
    except Declined as reason:
        st.info(markdown_text(reason))
        return
    st.code(lines.code, language=library.language)
    st.markdown(markdown_text(lines.remark))
    st.caption("`data` is your table as a data frame. **Values** downloads one that these lines can read.")


def _downloads(
    data: Data, origin: Origin, methods: Sequence[str], shown: dict[str, float], chosen: str
) -> None:
    own = shown.get(OWN)

    # A download is built on its click, in another thread, so it must not share the page's memory of results.
    def canvas() -> Canvas:
        return Canvas(Analysis(data.sample, label=data.label, kernel=data.kernel, truth=data.truth), True)

    def report() -> str:
        return report_html(canvas().analysis, origin, methods=methods, own=own, chosen=chosen)

    with st.container(gap="xxsmall"):
        st.markdown("**Download**")
        with st.container(horizontal=True, gap="xsmall"):
            _download("Report", "report.html", "One HTML file with the figures. It opens offline.", report)
            _download(
                "Table",
                "table.csv",
                "Every selector's h, modes and status, as CSV.",
                lambda: table_csv(comparison(canvas(), dict.fromkeys([*COMPARED, *methods]), own)),
            )
            _download(
                "Curves", "curves.csv", "The plotted estimates, as CSV.", lambda: curves_csv(canvas(), shown)
            )
            _download(
                "Values",
                "values.csv",
                "The numbers as they were read or drawn, as CSV.",
                lambda: values_csv(data.prepared),
            )
        st.caption("Each figure has its own PNG and SVG buttons.")


def _download(name: str, file: str, meaning: str, build: Callable[[], str]) -> None:
    is_csv = file.endswith(".csv")

    def content() -> bytes:
        text = build()
        # Excel needs a byte-order mark to show accents, but R would take one for part of the first name.
        return text.encode("utf-8-sig" if is_csv and not text.isascii() else "utf-8", errors="replace")

    st.download_button(
        name,
        content,
        file_name=f"bandwidth-{file}",
        mime="text/csv" if is_csv else "text/html",
        help=meaning,
        on_click="ignore",
    )
