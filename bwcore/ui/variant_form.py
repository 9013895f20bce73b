"""A control for each option that the registry lists for a selector."""

from collections.abc import Collection, Sequence
from typing import Any

import streamlit as st

from bwcore.common.phrases import ordinal
from bwcore.errors import DataError
from bwcore.figures.analysis import Analysis
from bwcore.figures.names import label
from bwcore.figures.rulers import AS_GIVEN, Ruler
from bwcore.selectors.as_text import selector_key
from bwcore.selectors.option_kinds import Option, options_of, variant_name
from bwcore.selectors.registry import SELECTORS

_PLACES = range(2, 10)  # A link, or a click on Objectives, can name a later one.
_SOLUTIONS = {"largest": "At the largest h", "smallest": "At the smallest h", "best": "The best"}
_WIDTH = 190


def variant_form(key: str, names: Sequence[str], data: Analysis | None, without: Collection[str] = ()) -> str:
    """One of those selectors, with the options that the controls hold. `data` give the units, if any.

    It may raise DataError, but only once every control is drawn.
    """
    names = [name for name in names if SELECTORS[name].options]
    first = names.index("dpi") if "dpi" in names else 0
    name = st.selectbox("Selector", names, first, format_func=label, key=f"{key}-selector")
    options = [option for option in options_of(name).values() if option.name not in without]
    with st.container(horizontal=True, gap="small"):
        typed = [_control(option, f"{key}-{name}-{option.name}", data) for option in options]
    values = {
        option.name: _with_units(option, value, data) if option.has_units else value
        for option, value in zip(options, typed, strict=True)
    }
    return variant_name(selector_key(name, {one: at for one, at in values.items() if at is not None}))


def _control(option: Option, key: str, data: Analysis | None) -> Any:
    look: dict[str, Any] = {"help": option.hint, "key": key, "width": _WIDTH}
    if option.has_units:
        return _boxes(option, key, data)
    if option.kind == "flag":
        return int(st.toggle(option.label, option.default, **look))
    if option.kind == "choice":
        return st.segmented_control(option.label, option.words, default=option.default, required=True, **look)
    if option.words:
        choices = [*option.words, *_PLACES]
        return st.selectbox(option.label, choices, choices.index(option.default), _solution, **look)
    step, form = (1, "%d") if option.kind == "whole" else (0.25, "%g")
    return st.number_input(option.label, option.least, option.most, option.default, step, form, **look)


def _solution(choice: object) -> str:
    return f"At the {ordinal(choice)} largest h" if isinstance(choice, int) else _SOLUTIONS[str(choice)]


def _ruler(option: Option, data: Analysis | None) -> Ruler:
    if data is None:
        return AS_GIVEN
    return data.rulers.lengths if option.kind == "bandwidths" else data.rulers.frequencies


def _boxes(option: Option, key: str, data: Analysis | None) -> list[str]:
    """Text, since a number may come with a unit of time."""
    titles = [f"{option.label} from", f"{option.label} to"] if option.kind == "bandwidths" else [option.label]
    unit = _ruler(option, data).unit
    if data and not data.axis.is_linear:
        unit = "log units" if option.kind == "bandwidths" else "per log unit"
    look: dict[str, Any] = {"placeholder": "Automatic", "help": option.hint, "width": _WIDTH}
    with st.container(horizontal=True, gap="small", width="content"):
        return [
            st.text_input(title + f" ({unit})" * bool(unit), key=f"{key}-{end}", **look).strip()
            for end, title in enumerate(titles)
        ]


def _with_units(option: Option, texts: list[str], data: Analysis | None) -> str | None:
    """As a variant's name spells it. A time keeps its unit there, so that the name can be read."""
    if not any(texts):
        return None
    if not all(texts):
        raise DataError(f"{option.label}: give both ends, or neither.")
    ruler, spelled = _ruler(option, data), []
    try:
        values = [ruler.read(text) if ruler.unit else float(text) for text in texts]
    except ValueError as error:
        raise DataError(f"{option.label}: {error if ruler.unit else 'write a number.'}") from None
    if values != sorted(set(values)):
        raise DataError(f"{option.label}: {ruler.said(values[0])} must be less than {ruler.said(values[1])}.")
    for text, value in zip(texts, values, strict=True):
        if not (data and ruler.unit):
            spelled.append(repr(value))
        elif option.kind == "frequency":
            amount, _, measure = text.partition("per ")
            spelled.append(f"{float(amount):g}/{measure or ruler.unit.removeprefix('per ')}")
        else:
            spelled.append(data.axis.smoothed.length(value, "{:g}".format).replace(" ", ""))
    return "..".join(spelled)
