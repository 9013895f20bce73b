import json

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore.cli import main
from tests.sample.circles import directions

WINDS = directions(300, centres=(0,), kappas=(4,)).round(1)
TIMES = pd.Series(
    pd.Timestamp("2024-01-01") + pd.to_timedelta(np.arange(300) * 86_400 + (240 * WINDS).round(), "s")
)


@pytest.fixture
def run(tmp_path, capsys):
    pd.DataFrame({"wind": WINDS, "when": TIMES, "site": ["a", "b"] * 150}).to_csv(
        tmp_path / "w.csv", index=False
    )

    def command(*arguments):
        status, (out, err) = (
            main(["select", str(tmp_path / "w.csv"), "--method=auto", *arguments]),
            capsys.readouterr(),
        )
        return json.loads(out) if "--json" in arguments else (status, " ".join((out + err).split()))

    return command


def test_the_period_that_is_suggested_gives_one_mode(run):
    assert "add --period 360" in run("--column=wind")[1]
    found = run("--column=wind", "--period=360", "--json")
    assert found["selectors"]["auto"]["h"] == pytest.approx(bwcore.select(bwcore.Sample(WINDS, period=360)).h)
    assert found["modes"]["count"] == 1


@pytest.mark.parametrize("period", ["day", "24h"])
def test_date_times_fold_by_a_flag(run, period):
    found = run("--column=when", f"--period={period}", "--json")
    assert found["unit"] == "seconds"
    assert found["selectors"]["auto"]["h"] / 240 == pytest.approx(
        bwcore.select(bwcore.Sample(WINDS, period=360)).h
    )
    assert run("--column=when", f"--period={period}", "--by=site")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--column=when", "--period=24"], "needs a unit"),
        (["--column=wind", "--period=week"], "no day of the week"),
        (["--column=wind", "--period=360", "--lower=0"], "not both"),
        (["--column=wind", "--period=north"], "--period"),
    ],
)
def test_a_period_that_does_not_fit_is_refused(run, arguments, cause):
    status, text = run(*arguments)
    assert status != 0 and cause in text
