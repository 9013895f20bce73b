"""What numbers mean: time values in, words out."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from bwcore import DataError, Sample, groups
from bwcore.sample import measurements_of
from bwcore.sample.units import (
    DATE_TIMES,
    DATES,
    DURATIONS,
    NUMBERS,
    TIMES_OF_DAY,
    Dates,
    DateTimes,
    DaysOfWeek,
    DaysOfYear,
    Durations,
    InUnits,
)

APRIL_30 = 19843  # As R's as.numeric(as.Date("2024-04-30")).
NOON = APRIL_30 * 86400 + 43200
DAYS = np.array(["2024-04-30", "2024-05-03", "NaT", "2024-06-01"], "M8[D]")
MOMENTS = DAYS.astype("M8[s]") + np.timedelta64(12, "h")
PARIS = ZoneInfo("Europe/Paris")
ZONED = pd.Series(MOMENTS).dt.tz_localize("UTC").dt.tz_convert(PARIS)


@pytest.mark.parametrize(
    ("column", "kind", "name", "least", "said"),
    [
        (DAYS, "date", "days", APRIL_30, "30 Apr 2024"),
        (DAYS.tolist(), "date", "days", APRIL_30, "30 Apr 2024"),
        (DAYS.astype("M8[M]"), "date", "months", 54 * 12 + 3, "1 Apr 2024"),
        (pd.Series(DAYS.astype("M8[us]")), "date", "microseconds", APRIL_30 * 864e8, "30 Apr 2024"),
        (pl.Series(DAYS), "date", "days", APRIL_30, "30 Apr 2024"),
        (pa.array(DAYS), "date", "days", APRIL_30, "30 Apr 2024"),
        (pd.Series(DAYS.tolist(), dtype="date32[pyarrow]"), "date", "days", APRIL_30, "30 Apr 2024"),
        (MOMENTS.astype("M8[ns]"), "date-time", "nanoseconds", NOON * 1e9, "30 Apr 2024 12:00"),
        (MOMENTS.tolist(), "date-time", "seconds", NOON, "30 Apr 2024 12:00"),
        (ZONED, "date-time", "seconds", NOON, "30 Apr 2024 14:00 UTC+02:00"),
        (ZONED.tolist(), "date-time", "seconds", NOON, "30 Apr 2024 14:00 UTC+02:00"),
        (pa.array(ZONED), "date-time", "seconds", NOON, "30 Apr 2024 14:00 UTC+02:00"),
        (pl.Series(ZONED), "date-time", "milliseconds", NOON * 1e3, "30 Apr 2024 14:00 UTC+02:00"),
        ([dt.time(6, 30), None, dt.time(7), dt.time(23)], "time of day", "seconds", 23400, "06:30"),
        (pl.Series([dt.time(6, 30), None, dt.time(7), dt.time(9)]), "time of day", "seconds", 23400, "06:30"),
        ((DAYS - np.datetime64("2024-04-28")).tolist(), "duration", "seconds", 172800, "2 days"),
        (np.array([5, 6, "NaT", 9], "m8[15m]"), "duration", "steps of 15 minutes", 5, "1:15:00"),
        (InUnits([14278, 15000, np.nan, 16000], DURATIONS), "duration", "seconds", 14278, "3:57:58"),
    ],
)
def test_a_column_of_times_is_known_for_what_it_is(column, kind, name, least, said):
    sample = Sample(column)
    units = measurements_of(sample).axis.units
    assert (sample.n, units.kind, units.name, sample.minimum) == (3, kind, name, least)
    assert units.exact(least) == said
    assert units.point(said) == least


@pytest.mark.parametrize(
    ("units", "value", "spread", "said"),
    [
        (DATES, APRIL_30 - 0.3, 5, "30 Apr 2024"),
        (DATE_TIMES, NOON + 40000, 3e7, "30 Apr 2024"),
        (DATE_TIMES, NOON + 43190, 86400, "1 May 2024 00:00"),
        (DATE_TIMES, NOON + 1.26, 20, "30 Apr 2024 12:00:01.3"),
        (DATES, -800_000, 1e4, "4 Sep -221"),
        (TIMES_OF_DAY, 66_610, 20_000, "18:30"),
        (DURATIONS, 14278.2, 3000, "3:57:58"),
        (DURATIONS, 0.01234, 0.05, "12.3 ms"),
        (DURATIONS, -3.5 * 86400, 86400, "−3.50 days"),
        (DaysOfWeek(), 86400 + 66_600, 1e5, "Tue 18:30"),
        (DaysOfYear("D"), 119.2, 100, "30 Apr"),
        (NUMBERS, 1234.56, 10, "1,234.6"),
    ],
)
def test_positions_are_said_for_people(units, value, spread, said):
    assert units.position(value, spread) == said


@pytest.mark.parametrize(
    ("units", "value", "said"),
    [
        (Dates("us"), 4.212e11, "4.88 days"),
        (DURATIONS, 720, "12.0 min"),
        (DATE_TIMES, 5400, "1.50 hours"),
        (Dates("M"), 30, "2.50 years"),
    ],
)
def test_lengths_are_said_and_read_back(units, value, said):
    assert units.length(value) == said
    assert units.span(said) == pytest.approx(value, rel=2e-3)


@pytest.mark.parametrize("code", ["D", "h", "s", "us", "ns"])
def test_any_unit_converts_exactly(code):
    day = np.datetime64("2024-04-30").astype(f"M8[{code}]")
    assert DATES.point(day) == APRIL_30
    assert DateTimes("ns").point(day) == float(APRIL_30 * 86400 * 10**9)
    assert Dates("M").point(day) == 54 * 12 + 3 + 29 / 30
    assert Dates("M").times(54 * 12 + 3.5) == np.datetime64("2024-04-16")
    assert DateTimes(code).times(day.astype(float)) == day
    assert Durations(code).span(dt.timedelta(days=2)) == np.timedelta64(2, "D") / np.timedelta64(1, code)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: NUMBERS.points(DAYS), "cannot be a date, as the data are plain numbers"),
        (lambda: NUMBERS.span(np.timedelta64(1, "D")), "cannot be a duration"),
        (lambda: DATES.point(dt.timedelta(1)), "cannot be a duration, as the data are dates"),
        (lambda: DATES.span(dt.date(2024, 1, 1)), "must be one length of time"),
        (lambda: DATES.point("04/05/2024"), "such as 2024-04-30"),
        (lambda: DATES.point("2024"), "such as 2024-04-30"),
        (lambda: DURATIONS.point("4:15"), "such as 3:57:58"),
        (lambda: DATE_TIMES.point(ZONED[0]), "cannot have a time zone"),
        (lambda: DateTimes(zone=PARIS).point(dt.datetime(2024, 1, 1)), "must have a time zone"),
        (lambda: Sample([dt.date(2024, 1, 1), 3.5]), "mixed: date and float"),
        (lambda: Sample(DAYS, bounds=("2024-05-01", None)), "bound 1 May 2024, as far as 30 Apr 2024"),
        (lambda: groups.from_columns({"a": DAYS, "b": [1, 2, 3]}), "cannot share an axis"),
        (lambda: groups.split(DAYS, list("aabb"), relative=True), "zero is arbitrary"),
    ],
)
def test_a_mismatch_is_refused(call, cause):
    with pytest.raises(DataError, match=cause):
        call()


def test_columns_in_different_units_share_the_finer():
    both = groups.from_columns({"days": DAYS, "moments": MOMENTS}, resolution=dt.timedelta(hours=1))
    assert [(one.sample.minimum, one.sample.step) for one in both.members] == [
        (APRIL_30 * 86400, 3600),
        (NOON, 3600),
    ]


def test_pandas_periods_are_refused_with_a_remedy_that_works():
    column = pd.Series(pd.period_range("2000-01", periods=30, freq="M"))
    with pytest.raises(DataError, match=r"pandas periods, such as 2000-01.*dt\.to_timestamp\(\)"):
        Sample(column)
    assert Sample(column.dt.to_timestamp()).n == 30
