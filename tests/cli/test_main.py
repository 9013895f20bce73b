import os
import subprocess
import sys
from pathlib import Path

import pytest

import bwcore
from bwcore.cli import main, select

FAITHFUL = str(Path(__file__).parents[2] / "sample_data" / "old_faithful.csv")
COMMAND = [sys.executable, "-m", "bwcore"]


def test_version(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["--version"])
    assert (stopped.value.code, capsys.readouterr().out) == (0, f"bwcore {bwcore.__version__}\n")


@pytest.mark.parametrize(
    "argv", [[], ["select"], ["select", FAITHFUL, "--col", "1"], ["select", "-", "--lower=x"]]
)
def test_bad_usage_exits_with_2(argv):
    with pytest.raises(SystemExit) as stopped:
        main(argv)
    assert stopped.value.code == 2


def test_help_loads_no_heavy_library():
    code = "import sys, bwcore.cli; bwcore.cli.build_parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "bwcore.cli.select" in loaded.split()
    assert not {"pandas", "pyarrow", "plotly", "streamlit"} & set(loaded.split())


def test_ctrl_c_is_quiet(monkeypatch, capsys):
    def interrupted(args):
        raise KeyboardInterrupt

    monkeypatch.setattr(select, "run", interrupted)
    assert main(["select", FAITHFUL]) == 130
    assert capsys.readouterr() == ("", "")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe differently")
def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, "select", FAITHFUL, "--method", "sj"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_ascii_console():
    done = subprocess.run(
        [*COMMAND, "select", "-", "--method", "sj"],
        input="Größe 身\n1.5\n2.25\n4\n7.5\n".encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        check=True,
    )
    assert b'"Gro\\xdfe \\u8eab": 4 values' in done.stdout
    assert b"Sheather-Jones" in done.stdout
