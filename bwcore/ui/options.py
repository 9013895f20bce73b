"""The data panel's folded options: rows, counts, weights, dependence, period, bounds, rounding, kernel."""

from typing import Literal

import streamlit as st

from bwcore.common.internals import Container
from bwcore.io.frequencies import evident_counts
from bwcore.io.request import Request, units_in
from bwcore.numerics.kernels import KERNELS, KernelName
from bwcore.sample.units import Units
from bwcore.ui import links
from bwcore.ui.amount_box import length_box, position_box
from bwcore.ui.filter_controls import filter_controls
from bwcore.ui.period_controls import period_controls
from bwcore.ui.source import Source
from bwcore.ui.state import assign, changed, remembered

NO_COLUMN = ""
_ROUNDING = {"auto": "Detect it", "none": "Not rounded", "step": "To a step of…"}


def option_controls(source: Source, in_sight: Container) -> tuple[Request, KernelName]:
    """What the visitor asks of the source, and the kernel's name. What is not folded away goes `in_sight`."""
    table = source.table
    evident = table and remembered("counts", source.subject, lambda: evident_counts(table, source.column))
    counts = evident or NO_COLUMN
    if changed("subject", source.subject):
        # A limit or a step that suited the last column would silently distort this one.
        assign(counts=counts, weights=NO_COLUMN, lower=None, upper=None, log=False)
        assign(rounding="auto", step=None, aside=(), clusters=NO_COLUMN, serial=False)
        assign(period=None, fold=None)

    with st.expander("Filter, bounds, scale, weights", key="_options"):
        where = filter_controls(source)
        key = (source.subject, where)
        units = remembered("units", key, lambda: units_in(source.content, source.column, where))
        left, right = st.columns(2)
        period, units = period_controls(units, in_sight)
        with left:
            lower = position_box("lower", "Lower bound", units)
        with right:
            upper = position_box("upper", "Upper bound", units)
        log = st.toggle(
            "Log scale",
            key=links.flag("log"),
            disabled=not units.has_zero and not st.session_state["log"],
            persist_state="session",
            help="Smooth the logarithms, then carry the density back. Bandwidths are then in log units.",
        )
        if links.pending("weights") == counts and links.pending("counts") is None:
            assign(counts=NO_COLUMN)  # As when that column is picked as weights by hand.
        counts_column = _column("Counts", "counts", counts, source, "How many times each row occurred.")
        weights_column = _column("Weights", "weights", NO_COLUMN, source, "Sampling weights, on any scale.")
        clusters, serial = _dependence(source)
        resolution = _resolution(units)
        kernel = st.selectbox(
            "Kernel",
            KERNELS,
            format_func=lambda name: KERNELS[name].label,
            key=links.choice("kernel", "gaussian", KERNELS),
            persist_state="session",
            help="h stays on the Gaussian scale, and is converted so that every kernel smooths alike.",
        )
    aside = st.session_state[links.numbers("aside")]
    return Request(
        source.column,
        counts_column,
        weights_column,
        aside,
        (lower, upper),
        resolution,
        log,
        clusters,
        serial,
        where=where,
        period=period,
    ), KERNELS[kernel].name


def _column(label: str, name: str, default: str, source: Source, meaning: str) -> str | None:
    others = [c for c in source.table.numeric_columns if c != source.column] if source.table else []
    if not others:
        return None
    options = [NO_COLUMN, *others]
    chosen = st.selectbox(
        label,
        options,
        format_func=lambda column: column or "(none)",
        key=links.choice(name, default, options),
        on_change=_free_column,
        args=(name,),
        persist_state="session",
        help=meaning,
    )
    return chosen or None


def _free_column(chosen: str) -> None:
    """A column that is picked as weights stops being the counts, and the reverse."""
    other = "counts" if chosen == "weights" else "weights"
    if st.session_state[other] == st.session_state[chosen]:
        st.session_state[other] = NO_COLUMN


def _dependence(source: Source) -> tuple[str | None, bool]:
    """The column of clusters, and whether the rows are a series. Choosing one undoes the other."""
    clusters = NO_COLUMN
    if others := [c for c in source.table.columns if c != source.column] if source.table else []:
        options = [NO_COLUMN, *others]
        clusters = st.selectbox(
            "Clusters",
            options,
            format_func=lambda column: column or "(none)",
            key=links.choice("clusters", NO_COLUMN, options),
            on_change=assign,
            kwargs={"serial": False},
            persist_state="session",
            help="Whose repeated measure each row is. Noise is then measured between subjects, not rows.",
        )
    serial = st.toggle(
        "Rows are a series",
        key=links.flag("serial"),
        on_change=assign,
        kwargs={"clusters": NO_COLUMN},
        persist_state="session",
        help="For a time series or a Markov chain. Noise is then measured between long blocks of rows.",
    )
    return clusters or None, serial


def _resolution(units: Units) -> float | Literal["auto"] | None:
    rounding = st.selectbox(
        "Rounding",
        _ROUNDING,
        format_func=_ROUNDING.__getitem__,
        key=links.choice("rounding", "auto", _ROUNDING),
        persist_state="session",
        help="Ties from rounding pull most selectors toward zero unless the step is allowed for.",
    )
    if rounding == "none":
        return None
    step = length_box("step", "Step", units) if rounding == "step" else None
    return "auto" if step is None else step
