import json

import numpy as np
import pytest

import bwcore
from bwcore.cli import main
from tests.data import ROOT, column, rows

ATHLETES = "sample_data/athletes.csv"
X = np.random.default_rng(0).gamma(3, size=60)


@pytest.fixture
def run(capsys, tmp_path):
    def call(lines, *flags):
        path = ROOT / ATHLETES if lines is None else tmp_path / "groups.csv"
        if lines is not None:
            path.write_text("\n".join(lines), encoding="utf-8")
        return main(["select", str(path), *flags]), *capsys.readouterr()

    return call


def test_json_has_each_groups_own_bandwidth_and_the_wholes(run):
    status, out, _ = run(None, "--by", "sex", "--column", "lean_body_mass_kg", "--method", "sj", "--json")
    found, mass = json.loads(out), column(ATHLETES, "lean_body_mass_kg")
    sex = np.array([row["sex"] for row in rows(ATHLETES)])
    assert (status, found["by"], found["n"]) == (0, "sex", 202)
    assert found["selectors"]["sj"]["h"] == pytest.approx(bwcore.select(mass, "sj").h)
    assert [(group["label"], group["n"]) for group in found["groups"]] == [("female", 100), ("male", 102)]
    for group in found["groups"]:
        assert group["selectors"]["sj"]["h"] == pytest.approx(
            bwcore.select(mass[sex == group["label"]], "sj").h
        )


def test_table_marks_a_lone_value_and_keeps_labels_as_text(run):
    lines = ["year,x", *(f"2001,{x}" for x in X), "2001,999", "a\x1b[2Jb,4"]
    status, out, _ = run(
        lines, "--by", "year", "--exclude", "999", "--method", "sj", "--method", "dpi:stages=3"
    )
    table = {line.split()[0]: line.split()[1:] for line in out.splitlines() if line}
    expected = [f"{bwcore.select(X, 'sj').h:#.4g}", f"{bwcore.select(X, 'dpi', stages=3).h:#.4g}"]
    assert (status, table["2001"]) == (0, ["60", "98.4%", *expected])
    assert table["a\\x1b[2Jb"] == ["1", "1.6%", "-", "-", "[1]"]
    assert "[1] It has only one value, 4." in out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--by", "id"], "3,000 groups, and the limit is 200"),
        (["--by", "nowhere"], "no column"),
        (["--by", "x", "--column", "x"], "both the values and the groups"),
    ],
)
def test_refusals(run, flags, words):
    status, out, err = run(["id,x", *(f"p{at},{np.sin(at)}" for at in range(3000))], *flags)
    assert (status, out) == (2, "")
    assert words in err
