"""What is done with one drawn sample. A paper may bring a protocol of its own."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.densities import DENSITIES, Density
from bwcore.errors import DataError
from bwcore.sample import Sample
from bwcore.selectors.as_text import selector_arguments
from bwcore.selectors.registry import named
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select


class Choice(NamedTuple):
    """One selector's answer. The last three are NaN where they do not apply."""

    h: float
    status: str = "ok"
    notes: str = ""
    solutions: float = math.nan  # local minima or roots
    endpoint: float = math.nan  # 1 if h is an end of the protocol's range
    covered: float = math.nan  # 1 if the protocol's band held the density


class Trial(NamedTuple):
    """The choices on one sample, the ISE and MISE of each, and the sample's `YARDSTICKS`."""

    choices: list[Choice]
    ise: Floats
    mise: Floats
    yardsticks: tuple[float, ...]


Protocol = Callable[[Density, Floats, tuple[str, ...], np.random.SeedSequence], Trial]


def as_defined(
    density: Density, values: Floats, selectors: tuple[str, ...], seed: np.random.SeedSequence
) -> Trial:
    """Each selector just as `bwcore.select` runs it."""
    sample, choices = drawn_sample(values), []
    for name, options in map(selector_arguments, selectors):
        if "rng" in named(name).options:
            options["rng"] = seed
        try:
            choices.append(choice_of(select(sample, name, **options)))
        except DataError:  # `check_options` has passed them, so they do not suit this sample
            choices.append(Choice(math.nan, "failed", "unsuitable_options"))
    return scored(density, values, choices)


def drawn_sample(values: Floats) -> Sample:
    return Sample(values, resolution=None)


def choice_of(selection: Selection) -> Choice:
    solutions = math.nan if selection.curve is None else len(selection.curve.solutions)
    return Choice(selection.h, selection.status, " ".join(note.kind for note in selection.notes), solutions)


def scored(density: Density, values: Floats, choices: list[Choice]) -> Trial:
    h = np.array([*(choice.h for choice in choices), density.h_mise(values.size)])
    error = density.error_of(values)
    ise, mise = error(h), density.mise(h, values.size)
    return Trial(choices, ise[:-1], mise[:-1], (h[-1], mise[-1], ise[-1], *error.best))


def check_options(selectors: tuple[str, ...]) -> None:
    """Raise the DataError that a selector would raise on every sample."""
    sample = drawn_sample(DENSITIES["normal"].draw(30, 0))
    for name, options in map(selector_arguments, selectors):
        if "rng" in options:
            raise DataError("In a study, resamples follow from the study's seed; leave out the option rng.")
        select(sample, name, **options)
