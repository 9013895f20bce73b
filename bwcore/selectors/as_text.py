"""A selector and its options as they are typed and saved: "dpi:stages=3,scale=sd"."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from bwcore.common.arguments import check_kind
from bwcore.common.time_words import read_length
from bwcore.errors import DataError
from bwcore.selectors.registry import named


def parse_selector(text: str) -> tuple[str, dict[str, Any]]:
    """The name and options in "dpi:stages=3,scale=sd"."""
    name, _, listed = str(text).partition(":")
    options: dict[str, Any] = {}
    for part in filter(None, listed.split(",")):
        option, _, value = (piece.strip() for piece in part.partition("="))
        if not (option and value) or option in options:
            raise DataError(
                f"Write a selector as name:option=value,option=value, each option once, not “{text}”."
            )
        options[option] = _typed(value)
    return name.strip(), options


def selector_arguments(text: str, more: Mapping[str, Any] | None = None) -> tuple[str, dict[str, Any]]:
    """The name and options as `select` takes them: "interval=0.1..2" becomes a pair. `more` are added."""
    name, options = parse_selector(text) if isinstance(text, str) else (text, {})
    more = more or {}
    known = named(name).options
    if twice := options.keys() & more.keys():
        raise DataError(f"The option {min(twice)!r} is given twice: in “{text}” and by name.")
    if unknown := [option for option in (*options, *more) if option not in known]:
        listed = f"Its options are {', '.join(known)}." if known else "It has none."
        raise DataError(f"The selector {name!r} has no option {unknown[0]!r}. {listed}")
    for option, value in more.items():
        if option == "solution":
            check_kind("The solution", value, str | Integral, "a name, such as 'largest', or a whole number")
        elif isinstance(known[option], str):
            check_kind(f"The {option}", value, str, f"a name, such as {known[option]!r}")
    if "interval" in options:
        options["interval"] = _ends(str(options["interval"]))
    return name, {**options, **more}


def selector_key(name: str, options: dict[str, Any]) -> str:
    """The one spelling of a selector with its options."""
    listed = ",".join(f"{option}={option_text(options[option])}" for option in sorted(options))
    return f"{name}:{listed}" if listed else name


def option_text(value: object) -> str:
    return "..".join(map(str, value)) if isinstance(value, tuple) else str(value)


def listed_selectors(text: str) -> list[str]:
    """The selectors in "auto,dpi:stages=7,scale=sd,cv", where commas part the options too."""
    selectors: list[str] = []
    for part in filter(None, text.split(",")):
        if ":" in part or "=" not in part:
            selectors.append(part)
        elif selectors and ":" in selectors[-1]:
            selectors[-1] += f",{part}"
        else:
            raise DataError(
                f"A selector's first option follows a colon, as in dpi:stages=7, unlike “{part}”."
            )
    return selectors


def _ends(text: str) -> tuple[float | str, ...]:
    """A length of time stays text, since its number depends on the data's unit."""
    ends = [_typed(end) for end in text.split("..")]
    if len(ends) != 2 or any(isinstance(end, str) and read_length(end) is None for end in ends):
        raise DataError("Write an interval as interval=LOW..HIGH, such as 0.1..2, or for times 30min..2days.")
    return tuple(end if isinstance(end, str) else float(str(end)) for end in ends)


def _typed(text: str) -> int | float | str:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text
