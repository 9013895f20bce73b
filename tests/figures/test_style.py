import itertools
import tomllib

import pytest

from bwcore.common.resources import ROOT
from bwcore.figures import style
from bwcore.figures.names import FIRST_CURVES
from bwcore.selectors.registry import SELECTORS
from tests.figures.eyes import VISIONS, difference, linear, oklab

CURVE_COLOURS = [*style.PALETTE, style.CRIMSON, style.INK]
APART = 8  # about four times the least difference that can be seen


def luminance(colour):
    return linear(colour) @ [0.2126, 0.7152, 0.0722]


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


def test_the_simulation_confuses_what_colour_blind_eyes_confuse():
    assert oklab("#ff0000") == pytest.approx([0.62796, 0.22486, 0.12585], abs=1e-4)  # CSS Color 4
    red, green = "#d62728", "#2ca02c"  # Matplotlib's, a well-known pair
    assert difference(red, green, "deuteranopia") < APART < difference(red, green, "normal") / 3
    for vision in VISIONS:
        assert difference("#000000", "#ffffff", vision) == pytest.approx(100, abs=0.01)


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize("vision", VISIONS)
def test_no_two_colours_of_curves_are_confused(vision, dark):
    """Every pair, since any selectors can be shown together, and groups differ in colour alone."""
    colours = [style.DARK[colour] if dark else colour for colour in CURVE_COLOURS]
    assert [pair for pair in itertools.combinations(colours, 2) if difference(*pair, vision) < APART] == []
    assert set(map(style.selector_colour, [*SELECTORS, *FIRST_CURVES])) <= set(CURVE_COLOURS)


@pytest.mark.parametrize("colour", [*CURVE_COLOURS, style.MUTED])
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
