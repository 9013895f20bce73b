"""Plug-in selectors that solve an equation for h."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.numerics.solve import Curve, Interval, roots
from bwcore.sample.measurements import Scale
from bwcore.selectors.pilots import amise_factor, pilot_factor, staged_length
from bwcore.selectors.registry import PLUG_IN, selector
from bwcore.selectors.result import Selection
from bwcore.selectors.search import Root, pick, search_range, widening_ranges
from bwcore.selectors.weights import gaussian_weight
from bwcore.spectrum.integrals import ROUGHNESS, Spectrum, peak_height


def _solve(
    spectrum: Spectrum,
    pilot: Callable[[Floats], Floats],
    ranges: Iterable[Interval],
    *,
    diagonal: bool = True,
) -> Curve:
    """The roots of h = A(ψ₄(pilot(h))), with the curve h/A − 1."""

    def excess(h: Floats) -> Floats:  # (h/A)⁵ − 1 stays smooth where an estimate of ψ₄ turns negative.
        g = pilot(h)
        return (h / g) ** 5 * spectrum.moment(4, g, diagonal=diagonal) * (spectrum.n / ROUGHNESS) - 1

    for interval in ranges:
        curve = roots(excess, interval)
        # Unless the low end is well under 0, a root lies beyond it or too near it to be drawn.
        if len(curve.solutions) and curve.value[0] < -0.5:
            break
    return replace(curve, value=np.maximum(curve.value + 1, 0) ** 0.2 - 1)


def park_marron_pilot(s: float, h: float) -> float:
    return float((189 / (640 * math.sqrt(2))) ** (1 / 13) * s ** (3 / 13) * h ** (10 / 13))


@selector(
    "pm",
    "Park–Marron",
    PLUG_IN,
    formula=r"\text{largest root of }\ h = A\big(\psi^\circ_4(\sqrt2\,a)\big),\quad "
    r"a = \big(\tfrac{189}{640\sqrt2}\big)^{1/13} s^{3/13} h^{10/13}",
    source="Park and Marron (1990)",
    rate=4 / 13,
)
def pm(
    spectrum: Spectrum, *, scale: Scale = "min", interval: Interval | None = None, solution: Root = "largest"
) -> Selection:
    factor = park_marron_pilot(spectrum.scale(scale), 1.0)
    span = widening_ranges(spectrum, scale, interval, solution)
    curve = _solve(spectrum, lambda h: math.sqrt(2) * factor * h ** (10 / 13), span, diagonal=False)
    h, notes = pick(curve, solution, spectrum)
    a = factor * h ** (10 / 13)
    return Selection(h, curve, {"pilots": {"a": a}}, gaussian_weight(math.sqrt(2) * a), notes)


@selector(
    "sj",
    "Sheather–Jones",
    PLUG_IN,
    formula=r"\text{largest root of }\ h = A\big(\psi_4(c\,h^{5/7})\big),\quad "
    r"c = \Big(\tfrac{2\,\phi^{(4)}(0)\,\psi_{4,1}}{-\psi_{6,1}\,R(K)}\Big)^{1/7}",
    source="Sheather and Jones (1991)",
    rate=5 / 14,
)
def sj(
    spectrum: Spectrum, *, scale: Scale = "min", interval: Interval | None = None, solution: Root = "largest"
) -> Selection:
    s = spectrum.scale(scale)
    length4, pilot4 = staged_length(spectrum, 4, 1, s)
    length6, pilot6 = staged_length(spectrum, 6, 1, s)
    c = (2 * peak_height(4) / ROUGHNESS) ** (1 / 7) * length6 / length4 ** (5 / 7)
    curve = _solve(spectrum, lambda h: c * h ** (5 / 7), widening_ranges(spectrum, scale, interval, solution))
    h, notes = pick(curve, solution, spectrum)
    g = c * h ** (5 / 7)
    return Selection(h, curve, {"pilots": {**pilot6, **pilot4, "g": g}}, gaussian_weight(g), notes)


@selector(
    "isj",
    "Improved Sheather–Jones",
    PLUG_IN,
    formula=r"\text{smallest root of }\ h = A(\psi_4),\ \text{stepping down from }\ \psi_{14}(\sqrt2\,h)",
    source="Botev, Grotowski and Kroese (2010)",
)
def isj(
    spectrum: Spectrum, *, scale: Scale = "min", interval: Interval | None = None, solution: Root = "smallest"
) -> Selection:

    def pilots(h: Floats) -> dict[int, Floats]:
        found = {14: math.sqrt(2) * h}
        for r in range(12, 2, -2):
            factor = (
                math.sqrt(2) * ((1 + 2 ** (-(r + 1) / 2)) / 3) ** (1 / (r + 3)) * pilot_factor(r, spectrum.n)
            )
            found[r] = factor * spectrum.length(r + 2, found[r + 2])
        return found

    def equation(h: Floats) -> Floats:
        return h / (amise_factor(spectrum.n) * spectrum.length(4, pilots(h)[4])) - 1

    curve = roots(equation, search_range(spectrum, scale, interval))
    h, notes = pick(curve, solution, spectrum)
    used = {f"g{r}": float(g) for r, g in pilots(np.asarray(h)).items()}
    return Selection(h, curve, {"pilots": used}, gaussian_weight(used["g4"]), notes)


@selector(
    "lwl",
    "Liao–Wu–Lin",
    PLUG_IN,
    formula=r"h(g) = \Big(\tfrac{-g^7 R(K)\,\psi_6(b)}{2\,\phi^{(4)}(0)\,\psi_4(b)}\Big)^{1/5},\ "
    r"b = 0.992\,g\,n^{2/63},\ \text{at the first } g \text{ where }\ "
    r"\partial_h \mathrm{BMISE}(h, g/\sqrt2)\ \text{turns positive}",
    source="Liao, Wu and Lin (2010)",
    rate=5 / 14,
)
def lwl(
    spectrum: Spectrum, *, scale: Scale = "min", interval: Interval | None = None, solution: Root = "smallest"
) -> Selection:
    n = spectrum.n
    stretch = 0.992 * n ** (2 / 63)
    tried: list[Floats] = []

    def bandwidth(g: Floats) -> Floats:
        b = stretch * g
        ratio = (spectrum.length(4, b) / g) ** 5 / (spectrum.length(6, b) / g) ** 7
        return np.asarray(g * (ROUGHNESS / (2 * peak_height(4)) * ratio) ** 0.2)

    def slope(g: Floats) -> Floats:
        """∂BMISE/∂h in units of R(K)/(nh²)."""
        tried.append(h := bandwidth(g))
        widths = np.stack([np.hypot(g, h), np.hypot(g, math.sqrt(2) * h)])
        once, twice = spectrum.moment(2, widths) * (h / widths) ** 3
        return np.asarray(2 * n / ROUGHNESS * (once - (1 - 1 / n) * twice) - 1)

    low, high = search_range(spectrum, scale, interval)
    # The pilot is of order n^(−1/7), so it runs higher than h does.
    over_g = roots(slope, (low, 1.5 * high * n ** (2 / 35)), rising_only=True)
    all_h = bandwidth(over_g.solutions) if len(over_g.solutions) else over_g.solutions
    inside = (all_h <= high) & ((all_h >= low) | (interval is None))
    scanned = tried[0][1:-1]
    shown = scanned <= max(high, scanned[1])
    curve = Curve("root", scanned[shown], over_g.value[shown], all_h[inside], over_g.solution_values[inside])
    h, notes = pick(curve, solution, spectrum)
    g = float(over_g.solutions[inside][curve.solutions == h][0])
    return Selection(h, curve, {"pilots": {"g": g, "b": stretch * g}}, gaussian_weight(g), notes)
