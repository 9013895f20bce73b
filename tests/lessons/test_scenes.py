import numpy as np
import pytest

from bwcore.figures.scene import scene_figure
from bwcore.lessons import LESSONS, game

SETTINGS = [
    (name, setting)
    for name, lesson in LESSONS.items()
    for setting in (lesson.choice.options if lesson.choice else [lesson.first_seed])
]


def test_the_names_in_links_stay_as_they_are():
    assert " ".join(LESSONS) == "bumps tradeoff leaveout sidelobe pilots bootstrap flaws tails game"


@pytest.mark.parametrize(("name", "setting"), [*SETTINGS, ("revealed", 1)])
def test_a_figure_is_light_and_opens_at_the_value_given(name, setting):
    scene = game.revealed(setting, 0.8) if name == "revealed" else LESSONS[name].scene(setting)
    values = [stop.value for stop in scene.dial.stops]
    assert values == sorted(set(values)) and scene.dial.start in values
    stop = scene.dial.stops[3]
    figure = scene_figure(scene.panels, scene.dial, stop.value)
    assert len(figure.to_json()) < 900_000
    assert figure.layout.sliders[0].active == 3
    moving = figure.layout.sliders[0].steps[3].args[2]
    for index, (_, y) in zip(moving, stop.curves, strict=True):
        np.testing.assert_array_equal(figure.data[index].y, y)
