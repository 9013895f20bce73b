"""The table of selectors, which drives the pages, the command line, the docs and the tests."""

import difflib
import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from bwcore.errors import DataError
from bwcore.selectors.result import Selection

Function = TypeVar("Function", bound=Callable[..., Selection])

RECOMMENDED = "Recommended"
RULES = "Rules of thumb"
CROSS_VALIDATION = "Cross-validation"
PLUG_IN = "Plug-in"
SMOOTHED = "Smoothed and bootstrap"
STABILIZED = "Stabilized"
FAMILIES = (RECOMMENDED, RULES, CROSS_VALIDATION, PLUG_IN, SMOOTHED, STABILIZED)


@dataclass(frozen=True)
class Selector:
    name: str
    label: str
    family: str
    formula: str  # LaTeX
    source: str
    options: Mapping[str, Any]  # Each with its default.
    function: Callable[..., Selection]
    rate: float | None  # In theory the relative error of h falls as n^(−rate).
    on_request: bool  # It is slow or seldom wanted, so `compare` and the pages leave it out unless asked.
    uses_floor: bool  # It allows for clusters and series. The others are run as if rows were independent.

    @property
    def cited(self) -> str:
        """Such as “Sheather–Jones” (Sheather and Jones, 1991)."""
        source = re.sub(r" \((\d{4})\)", r", \1", self.source)
        return f"“{self.label}” ({source})"


SELECTORS: dict[str, Selector] = {}


def selector(
    name: str,
    label: str,
    family: str,
    *,
    formula: str,
    source: str,
    rate: float | None = None,
    on_request: bool = False,
    uses_floor: bool = False,
) -> Callable[[Function], Function]:
    """Register a function of a Spectrum. Its keyword-only parameters become the selector's options."""

    def register(function: Function) -> Function:
        parameters = inspect.signature(function).parameters.values()
        options = {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}
        entries = [
            *SELECTORS.values(),
            Selector(name, label, family, formula, source, options, function, rate, on_request, uses_floor),
        ]
        SELECTORS.clear()
        SELECTORS.update(
            {entry.name: entry for entry in sorted(entries, key=lambda e: FAMILIES.index(e.family))}
        )
        return function

    return register


def listing() -> str:
    """Every selector with its source, options and defaults, as plain text."""
    lines = []
    for entry in SELECTORS.values():
        source = "" if entry.family == RECOMMENDED else f". {entry.source}"
        lines.append(f"{entry.name:14}{entry.label}{source}")
        if entry.options:
            lines.append(" " * 18 + ", ".join(f"{name}={value!r}" for name, value in entry.options.items()))
    return "\n".join(lines)


def named(method: str) -> Selector:
    if isinstance(method, str) and method in SELECTORS:
        return SELECTORS[method]
    close = difflib.get_close_matches(str(method).lower(), SELECTORS, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise DataError(f"There is no selector {method!r}.{hint} The selectors are {', '.join(SELECTORS)}.")
