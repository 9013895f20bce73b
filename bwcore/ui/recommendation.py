"""The recommendation, and the table of all selectors."""

import math
from collections import defaultdict
from collections.abc import Sequence

import streamlit as st

from bwcore.common.digits import number
from bwcore.common.phrases import listed
from bwcore.estimate.peaks import MODE_HEIGHT
from bwcore.figures.bandwidths import ROW_HEIGHT, Row
from bwcore.figures.findings import advice
from bwcore.figures.names import ADAPTIVE, AUTO, OWN, label
from bwcore.ui.charts import finding
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text


def recommendation(data: Data, methods: Sequence[str]) -> None:
    """The headline: the recommended h, why, how far the selectors agree, and any doubts.

    The adaptive curve comes first if it is among the `methods` on screen and is clearly better.
    """
    lead, notes = advice(data, methods)
    if lead:
        st.metric("Best curve here", label(ADAPTIVE))
        finding(" ".join(lead))
    title = "One h to carry elsewhere" if lead else "Recommended bandwidth"
    st.metric(data.axis.titled(title), f"h = {data.said(data.typical_h)}")
    for note in notes:
        if note.kind in ("why", "agreement"):
            finding(str(note))
        else:
            st.markdown(f":orange[:material/warning: {markdown_text(note)}]")


def results_table(data: Data, rows: list[Row]) -> None:
    ruler = data.rulers.lengths
    columns: dict[str, list[object]] = {
        "Selector": [label(row.name) for row in rows],
        ruler.titled("h"): [ruler.figure(row.h, 4) for row in rows],
        "Modes": ["–" if row.modes is None else f"{row.modes:,}" for row in rows],
    }
    if any(math.isfinite(row.ise) for row in rows):
        columns["ISE"] = [number(row.ise) for row in rows]
        columns["÷ best"] = [number(row.ise_over_best) for row in rows]
    columns["Status"] = [row.status for row in rows]
    meanings = {
        ruler.titled("h"): "The standard deviation of a Gaussian kernel.",
        "Modes": f"Peaks at least {MODE_HEIGHT:.0%} as high as the highest.",
        "ISE": "Integrated squared error of the Gaussian estimate against the true density.",
        "÷ best": "ISE over the least that any bandwidth achieves on this sample.",
    }
    st.dataframe(
        columns,
        hide_index=True,
        height="content",
        row_height=ROW_HEIGHT,
        column_config={
            name: st.column_config.Column(help=text, alignment="right") for name, text in meanings.items()
        },
        alt="Each selector's bandwidth, modes and status",
    )


def selector_notes(rows: list[Row]) -> None:
    """Why selectors failed or have doubts; a reason that several share is given once."""
    reasons = defaultdict(list)
    for row in rows:
        for note in row.notes if row.name not in (AUTO, OWN) else ():
            reasons[str(note)].append(label(row.name))
    lines = [
        f"- **{listed(names) if len(names) <= 6 else f'{len(names)} selectors'}:** {markdown_text(reason)}"
        for reason, names in reasons.items()
    ]
    if lines:
        st.caption("\n".join(lines))
