import numpy as np
import pytest

import bwcore
from bwcore.cli import main
from bwcore.groups import smoothing, split
from bwcore.selectors.as_text import selector_arguments


def test_an_interval_as_text():
    assert selector_arguments("cv:interval=0.1..2") == ("cv", {"interval": (0.1, 2)})


@pytest.mark.parametrize("option", ["method", "sample", "sharing", "groups"])
@pytest.mark.parametrize("command", [["select", "-"], ["select", "-", "--by", "g"], ["simulate"]])
def test_an_option_named_like_a_parameter_is_refused(command, option, capsys):
    assert main([*command, "--method", f"sj:{option}=1"]) == 2
    assert f"no option '{option}'" in capsys.readouterr().err


def test_options_in_the_name_work_wherever_a_name_does():
    x, text = np.random.default_rng(0).normal(size=200), "dpi:stages=3"
    h = bwcore.select(x, "dpi", stages=3).h
    assert h != bwcore.select(x, "dpi").h
    band = bwcore.band(x, h=text, pilot=text, resamples=20)
    assert bwcore.select(x, text).h == bwcore.compare(x, [text])[text].h == bwcore.kde(x, text).h == h
    assert band.h == band.pilot == smoothing(split(x, x > 0), text).shared == h
    assert bwcore.select(x, text, scale="sd").h == bwcore.select(x, "dpi", stages=3, scale="sd").h
    with pytest.raises(bwcore.DataError, match="'stages' is given twice"):
        bwcore.select(x, text, stages=4)


@pytest.mark.parametrize(
    ("figure", "text"),
    [
        *((figure, "dpi:stages=3") for figure in ("estimates", "panels", "bandwidths", "weights")),
        ("criteria", "cv:scale=sd"),
        ("equations", "sj:scale=sd"),
    ],
)
def test_a_figure_names_the_options(figure, text):
    drawn = bwcore.plot(np.random.default_rng(0).normal(size=200), figure, methods=[text])
    assert f"({text.partition(':')[2]})" in drawn.to_json()
