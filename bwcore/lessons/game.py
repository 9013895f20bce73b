"""Beat the selectors: choose h by eye, then see the truth and your rank."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from bwcore.common.digits import number
from bwcore.common.phrases import ordinal
from bwcore.densities import NormalMixture
from bwcore.figures import style
from bwcore.figures.names import label
from bwcore.figures.scene import Dial
from bwcore.figures.slider import Mark, Stop, log_stops
from bwcore.figures.view import View, rug
from bwcore.lessons import parts
from bwcore.lessons.lesson import SCENES_KEPT, Lesson, Scene
from bwcore.lessons.score import Round
from bwcore.sample import Sample
from bwcore.selectors.selection import compare

N = 300
# The same for every sample, so that the slider gives nothing away.
_BANDWIDTHS = log_stops(0.02, 0.8, 0.8, 56)
_IDEA = (
    "These values come from a density that you cannot see. A **selector** is a recipe that picks h from the "
    "data alone, and you have the same data. Whoever's curve has the least squared gap to the truth wins."
)


def secret(seed: int) -> tuple[NormalMixture, Sample]:
    """A random mixture of one to five normals, scaled to mean 0 and variance 1, and a sample from it."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(1, 6))
    weights, means = rng.dirichlet(np.full(count, 4.0)), rng.uniform(-2.5, 2.5, count)
    sds = np.exp(rng.uniform(math.log(0.2), 0, count))
    means -= weights @ means
    spread = math.sqrt(weights @ (means**2 + sds**2))
    density = NormalMixture(weights, means / spread, sds / spread)
    return density, Sample(density.draw(N, rng), resolution=None)


@lru_cache(SCENES_KEPT)
def scene(seed: int) -> Scene:
    return _guessing(secret(seed)[1])


def _guessing(sample: Sample) -> Scene:
    """It is given the sample alone, so nothing of the truth can reach the browser."""
    view = View(sample.minimum - 0.5, sample.maximum + 0.5)
    bars = parts.bars(sample, view)
    stops = [
        Stop(h, [parts.drawn(sample, h, view)], f"Drag to choose: <b>h = {h:g}</b>") for h in _BANDWIDTHS
    ]
    traces = [bars, rug(sample.values), parts.line("Your estimate", style.INK)]
    return Scene(
        _IDEA,
        "Drag h until the curve shows the peaks that you believe in, and no others. Then reveal the truth.",
        [parts.density_panel(f"{N} values", traces, view, 1.3 * bars["y"].max())],
        Dial("h", stops, _BANDWIDTHS[-1]),
        lambda _: "Which bumps would come back in another sample, and which are chance?",
    )


@lru_cache(SCENES_KEPT)
def revealed(seed: int, guess: float) -> Scene:
    (density, sample), before = secret(seed), scene(seed)
    error = density.error_of(sample.values)
    best, least = error.best
    picks = {name: found.h for name, found in compare(sample).items() if found.status != "failed"}
    scores = {name: float(error(h)) / least for name, h in picks.items()}
    winner = min(scores, key=scores.__getitem__)

    def score(h: float) -> float:
        return float(error(h)) / least

    def place(h: float) -> str:
        return f"{ordinal(1 + sum(other < score(h) for other in scores.values()))} of {len(scores) + 1}"

    def stop(old: Stop) -> Stop:
        h = old.value
        text = f"Your <b>h = {h:g}</b> came" if h == guess else f"<b>h = {h:g}</b> would have come"
        return Stop(h, [*old.curves, parts.point(h, score(h))], f"{text} <b>{place(h)}</b>")

    (guessed,) = before.panels
    grid = View(*guessed.xaxis["range"]).grid(500)
    left = [
        guessed.traces[0],
        parts.truth(grid, density.pdf(grid)),
        parts.selector("Best selector", winner, (grid, parts.estimate_on(grid, sample, picks[winner]))),
        parts.line("Yours", style.INK),
    ]
    h = np.geomspace(_BANDWIDTHS[0], _BANDWIDTHS[-1], 120)
    selectors = {
        "name": "Selectors",
        "x": list(picks.values()),
        "y": list(scores.values()),
        "text": [f"{label(name)}: h = {number(h)}" for name, h in picks.items()],
        "hoverinfo": "text",
        **style.other_dot(style.BLUE),
        "showlegend": True,
    }
    right = [
        {**parts.line("Error", style.MUTED, (h, error(h) / least), width=1.5), "showlegend": False},
        selectors,
        {**parts.dot("You", style.INK), "showlegend": True},
    ]
    top = 1.25 * max(3, score(guess), *scores.values())
    panels = [
        replace(guessed, title="The truth", traces=left),
        parts.over_h(
            "Everyone's error",
            right,
            _BANDWIDTHS,
            style.titled("Error ÷ least possible", **style.log_axis(0.93, top)),
        ),
    ]
    text = (
        f"You came {place(guess)} with h = {guess:g}: your error is {number(score(guess))} times the "
        f"least possible, which is at h = {number(best)}. The best selector was {label(winner)}, with "
        f"h = {number(picks[winner])} and {number(scores[winner])} times the least error."
    )
    marks = [Mark(guess, "Your guess", style.INK), Mark(best, "Best possible", style.BLUE)]
    return Scene(
        _IDEA,
        "Play five samples. Do you tend to smooth too much, or too little? Does one selector always win?",
        panels,
        Dial("h", [stop(old) for old in before.dial.stops], guess, marks),
        lambda _: text,
        Round(sum(other > score(guess) for other in scores.values()), len(scores)),
    )


LESSON = Lesson("game", "Your turn", "Can you beat the selectors?", scene, reveal=revealed)
