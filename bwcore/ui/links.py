"""Settings that live in the page's address, so that a link shows others the same picture.

Declare a setting just before its widget, and give the widget the key that comes back and no default:

    st.slider("Stages", 0, 10, key=links.integer("stages", 2, 0, 10), persist_state="session")

Streamlit's `bind="query-params"` is not used: it drops a bad value in silence, and cannot be told to keep
a file's column names and limits out of the address.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlencode

import streamlit as st

from bwcore.ui.address import show_address
from bwcore.ui.markdown import markdown_text
from bwcore.ui.state import kept

T = TypeVar("T")

VERSION = "2"
# A link leaves out its defaults, so an earlier version keeps those that have changed since.
_DEFAULTS_IN = {"1": {"show": "auto,silverman,cv,bcv,sj,csm"}, VERSION: {}}
OWN_DATA = "own"
_LONGEST_VALUE = 2000
_ANSWERS = ("dates", "clock")
_PRIVATE = "Your data and settings are not in it: it only opens this page."


@dataclass
class _Link:
    unread: dict[str, str]
    problems: list[str] = field(default_factory=list)
    in_use: dict[str, Callable[[], str | None]] = field(default_factory=dict)
    earlier: Mapping[str, str] = field(default_factory=dict)  # the defaults of its version
    private: bool = False
    omitted: str = ""
    step: tuple[str, str] | None = None  # the name and default of the choice that Back undoes
    own: bool | None = None  # whether a reload would drop the data; None until a page has had data
    dropped: bool = False  # whether one has, and nothing has taken their place yet


def setting(name: str, default: T, parse: Callable[[str], T], write: Callable[[T], str] = str) -> str:
    """Declare a setting and return its session key. `parse` raises ValueError with the reason."""
    link = _link()
    if name not in st.session_state:
        st.session_state[name] = parse(link.earlier[name]) if name in link.earlier else default
    if (text := link.unread.pop(name, None)) is not None:
        try:
            if len(text) > _LONGEST_VALUE:
                raise ValueError("it is too long")
            st.session_state[name] = parse(text)
        except ValueError as error:
            shown = text if len(text) <= 30 else text[:30] + "…"
            reason = str(error).removesuffix(".")
            link.problems.append(f"The link's “{name}={shown}” was ignored ({reason}).")

    def written() -> str | None:
        value = st.session_state.get(name, default)
        return None if value == default else "" if value is None else write(value)

    link.in_use[name] = written
    return kept(name)


def choice(name: str, default: T, options: Collection[T]) -> str:
    """One of `options`, written as `str(option)`. One that is no longer offered becomes the default."""
    if st.session_state.get(name, default) not in options:
        st.session_state[name] = default
    return setting(name, default, lambda text: _pick(text, options))


def step(name: str, options: Collection[str]) -> str:
    """A choice that the browser's Back button undoes. A page may have one. The first is the default."""
    _link().step = name, next(iter(options))
    return choice(name, next(iter(options)), options)


def choices(name: str, default: Sequence[T], options: Collection[T]) -> str:
    """A list of `options`."""

    def parse(text: str) -> list[T]:
        return [_pick(part, options) for part in dict.fromkeys(text.split(",")) if part]

    return setting(name, list(default), parse, lambda values: ",".join(map(str, values)))


def flag(name: str, default: bool = False) -> str:
    return setting(name, default, lambda text: bool(_pick(text, (0, 1))), lambda value: str(int(value)))


def integer(name: str, default: int, low: int, high: int) -> str:
    def parse(text: str) -> int:
        value = _within(text, low, high)
        if not value.is_integer():
            raise ValueError("it is not a whole number")
        return int(value)

    return setting(name, default, parse)


def number(name: str, default: float | None, low: float = -1e300, high: float = 1e300) -> str:
    return setting(name, default, lambda text: _within(text, low, high), repr)


def time(name: str, read: Callable[[str], float]) -> str:
    """An optional time. It is written as its number, and `read` also takes it as people write it."""

    def parse(text: str) -> float:
        with suppress(ValueError):
            return _within(text, -1e300, 1e300)
        return read(text)

    return setting(name, None, parse, repr)


