"""What selectors are called in figures, and which are shown before anyone chooses."""

from collections.abc import Iterable

from bwcore.common.phrases import listed
from bwcore.estimate import adaptive
from bwcore.sample.axis import Axis
from bwcore.selectors.as_text import parse_selector
from bwcore.selectors.registry import SELECTORS
from bwcore.selectors.search import about_rule

OWN = "own"  # stands where a selector's name would, for a bandwidth set by hand
ADAPTIVE = adaptive.NAME  # likewise, for the curve whose width varies along the axis
AUTO = "auto"
FIRST_SHOWN = (AUTO, "silverman", "cv", "sj")
FIRST_CURVES = (*FIRST_SHOWN, ADAPTIVE)
COMPARED = tuple(name for name, selector in SELECTORS.items() if not selector.on_request)

_NOT_SELECTORS = {OWN: "Your own", ADAPTIVE: "Adaptive"}
_LONGEST_OPTIONS = 16
_SHORT = {
    "silverman": "Silverman",
    "cv": "CV",
    "bcv": "Biased CV",
    "mlcv": "Likelihood CV",
}


def selectors_in(curves: Iterable[str]) -> list[str]:
    """Those of the curves that a selector stands behind, each once."""
    return [name for name in dict.fromkeys(curves) if name not in _NOT_SELECTORS]


def label(name: str) -> str:
    """`name` may carry options, as in "dpi:stages=3"."""
    base, _, options = name.partition(":")
    return _NOT_SELECTORS.get(name) or SELECTORS[base].label + f" ({options})" * bool(options)


def about_options(name: str) -> str:
    """A variant's options, as they follow "with" in a sentence."""
    base, options = parse_selector(name)
    phrases = [f"{option}={value}" for option, value in options.items()]
    if "solution" in options:
        rule = about_rule(options["solution"], "maximum" if base == "mlcv" else "minimum")
        phrases[list(options).index("solution")] += f" (of several solutions, {rule})"
    return listed(phrases)


def about_h(axis: Axis) -> str:
    """A length of time is always written with its own unit, so none is named for it here."""
    units = "" if axis.smoothed.is_time else f", in {axis.h_units}"
    return f"h is the standard deviation of a Gaussian kernel{units}."


def short_label(name: str) -> str:
    """For where labels crowd each other."""
    base, _, options = name.partition(":")
    if len(options) > _LONGEST_OPTIONS:
        options = options[: _LONGEST_OPTIONS - 1].rstrip(".,=") + "…"
    return (_SHORT.get(base) or label(base)) + f" ({options})" * bool(options)
