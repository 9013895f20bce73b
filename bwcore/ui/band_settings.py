"""The Uncertainty page's settings, and its results, kept so that a click computes only what changed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from bwcore.common.digits import number
from bwcore.figures.canvas import Canvas
from bwcore.figures.mode_findings import p_text
from bwcore.figures.names import AUTO, OWN, label
from bwcore.figures.scale_space import Panel, sizer_panel, tree_panel
from bwcore.figures.uncertainty import band_traces
from bwcore.inference import ModeTest, mode_test, mode_tree, sizer
from bwcore.inference.bands import both_bands
from bwcore.inference.resampling import Progress
from bwcore.inference.silverman import SIGNIFICANT
from bwcore.inference.verdict import Verdict, verdict
from bwcore.notes import Note
from bwcore.selectors.registry import SELECTORS
from bwcore.ui import links
from bwcore.ui.data import Data
from bwcore.ui.markdown import markdown_text

_RESAMPLES = (200, 1000, 5000, 20_000)
_TESTED = 8


@dataclass(frozen=True)
class Settings:
    method: str
    percent: float
    resamples: int
    seed: int


def band_settings() -> Settings:
    keys = (
        links.choice("band", AUTO, SELECTORS),
        links.number("level", 80.0, 1, 99.9),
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
                "Resamples for the mode tests", _RESAMPLES, format_func="{:,}".format, key=keys[2], **kept
            )
            st.number_input("Their seed", 0, 10**9, key=keys[3], **kept)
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

    traces, cautions = data.memo(("bands", settings.method, settings.percent, own), compute)
    return traces, h, (*notes, *cautions)


def answer(data: Data, settings: Settings, progress: Progress) -> Verdict:
    def compute() -> Verdict:
        return verdict(
            data.sample, sizer(data.sample), data.typical_h, settings.seed, settings.resamples, progress
        )

    return data.memo(("verdict", settings.resamples, settings.seed), compute)


def lower_panel(canvas: Canvas, data: Data, view: str) -> tuple[Panel, tuple[Note, ...]]:
    def compute() -> tuple[Panel, tuple[Note, ...]]:
        if view == "sizer":
            return sizer_panel(sizer(data.sample), canvas.view), ()
        tree = mode_tree(data.sample)
        return tree_panel(tree, sizer(data.sample)), tree.notes

    return data.memo(("panel", view), compute)


def cautions(notes: Iterable[Note]) -> None:
    """Each note once, but for what the page's first sentence has already said."""
    if texts := dict.fromkeys(markdown_text(note) for note in notes if note.kind != "unresolved"):
        st.warning("  \n".join(texts))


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
            number(test.critical_h, 4),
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
