"""Reasons not to trust a bandwidth that lie in the data rather than in the selector.

These run on every selection, so each begins with a test that costs clean data next to nothing.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from bwcore.common.digits import brief
from bwcore.notes import Note
from bwcore.sample.diagnostics.positions import spread_quantiles
from bwcore.sample.diagnostics.remarks import about_mass, about_repeats, about_strays
from bwcore.sample.diagnostics.shape import typical_decile
from bwcore.sample.diagnostics.strays import strays
from bwcore.sample.diagnostics.ties import NO_TIES, Ties, ties
from bwcore.sample.summaries import NORMAL_IQR
from bwcore.selectors.heaps import above_heaps
from bwcore.selectors.one_width import doubts_on_one_width
from bwcore.selectors.result import Selection
from bwcore.spectrum.integrals import Spectrum

COMB_BELOW = 0.7  # Of the rounding step. The comb's ripple is 0.01% of the height there, and 1.4% at 0.5.
_CHASING_BELOW = 0.65  # Of the bandwidth that clears the heaps. Empirical.
_MANY_COPIES = 2.5  # Of a row, on average. From there on h is doubted whatever its size.
_INFLATED = 1.15  # What strays may do to the sd, and so to h, before it is worth a doubt.
_LONG_TAILS = 2  # The sd over the spread of the bulk, which is 1 for a normal density.
_FEWEST_FOR_TAILS = 30  # With fewer values that ratio is too noisy.
_QUARTILE_ERROR = 0.1  # What rounded quartiles may do to h before it is worth a doubt.
_TOO_WIDE = 4  # Typical tenths of the data. For a normal density that makes 1.3 sd.
_ALWAYS_SD = ("normal", "oversmoothed")


def doubts(spectrum: Spectrum, selection: Selection, options: Mapping[str, Any]) -> tuple[Note, ...]:
    method, h, scale = selection.method, selection.h, options.get("scale")
    tied = NO_TIES if spectrum.noise.allows_for_ties else ties(spectrum.data)
    found = [] if tied is NO_TIES else list(_from_ties(spectrum, tied, method, h))
    if spectrum.data.iqr == 0 and (scale not in (None, "sd") or (method == "auto" and not tied.masses)):
        found.append(Note("zero_iqr", "The IQR is 0, so the standard deviation was used as the scale."))
    if method in _ALWAYS_SD or scale == "sd" or (scale and spectrum.data.iqr == 0):
        found += _from_sd(spectrum)
    elif method == "mlcv" and (far := strays(spectrum.data)):
        text = f"{about_strays(far, spectrum.data.axis.units)}, and the likelihood widens h to reach so far."
        found.append(Note("stray", text, far.farthest))
    if (step := spectrum.step) is not None:
        if h < COMB_BELOW * step * (1 - 1e-9):
            text = (
                f"h is below {COMB_BELOW} of the rounding step ({spectrum.data.axis.smoothed.brief(step, 4)})"
            )
            found.append(Note("below_step", f"{text}, so the estimate will look like a comb."))
        if method in ("silverman", "scott") and scale != "sd" and spectrum.data.iqr > 0:
            found += _from_rounded_quartiles(spectrum, scale)
    if not found and h > (step or 0.0) and _blurs_clusters(spectrum, h):
        text = "h is several times as wide as a typical tenth of the data, so it blurs their peaks away."
        found.append(Note("too_wide", text))
    if not found and method != "auto" and h > (step or 0.0) and spectrum.flattens(h):
        found.append(Note("too_wide", "h is so wide that it flattens the peaks that lie round the circle."))
    if not found and method == "auto":
        found += doubts_on_one_width(spectrum, h)
    return tuple(found)


def _blurs_clusters(spectrum: Spectrum, h: float) -> bool:
    """Between two bounds, or for data all round a circle, a wide h may be right."""
    summary = spectrum.data.summary
    if None not in spectrum.data.bounds or (
        summary.binned and h * summary.points.mass.max() < _TOO_WIDE / 10 * summary.width
    ):
        return False  # The fullest bin shows that no tenth is so narrow.
    return h > _TOO_WIDE * typical_decile(spectrum.data) and not spectrum.is_even()


def _from_ties(spectrum: Spectrum, tied: Ties, method: str, h: float) -> Iterator[Note]:
    units = spectrum.data.axis.units
    for mass in tied.masses:
        text = f"{about_mass(mass, units)}, and no bandwidth suits both that spike and the rest."
        yield Note("point_mass", text, mass.value)
    if method == "auto":  # It allows for repeats and heaps.
        return
    if tied.every_row or tied.repeats > _MANY_COPIES:
        text = f"{about_repeats(tied)}. Each copy is taken for new evidence, which makes h too small."
        yield Note("repeated", text, float(tied.repeats))
    elif tied.heaping * tied.repeats > 1 and _is_chasing(spectrum, h):
        text = f"The {tied.kind} values add noise, which may have made h too small."
        if shows_ties(spectrum, h):
            text = f"h is small enough to show the {tied.kind} values as if they were peaks."
        yield Note(tied.kind, text)


def _is_chasing(spectrum: Spectrum, h: float) -> bool:
    return h < _CHASING_BELOW * above_heaps(spectrum)[1]


def shows_ties(spectrum: Spectrum, h: float) -> bool:
    """Whether heaps or repeats make peaks of their own at that h."""
    spacing = ties(spectrum.data).spacing
    blended = spacing is not None and h >= COMB_BELOW * spectrum.data.step_at(0.25, spacing)
    return not blended and _is_chasing(spectrum, h)


def _from_sd(spectrum: Spectrum) -> Iterator[Note]:
    data, units = spectrum.data, spectrum.data.axis.units
    if (far := strays(data)) and far.inflation > _INFLATED:
        text = f"{about_strays(far, units)}, which inflates the standard deviation that h rests on."
        yield Note("stray", text, far.farthest)
    elif data.n >= _FEWEST_FOR_TAILS and data.sd > _LONG_TAILS * (spectrum.spread + (spectrum.step or 0.0)):
        times = f"{brief(data.sd / spectrum.spread)} times"
        text = f"Long tails make the standard deviation, which h rests on, {times} the spread of the bulk."
        yield Note("long_tails", text)


def _from_rounded_quartiles(spectrum: Spectrum, scale: str | None) -> Iterator[Note]:
    lower, upper = spread_quantiles(spectrum.data, np.array([0.25, 0.75])).tolist()
    cap = spectrum.data.sd * NORMAL_IQR if scale == "min" else np.inf
    ratio = min(spectrum.data.iqr, cap) / min(upper - lower, cap)
    if abs(ratio - 1) > _QUARTILE_ERROR:
        error = f"{abs(ratio - 1):.0%} too {'small' if ratio < 1 else 'large'}"
        yield Note("rounded_iqr", f"The quartiles fall on rounded values, which makes h about {error}.")
