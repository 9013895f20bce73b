"""Times through the commands."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore.cli import main

_rng = np.random.default_rng(1)
ONSET = np.datetime64("2024-04-30") + _rng.normal(0, 15, 80).astype(int)
SEEN = ONSET + (_rng.random(80) * 86400).astype("m8[s]")


@pytest.fixture
def run(tmp_path, capsys):
    frame = pd.DataFrame({"onset": ONSET, "seen": SEEN, "ward": list("ab") * 40})
    frame["vague"] = [f"{1 + at % 12}/{1 + at % 7}/2024" for at in range(80)]
    frame.to_csv(tmp_path / "cases.csv", index=False)

    def run(command, *flags):
        main([command, str(tmp_path / "cases.csv"), *flags])
        return capsys.readouterr()

    return run


def test_bounds_and_exclusions_are_times_and_json_names_the_unit(run):
    lower, gone = ONSET.min(), ONSET[0]
    found = json.loads(run("select", "--json", "--method=sj", f"--lower={lower}", f"--exclude={gone}").out)
    sample = bwcore.Sample(ONSET[gone != ONSET], bounds=(lower, None))
    assert (found["unit"], found["n"]) == ("days", sample.n)
    assert found["selectors"]["sj"]["h"] == pytest.approx(bwcore.select(sample, "sj").h)


def test_columns_keep_their_own_units_side_by_side(run):
    found = json.loads(run("select", "--json", "--method=sj", "--columns", "onset", "seen").out)
    assert [one["unit"] for one in found["columns"]] == ["days", "seconds"]
    alone = [bwcore.select(times, "sj").h for times in (ONSET, SEEN)]
    assert [one["selectors"]["sj"]["h"] for one in found["columns"]] == pytest.approx(alone)
    by_ward = json.loads(run("select", "--json", "--method=sj", "--by=ward").out)
    assert by_ward["groups"][0]["selectors"]["sj"]["h"] == pytest.approx(bwcore.select(ONSET[::2], "sj").h)


@pytest.mark.parametrize(("column", "times", "unit"), [("onset", ONSET, "1D"), ("seen", SEEN, "1s")])
def test_kde_writes_dates_with_the_density_there(run, column, times, unit):
    curve = pd.read_csv(
        io.StringIO(run("kde", "--column", column, "--bandwidth=1 week").out), parse_dates=[0]
    )
    h = pd.Timedelta("7D") / pd.Timedelta(unit)
    apart = (curve.x.to_numpy()[:, None] - times) / np.timedelta64(7, "D")
    direct = np.exp(-(apart**2) / 2).mean(axis=1) / (h * np.sqrt(2 * np.pi))
    assert curve.density.to_numpy() == pytest.approx(direct, abs=1e-3 * direct.max())


def test_errors_name_the_fix(run):
    asked = run("select", "--column=vague").err
    assert "--dates day-first (" in asked and "--dates month-first (" in asked
    assert "such as 2024-04-30" in run("select", "--lower=19800").err
