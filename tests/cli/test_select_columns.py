"""Several columns get what each would get alone."""

import json

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore.cli import main
from bwcore.common.resources import SAMPLE_DATA

_rng = np.random.default_rng(2)
WIDE = pd.DataFrame(
    {
        "id": range(1, 61),
        "low": _rng.normal(5, 1, 60).round(5),
        "high": np.r_[np.nan, 99, _rng.normal(9, 2, 58).round(5)],
        "change": _rng.normal(0, 1, 60).round(5),
        "site": ["a", "b"] * 30,
    }
)


@pytest.fixture
def run(tmp_path, capsys):
    def command(*flags, frame=WIDE):
        frame.to_csv(tmp_path / "wide.csv", index=False)
        status = main(["select", str(tmp_path / "wide.csv"), "--method", "sj", *flags])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out.startswith("{") else out + err

    return command


def h(values, **options):
    return pytest.approx(bwcore.select(bwcore.Sample(values, **options), "sj").h)


def each(printed):
    return {one["column"]: one["selectors"]["sj"]["h"] for one in printed["columns"]}


def test_all_measured_columns_and_their_pool(run):
    _, printed = run("--all-columns", "--json")
    measured = WIDE[["low", "high", "change"]]
    assert each(printed) == {name: h(values) for name, values in measured.items()}
    assert (printed["n"], printed["selectors"]["sj"]["h"]) == (179, h(measured.to_numpy().ravel()))
    assert "Not taken for measurements: “id”" in printed["notes"][0]
    assert "Left out 1 cell of “high”" in printed["columns"][1]["notes"][0]


def test_the_data_flags_apply_to_every_column(run):
    _, printed = run("--columns", "low", "3", "--exclude", "99", "--where", "site=b", "--json")
    rows = WIDE[WIDE.site == "b"]
    assert each(printed) == {"low": h(rows.low), "high": h(rows.high[rows.high != 99])}
    assert printed["where"] == {"site": ["b"]}


def test_a_column_that_cannot_be_used_does_not_lose_the_others(run):
    flags = ["--columns", "nope", "site", "change", "--columns", "low", "--log"]
    status, printed = run(*flags, "--json")
    assert status == 0
    assert each(printed) == {"nope": None, "site": None, "change": None, "low": h(WIDE.low, log=True)}
    for one, reason in zip(printed["columns"], ("no column “nope”", "holds text", "log"), strict=False):
        assert reason in one["notes"][0]
    text = run(*flags)[1]
    (line,) = (line for line in text.splitlines() if line.startswith("site"))
    assert line.endswith("[2]") and "[2] The column “site” holds text" in text


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--columns", "site"], "holds text"),
        (["--columns", "nope"], "no column “nope”"),
        (["--all-columns", "--where", "site=c"], "holds “a”, “b”"),
        (["--all-columns", "--column", "low"], "--columns"),
    ],
)
def test_with_nothing_to_show_it_fails(run, flags, reason):
    status, said = run(*flags)
    assert status == 2 and reason in said


def test_columns_that_are_too_many_to_pool_still_get_a_line_each(run, monkeypatch):
    monkeypatch.setattr("bwcore.groups.splitting.MOST_GROUPS", 2)
    _, printed = run("--all-columns", "--json")
    assert each(printed)["change"] == h(WIDE.change) and printed["selectors"]["sj"]["h"] is None
    assert "%" not in run("--columns", "low", "change", "high")[1].partition("share")[2].partition("high")[0]


def test_a_table_of_counts_has_one_measured_column(run):
    stamps = pd.read_csv(SAMPLE_DATA / "stamps.csv")
    _, printed = run("--all-columns", "--json", frame=stamps)
    assert [(one["column"], one["n"]) for one in printed["columns"]] == [
        ("thickness_mm", stamps["count"].sum())
    ]


def test_of_a_repeated_column_flag_the_last_still_counts(run):
    assert run("--column", "low", "--column", "high", "--json")[1]["column"] == "high"
