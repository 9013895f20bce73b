"""The library on times: any time type is a point, a bound or a bandwidth, and the notes speak in time."""

import datetime as dt
import re

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import bwcore
from bwcore import DataError, Sample, groups
from bwcore.inference import count_modes, sizer

RNG = np.random.default_rng(0)
NUMBERS = np.rint(19843 + np.append(RNG.normal(0, 10, 200), RNG.normal(70, 10, 200)))
DAYS = NUMBERS.astype("M8[D]")
SAME_DAY = [
    *(np.datetime64("2024-04-30", code) for code in ("D", "s", "us", "ns")),
    pd.Timestamp("2024-04-30"),
    dt.date(2024, 4, 30),
    dt.datetime(2024, 4, 30),
    "30 Apr 2024",
]


@pytest.mark.parametrize(("code", "in_a_day"), [("D", 1), ("us", 864e8), ("ns", 864e11)])
def test_a_date_has_one_density_whatever_its_type(code, in_a_day):
    sample = Sample(DAYS.astype(f"M8[{code}]"))
    for h in (dt.timedelta(5), pd.Timedelta(hours=120), np.timedelta64(5, "D"), "5 days", 5 * in_a_day):
        assert bwcore.kde(sample, h).h == 5 * in_a_day
    f, adaptive = bwcore.kde(sample, "5 days"), bwcore.kde(sample, adaptive=True)
    for day in SAME_DAY:
        assert f(day) * in_a_day == pytest.approx(norm.pdf(19843, NUMBERS, 5).mean(), rel=1e-9)
        assert f.cdf([day])[0] == pytest.approx(norm.cdf(19843, NUMBERS, 5).mean(), abs=1e-4)
        for ask in (adaptive, adaptive.logpdf, adaptive.local_h, groups.fit(sample, "normal").pdf):
            assert ask(day) == ask(19843 * in_a_day)
    assert np.isnan(f(pd.Series([pd.NaT, pd.Timestamp("2024-04-30")]))).tolist() == [True, False]
    assert f.as_time(f.modes()).astype("M8[M]").tolist() == [dt.date(2024, 4, 1), dt.date(2024, 7, 1)]


def test_h_keeps_its_unit_and_is_printed_for_people():
    plain, found = (bwcore.select(x, "sj") for x in (NUMBERS, pd.Series(DAYS.astype("M8[us]"))))
    assert (found.h, found.unit, plain.unit) == (pytest.approx(plain.h * 864e8), "microseconds", None)
    assert repr(found) == f"Selection('sj', h={plain.h:.4g} days, ok)\n  As a number, .h counts microseconds."
    assert repr(bwcore.select(DAYS, "sj")) == f"Selection('sj', h={plain.h:.4g} days, ok)"
    assert bwcore.kde(DAYS, found).h == pytest.approx(plain.h)
    assert bwcore.band(DAYS, h=dt.timedelta(4)).unit == count_modes(DAYS).unit == "days"
    assert (sizer(DAYS, h=[dt.timedelta(5)]).at(DAYS) == sizer(NUMBERS, h=5).at(NUMBERS)).all()


def test_other_results_are_printed_in_time():
    in_days, in_ns = (Sample(DAYS.astype(f"M8[{code}]")) for code in ("D", "ns"))
    first, second = (pd.Timestamp(round(day), unit="D") for day in count_modes(NUMBERS).modes)
    assert f"modes near {first.day} {first:%b %Y} and {second.day} {second:%b %Y}," in repr(
        count_modes(in_ns)
    )
    test = bwcore.mode_test(in_ns, 1, 0, resamples=20)
    assert f"critical_h={test.critical_h / 864e11:.4g} days," in repr(test)
    assert repr(bwcore.cutoffs(in_days)).endswith(", in radians per day)")
    assert repr(bwcore.cutoffs(in_ns)).endswith(", in radians per nanosecond)")


def test_bounds_steps_and_intervals_may_be_times():
    sample = Sample(DAYS, bounds=(pd.Timestamp("2024-03-01"), "2024-09-01"), resolution=pd.Timedelta(days=1))
    assert (sample.bounds, sample.step) == ((19783, 19967), 1)
    found = bwcore.select(sample, "cv", interval=(dt.timedelta(hours=48), "20 days"))
    assert found.curve.h[[0, -1]] == pytest.approx([2, 20])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: bwcore.kde(NUMBERS)(DAYS), "cannot be a date, as the data are plain numbers"),
        (lambda: bwcore.kde(DAYS).cdf(np.timedelta64(3, "D")), "cannot be a duration, as the data are dates"),
        (lambda: bwcore.kde(NUMBERS, np.timedelta64(3, "D")), "cannot be a duration"),
        (lambda: bwcore.kde(DAYS, DAYS[0]), "must be one length of time"),
        (lambda: Sample(NUMBERS, bounds=(DAYS[0], None)), "cannot be a date"),
        (lambda: Sample(DAYS, log=True), "zero is arbitrary"),
        (lambda: bwcore.kde(Sample(NUMBERS.astype("m8[s]"), log=True), dt.timedelta(1)), "natural-log units"),
    ],
)
def test_a_mismatch_is_refused(call, cause):
    with pytest.raises(DataError, match=cause):
        call()


def test_1970_is_no_wall_and_no_reason_for_logarithms():
    numbers = np.random.default_rng(1).lognormal(12, 1, 500).round()
    for code, has_zero in (("m8[s]", True), ("M8[s]", False)):
        sample = Sample(numbers.astype(code))
        assert any(note.kind == "log" for note in sample.notes) == has_zero
        assert (bwcore.kde(sample, adaptive=True).x[0] == 0) == has_zero


def test_notes_speak_in_time():
    days = np.concatenate([DAYS, np.repeat(DAYS[:1], 90), [np.datetime64("1900-01-01")]])
    sample = Sample(RNG.permutation(days).astype("M8[ns]"))
    results = [
        sample,
        bwcore.kde(sample, adaptive=True),
        count_modes(sample),
        *bwcore.compare(sample).values(),
    ]
    text = " ".join(str(note) for result in results for note in result.notes)
    assert "are exactly 1 May 2024" in text
    assert "The value 1 Jan 1900 lies far" in text
    assert "recorded to whole days" in text
    assert not re.search(r"×10|e\+|\d{5}|\d,\d{3}", text)
