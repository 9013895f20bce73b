"""What code needs besides when x is a time. It smooths numbers, and turns dates back into dates to draw."""

from bwcore.common.arrays import Floats
from bwcore.sample.units import Dates, DateTimes, Units


def python_dates(numbers: str, units: Units) -> str | None:
    """An expression for these positions as dates, if they are dates."""
    if not isinstance(units, DateTimes):
        return None
    return f'np.int64({numbers} * {units.tick}e6).astype("datetime64[us]")'


def r_dates(numbers: str, units: Units) -> str | None:
    """R counts a Date in days and a POSIXct in seconds, as we do, so h needs no change."""
    if isinstance(units, Dates):
        return f'as.Date({numbers}, origin = "1970-01-01")'
    if isinstance(units, DateTimes):
        return f'as.POSIXct({numbers}, origin = "1970-01-01", tz = "UTC")'
    return None


def seaborn_ticks(units: Units) -> list[str]:
    if not isinstance(units, DateTimes):
        return []
    if isinstance(units, Dates):  # Matplotlib counts dates as we do.
        return ["ax.xaxis_date()", "ax.figure.autofmt_xdate()"]
    return [
        'ax.xaxis.set_major_formatter(lambda at, _: np.datetime64(int(at), "s"))',
        "ax.figure.autofmt_xdate()",
    ]


def for_bwcore(x: Floats, units: Units) -> str:
    """x as times, which tell bwcore of months and minutes. Fractions of a unit would be lost that way."""
    if not units.is_time or (x % 1).any():
        return "x"
    kind = "datetime64" if isinstance(units, DateTimes) else "timedelta64"
    return f'x.astype("{kind}[{"D" if units.name == "days" else "s"}]")'
