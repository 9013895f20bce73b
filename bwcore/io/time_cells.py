"""Times on their way into a CSV file. Dates are written as dates, and other times as numbers."""

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.sample.units import DateTimes, Units

_SLACK = 1e-4  # Of the usual step between a curve's points.


def counting(units: Units) -> str:
    """What the numbers of positions count, as in "days since 1970-01-01". Empty for plain numbers."""
    if isinstance(units, DateTimes):
        return f"{units.name} since 1970-01-01" + " UTC" * bool(units.zone)
    since = {"time of day": "midnight", "day of the week": "Monday", "day of the year": "1 January"}
    return f"{units.name} since {since[units.kind]}" if units.kind in since else units.name or ""


def titled(name: str, units: Units) -> str:
    """The heading of a column or an axis of such numbers."""
    return f"{name} ({counting(units)})" if units.is_time else name


def date_cells(numbers: Floats, units: DateTimes, slack: float = 0.0) -> list[str]:
    """As ISO 8601, with the fewest digits that put each within `slack` of its place."""
    exact = units.times(numbers).astype(np.int64)  # microseconds
    for code in ("s", "ms", "us") if units.zone else ("D", "s", "ms", "us"):
        size = np.timedelta64(1, code) // np.timedelta64(1, "us")
        ticks = (exact + size // 2) // size
        if np.abs(ticks * size - exact).max(initial=0) <= units.seconds(slack) * 1e6:
            break
    # With a space, since spreadsheets and R do not read the T.
    zone = "Z" * bool(units.zone)
    return [text.replace("T", " ") + zone for text in ticks.astype(f"M8[{code}]").astype(str).tolist()]


def grid_cells(grid: Floats, units: Units) -> list[str] | list[float]:
    """The first column of a file of curves."""
    if not isinstance(units, DateTimes):
        return list(grid.tolist())
    return date_cells(grid, units, _SLACK * float(np.median(np.diff(grid))))
