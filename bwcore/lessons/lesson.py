"""What a lesson is made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from bwcore.figures.scene import Dial, Panel
from bwcore.lessons.score import Round

MAX_SEED = 9999
# Scenes hold nothing of a visitor's own, so a class shares them. Each takes under 1 MB.
SCENES_KEPT = 16


@dataclass(frozen=True)
class Scene:
    """A lesson at one setting of its control. `idea` and `try_this` are Markdown; findings are plain."""

    idea: str
    try_this: str
    panels: Sequence[Panel]
    dial: Dial
    finding: Callable[[float], str]  # what the figure shows with the slider at this stop
    outcome: Round | None = None  # after a guess


@dataclass(frozen=True)
class Choice:
    """A control with a few options. The name and the keys go into links; the first option is the default."""

    name: str
    label: str
    options: Mapping[str, str]


@dataclass(frozen=True)
class Lesson:
    """`scene` takes the key of the choice or, where there is no choice, the seed of a sample."""

    name: str  # goes into links: never change it
    title: str
    question: str
    scene: Callable[..., Scene]
    choice: Choice | None = None
    first_seed: int = 1
    reveal: Callable[[int, float], Scene] | None = (
        None  # the scene after a guess, from the seed and the guess
    )
