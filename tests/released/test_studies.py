"""Saved studies of every released format open whole, and go on from where they stopped."""

import io
from pathlib import Path

import pandas as pd
import pytest

from bwcore.study import Study, load, simulate, summarise, to_csv

# Written by release 0.1.0 and never to be regenerated.
FORMAT_1 = Path(__file__).with_name("study-format-1.csv")
STUDY = Study(
    ["normal", "mixture:1:0:1,1:3:0.5"], [20], ["sj", "dpi:scale=sd,stages=3", "cv:interval=9..10"], 3, 7
)


def test_the_first_format_opens_whole():
    results = load(FORMAT_1)
    assert (results.study, results.complete) == (STUDY, True)
    assert to_csv(results).splitlines() == FORMAT_1.read_bytes().splitlines()
    table = pd.read_csv(FORMAT_1)
    assert summarise(results)[0].mean_h.value == pytest.approx(
        table.query("density == 'normal' and selector == 'sj'").h.mean()
    )


def test_the_first_format_resumes_on_the_samples_that_its_seed_drew(tmp_path):
    file, stored = tmp_path / "study.csv", FORMAT_1.read_bytes()
    begun = b"".join(stored.splitlines(keepends=True)[:7])
    file.write_bytes(begun)
    assert not load(file).complete
    assert simulate(STUDY, workers=1, output=file).complete
    assert file.read_bytes().startswith(begun)
    now, then = (
        pd.read_csv(path).drop(columns="version") for path in (io.BytesIO(to_csv(load(file))), FORMAT_1)
    )
    pd.testing.assert_frame_equal(now, then, rtol=1e-3)


def test_the_second_format_opens_whole():
    stored = FORMAT_1.with_name("study-format-2.csv")  # Never to be regenerated either.
    results = load(stored)
    assert (results.study, results.complete) == (Study(["lognormal"], [50], ["sj", "adaptive"], 3, 7), True)
    assert to_csv(results).splitlines() == stored.read_bytes().splitlines()
