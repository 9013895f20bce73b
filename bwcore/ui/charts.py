"""Figures on the page."""

from collections.abc import Callable, Mapping
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from bwcore.common.internals import PLOT, PLOTLY_JS
from bwcore.figures.saving import AS_SAVED
from bwcore.ui import links
from bwcore.ui.frame import on_phone
from bwcore.ui.markdown import markdown_text

# Plotly's toolbar can be configured for one image format only, and Streamlit reports no slider events.
_EXTRAS = (
    f"const PLOT = '{PLOT}', library = () => {PLOTLY_JS}\n{AS_SAVED}"
    + Path(__file__).with_name("chart_slider.js").read_text(encoding="utf-8")
    + """
export default function ({ data, parentElement, setTriggerValue }) {
  const host = parentElement.host
  const box = host.closest(".st-key-chart-" + data.key)
  const plot = () => box.querySelector(PLOT)

  const download = (format) => {
    if (!plot()?.layout || !library()?.downloadImage) {
      parentElement.querySelector("div").textContent = "This release of Streamlit cannot save figures."
      return
    }
    save(library(), plot(), format, data.key)
  }
  for (const button of parentElement.querySelectorAll("button")) button.onclick = () => download(button.value)

  // Streamlit's own selection would dim the other points, and take dragging away from the zoom.
  box.onpointerover = () => {
    const shown = plot()
    if (!data.picks || !shown?.on) return
    shown.removeListener("plotly_click", shown.onPick ?? (() => {}))
    shown.onPick = ({ points }) => points[0]?.id && setTriggerValue("picked", points[0].id)
    shown.on("plotly_click", shown.onPick)
  }

  // This runs again whenever `data` changes, and the slider is linked only once.
  const input = parentElement.querySelector("input")
  input.report = (value) => data.report && setTriggerValue("released", value)
  return (input.unlink ??= linkSlider({ box, input, plot, library, report: (value) => input.report(value) }))
}
"""
)
_BUTTONS = """
<input type="range" min="0" hidden>
<div>
  <button value="png" aria-label="Download the figure as PNG">↓ PNG</button>
  <button value="svg" aria-label="Download the figure as SVG">↓ SVG</button>
</div>
"""
_BUTTON_STYLE = """
input { position: absolute; bottom: 0; right: 0; opacity: 0; pointer-events: none }
div { display: flex; justify-content: end; gap: 2px }
button {
  font: 12px var(--st-font); color: var(--st-text-color); opacity: 0.65;
  background: none; border: 0; border-radius: 4px; padding: 3px 5px; cursor: pointer; white-space: nowrap;
}
button:hover, button:focus-visible { opacity: 1; background: var(--st-secondary-background-color) }
"""
_CONFIG = {
    "modeBarButtonsToRemove": ["toImage", "zoomIn2d", "zoomOut2d", "zoom2d", "pan2d"],
    "showTips": False,
}


def chart(
    figure: go.Figure,
    key: str,
    *,
    alt: str,
    on_release: Callable[[float], None] | None = None,
    on_pick: Callable[[str], None] | None = None,
) -> None:
    """Show a figure, with buttons that save it as PNG or SVG.

    `key` (letters, digits and hyphens) names the saved file; `alt` describes the figure to a screen reader.
    If the figure has a slider, `on_release` is called before the next run with the value it was let go at,
    or at which the arrow keys came to rest. `on_pick` is called with the id of a point that was clicked.
    """

    def released() -> None:
        value = st.session_state[f"_extras-{key}"].get("released")
        if on_release and isinstance(value, int | float):
            on_release(float(value))

    def picked() -> None:
        if on_pick:
            on_pick(str(st.session_state[f"_extras-{key}"].get("picked")))

    if on_phone():  # Plotly would turn more dates than these on their side.
        figure.update_xaxes(nticks=3, selector={"type": "date"})
    extras = st.components.v2.component("chart_extras", html=_BUTTONS, css=_BUTTON_STYLE, js=_EXTRAS)
    with st.container(key=f"chart-{key}", gap=None):
        st.plotly_chart(figure, theme=None, config=_CONFIG, key=f"_figure-{key}", alt=alt)
        extras(
            data={"key": key, "report": bool(on_release), "picks": bool(on_pick)},
            key=f"_extras-{key}",
            on_released_change=released,
            on_picked_change=picked,
        )


def finding(text: str) -> None:
    """Say, under a chart, what it shows for these data. `text` is plain."""
    st.markdown(markdown_text(text).replace(r" \= ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"))


def view_switch(name: str, views: Mapping[str, str], label: str = "View") -> str:
    """A choice among a page's charts, so that only one is computed. `name` is the link's parameter."""
    key = links.choice(name, next(iter(views)), views)
    st.segmented_control(
        label,
        views,
        format_func=views.__getitem__,
        required=True,
        label_visibility="collapsed",
        key=key,
        persist_state="session",
        wrap=on_phone() or None,  # A row that scrolls would hide its last views.
    )
    return str(st.session_state[key])
