"""The button and dialog through which a visitor takes the result away."""

import math
from collections.abc import Callable, Sequence

import streamlit as st

from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import ADAPTIVE, AUTO, COMPARED, OWN, label, selectors_in
from bwcore.takeaway.adaptive_lines import ROUTES
from bwcore.takeaway.downloads import CURVES_FILE, csv_bytes, curves_csv, table_csv
from bwcore.takeaway.html_report import report_html
from bwcore.takeaway.libraries import LIBRARIES
from bwcore.takeaway.methods import adaptive_methods_text, methods_text
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined, recipe_for
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text

ABOUT_DATA = "**Values** downloads the file that these lines read. Save it in your working folder."


def take_away(data: Data, methods: Sequence[str], own: float | None) -> None:
    """`methods` are the curves on screen, and `own` is the visitor's bandwidth if they have set one."""
    if st.button("Use this bandwidth", icon=":material/output:", type="primary", width="stretch"):
        _dialog(data, methods, own)


@st.dialog("Use this bandwidth", width="large")
def _dialog(data: Data, methods: Sequence[str], own: float | None) -> None:
    origin = Origin.of(data.name, data.prepared)
    found = data.selections(selectors_in([AUTO, *methods, *COMPARED]))
    offered = {name: one.h for name, one in found.items() if math.isfinite(one.h)}
    if own:
        offered = dict([*list(offered.items())[:1], (OWN, own), *offered.items()])

    code, paper = st.columns([2, 1], gap="medium")
    with paper:
        method = st.selectbox(
            "Bandwidth",
            data.drawable([*list(offered)[:1], ADAPTIVE, *list(offered)[1:]]),
            format_func=lambda name: (
                f"{label(name)}: h = {data.said(offered[name], 4)}"
                if name in offered
                else f"{label(name)} curve"
            ),
            label_visibility="collapsed",
        )
        if method in found and found[method].status == "doubtful":
            st.warning(markdown_text(" ".join(map(str, found[method].notes))))
        with st.container(gap="xxsmall"):
            st.markdown("**For your methods section**")
            sentence = (
                adaptive_methods_text(data, origin)
                if method == ADAPTIVE
                else methods_text(data, origin, method, offered[method])
            )
            st.code(sentence, language=None, wrap_lines=True)
        shown = {name: h for name, h in offered.items() if name in (*methods, OWN, method)}
        _downloads(data, origin, methods, shown, method)
    with code:
        if method == ADAPTIVE:
            _adaptive_lines(data, origin)
        else:
            _lines(data, origin, offered[method])


def library_switch(labels: dict[str, str], key: str) -> str:
    return st.segmented_control(
        "Library",
        labels,
        default=next(iter(labels)),
        required=True,
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        wrap=True,
        key=key,
        persist_state="session",
    )


def _adaptive_lines(data: Data, origin: Origin) -> None:
    name = library_switch({name: route.label for name, route in ROUTES.items()}, "_adaptive-library")
    lines = ROUTES[name].lines(data, origin)
    st.code(lines.code, language=ROUTES[name].language, wrap_lines=True)
    st.markdown(markdown_text(lines.remark))
    st.caption(ABOUT_DATA if name == "bwcore" else "**Curves** downloads the file that these lines read.")


def _lines(data: Data, origin: Origin, h: float) -> None:
    library = LIBRARIES[library_switch({name: one.label for name, one in LIBRARIES.items()}, "_library")]
    try:
        lines = library.lines(recipe_for(data, origin, h))
    except Declined as reason:
        st.info(markdown_text(reason))
        return
    st.code(lines.code, language=library.language)
    st.markdown(markdown_text(lines.remark))
    st.caption(ABOUT_DATA)


def _downloads(
    data: Data, origin: Origin, methods: Sequence[str], shown: dict[str, float], chosen: str
) -> None:
    own, adaptive = shown.get(OWN), data.adaptive if ADAPTIVE in (*methods, chosen) else None

    # A download is built on its click, in another thread, so it must not share the page's memory of results.
    def canvas() -> Canvas:
        analysis = Analysis(data.sample, label=data.label, kernel=data.kernel, truth=data.truth)
        if adaptive:
            analysis.adaptive = adaptive  # It is only read, and is dear to compute again.
        return Canvas(analysis)

    def report() -> str:
        return report_html(
            canvas().analysis, origin, methods=methods, own=own, chosen=chosen, with_values=with_values
        )

    with st.container(gap="xxsmall"):
        st.markdown("**Download**")
        buttons = st.container(horizontal=True, gap="xsmall")
        with_values = values_switch()
        with buttons:
            download(
                "Report", "bandwidth-report.html", "One HTML file with the figures. It opens offline.", report
            )
            download(
                "Table",
                "bandwidth-table.csv",
                "Every selector's h, modes and status, as CSV.",
                lambda: table_csv(
                    comparison(canvas(), dict.fromkeys([*COMPARED, *methods]), own), data.axis.smoothed.name
                ),
            )
            download(
                "Curves",
                CURVES_FILE,
                "The plotted estimates, as CSV.",
                lambda: curves_csv(canvas(), shown, adaptive=bool(adaptive)),
            )
            values_download(origin)
        st.caption("Each figure has its own PNG and SVG buttons.")


def values_switch() -> bool:
    return st.checkbox(
        "Put the values in the report",
        value=True,
        help="Its code reads them. Leave them out if the data are private.",
        key="_report-values",
        persist_state="session",
    )


def values_download(origin: Origin) -> None:
    download("Values", origin.values.name, "The numbers in use, as CSV.", origin.values.csv)


def download(name: str, file: str, meaning: str, build: Callable[[], str]) -> None:
    is_csv = file.endswith(".csv")

    def content() -> bytes:
        return csv_bytes(build()) if is_csv else build().encode("utf-8", errors="replace")

    st.download_button(
        name,
        content,
        file_name=file,
        mime="text/csv" if is_csv else "text/html",
        help=meaning,
        on_click="ignore",
    )
