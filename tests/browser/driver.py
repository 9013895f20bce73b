"""Start the app and drive it as a visitor would. The tests and the benchmarks share this."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect

PROJECTOR = (1366, 768)
PHONE = (390, 844)
PATIENCE_MS = 60_000

_PHONE_AGENT = "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 Chrome/140.0 Mobile Safari/537.36"
_SETTLED = """() => {
  const app = document.querySelector('[data-testid="stApp"]')
  const busy = app?.dataset.testScriptState !== "notRunning"
    || !document.querySelector("h1")
    || document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
    || [...document.querySelectorAll('[class*="st-key-_figure-"]')].some(c => !c.querySelector(".main-svg"))
  if (busy || !window.calmSince) window.calmSince = performance.now()
  return performance.now() - window.calmSince > 350
}"""
_TRACES = """plot => plot._fullData.map(t => ({
  name: t.name, meta: t.meta, visible: t.visible, x: Array.from(t.x ?? []), y: Array.from(t.y ?? []),
}))"""


def _plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{WORD JOINER}", "")


def find_chromium():
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


def launch(playwright):
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=find_chromium(), args=[*quiet, offline])


@contextmanager
def serving(command, folder, *arguments, env=None):
    """Run `bwcore app` from `folder` on a free loopback port, and give its address."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    log = folder / f"server-{port}.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*command, "app", *arguments, "--port", str(port), "--no-browser"],
            cwd=folder,
            env={**os.environ, **(env or {})},
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        url = f"http://127.0.0.1:{port}"
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while url not in log.read_text():
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield url
    finally:
        server.kill()
        server.wait()


class Visitor:
    """One browser tab with its own session. `page` is Playwright's."""

    def __init__(self, browser, url, *, size=PROJECTOR, dark=False, scale=1):
        self.url = url
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]},
            color_scheme="dark" if dark else "light",
            device_scale_factor=scale,
            user_agent=_PHONE_AGENT if size == PHONE else None,
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.outside_requests = []
        self.script_errors = []
        self.page.on("request", self._note_request)
        self.page.on("pageerror", lambda error: self.script_errors.append(str(error)))

    def open(self, path="/"):
        self.page.goto(self.url + path)
        return self.settle()

    def settle(self):
        """Wait until the page has finished running and drawing, and check that it shows no traceback."""
        self.page.evaluate("window.calmSince = 0")
        self.page.wait_for_function(_SETTLED, polling=50)
        tracebacks = self.page.get_by_test_id("stException").all_inner_texts()
        assert not tracebacks, tracebacks[0]
        return self

    def go_to(self, title):
        """Follow a link of the navigation bar."""
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        expect(self.page).to_have_title(f"{title} · Bandwidth Explorer", timeout=PATIENCE_MS)
        return self.settle()

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        uploader = self.page.locator('input[type="file"]').element_handle()
        uploader.set_input_files(file)
        # The app replaces the uploader once it holds the file.
        self.page.wait_for_function("uploader => !uploader.isConnected", arg=uploader)
        return self.settle()

    def click(self, text):
        """Click the button, segment, pill, toggle or fold with exactly this text."""
        self.page.get_by_text(text, exact=True).locator("visible=true").first.click()
        return self.settle()

    def choose(self, label, option):
        """Pick an option of a select box."""
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def fill(self, label, value):
        field = self.page.get_by_label(label, exact=True).first
        field.fill(str(value))
        field.blur()
        return self.settle()

    def text(self):
        """What the main area says."""
        return _plain(self.page.get_by_test_id("stMain").inner_text())

    def panel_text(self):
        """What the sidebar says."""
        return _plain(self.page.get_by_test_id("stSidebar").inner_text())

    def plot(self, key):
        """The chart that `bwcore.ui.charts.chart` drew under this key."""
        return self.page.locator(f".st-key-chart-{key} .js-plotly-plot")

    def traces(self, key):
        """Each trace as it is on screen: name, meta, visible, x and y."""
        return self.plot(key).evaluate(_TRACES)

    def hold_slider(self, key, fraction):
        """Drag a chart's slider to a fraction of its length, and hold it until `page.mouse.up()`."""
        self.plot(key).scroll_into_view_if_needed()
        grip = self.plot(key).locator(".slider-grip-rect").bounding_box()
        rail = self.plot(key).locator(".slider-rail-rect").bounding_box()
        y = grip["y"] + grip["height"] / 2
        self.page.mouse.move(grip["x"] + grip["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(rail["x"] + fraction * rail["width"], y, steps=5)
        return self.settle()

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme not in ("data", "blob", "file") and address.hostname != "127.0.0.1":
            self.outside_requests.append(request.url)
