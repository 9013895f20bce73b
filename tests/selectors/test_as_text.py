import pytest

from bwcore.cli import main
from bwcore.selectors.as_text import selector_arguments


def test_an_interval_as_text():
    assert selector_arguments("cv:interval=0.1..2") == ("cv", {"interval": (0.1, 2)})


@pytest.mark.parametrize("option", ["method", "sample", "sharing", "groups"])
@pytest.mark.parametrize("command", [["select", "-"], ["select", "-", "--by", "g"], ["simulate"]])
def test_an_option_named_like_a_parameter_is_refused(command, option, capsys):
    assert main([*command, "--method", f"sj:{option}=1"]) == 2
    assert f"no option '{option}'" in capsys.readouterr().err
