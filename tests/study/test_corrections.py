"""A study that was begun before a selector was corrected says so."""

import pytest

from bwcore.cli import main
from bwcore.common.resources import VERSION
from bwcore.study import Results, Study, load, simulate, to_csv
from bwcore.study.corrections import about_corrections


def saved_by(version, selectors, kept):
    study = Study(["normal"], [30], selectors, replications=3)
    finished = [one._replace(version=version) for one in simulate(study, workers=1)]
    return Results(study, finished[:kept])


def test_resuming_warns_and_keeps_the_old_rows(tmp_path):
    begun, file = saved_by("0.1.0", ["sj", "boot", "csm"], 2), tmp_path / "study.csv"
    file.write_bytes(to_csv(begun))
    with pytest.warns(UserWarning, match="2 of this study's samples were run before boot and csm were"):
        simulate(begun.study, workers=1, output=file)
    assert file.read_bytes().startswith(to_csv(begun))
    assert "The figures mix the old and the new" in about_corrections(load(file))


def test_the_command_prints_it_with_the_tables(tmp_path, capsys):
    (file := tmp_path / "study.csv").write_bytes(to_csv(saved_by("0.1.0", ["auto"], 1)))
    assert main(["simulate", "--resume", str(file), "--workers", "1"]) == 0
    assert "before auto was corrected. The figures mix" in capsys.readouterr().out


def test_a_finished_study_is_old_but_not_mixed():
    assert about_corrections(saved_by("0.1.0", ["cpi"], 3)).startswith("This study was run before cpi")


@pytest.mark.parametrize(
    ("version", "selectors"),
    [("0.1.0", ["sj", "csi", "csm:cutoff=3"]), (VERSION, ["boot"]), ("0.10.0", ["csm"])],
)
def test_nothing_is_said_where_nothing_changed(version, selectors):
    assert about_corrections(saved_by(version, selectors, 2)) == ""
