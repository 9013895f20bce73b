"""Samples with a period, and dates folded onto one."""

import datetime as dt
import math

import numpy as np
import pandas as pd
import pytest

import bwcore
import bwcore.groups
from bwcore import DataError, Sample
from tests.sample.circles import directions


def test_the_spread_is_taken_along_the_circle():
    sample = Sample([350, 355, 360, 5, 20], period=360)
    assert sample.values.tolist() == [350, 355, 0, 5, 20]
    assert (sample.sd, sample.iqr) == pytest.approx((np.std([-10, -5, 0, 5, 20], ddof=1), 10))
    assert (sample.period, sample.median, sample.quantile(0.25)) == (360, 0, 355)


@pytest.mark.parametrize(("step", "period"), [(10, 360), (22.5, 360), (1, 24), (math.tau / 16, math.tau)])
def test_both_ends_of_a_rounded_circle_are_one_value(step, period):
    x = np.round(directions(2000) * period / 360 / step) * step
    assert (x.min(), x.max()) == (0, period)
    sample = Sample(x, period=period)
    assert sample.step == pytest.approx(step)
    assert [note.kind for note in sample.notes] == ["rounded"]
    values, counts = np.unique(x % period, return_counts=True)
    assert bwcore.select(sample).h == pytest.approx(bwcore.select(Sample(values, counts, period=period)).h)


@pytest.mark.parametrize(
    ("x", "period", "ends"),
    [([-170, 5, 180], 360, (-180, 180)), ([1, 5, 12], 12, (0.5, 12.5)), ([-20, 300], 360, (0, 360))],
)
def test_the_circle_is_shown_as_the_values_were_given(x, period, ends):
    assert tuple(bwcore.kde(Sample(x, period=period), 3).x[[0, -1]]) == ends


def test_a_point_mass_is_named_as_it_was_recorded():
    note = Sample([*directions(200), *[360] * 80], period=360).notes[0]
    assert (note.kind, note.value) == ("point_mass", 360)


def test_a_code_for_missing_is_not_wrapped_in_silence():
    note = Sample([*directions(50), 999], period=360).notes[0]
    assert (note.kind, note.value) == ("off_turn", 999)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"bounds": (0, 360)}, "period or bounds"),
        ({"log": True}, "period or a log scale"),
        ({"period": 0}, "period"),
        ({"period": math.nan}, "period"),
        ({"period": "day"}, "Plain numbers have no time of day"),
        ({"period": 10}, "at one place"),
        ({"resolution": 200}, "half the period"),
    ],
)
def test_options_that_do_not_fit_a_circle(options, cause):
    with pytest.raises(DataError, match=cause):
        Sample([10, 20, 350], **{"period": 360, **options})


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_date_times_fold_by_the_local_clock_and_calendar(zone):
    times = pd.Series(pd.date_range("2023-03-25", "2024-11-01", freq="617min", tz=zone))
    clock = (times.dt.hour * 3600 + times.dt.minute * 60).to_numpy()
    day = times.dt.day_of_year - 1 - (times.dt.is_leap_year & (times.dt.day_of_year >= 60))
    for period, days in [("day", 0), (dt.timedelta(days=7), times.dt.day_of_week), ("year", day)]:
        assert Sample(times, period=period).values.tolist() == list(days * 86_400 + clock)
    f = bwcore.kde(Sample(times, period="day"), "1 hour")
    assert f(times[5]) == f(times[5].time()) == f(clock[5]) > 0


def test_dates_fold_onto_whole_days():
    dates = np.array(["2024-04-29", "2024-02-29", "2023-02-28", "2024-12-31"], "M8[D]")
    assert Sample(dates, period="week").values.tolist() == [0, 3, 1, 1]
    assert Sample(dates, period="year").values.tolist() == [118, 58, 58, 364]
    assert Sample(dates, period="10 days").values.tolist() == (dates.astype(int) % 10).tolist()
    with pytest.raises(DataError, match="Dates have no time of day"):
        Sample(dates, period="day")


def kinds(x):
    return {note.kind: note.value for note in Sample(x).notes if note.kind != "rounded"}


@pytest.mark.parametrize(
    ("start", "period"), [(0, 360), (-180, 360), (0, 24), (0, math.tau), (-math.pi, math.tau)]
)
@pytest.mark.parametrize("cells", [8, 24, 3600])
def test_a_period_is_suggested_in_place_of_bounds(start, period, cells):
    turns = np.floor(directions(400, centres=(10,), kappas=(2,)) / 360 * cells) / cells
    assert kinds(start + period * turns) == {"period": period}


def test_other_values_get_no_period():
    rng = np.random.default_rng(0)
    for x in (
        np.arange(360),
        rng.integers(1, 25, 500),
        rng.integers(0, 7, 500),
        rng.uniform(0, 100, 500),
        np.minimum(rng.exponential(60, 500), 360),
        directions(500, centres=(180,), kappas=(3,)),
    ):
        assert "period" not in kinds(x)


def test_groups_share_the_circle_of_the_whole():
    x = [-170, 175, 160, 10, 20, 40, -160]
    found = bwcore.groups.split(x, list("aaabbbc"), period=360)
    assert [(one.mean, one.median) for one in found.members] == [
        (175, 175),
        pytest.approx((70 / 3, 20)),
        (-160, -160),
    ]
    assert bwcore.kde(found.members[1].sample).x[0] == -180
    with pytest.raises(DataError, match="wrap round"):
        bwcore.groups.split(x, list("aaabbbc"), period=360, relative=True)