def answer(name: str, key: str, options: Collection[str]) -> None:
    """A choice, held under `key`, that reveals nothing of a visitor's data and so stays in the address."""
    link = _link()
    st.session_state[name] = st.session_state.get(key)
    choice(name, None, [None, *options])
    if st.session_state[name] != st.session_state.get(key):
        st.session_state[key] = st.session_state[name]
    link.in_use[name] = lambda: st.session_state.get(key)


def numbers(name: str) -> str:
    """A tuple of numbers, empty at first."""

    def parse(text: str) -> tuple[float, ...]:
        return tuple(_within(part, -1e300, 1e300) for part in text.split(","))

    none: tuple[float, ...] = ()
    return setting(name, none, parse, lambda values: ",".join(map(repr, values)))


def pending(name: str) -> str | None:
    """What the link says of a setting that has yet to be declared."""
    return _link().unread.get(name)


def report(problem: str) -> None:
    """Say, above the page, why a setting that could be read cannot be used."""
    _link().problems.append(problem)


def note_data(*, private: bool, own: bool) -> None:
    """`private` data keep every setting out of the address, since settings reveal them.

    `own` data exist only in this session, so the address says that there were some.
    """
    link = _link()
    link.private, link.own = private, own


def omits(sentence: str) -> None:
    """Tell whoever copies the link what is on screen and not in it."""
    _link().omitted = sentence


def awaits_data(*, chosen: bool) -> bool:
    """Whether the visitor's own data were dropped, and they have not `chosen` any since."""
    link = _link()
    link.dropped &= not chosen
    return link.dropped


def begin() -> None:
    """Start a run. The frame calls this, and `finish`."""
    link = _link()
    link.in_use, link.private, link.omitted, link.step = {}, False, "", None


def finish(page: str, messages: Any) -> None:
    """Report what was wrong with the link in the container `messages`, and bring the address up to date."""
    link = _link()
    if link.problems:
        messages.warning(markdown_text(" ".join(link.problems)), icon=":material/link_off:")
        link.problems = []
    values = {name: text for name, written in link.in_use.items() if (text := written()) is not None}
    if link.private:
        values = ({"source": OWN_DATA} if link.own else {}) | _answers(link.unread | values)
    query = urlencode({"v": VERSION, **values}, safe=",:=") if values else ""
    at = None if link.step is None else str(st.session_state[link.step[0]])
    omitted = _PRIVATE if link.private else link.omitted
    show_address(page, query, step=at, own=link.own, omitted=omitted, on_dropped=_drop, on_return=_go_back)


def _go_back(settings: Mapping[str, str]) -> None:
    """A step keeps its settings as they were last left. Only after a reload are they the entry's."""
    link = _link()
    if link.step:
        name, first = link.step
        link.unread |= {
            key: text for key, text in settings.items() if key != "v" and key not in st.session_state
        }
        link.unread[name] = settings.get(name, first)


def _drop() -> None:
    link = _link()
    if link.own is None:
        link.own = link.dropped = True


def _link() -> _Link:
    """This visitor's link. The address is read once, when they arrive."""
    if "_link" not in st.session_state:
        link = _Link(st.query_params.to_dict())
        if (version := link.unread.pop("v", VERSION)) not in _DEFAULTS_IN:
            link = _Link(
                {}, ["The link is damaged or comes from a newer version, so its settings were ignored."]
            )
        elif link.unread.get("source") == OWN_DATA:
            link = _Link(_answers(link.unread), own=True, dropped=True)
        else:
            link.earlier = _DEFAULTS_IN[version]
        st.session_state["_link"] = link
    found: _Link = st.session_state["_link"]
    return found


def _answers(values: dict[str, str]) -> dict[str, str]:
    return {name: values[name] for name in _ANSWERS if name in values}


def _pick(text: str, options: Collection[T]) -> T:
    for option in options:
        if str(option) == text:
            return option
    raise ValueError("there is no such choice")


def _within(text: str, low: float, high: float) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        raise ValueError("it is not a number")
    if not low <= value <= high:
        raise ValueError(f"it must lie between {low:,} and {high:,}")
    return value
