"""The code in a report runs on what the report holds, however untidy the file that it came from."""

import base64
import html
import re
import shutil
import subprocess
from contextlib import chdir

import numpy as np
import pytest

from bwcore.cli import main
from bwcore.io import read_table
from bwcore.io.request import Request, prepare
from bwcore.takeaway.values_file import ValuesFile
from tests.io.files import workbook
from tests.io.reading import lines

X = np.random.default_rng(1).gamma(3, size=30).round(4).tolist()
GROUP = 'a\u202e"); stop("ran") # \\'
# Each file, and the flags that leave exactly X of it.
FILES = {
    "formula and gaps": (lines("-log10(p)", *X, "-", "n.d.", 0, 0).encode(), ["--exclude", "0"]),
    "european": (
        lines("Messung", "", "Größe;Größe", *(f"1;{x} kg".replace(".", ",") for x in X)).encode("cp1252"),
        ["--column", "2"],
    ),
    "sheet and filter": (
        workbook(notes=[["none"]], data=[["@x", "g"], *([x, GROUP] for x in X), [99.5, "b"]]),
        ["--sheet", "data", "--where", f"g={GROUP}"],
    ),
}


@pytest.fixture(scope="module", params=FILES)
def taken(request, tmp_path_factory):
    """A folder with the values saved from a report, and the report's code for each library."""
    folder, (content, flags) = tmp_path_factory.mktemp("taken"), FILES[request.param]
    (folder / "data").write_bytes(content)
    assert main(["report", str(folder / "data"), "--output", str(folder / "r.html"), *flags]) == 0
    page = (folder / "r.html").read_text(encoding="utf-8")
    name, held = re.search(r'download="(bandwidth-values[^"]+)" href="[^,]+,([^"]+)', page).groups()
    (folder / name).write_bytes(base64.b64decode(held))
    found = re.findall(r"<summary>([^<]+)</summary><pre>([^<]+)", page)
    return folder, {library: html.unescape(code) for library, code in found}


def test_python_gets_our_values(taken):
    folder, code = taken
    with chdir(folder):
        exec(code["SciPy"], names := {})
    assert names["x"].tolist() == X


def test_r_gets_our_values(taken, unavailable, monkeypatch):
    if not shutil.which("Rscript"):
        unavailable("R is not installed")
    folder, code = taken
    (folder / "lines.R").write_text(f'options(warn = 2)\n{code["R density"]}\nwriteBin(x, "out")\n', "utf-8")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    subprocess.run(["Rscript", "lines.R"], cwd=folder, check=True, timeout=120)
    assert np.fromfile(folder / "out") == pytest.approx(X, rel=1e-14)


def test_a_report_can_leave_the_values_out(tmp_path, capsys):
    (tmp_path / "data.csv").write_text(lines("x", *X))
    assert main(["report", str(tmp_path / "data.csv"), "--output", "-", "--no-values"]) == 0
    page = capsys.readouterr().out
    assert 'download="bandwidth-values' not in page and "left out of this report" in page


def test_other_numbers_get_another_name():
    table = read_table(lines("x,w", *(f"{x},{1 + x}" for x in X)).encode())
    requests = [Request("x"), Request("x", log=True), Request("x", weights="w"), Request("x", aside=(X[0],))]
    plain, logged, *others = (ValuesFile.of(prepare(table, one)).name for one in requests)
    assert plain == logged and len({plain, *others}) == 3
