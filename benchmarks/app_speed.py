"""Time the app in Chromium with a million values: `python -m benchmarks.app_speed`.

Each time runs in the browser, from the visitor's action until the new figure has been painted.
"""

import io
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from bwcore.densities import DENSITIES
from tests.browser.driver import Visitor, launch, serving

ROWS = 1_000_000
REPEATS = 5

# Streamlit replaces a plot whose figure has changed, so a new element with curves in it is the redraw.
_WATCH = """key => {
  const find = () => document.querySelector(`.st-key-chart-${key} .js-plotly-plot`)
  const old = find()
  let acted
  const note = () => { acted ??= performance.now() }
  for (const kind of ["click", "input", "change"]) addEventListener(kind, note, { capture: true, once: true })
  window.redrawn = new Promise(done => {
    const look = () => find() !== old && find()?.querySelector(".scatterlayer .js-line")
      ? requestAnimationFrame(() => done((performance.now() - acted) / 1000))
      : requestAnimationFrame(look)
    look()
  })
}"""


def million_rows(density: str, seed: int) -> bytes:
    text = io.BytesIO()
    table = np.column_stack([np.arange(ROWS), DENSITIES[density].draw(ROWS, seed)])
    np.savetxt(text, table, fmt=["%d", "%.9g"], delimiter=",", header="id,value", comments="")
    return text.getvalue()


def one_visit(visitor: Visitor, file: Path) -> dict[str, float]:
    page, seconds = visitor.open().page, {}

    def timed(name: str, key: str, action) -> None:
        page.evaluate(_WATCH, key)
        action()
        seconds[name] = page.evaluate("window.redrawn")
        visitor.settle()

    def press(text: str):
        return page.get_by_text(text, exact=True).locator("visible=true").first.click

    timed("Upload to chart", "estimates", lambda: page.locator("input[type=file]").set_input_files(file))
    timed("Add a rug", "estimates", press("Rug"))
    timed("Side by side", "estimates", press("Side by side"))
    timed("Back to the overlay", "estimates", press("Overlaid"))
    timed("First visit to Spectrum", "spectrum", press("Spectrum"))
    timed("Weights", "weights", press("Weights"))
    timed("First visit to Objectives", "criteria", press("Objectives"))
    timed("Pilot stages", "ladder", press("Pilot stages"))
    timed("First visit to Uncertainty", "uncertainty", press("Uncertainty"))
    timed("Mode tree", "uncertainty", press("Mode tree"))
    timed("Back to Explore", "estimates", press("Explore"))
    visitor.context.close()
    return seconds


def default_study(visitor: Visitor) -> str:
    """The first visitor to Simulate waits for the study; later ones share it."""
    page, start = visitor.open().page, time.perf_counter()
    page.get_by_text("Simulate", exact=True).first.click()
    visitor.plot("study-bandwidths").wait_for()
    first = time.perf_counter() - start
    page.get_by_role("button", name="Stop").wait_for(state="detached")
    return (
        f"Default study: first figure after {first:.1f} s, complete after {time.perf_counter() - start:.1f} s"
    )


def main() -> None:
    densities = ("bimodal", "cauchy")
    times = defaultdict(list)
    with (
        tempfile.TemporaryDirectory() as folder,
        serving([sys.executable, "-m", "bwcore"], Path(folder)) as url,
        sync_playwright() as playwright,
    ):
        browser, file = launch(playwright), Path(folder) / "million.csv"
        print(default_study(Visitor(browser, url)))
        for density in densities:
            file.write_bytes(million_rows(density, seed=0))
            for _ in range(REPEATS):
                for action, seconds in one_visit(Visitor(browser, url), file).items():
                    times[action, density].append(seconds)
    print(f"| Median of {REPEATS} visits, s | {' | '.join(densities)} |\n| --- | --- | --- |")
    for action in dict.fromkeys(action for action, _ in times):
        medians = (f"{statistics.median(times[action, density]):.2f}" for density in densities)
        print(f"| {action} | {' | '.join(medians)} |")


if __name__ == "__main__":
    main()
