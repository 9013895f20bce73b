import io
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bwcore
from bwcore.cli import main

X = np.random.default_rng(0).lognormal(size=400)
TABLE = "size,times\n" + "".join(f"{x!r},1\n" for x in X.tolist()) + "0,100\n"
ONLY_X = ("data.csv", "--no-counts", "--exclude", "0")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data.csv").write_text(TABLE)

    def command(*arguments):
        status, (out, err) = main(["kde", *arguments]), capsys.readouterr()
        return status, out, " ".join(err.split())

    return command


def read(text):
    return pd.read_csv(io.StringIO(text))


def test_the_columns_are_the_sums_of_kernels(run):
    status, out, err = run(*ONLY_X, "--bandwidth", "0.3")
    curve = read(out)
    assert status == 0 and list(curve) == ["x", "density", "cdf", "local_h"]
    kernels = stats.norm(X, 0.3)
    at = curve.x.to_numpy()[:, None]
    assert curve.density.to_numpy() == pytest.approx(kernels.pdf(at).mean(axis=1), abs=1e-4)
    assert curve.cdf.to_numpy() == pytest.approx(kernels.cdf(at).mean(axis=1), abs=1e-4)
    assert set(curve.local_h) == {0.3} and "h = 0.3000" in err and "400 values" in err


@pytest.mark.parametrize("method", [None, "dpi:stages=3"])
def test_the_method_and_the_data_flags_give_the_librarys_curve(run, method):
    _, out, err = run(*ONLY_X, "--log", "--kernel", "biweight", *(["--method", method] if method else []))
    curve, f = read(out), bwcore.kde(bwcore.Sample(X, log=True), method or "auto", "biweight")
    assert curve.density.to_numpy() == pytest.approx(f.density)
    assert curve.local_h.to_numpy() == pytest.approx(f.h * f.x) and f"half-width of {f.width:.4}"[:-1] in err


def test_a_point_mass_is_reported_and_is_in_the_cdf_alone(run):
    _, out, err = run("data.csv", "--counts", "times", "--adaptive")
    curve = read(out)
    assert "Adaptive curve" in err and "20% of the data are exactly 0" in err and "includes them" in err
    assert np.trapezoid(curve.density, curve.x) == pytest.approx(0.8, abs=1e-6)
    assert np.interp([1, 1e9], curve.x, curve.cdf) == pytest.approx([0.6, 1], abs=0.04)
    assert curve.local_h.max() > 5 * curve.local_h.min()


def test_doubts_and_a_fall_back_are_told(run, tmp_path):
    doubted = bwcore.select(bwcore.Sample([*X, *[0] * 100]), "sj")
    err = run("data.csv", "--counts", "times", "--method", "sj")[2]
    assert doubted.status == "doubtful" and "doubtful" in err and str(doubted.notes[-1]) in err
    assert run("data.csv", "--counts", "times", "--method", "cv")[:2] == (2, "")  # It fails on such ties.
    (tmp_path / "few.csv").write_text("x\n1.1\n2.3\n2.9\n4.7\n")
    err = run("few.csv", "--adaptive")[2]
    assert "Fixed curve: h = " in err and str(bwcore.kde([1.1, 2.3, 2.9, 4.7], adaptive=True).notes[0]) in err


def test_a_file_gets_what_standard_output_would_and_an_earlier_curve_is_replaced(run, tmp_path):
    for flags in (["--adaptive"], []):
        status, out, _ = run(*ONLY_X, *flags, "--output", "curve.csv")
        assert status == 0 and out.startswith("Wrote curve.csv")
        assert (tmp_path / "curve.csv").read_bytes() == run(*ONLY_X, *flags)[1].encode()
    assert sorted(os.listdir()) == ["curve.csv", "data.csv"]
    assert "is the file being read" in run("curve.csv", "--output", "curve.csv")[2]


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--output ./data.csv", "is the file being read"),
        ("--output symbolic.csv", "is the file being read"),
        ("--output hard.csv", "is the file being read"),
        ("--output other.csv", "something other than a curve"),
        ("--output curve.xlsx", "must end in .csv"),
        ("--output nowhere/curve.csv", "There is no folder"),
        ("--output curve.csv --bandwidth 0", "bandwidth"),
        ("--adaptive --kernel cosine", "always Gaussian"),
        ("--method sj --method cv", "one --method"),
        ("--method 0.3", "--bandwidth 0.3"),
        ("--method adaptive", "Write --adaptive"),
        ("--method nonesuch", "nonesuch"),
    ],
)
def test_a_refusal_leaves_every_file_as_it_was(run, tmp_path, flags, reason):
    os.symlink("data.csv", "symbolic.csv")
    os.link("data.csv", "hard.csv")
    (tmp_path / "other.csv").write_text(TABLE)
    status, out, err = run("data.csv", *flags.split())
    assert (status, out) == (2, "") and reason in err
    assert {path.read_text() for path in tmp_path.iterdir()} == {TABLE}


def test_a_file_on_standard_input_is_not_replaced_either(run):
    with open("data.csv") as source:
        command = [sys.executable, "-m", "bwcore", "kde", "-", "--output", "data.csv"]
        done = subprocess.run(command, stdin=source, capture_output=True, text=True)
    assert done.returncode == 2 and "is the file being read" in done.stderr
