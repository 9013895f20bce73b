from dataclasses import replace

import pandas as pd
import pytest

from bwcore import DataError, __version__
from bwcore.study import Study, load, runner, saved, simulate, to_csv
from tests.released.test_studies import STUDY


@pytest.fixture(scope="module")
def whole():
    return to_csv(simulate(STUDY, workers=1))


@pytest.fixture
def file(tmp_path):
    return tmp_path / "study.csv"


def test_the_file_is_tidy(whole, file):
    file.write_bytes(whole)
    table = pd.read_csv(file)
    assert len(table) == len(table.drop_duplicates(["density", "n", "replication", "selector"])) == 18
    assert table.groupby("status").h.count().to_dict() == {"failed": 0, "ok": 12}
    assert table[["seed", "version", "format"]].drop_duplicates().to_numpy().tolist() == [[7, __version__, 1]]
    assert Study.from_json(table.settings[0]) == STUDY


def test_a_run_cut_off_anywhere_resumes_and_repeats_nothing(whole, file, monkeypatch):
    computed, replicate = [], runner.replicate
    monkeypatch.setattr(
        runner, "replicate", lambda study, task: computed.append(task) or replicate(study, task)
    )
    for cut in [*range(0, len(whole), 151), len(whole) - 1, len(whole)]:
        file.write_bytes(whole[:cut])
        computed.clear()
        assert to_csv(simulate(STUDY, workers=1, output=file)) == whole == to_csv(load(file))
        assert len(computed) == 6 - max(whole[:cut].count(b"\n") - 1, 0) // 3


def without_line(data, index):
    lines = data.splitlines(keepends=True)
    return b"".join(lines[:index] + lines[index + 1 :])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data.replace(b",1,\r\n", b",3,\r\n"), "format 3.*Upgrade"),
        (lambda data: b"format,settings,novel\r\n3,,\r\n", "format 3.*Upgrade"),
        (lambda data: b"height,weight\n1,2\n", "not a study"),
        (lambda data: b"one line of notes", "not a study"),
        (lambda data: bytes(range(256)) * 9, "not a study"),
        (lambda data: data.replace(b"h_ise", b"best"), "columns have been changed"),
        (lambda data: without_line(data, 1), "line 2: The settings are missing"),
        (lambda data: without_line(data, 5), "line 7: rows are missing"),
        (lambda data: data + b"".join(data.splitlines(keepends=True)[4:7]), "repeats"),
        (lambda data: data + b"my own remark\r\n", "line 20"),
        (lambda data: data.replace(b",ok,0.", b",ok,x", 1), "damaged"),
        (lambda data: data.replace(b",ok,0.", b",ok,-0.", 1), "not a positive number"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_and_left_alone(whole, file, spoil, cause):
    file.write_bytes(spoil(whole))
    with pytest.raises(DataError, match=cause):
        simulate(STUDY, workers=1, output=file)
    assert file.read_bytes() == spoil(whole)


def test_other_settings_are_named_and_the_file_left_alone(whole, file):
    file.write_bytes(whole[:-20])
    with pytest.raises(DataError, match="replications 3, not 4; seed 7, not 8"):
        simulate(replace(STUDY, replications=4, seed=8), workers=1, output=file)
    assert file.read_bytes() == whole[:-20]


def test_two_runs_cannot_share_a_file(file):
    pytest.importorskip("fcntl")
    with saved.output(file, STUDY), pytest.raises(DataError, match="Another run"):
        simulate(STUDY, workers=1, output=file)
