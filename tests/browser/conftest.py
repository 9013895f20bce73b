"""One browser and one server for all the browser tests. The server runs from a wheel, in another folder."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, find_chromium, launch, serving

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def browser(unavailable):
    if not find_chromium():
        unavailable("there is no Chromium on PATH")
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def start_server(browser, tmp_path_factory):
    """`with start_server(*arguments) as url:` gives a server that nobody has visited."""
    home = tmp_path_factory.mktemp("installed")
    site, elsewhere = home / "site", home / "elsewhere"
    elsewhere.mkdir()
    python = [sys.executable, "-m"]
    subprocess.run([*python, "hatchling", "build", "-t", "wheel", "-d", home], cwd=CHECKOUT, check=True)
    install = [
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--disable-pip-version-check",
        "--target",
        site,
    ]
    subprocess.run([*python, "pip", *install, *home.glob("*.whl")], check=True)
    # PYTHONPATH comes before the editable install, which lends only the dependencies.
    return partial(
        serving, [sys.executable, site / "bin" / "bwcore"], elsewhere, env={"PYTHONPATH": str(site)}
    )


@pytest.fixture(scope="session")
def server(start_server):
    with start_server() as url:
        yield url


@pytest.fixture
def visit(browser, server):
    """`visit("/spectrum")` opens a page as a new Visitor. None may meet a script error or an outside host."""
    visitors = []

    def arrive(path="/", *, url=server, **options):
        visitors.append(Visitor(browser, url, **options))
        return visitors[-1].open(path)

    yield arrive
    for visitor in visitors:
        visitor.context.close()
    assert not [url for visitor in visitors for url in visitor.outside_requests]
    assert not [error for visitor in visitors for error in visitor.script_errors]
