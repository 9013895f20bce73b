import os
import shlex
import signal
import subprocess
import sys
import time

import pytest

from bwcore.cli import main
from bwcore.study import PAPERS, Study, load, report, simulate, to_csv


def test_the_command_that_the_app_gives_runs_that_study(tmp_path, monkeypatch, capsys):
    study = Study(["claw", "mixture:1:-2:1,1:2:0.5"], [30, 60], ["cv", "dpi:stages=3"], 3, 9)
    monkeypatch.chdir(tmp_path)
    assert main([*shlex.split(study.command())[1:], "--workers", "1"]) == 0
    printed, expected = capsys.readouterr().out, simulate(study, workers=1)
    assert to_csv(load("study.csv")) == to_csv(expected)
    assert all(table.markdown() in printed for table in report(expected))
    assert main(["simulate", "--resume", "study.csv"]) == 0
    assert capsys.readouterr().out == printed


def test_a_paper_prints_its_figures_beside_ours(capsys):
    assert main(["simulate", "--paper", "park-marron", "--replications", "2", "--workers", "1"]) == 0
    assert "0.445 [0.445]" in capsys.readouterr().out


def test_the_list_names_every_paper(capsys):
    assert main(["simulate", "--list"]) == 0
    assert {*PAPERS, "claw", "sj"} <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--paper chiu --n 50", "cannot be combined with --n"),
        ("--paper nobody", "Choose from park-marron"),
        ("--resume absent.csv", "No such file"),
        ("--resume absent.csv --seed 0", "cannot be combined with --seed"),
        ("--workers 0", "workers must be"),
        ("--output .", "ordinary file"),
        ("--output absent/study.csv", "No such file"),
    ],
)
def test_one_clear_message(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["simulate", *arguments.split()]) == 2
    out, error = capsys.readouterr()
    assert cause in error and error.count("\n") == 1 and not out


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_run_that_is_interrupted_and_then_killed_resumes(tmp_path):
    study, file = Study(["normal"], [50], ["sj"], 800), tmp_path / "study.csv"
    command = [sys.executable, "-m", "bwcore", *shlex.split(study.command())[1:], "--workers", "2"]
    kept = b""
    for blow in (signal.SIGINT, signal.SIGKILL):
        run = subprocess.Popen(
            command,
            cwd=tmp_path,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        while run.poll() is None and not (file.exists() and file.stat().st_size > len(kept) + 2000):
            time.sleep(0.005)
        run.send_signal(blow)
        _, said = run.communicate(timeout=60)  # returns only once no worker is left holding the pipe
        if blow == signal.SIGINT:
            assert (run.returncode, said) == (130, "Interrupted. Run the same command to go on.\n")
        assert not load(file).complete
        assert file.read_bytes().startswith(kept)
        kept = b"".join(file.read_bytes().splitlines(keepends=True)[:-1])
    assert main(["simulate", "--resume", str(file), "--workers", "1"]) == 0
    assert file.read_bytes().startswith(kept)
    assert to_csv(load(file)) == to_csv(simulate(study, workers=1))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_while_the_workers_start_shows_no_traceback(tmp_path):
    command = [sys.executable, "-m", "bwcore", "simulate", "--workers", "2", "--output", "study.csv"]
    run = subprocess.Popen(
        [*command, "--replications", "5000"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while run.poll() is None and not (tmp_path / "study.csv").exists():
        time.sleep(0.005)
    time.sleep(0.3)
    os.killpg(run.pid, signal.SIGINT)  # as a terminal does, to the command and its workers
    assert run.communicate(timeout=60)[1] == "Interrupted. Run the same command to go on.\n"
