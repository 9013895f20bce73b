import os
import subprocess
import sys

import pytest

import bwcore
from bwcore.cli import main
from bwcore.common.digits import number
from tests.takeaway.cases import BIMODAL, COUNTS

TABLE = (
    "size,times\n" + "".join(f"{x},{count}\n" for x, count in zip(BIMODAL, COUNTS, strict=True)) + "0,40\n"
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("data.csv", "data.html"):
        (tmp_path / name).write_text(TABLE)
    return lambda *arguments: (main(["report", *arguments]), *capsys.readouterr())


def test_the_flags_reach_the_report_and_an_old_one_is_replaced(run, tmp_path):
    (tmp_path / "out.html").write_text("old")
    flags = ["--counts", "2", "--exclude", "0", "--kernel", "cosine"]
    status, out, err = run("data.csv", "--output", "out.html", *flags)
    assert (status, err) == (0, "") and "out.html" in out
    html = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert f"<strong>h = {number(bwcore.select(bwcore.Sample(BIMODAL, counts=COUNTS)).h)}</strong>" in html
    for part in ("Set aside 40 values", "w = counts", "values equal to 0", "a cosine kernel"):
        assert part in html
    assert sorted(os.listdir()) == ["data.csv", "data.html", "out.html"]


def test_a_dash_is_standard_output(run):
    status, out, _ = run("data.csv", "--output", "-")
    assert status == 0 and out.startswith("<!doctype html>") and out.endswith("</html>\n")


@pytest.mark.parametrize(
    ("source", "output", "reason"),
    [
        ("data.csv", "data.csv", "is the file being read"),
        ("data.html", "./data.html", "is the file being read"),
        ("data.csv", "symbolic.html", "is the file being read"),
        ("data.csv", "hard.html", "is the file being read"),
        ("data.html", "data.csv", "must end in .html"),
        ("data.csv", ".", "is a folder"),
        ("data.csv", "nowhere/out.html", "There is no folder nowhere"),
        ("absent.csv", "data.html", "absent.csv"),
    ],
)
def test_a_refusal_leaves_every_file_as_it_was(run, tmp_path, source, output, reason):
    os.symlink("data.csv", "symbolic.html")
    os.link("data.csv", "hard.html")
    status, out, err = run(source, "--output", output)
    assert (status, out) == (2, "") and reason in err and err.count("\n") == 1
    assert {path.read_text() for path in tmp_path.iterdir()} == {TABLE}


def test_a_file_on_standard_input_is_not_replaced_either(run, tmp_path):
    with open("data.html") as source:
        command = [sys.executable, "-m", "bwcore", "report", "-", "--output", "data.html"]
        done = subprocess.run(command, stdin=source, capture_output=True, text=True)
    assert done.returncode == 2 and "is the file being read" in done.stderr
    assert (tmp_path / "data.html").read_text() == TABLE
