"""Finds shapes that one bandwidth serves badly: a hard edge, a long right tail, clusters far apart."""

import math

import numpy as np

from bwcore.sample.diagnostics.positions import spread_quantiles
from bwcore.sample.measurements import Measurements

_DECILES = np.linspace(0, 1, 11)
_FEWEST_FOR_QUANTILES = 30  # Three values to a tenth.

# A hard edge. There the outermost quarter of the last values takes a quarter of their width; in a tail, most.
_FEWEST_FOR_EDGE = 50  # The test then rests on the last 14 values.
_LARGEST_N = 1e5  # A larger sample is judged as one of this size, on its last 0.6%.
_ABRUPT, _ABRUPT_AGAIN = 0.36, 0.48  # The most for that quarter, and for the outermost quarter of it in turn.
_FEWEST_FOR_AGAIN = 400  # With fewer, that sixteenth has under three values.
_MIMICRY = 18  # Over n, taken off _ABRUPT: among few values a tail can mimic an edge. Not for an edge at 0.
_EDGE_HEIGHT, _EDGE_NOISE = 0.25, 4.5  # Of the density in the middle half; the second, over √n, is added.
_COARSE = 3  # Steps in one scale, or distinct values. With fewer, the last cell's height says nothing.
_GAPS_TO_BOUND = 5  # Mean gaps between values. A true bound lies further out e⁻⁵ of the time.
_VISIBLE_STEP = 0.2  # Times s n^(−1/5). With a finer step, the false peak at a bound adds under a tenth.
_FEWEST_IN_LAST_CELLS = 30  # To tell a whole cell from half of one.
_WHOLE_CELL = 0.7  # Of the count that its neighbours predict: between a half and a whole.
HALF_STEP_SLACK = 0.04  # Of half a step: how far a bound may move to be round. A month's then reaches a day.

# A long right tail.
_LEAST_SPAN = 4  # The 95th percentile over the 5th. Over a shorter span the logarithm is nearly straight.
_SKEWED = 2.5  # The reach above the median over that below it, between those percentiles.
_EVENED = 0.7  # Of the logarithm of that ratio: the most that may remain on the log scale.


def likely_bound(data: Measurements, *, upper: bool) -> float | None:
    """Where the density seems to stop dead on that side, in the data's units."""
    n = min(data.noise.n, _LARGEST_N)
    if n < _FEWEST_FOR_EDGE or data.bounds[upper] is not None or data.axis.period:
        return None
    share = 2 / math.sqrt(n)
    levels = np.array([0, share / 16, share / 4, share, 0.25, 0.75])
    found = spread_quantiles(data, 1 - levels if upper else levels)
    nearest, near, width = np.abs(found[1:4] - found[0]).tolist()
    extreme = data.as_given(data.maximum if upper else data.minimum)
    outward = 1 if upper else -1
    at_zero = data.axis.reaches_zero and 0 <= -outward * extreme < width / 2
    abrupt = near < (_ABRUPT - (0 if at_zero else _MIMICRY / n)) * width
    abrupt = abrupt and (n < _FEWEST_FOR_AGAIN or nearest < _ABRUPT_AGAIN * near)
    high = share * abs(found[5] - found[4]) > 0.5 * width * (_EDGE_HEIGHT + _EDGE_NOISE / math.sqrt(n))
    if not (abrupt and high):
        return None
    coarse = data.scale() < _COARSE * (data.smoothing_step or 0.0) or len(data.summary.points) < _COARSE
    if data.step is not None and (coarse or _fills_its_cell(data, upper)):
        return _past(data, extreme, outward * data.step / 2)
    if at_zero:
        return 0.0
    width *= data.axis.stretch(extreme)
    reach = outward * _GAPS_TO_BOUND * width / (share * data.noise.n)
    roundest = data.axis.units.roundest(*sorted((extreme, extreme + reach)))
    return extreme if roundest is None else roundest


def wider_bound(data: Measurements, *, upper: bool) -> float | None:
    """Half a step beyond a bound that was set on the last rounded value, if that stands for a whole step.

    Reflection at the value itself counts it twice, which raises a false peak there.
    """
    extreme = data.as_given(data.maximum if upper else data.minimum)
    if data.step is None or data.bounds[upper] != extreme or not _fills_its_cell(data, upper):
        return None
    step = data.step / data.axis.stretch(extreme)
    if step < _VISIBLE_STEP * data.scale() * data.noise.n**-0.2:
        return None
    return _past(data, extreme, (1 if upper else -1) * data.step / 2)


def _past(data: Measurements, extreme: float, distance: float) -> float | None:
    bound, units = float(f"{extreme + distance:.15g}"), data.axis.units
    if units.is_time or bound != float(f"{bound:.12g}"):  # Half of a third, or of a month, has no last digit.
        slack = HALF_STEP_SLACK * abs(distance)
        roundest = units.roundest(bound - slack, bound + slack)
        bound = bound if roundest is None else roundest
    return bound if data.axis.holds(bound) else None


def _fills_its_cell(data: Measurements, upper: bool) -> bool:
    """Whether the last rounded value stands for a whole step. If rounding cut its cell in half, it is
    itself the bound."""
    mass = data.summary.points.mass[:: -1 if upper else 1][:3] * data.noise.n
    return len(mass) == 3 and bool(
        mass[:2].sum() >= _FEWEST_IN_LAST_CELLS
        and mass[0] > _WHOLE_CELL * mass[1] * max(mass[1] / mass[2], 1)
    )


def log_would_help(data: Measurements) -> bool:
    """Whether the values are positive, far longer on the right, and much more even as logarithms."""
    if (
        not (data.axis.is_linear and data.axis.reaches_zero)
        or data.minimum <= 0
        or data.noise.n < _FEWEST_FOR_QUANTILES
    ):
        return False
    levels = np.array([0.05, 0.5, 0.75, 0.95])
    low, middle, upper, high = (spread_quantiles(data, levels) + data.centre).tolist()
    if not 0 < low < middle < high or high < _LEAST_SPAN * low or high - upper < upper - middle:
        return False
    skew = (high - middle) / (middle - low)
    log_skew = math.log(high / middle) / math.log(middle / low)
    return skew > _SKEWED and abs(math.log(log_skew)) < _EVENED * math.log(skew)


def typical_decile(data: Measurements) -> float:
    """The median width of a tenth of the data. Unlike sd and IQR, it ignores gaps between clusters.

    Infinite where there are too few values, or too tall a heap, for tenths to mean anything.
    """
    x = data.summary.points.x
    if data.noise.n < _FEWEST_FOR_QUANTILES:
        return math.inf
    if len(x) == data.n and data.weights is None and not data.summary.binned:
        edges = x[: 1 + (len(x) - 1) // 10 * 10 : (len(x) - 1) // 10].tolist()
    elif data.summary.binned or data.summary.points.mass.max() < 0.1:
        edges = sorted(spread_quantiles(data, _DECILES).tolist())  # Too wide a step puts them out of order.
    else:
        return math.inf
    return float(sorted(map(float.__sub__, edges[1:], edges))[5]) or math.inf
