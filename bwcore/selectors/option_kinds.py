"""What kind of value each option takes, read from the selector's signature, and the variants that they make.

A variant is a selector with options other than its own, such as "dpi:stages=7".
"""

import re
from dataclasses import dataclass
from functools import cache
from types import NoneType
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

from bwcore.errors import DataError
from bwcore.numerics.solve import Interval
from bwcore.selectors.as_text import option_text, selector_arguments, selector_key
from bwcore.selectors.pilots import MOST_STAGES
from bwcore.selectors.registry import named

Frequency = Annotated[float | str, "frequency"]  # Radians per unit of the data, or text such as "0.5/hour".
Kind = Literal["choice", "whole", "number", "frequency", "bandwidths", "flag"]

_STAGES = "How many pilot estimates lie between the normal reference and h."
# A label, a hint, and the range that the pages allow. An option that is not here goes by its name.
_KNOWN: dict[str, tuple[Any, ...]] = {
    "scale": (
        "Scale",
        "The spread that sets any pilots and the search range. min is the less of sd and IQR/1.349.",
    ),
    "interval": (
        "Search",
        "The bandwidths to search. Leave both empty for a range that follows the data.",
    ),
    "solution": ("Solution", "Which minimum or root to take if there are several.", 1, 999),
    "stages": ("Stages", _STAGES, 0, MOST_STAGES),
    "min_stages": ("Fewest stages", _STAGES, 0, MOST_STAGES),
    "max_stages": ("Most stages", _STAGES, 0, MOST_STAGES),
    "cutoff": ("Cut-off Λ", "The frequency at which the signal ends. Leave it empty for the selector's own."),
    "c": ("Threshold c", "The signal ends where the spectrum first falls below c/n.", 0.1, 100.0),
    "pilot": ("Pilot", "That of Sheather–Jones (sj) or of the direct plug-in (dpi)."),
    "parts": ("Parts", "How many subsamples the values are split into.", 1, 100),
    "trim": ("Trim", "Pairs closer than this times the scale over n are left out.", 0.01, 100.0),
    "steps": ("Steps", "How many times to select, each result being the next pilot.", 1, 20),
    "loss": ("Loss", "Squared error (l2) is exact. Absolute error (l1) is resampled."),
    "resamples": ("Resamples", "For the loss l1.", 1, 1000),
    "rng": ("Seed", "For the loss l1.", 0, 2**32 - 1),
}
_PLAIN_TEXT = re.compile(r"[\w.+/-]{1,60}")  # A variant's name goes into legends, files and links.


@dataclass(frozen=True)
class Option:
    """`words` are the names that it takes, beside any number that its `kind` allows."""

    name: str
    default: Any
    kind: Kind
    words: tuple[str, ...]
    label: str
    hint: str | None = None
    least: float | None = None
    most: float | None = None

    @property
    def has_units(self) -> bool:
        return self.kind in ("frequency", "bandwidths")

    def check(self, value: object) -> None:
        """What can be told without the data. The selector checks the rest."""
        wanted = list(self.words)
        if self.kind in ("whole", "number"):
            limits = "" if self.least is None else f" from {self.least:,} to {self.most:,}"
            wanted.append(f"a {'whole ' * (self.kind == 'whole')}number{limits}")
            if isinstance(value, int if self.kind == "whole" else int | float) and (
                self.least is None or self.most is None or self.least <= value <= self.most
            ):
                return
        elif self.kind == "flag":
            wanted = ["0", "1"]
            if value in (0, 1):
                return
        elif self.has_units:
            wanted = ["written with digits, and for times a unit"]
            if _PLAIN_TEXT.fullmatch(option_text(value)):
                return
        if value not in self.words:
            raise DataError(f"{self.name} must be {' or '.join(wanted)}.")


def options_of(name: str) -> dict[str, Option]:
    entry = named(name)
    hints = _hints(entry.function)
    return {
        option: Option(
            option,
            default,
            *_kind(hints[option]),
            *_KNOWN.get(option, (option.replace("_", " ").capitalize(),)),
        )
        for option, default in entry.options.items()
    }


def base_of(variant: str) -> str:
    return variant.partition(":")[0]


def variant_name(text: str) -> str:
    """The one spelling of a variant, without the options that are at their defaults. It raises DataError."""
    name, given = selector_arguments(text)
    known = options_of(name)
    for option, value in given.items():
        known[option].check(value)
    changed = {option: _tidy(value) for option, value in given.items() if value != known[option].default}
    return selector_key(name, changed)


def with_option(variant: str, option: str, value: object) -> str:
    name, given = selector_arguments(variant)
    return variant_name(selector_key(name, given | {option: value}))


def has_units(variant: str) -> bool:
    """Whether it means something only on the axis for which it was made."""
    name, given = selector_arguments(variant)
    return any(options_of(name)[option].has_units for option in given)


@cache
def _hints(function: Any) -> dict[str, Any]:
    return get_type_hints(function, include_extras=True)


def _kind(hint: Any) -> tuple[Kind, tuple[str, ...]]:
    is_union = get_origin(hint) not in (None, Literal, Annotated, tuple)
    members = [one for one in get_args(hint) if one is not NoneType] if is_union else [hint]
    words = tuple(word for one in members if get_origin(one) is Literal for word in get_args(one))
    kinds: dict[Any, Kind] = {
        Interval: "bandwidths",
        Frequency: "frequency",
        bool: "flag",
        float: "number",
        int: "whole",
    }
    return next((kind for one, kind in kinds.items() if one in members), "choice"), words


def _tidy(value: Any) -> Any:
    """So that 2 and 2.0 make one variant."""
    if isinstance(value, tuple):
        return tuple(map(_tidy, value))
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
