"""Redraw the screenshots in docs/images: `python -m benchmarks.screenshots`."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, launch, serving

IMAGES = Path(__file__).parents[1] / "docs" / "images"
SHOTS = {
    "explore.png": ("/", False),
    "spectrum.png": ("/spectrum?v=1&source=draw&density=normal&n=100&seed=33", True),
}


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving([sys.executable, "-m", "bwcore"], Path(folder)) as url,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for name, (path, dark) in SHOTS.items():
            Visitor(browser, url, dark=dark, scale=1.5).open(path).page.screenshot(path=IMAGES / name)
            print(IMAGES / name)


if __name__ == "__main__":
    main()
