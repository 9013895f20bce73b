"""The docs are run: their Python examples, their commands, their links and their pictures."""

import io
import json
import re
import runpy
import shlex
import shutil
from importlib import import_module

import pytest
from matplotlib import pyplot

from bwcore.cli import build_parser, main
from bwcore.selectors.registry import SELECTORS
from tests.data import ROOT
from tests.released.surface import PACKAGES

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "sample_data" / "README.md", *sorted(DOCS.rglob("*.md"))]


def name(page):
    return page.relative_to(ROOT).as_posix()


def links(page):
    """The file and the anchor of each link or picture that stays in the project."""
    found = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8"))
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    registered = dict(SELECTORS)
    yield
    pyplot.close("all")
    SELECTORS.clear()  # One example adds a selector.
    SELECTORS.update(registered)


def commands():
    for page in PAGES:
        text = page.read_text(encoding="utf-8").replace("\\\n", "")
        yield from re.findall(r"(?m)^ *((?:echo [^|]*\| )?bwcore [a-z]+ .*)", text)


def ends_by_itself(line):
    return not line.startswith("bwcore app") and "--scheduler" not in line


COMMANDS = list(dict.fromkeys(commands()))


@pytest.mark.parametrize("line", [line for line in COMMANDS if not ends_by_itself(line)])
def test_commands_that_serve_or_wait_have_valid_flags(line):
    arguments = shlex.split(line, comments=True)[1:]
    assert build_parser().parse_args(arguments).command == arguments[0]


@pytest.mark.parametrize("line", [line for line in COMMANDS if ends_by_itself(line)])
def test_commands_run(line, readers_folder, monkeypatch, capsys):
    piped, _, arguments = line.rpartition("bwcore ")
    typed = piped.removeprefix("echo ").removesuffix(" | ")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
    assert main(shlex.split(arguments, comments=True)) == 0
    assert "".join(capsys.readouterr())


def test_the_json_example_is_what_its_command_prints(readers_folder, capsys):
    page = DOCS / "reference" / "command-line.md"
    (command,) = [block for block in blocks(page, "sh") if "--json" in block]
    main(shlex.split(command)[1:])

    def parse(text):
        return json.loads(text, parse_float=lambda digits: f"{float(digits):.10g}")

    assert parse(capsys.readouterr().out) == parse(blocks(page, "json")[0])


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name)
def test_python_examples_run(page, readers_folder, capsys):
    """In the guide, a comment after `print` is its output."""
    namespace = {"__name__": "__main__"}
    for number, code in enumerate(blocks(page, "python"), 1):
        exec(compile(code, f"{name(page)}, example {number}", "exec"), namespace)
        printed = capsys.readouterr().out.splitlines()
        if page.parent.name == "guide":
            for promised in re.findall(r"(?m)^print\(.*\)  # (.*)", code):
                assert promised in printed


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w\- ]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_library_page_lists_exactly_the_public_names():
    text = (DOCS / "library.md").read_text(encoding="utf-8")
    tables = text.partition("## Public names")[2].partition("\n## ")[0]
    listed = set(re.findall(r"`(\w+)`", tables)) - {"bwcore", "ValueError", "error_of"}
    assert listed == {one for suffix in PACKAGES for one in import_module(f"bwcore{suffix}").__all__}


def test_the_index_lists_every_page():
    index = DOCS / "README.md"
    assert {path for path, _ in links(index)} == set(DOCS.rglob("*.md")) - {index}


def test_every_picture_is_shown_and_can_be_redrawn():
    pictures = set((DOCS / "images").iterdir())
    assert pictures == {path for page in PAGES for path, _ in links(page) if path.suffix == ".png"}
    script = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "benchmarks").glob("*.py"))
    assert {path.name for path in pictures} == set(re.findall(r'([\w-]+\.png)"', script))


def test_the_table_of_selectors_is_current():
    script = runpy.run_path(DOCS / "selector_table.py")
    assert script["PAGE"].read_text(encoding="utf-8") == script["updated_page"]()
