"""Redraw the screenshots in docs/images: `python -m benchmarks.screenshots`.

The guide's worked example quotes the numbers in its four pictures, so read it against them afterwards.
"""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, launch, serving

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def save(visitor: Visitor, name: str) -> None:
    visitor.page.mouse.move(0, 0)  # No tooltip or hover colour.
    picture = Image.open(io.BytesIO(visitor.settle().page.screenshot())).convert("RGB")
    # A palette makes the file a third of the size; this method keeps the colours of thin lines.
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(IMAGES / name, optimize=True)
    print(IMAGES / name)


def worked_example(visitor: Visitor) -> None:
    """The clicks of docs/guide/first-estimate.md."""
    visitor.open().choose("Data set", "Fiji earthquakes").choose("Column", "Depth (km)")
    save(visitor, "quakes-opened.png")
    save(visitor.click("Use 40 as the lower bound"), "quakes-bounded.png")
    save(visitor.go_to("Uncertainty"), "quakes-modes.png")
    save(visitor.go_to("Explore").click("Use this bandwidth"), "quakes-take-away.png")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving([sys.executable, "-m", "bwcore"], Path(folder)) as url,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        save(Visitor(browser, url, scale=1.5).open(), "explore.png")
        sidelobe = "/spectrum?v=2&source=draw&density=normal&n=100&seed=33"
        save(Visitor(browser, url, dark=True).open(sidelobe), "spectrum.png")
        worked_example(Visitor(browser, url))


if __name__ == "__main__":
    main()
