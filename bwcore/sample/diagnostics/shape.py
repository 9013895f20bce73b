"""Finds shapes that one bandwidth serves badly: a hard edge, a long right tail, clusters far apart."""

import math

import numpy as np

from bwcore.sample.diagnostics.positions import spread_quantiles
from bwcore.sample.measurements import Measurements

_FEWEST = 50
_DECILES = np.linspace(0, 1, 11)


def likely_bound(data: Measurements, *, upper: bool) -> float | None:
    """Where the density seems to stop dead on that side, in the data's units."""
    n = min(data.noise.n, 1e5)
    if n < _FEWEST or data.bounds[upper] is not None:
        return None
    share = 2 / math.sqrt(n)
    levels = np.array([0, share / 16, share / 4, share, 0.25, 0.75])
    found = spread_quantiles(data, 1 - levels if upper else levels)
    nearest, near, width = np.abs(found[1:4] - found[0]).tolist()
    extreme = data.as_given(data.maximum if upper else data.minimum)
    outward = 1 if upper else -1
    at_zero = bool(data.axis.holds(0.0)) and 0 <= -outward * extreme < width / 2
    # At a hard edge the outermost quarter of these values takes a quarter of their width; in a tail, most.
    # Among few values a tail can mimic that, so they need more to show, unless the edge is at 0.
    abrupt = near < (0.36 - (0 if at_zero else 18 / n)) * width and (n < 400 or nearest < 0.48 * near)
    # The density there must also be a fair part of that in the middle half.
    high = share * abs(found[5] - found[4]) > 0.5 * width * (0.25 + 4.5 / math.sqrt(n))
    if not (abrupt and high):
        return None
    coarse = data.scale() < 3 * (data.smoothing_step or 0.0) or len(data.summary.points) < 3
    if data.step is not None and (coarse or _fills_its_cell(data, upper)):
        return _past(data, extreme, outward * data.step / 2)
    if at_zero:
        return 0.0
    width *= data.axis.stretch(extreme)
    return _roundest(extreme, outward * 5 * width / (share * data.noise.n))


def wider_bound(data: Measurements, *, upper: bool) -> float | None:
    """Half a step beyond a bound that was set on the last rounded value, if that stands for a whole step.

    Reflection at the value itself counts it twice, which raises a false peak there.
    """
    extreme = data.as_given(data.maximum if upper else data.minimum)
    if data.step is None or data.bounds[upper] != extreme or not _fills_its_cell(data, upper):
        return None
    step = data.step / data.axis.stretch(extreme)
    if step < 0.2 * data.scale() * data.noise.n**-0.2:  # The peak would add under a tenth.
        return None
    return _past(data, extreme, (1 if upper else -1) * data.step / 2)


def _past(data: Measurements, extreme: float, distance: float) -> float | None:
    bound = float(f"{extreme + distance:.15g}")
    return bound if data.axis.holds(bound) else None


def _fills_its_cell(data: Measurements, upper: bool) -> bool:
    """Whether the last rounded value stands for a whole step. If rounding cut its cell in half, it is
    itself the bound."""
    mass = data.summary.points.mass[:: -1 if upper else 1][:3] * data.noise.n
    return len(mass) == 3 and bool(
        mass[:2].sum() >= 30 and mass[0] > 0.7 * mass[1] * max(mass[1] / mass[2], 1)
    )


def _roundest(start: float, reach: float) -> float:
    """The number with the fewest digits between start and start + reach."""
    low, high = sorted((start, start + reach))
    coarsest = -math.floor(math.log10(max(abs(low), abs(high))))
    for digits in range(coarsest, coarsest + 16):
        if low <= (candidate := round((low + high) / 2, digits)) <= high:
            return candidate + 0.0
    return start


def log_would_help(data: Measurements) -> bool:
    """Whether the values are positive, far longer on the right, and much more even as logarithms."""
    if not data.axis.is_linear or data.minimum <= 0 or data.noise.n < 30:
        return False
    levels = np.array([0.05, 0.5, 0.75, 0.95])
    low, middle, upper, high = (spread_quantiles(data, levels) + data.centre).tolist()
    if not 0 < low < middle < high or high < 4 * low or high - upper < upper - middle:
        return False
    skew = (high - middle) / (middle - low)
    log_skew = math.log(high / middle) / math.log(middle / low)
    return skew > 2.5 and abs(math.log(log_skew)) < 0.7 * math.log(skew)


def typical_decile(data: Measurements) -> float:
    """The median width of a tenth of the data. Unlike sd and IQR, it ignores gaps between clusters.

    Infinite where there are too few values, or too tall a heap, for tenths to mean anything.
    """
    x = data.summary.points.x
    if data.noise.n < 30:
        return math.inf
    if len(x) == data.n and data.weights is None and not data.summary.binned:
        edges = x[: 1 + (len(x) - 1) // 10 * 10 : (len(x) - 1) // 10].tolist()
    elif data.summary.binned or data.summary.points.mass.max() < 0.1:
        edges = spread_quantiles(data, _DECILES).tolist()
    else:
        return math.inf
    return float(sorted(map(float.__sub__, edges[1:], edges))[5]) or math.inf
