import itertools
import tomllib

import numpy as np
import pytest

from bwcore.common.resources import ROOT
from bwcore.figures import style
from bwcore.figures.names import FIRST_CURVES
from bwcore.selectors.registry import SELECTORS


def luminance(colour):
    channels = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def contrast(first, second):
    dim, bright = sorted([luminance(first), luminance(second)])
    return (bright + 0.05) / (dim + 0.05)


def test_no_two_selectors_look_alike():
    looks = {(line["color"], line["dash"]) for line in map(style.selector_line, SELECTORS)}
    assert len(looks) == len(SELECTORS)


def test_the_first_shown_can_be_told_apart_without_colour():
    for a, b in itertools.combinations(map(style.selector_line, FIRST_CURVES), 2):
        assert a["color"] != b["color"]
        assert (a["dash"], a["width"]) != (b["dash"], b["width"])


@pytest.mark.parametrize("colour", [*style.PALETTE, style.INK, style.MUTED])
def test_colours_stand_out_on_both_backgrounds(colour):
    assert contrast(colour, style.PAPER) >= 3
    assert contrast(style.DARK[colour], style.DARK[style.PAPER]) >= 3


def test_figures_and_pages_share_their_background():
    theme = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())["theme"]
    assert theme["light"]["backgroundColor"] == style.PAPER
    assert theme["dark"]["backgroundColor"] == style.DARK[style.PAPER]


def test_a_figure_can_be_changed_and_checks_the_change():
    figure = style.figure([{"x": [1, 2], "y": [3, 4]}])
    figure.update_layout(xaxis_title="Mass")
    assert figure.to_dict()["layout"]["xaxis"]["title"]["text"] == "Mass"
    with pytest.raises(ValueError, match="height"):
        figure.update_layout(height="tall")
