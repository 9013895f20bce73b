import socket

import pytest

from bwcore.cli import main


def refusal(capsys, *arguments):
    assert main(["app", *map(str, arguments), "--no-browser"]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    return message


def test_a_busy_port_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in refusal(capsys, "--port", port)


@pytest.mark.parametrize("port", [0, -1, 70_000])
def test_an_impossible_port_is_refused(capsys, port):
    assert "between 1 and 65535" in refusal(capsys, "--port", port)


def test_a_file_that_cannot_be_used_is_refused_before_the_server_starts(capsys, tmp_path):
    assert "absent.csv" in refusal(capsys, tmp_path / "absent.csv")
    assert "is not a file" in refusal(capsys, tmp_path)
    (tmp_path / "words.csv").write_text("name\nAda\nBo\n")
    assert "No column holds numbers" in refusal(capsys, tmp_path / "words.csv")
