"""The docs are run: their Python examples, their commands and their links."""

import io
import re
import runpy
import shlex
import shutil

import pytest

from bwcore.cli import main
from bwcore.selectors.registry import SELECTORS
from tests.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    registered = dict(SELECTORS)
    yield
    SELECTORS.clear()  # One example adds a selector.
    SELECTORS.update(registered)


def commands():
    """Those that end by themselves and need no second machine."""
    for page in PAGES:
        text = page.read_text(encoding="utf-8").replace("\\\n", "")
        for line in re.findall(r"(?m)^ *((?:echo [^|]*\| )?bwcore (?:select|report|simulate) .*)", text):
            if "--scheduler" not in line:
                yield line


@pytest.mark.parametrize("line", dict.fromkeys(commands()))
def test_commands_run(line, readers_folder, monkeypatch, capsys):
    piped, _, arguments = line.rpartition("bwcore ")
    typed = piped.removeprefix("echo ").removesuffix(" | ")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
    assert main(shlex.split(arguments, comments=True)) == 0
    assert "".join(capsys.readouterr())


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_python_examples_run(page, readers_folder):
    namespace = {"__name__": "__main__"}
    for number, code in enumerate(blocks(page, "python"), 1):
        exec(compile(code, f"{page.name}, example {number}", "exec"), namespace)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w\- ]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_table_of_selectors_is_current():
    script = runpy.run_path(ROOT / "docs" / "selector_table.py")
    assert script["PAGE"].read_text(encoding="utf-8") == script["updated_page"]()
