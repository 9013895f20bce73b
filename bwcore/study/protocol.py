"""What is done with one drawn sample. A paper may bring a protocol of its own."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.densities import DENSITIES, Density
from bwcore.errors import DataError
from bwcore.estimate.density import kde
from bwcore.sample import Sample
from bwcore.selectors.as_text import parse_selector, selector_arguments
from bwcore.selectors.registry import named
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select
from bwcore.study.curve_error import curve_ise
from bwcore.study.settings import ADAPTIVE, with_one_h


class Choice(NamedTuple):
    """One selector's answer. The last three are NaN where they do not apply, and so is an adaptive h."""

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
    """Each selector just as `bwcore.select` runs it, and the adaptive curve as `bwcore.kde` does."""
    sample, choices = drawn_sample(values), []
    for name, options in map(selector_arguments, with_one_h(selectors)):
        if "rng" in named(name).options:
            options["rng"] = seed
        try:
            choices.append(choice_of(select(sample, name, **options)))
        except DataError:  # `check_options` has passed them, so they do not suit this sample
            choices.append(Choice(math.nan, "failed", "unsuitable_options"))
    trial = scored(density, values, choices)
    if ADAPTIVE not in selectors:
        return trial
    at, (choice, ise) = selectors.index(ADAPTIVE), _adaptive(density, values, sample)
    choices.insert(at, choice)
    return Trial(
        choices, np.insert(trial.ise, at, ise), np.insert(trial.mise, at, math.nan), trial.yardsticks
    )


def _adaptive(density: Density, values: Floats, sample: Sample) -> tuple[Choice, float]:
    """Its h is left out even where it fell back to the fixed curve: a mean over those alone would mislead."""
    curve = kde(sample, adaptive=True)
    notes = " ".join(note.kind for note in curve.notes)
    if curve.point_masses:  # whose squared error is infinite
        return Choice(math.nan, "failed", notes), math.nan
    ise = curve_ise(density, curve.x, curve.density) if curve.adaptive else density.ise(values, curve.h)
    return Choice(math.nan, "ok", notes), float(ise)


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
    if any(name == ADAPTIVE and options for name, options in map(parse_selector, selectors)):
        raise DataError("The adaptive curve takes no options.")
    for name, options in map(selector_arguments, with_one_h(selectors)):
        if "rng" in options:
            raise DataError("In a study, resamples follow from the study's seed; leave out the option rng.")
        select(sample, name, **options)
