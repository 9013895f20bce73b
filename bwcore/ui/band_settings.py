"""The Uncertainty page's settings, and its results, kept so that a click computes only what changed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from bwcore.figures.canvas import Canvas
from bwcore.figures.mode_findings import about_limit, p_text
from bwcore.figures.names import AUTO, OWN, label
from bwcore.figures.scale_space import Panel, sizer_panel, tree_panel
from bwcore.figures.uncertainty import USUAL_LEVEL, band_traces
from bwcore.inference import ModeCount, ModeTest, count_modes, mode_test, mode_tree, sizer
from bwcore.inference.bands import both_bands
from bwcore.inference.heap_margin import heaps_in
from bwcore.inference.observations import as_recorded, observe
from bwcore.inference.resampling import Progress
from bwcore.inference.silverman import SIGNIFICANT
from bwcore.inference.sizer import recorded_map
from bwcore.notes import Note
from bwcore.sample import measurements_of
from bwcore.sample.diagnostics.ties import ties
from bwcore.selectors.registry import SELECTORS
from bwcore.ui import links
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text

_RESAMPLES = (200, 1000, 5000, 20_000)
_TESTED = 8
_HEAPS = (
    "A heap is one value that was recorded far more often than its neighbours, such as a round number. "
    "Switched off, the count of modes and the SiZer map take every value as it stands."
)


@dataclass(frozen=True)
class Settings:
    method: str
    percent: float
    resamples: int
    seed: int


def band_settings() -> Settings:
    keys = (
        links.choice("band", AUTO, SELECTORS),
        links.number("level", 100 * USUAL_LEVEL, 1, 99.9),
        links.choice("resamples", 1000, _RESAMPLES),
        links.integer("bootseed", 0, 0, 10**9),
    )
    panel = st.popover("Bands", icon=":material/tune:", key="_band-settings", on_change="rerun")
    if panel.open:
        with panel, st.container(width=420), st.grid(2):
            kept: dict[str, Any] = {"persist_state": "session"}
            st.selectbox("Bandwidth", SELECTORS, format_func=label, key=keys[0], **kept)
            st.number_input("Level (%)", 1.0, 99.9, step=5.0, format="%g", key=keys[1], **kept)
            st.selectbox(
                "Resamples for Silverman's test", _RESAMPLES, format_func="{:,}".format, key=keys[2], **kept
            )
            st.number_input("Seed for the mode tests", 0, 10**9, key=keys[3], **kept)
    return Settings(*(st.session_state[key] for key in keys))


def estimate_in_bands(
    canvas: Canvas, settings: Settings, own: float | None, progress: Progress
) -> tuple[list[dict[str, Any]], float, tuple[Note, ...]]:
    """The traces, their bandwidth and the bands' cautions."""
    data = canvas.analysis
    name, notes = OWN if own else settings.method, tuple[Note, ...]()
    if not own and (chosen := data.selection(name)).status == "failed":
        text = f"{label(name)} has no bandwidth for these data, so the recommended one is shown."
        name, notes = AUTO, (Note("failed", f"{text} {chosen.notes[0]}"),)
    h = own or data.selection(name).h

    def compute() -> tuple[list[dict[str, Any]], tuple[Note, ...]]:
        bands = both_bands(
            data.sample,
            settings.percent / 100,
            settings.seed,
            h=h,
            kernel=data.kernel,
            progress=progress,
        )
        return band_traces(canvas, bands, name), bands[0].notes

    traces, cautions = data.memo(("bands", settings.method, settings.percent, settings.seed, own), compute)
    return traces, h, (*notes, *cautions)


def heap_switch(data: Data) -> bool:
    """Whether to allow for heaps. It is offered only where there are some."""
    key = links.flag("heaps", True)
    measured = measurements_of(data.sample)
    if heaps_in(measured) is not None or ties(measured).heaping > 1:
        st.toggle("Allow for heaps", key=key, help=_HEAPS, persist_state="session")
    return bool(st.session_state[key])


def answer(data: Data, settings: Settings, heaps: bool) -> ModeCount:
    return data.memo(
        ("modes", settings.seed, heaps), lambda: count_modes(data.sample, rng=settings.seed, heaps=heaps)
    )


def lower_panel(canvas: Canvas, data: Data, view: str, heaps: bool) -> tuple[Panel, str, tuple[Note, ...]]:
    """The panel, why it goes no lower, and its cautions."""

    def compute() -> tuple[Panel, str, tuple[Note, ...]]:
        sample = data.sample
        if view == "tree":
            tree = mode_tree(sample)
            panel = tree_panel(tree, sizer(sample))
            return panel, about_limit(observe(sample), panel.low), tree.notes
        slopes, seen = (
            (sizer(sample), observe(sample)) if heaps else (recorded_map(sample), as_recorded(sample))
        )
        panel = sizer_panel(slopes, canvas.view)
        return panel, about_limit(seen, panel.low), ()

    return data.memo(("panel", view, heaps), compute)


def cautions(texts: Iterable[str]) -> None:
    if lines := "  \n".join(map(markdown_text, texts)):
        st.warning(lines)


def _evidence(test: ModeTest) -> str:
    if test.p_value > SIGNIFICANT:
        return "no"
    return "yes, but not by SiZer" if any(note.kind == "unconfirmed" for note in test.notes) else "yes"


def test_table(data: Data, settings: Settings, step: Callable[[str], Progress]) -> None:
    columns: dict[str, list[str]] = {"At most": [], "Critical h": [], "p-value": [], "Evidence of more": []}
    for modes in range(1, _TESTED + 1):
        test = data.memo(
            ("mode test", modes, settings.resamples, settings.seed),
            lambda modes=modes: mode_test(  # type: ignore[misc]
                data.sample, modes, settings.seed, resamples=settings.resamples, progress=step("Testing…")
            ),
        )
        cells = [
            data.said(test.critical_h, 4),
            p_text(test.p_value),
            _evidence(test),
        ]
        if not test.resolved:
            cells = [f"below {cells[0]}" if test.critical_h else "–", "–", "none can be seen"]
        for column, cell in zip(columns.values(), [f"{modes} mode{'s' * (modes > 1)}", *cells], strict=True):
            column.append(cell)
        if not test.resolved:
            break
    st.dataframe(
        columns,
        hide_index=True,
        height="content",
        row_height=28,
        column_config={
            name: st.column_config.Column(alignment="right") for name in ("Critical h", "p-value")
        },
        alt="Silverman's test for each number of modes",
    )
    cautions(note.text for note in test.notes if note.kind in ("strays", "small_n"))
