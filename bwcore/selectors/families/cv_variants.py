"""Four repairs of cross-validation: partitioned, complete, modified and trimmed."""

from collections.abc import Callable

import numpy as np

from bwcore.common.arguments import positive_number, whole_number
from bwcore.common.arrays import Floats
from bwcore.numerics.solve import Interval, minima
from bwcore.sample.measurements import Scale
from bwcore.selectors.families.cross_validation import cv_score
from bwcore.selectors.registry import CROSS_VALIDATION, selector
from bwcore.selectors.result import NoAnswer, Selection
from bwcore.selectors.search import Optimum, pick, search_range
from bwcore.spectrum.integrals import ROUGHNESS, Spectrum, gaussian, peak_height

_CORRECTED = r"\text{smallest local minimum of }\ \psi_0(\sqrt2\,h) - \tfrac{n}{n-1}\big(\psi^\circ_0(h) + "
_SECOND = r"\tfrac{h^2}{2}\psi^\circ_2(h)"
_SHELLS = 32  # The trimmed pairs are counted in so many ranges of distance.


@selector(
    "pcv",
    "Partitioned cross-validation",
    CROSS_VALIDATION,
    formula=r"\text{largest local minimum of the mean of }\ \mathrm{CV}(m^{1/5} h)\ "
    r"\text{ over all subsamples of } n/m \text{ values}",
    source="Marron (1988)",
    rate=1 / 10,
    on_request=True,
)
def pcv(
    spectrum: Spectrum,
    *,
    parts: int = 2,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "largest",
) -> Selection:
    """Any one partition would depend on the rows' order or on a seed. The mean over all has a closed form."""
    m, n = whole_number("parts", parts, 1, 10_000), spectrum.n
    span = search_range(spectrum, scale, interval)
    if (size := n / m) < 2 - 1e-9:
        raise NoAnswer(f"There are too few values to put two in each of {m:,} parts.")

    def criterion(h: Floats) -> Floats:
        wide = m**0.2 * h
        frequencies, weights = spectrum.rule(float(wide.min()), 2 * float(wide.max()))
        kernel = gaussian(wide, frequencies)
        pairs = n / (n - 1) * (kernel * ((1 - 1 / size) * kernel - 2)) @ weights
        return np.asarray(m**-0.8 * (ROUGHNESS / (size * wide) + pairs))  # On the scale of the whole's MISE.

    curve = minima(criterion, span)
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, notes=notes)


def _corrected(
    spectrum: Spectrum, series: Callable[[Floats], Floats], span: Interval, solution: Optimum
) -> Selection:
    """∫f̂² less an estimate of 2∫f̂f − ∫f², whose transform is W(hλ) times a series in (hλ)²."""
    n = spectrum.n

    def criterion(h: Floats) -> Floats:
        frequencies, weights = spectrum.rule(float(h.min()), 2 * float(h.max()), order=4)
        kernel, squares = gaussian(h, frequencies), np.multiply.outer(h, frequencies) ** 2
        return np.asarray(
            spectrum.variance(h) + (kernel * (kernel - n / (n - 1) * series(squares))) @ weights
        )

    curve = minima(criterion, span)
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, notes=notes)


@selector(
    "ccv",
    "Complete cross-validation",
    CROSS_VALIDATION,
    formula=_CORRECTED + _SECOND + r" - \tfrac{h^4}{8}\psi^\circ_4(h)\big)",
    source="Jones and Kappenman (1991)",
    rate=1 / 10,
    on_request=True,
)
def ccv(
    spectrum: Spectrum,
    *,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "smallest",
) -> Selection:
    return _corrected(
        spectrum, lambda t: 1 - t / 2 - t * t / 8, search_range(spectrum, scale, interval), solution
    )


@selector(
    "mcv",
    "Modified cross-validation",
    CROSS_VALIDATION,
    formula=_CORRECTED + _SECOND + r"\big)",
    source="Stute (1992)",
    on_request=True,
)
def mcv(
    spectrum: Spectrum,
    *,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "smallest",
) -> Selection:
    return _corrected(spectrum, lambda t: 1 - t / 2, search_range(spectrum, scale, interval), solution)


def _close_pairs(spectrum: Spectrum, reach: float) -> tuple[Floats, Floats]:
    """Distances up to `reach`, and the mass of the pairs i ≠ j at each."""
    points, step = spectrum.data.summary.exact_points, spectrum.step
    total = np.cumsum(points.mass)
    tied = max(float(points.mass @ points.mass) - 1 / spectrum.data.noise.n, 0.0)

    def within(distance: float) -> float:
        ahead = total[points.x.searchsorted(points.x + distance, "right") - 1] - total
        return tied + 2 * float(points.mass @ ahead)

    def within_rounded(distance: float, step: float) -> float:
        """The pairs at each multiple of the step stand for all the distances that round to it."""
        nearest = round(distance / step)
        low, high = max(nearest - 0.5, 0) * step, (nearest + 0.5) * step
        return float(np.interp(distance, [low, high], [within(low) if nearest else 0.0, within(high)]))

    edges = np.linspace(0, reach, _SHELLS + 1)
    mass = [within(edge) if step is None else within_rounded(edge, step) for edge in edges.tolist()]
    return np.append(0.0, (edges[1:] + edges[:-1]) / 2), np.diff(mass, prepend=0.0)


@selector(
    "tcv",
    "Trimmed cross-validation",
    CROSS_VALIDATION,
    formula=r"\text{largest local minimum of }\ \psi_0(\sqrt2\,h) - \tfrac{2}{n(n-1)} "
    r"\sum_{|X_i - X_j| > c} \phi_h(X_i - X_j),\quad c = \mathrm{trim} \cdot s/n",
    source="Feluch and Koronacki (1992)",
    on_request=True,
)
def tcv(
    spectrum: Spectrum,
    *,
    trim: float = 1.0,
    scale: Scale = "min",
    interval: Interval | None = None,
    solution: Optimum = "largest",
) -> Selection:
    n, span = spectrum.n, search_range(spectrum, scale, interval)
    if positive_number("trim", trim) > n:
        raise NoAnswer("A trim above n would leave out the pairs that show the density's shape.")
    distances, mass = _close_pairs(spectrum, trim * spectrum.scale(scale) / n)

    def criterion(h: Floats) -> Floats:
        trimmed = peak_height(0) / h * (gaussian(1 / h, distances) @ mass)
        return np.asarray(cv_score(spectrum, h) + 2 * n / (n - 1) * trimmed)

    curve = minima(criterion, span)
    h, notes = pick(curve, solution, spectrum)
    return Selection(h, curve, notes=notes)
