"""Numbers and users' text, made fit to show."""

import html
import math

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plotly_text(text: object) -> str:
    """`text` as Plotly must be given it to show it literally, in a title, name, label or hover template."""
    # Plotly reads tags, "%{...}" in templates, and "$...$" where MathJax is loaded.
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def number(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant digits: 0.140, 12,300, 1.00×10⁻⁷. A dash stands for NaN."""
    if math.isnan(value):
        return "–"
    sign = "−" if value < 0 else ""
    if math.isinf(value):
        return sign + "∞"
    if value == 0:
        return "0"
    scientific = f"{abs(value):.{digits - 1}e}"
    mantissa, exponent = scientific.split("e")
    power = int(exponent)
    if -4 <= power < max(7, digits):
        return f"{sign}{float(scientific):,.{max(0, digits - 1 - power)}f}"
    return f"{sign}{mantissa}×10{str(power).translate(_SUPERSCRIPTS)}"


def exact(value: float) -> str:
    """A value that someone typed or recorded, with all its digits."""
    return f"{value:.12g}".replace("-", "−", value < 0)


def position(value: float, spread: float) -> str:
    """A place on an axis, with enough digits to tell apart places that differ by a hundredth of `spread`."""
    if value == 0 or not spread > 0 or not math.isfinite(value):
        return number(value)
    extra = math.floor(math.log10(abs(value))) - math.floor(math.log10(spread))
    return number(value, min(15, 3 + max(0, extra)))


def percent(share: float) -> str:
    """A share from 0 to 1 as a percentage that is never rounded to 0% or 100%."""
    if 0 < share < 0.0995:
        return f"{number(100 * share, 2)}%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
