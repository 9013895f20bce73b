"""How many digits a number is shown with. Sentences, figures and the terminal all ask here."""

import math
import re

FLOAT_ERROR = 1e-15  # Values this close, relative to their size, count as equal.

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TRAILING_ZEROS = re.compile(r"(\.\d*[1-9]|\.)0+(?!\d)")
_IN_FULL = range(-4, 7)  # The powers of ten that need no exponent.


def number(value: float, digits: int = 3, *, typed: bool = False) -> str:
    """A computed value to `digits` significant digits: 0.140, 12,300, 1.00×10⁻⁷. A dash stands for NaN.

    `typed` spells it so that a program can read it back: 12300, 1.00e-07.
    """
    if math.isnan(value):
        return "-" if typed else "–"
    sign = "" if value >= 0 else "-" if typed else "−"
    if math.isinf(value):
        return sign + ("inf" if typed else "∞")
    if value == 0:
        return "0"
    scientific = f"{abs(value):.{digits - 1}e}"
    mantissa, exponent = scientific.split("e")
    power = int(exponent)
    if power in _IN_FULL or 0 <= power < digits:
        return f"{sign}{float(scientific):{'' if typed else ','}.{max(0, digits - 1 - power)}f}"
    return sign + (scientific if typed else f"{mantissa}×10{str(power).translate(_SUPERSCRIPTS)}")


def brief(value: float, digits: int = 3) -> str:
    """`number` without trailing zeros, for a value that may well be round: a step of 0.5, not of 0.500."""
    return _TRAILING_ZEROS.sub(lambda found: found[1].removesuffix("."), number(value, digits))


def exact(value: float) -> str:
    """A value that someone typed or recorded. Typed back, it counts as equal to that value."""
    short = f"{value:.15g}"
    return short if math.isclose(float(short), value, rel_tol=FLOAT_ERROR) else repr(float(value))


def position(value: float, spread: float) -> str:
    """A place on an axis, with enough digits to tell apart places that differ by a hundredth of `spread`."""
    if value == 0 or not spread > 0 or not math.isfinite(value):
        return number(value)
    extra = math.floor(math.log10(abs(value))) - math.floor(math.log10(spread))
    return number(value, min(15, 3 + max(0, extra)))


def percent(share: float, *, precise: bool = False) -> str:
    """A share from 0 to 1 as a percentage, never rounded to 0% or 100%. `precise` gives three digits."""
    if precise and round(share, 3) < 1:
        return f"{brief(100 * share)}%"
    if 0 < share < 0.0995:
        return f"{number(100 * share, 2)}%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
