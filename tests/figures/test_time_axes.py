"""Figures of times: dates and clocks along the axis, and every other number in a unit that is named."""

import base64
import datetime as dt
import json
import re
from html import unescape

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import bwcore
from bwcore import DataError, Sample
from bwcore.figures.analysis import Analysis
from bwcore.io.request import Request, prepare
from bwcore.takeaway.html_report import report_html
from bwcore.takeaway.origin import Origin

Z = np.random.default_rng(0).normal(size=150)
NUMBERS = np.rint(19843 + 15 * Z)
DAYS = NUMBERS.astype("M8[D]")
PLAIN, IN_NS = Sample(NUMBERS), Sample(DAYS.astype("M8[ns]"))
RAW = re.compile(r"×10|\de[-+]\d|\d{5}|\d,\d{3}")  # What a count of days or nanoseconds would look like.


def as_days(values):
    values = np.asarray(values)
    if values.dtype.kind not in "UO":
        return values.astype(float)
    return (values.astype("M8[us]") - np.datetime64("1970-01-01")) / np.timedelta64(1, "D")


def curve(figure, name="silverman"):
    return next(trace for trace in figure.data if trace.meta == name)


@pytest.mark.parametrize("name", ["bandwidths", "cutoffs", "criteria", "equations", "ladder"])
def test_dates_in_nanoseconds_are_drawn_as_their_days_would_be(name):
    plain, timed = bwcore.plot(PLAIN, name), bwcore.plot(IN_NS, name)
    for ours, theirs in zip(timed.data, plain.data, strict=True):
        for side in "xy":
            assert as_days(ours[side]) == pytest.approx(as_days(theirs[side]), rel=1e-3, abs=1e-4)
    assert timed.layout.xaxis.range == pytest.approx(plain.layout.xaxis.range, rel=1e-3)
    titles = [axis.title.text for axis in (*timed.select_xaxes(), *timed.select_yaxes())]
    assert {"Bandwidth h (days)", "Cut-off frequency Λ (radians per day)"} & set(titles)


def test_the_curve_and_every_stop_of_its_slider_are_per_day_at_true_dates():
    figure = bwcore.plot(IN_NS)
    assert (figure.layout.xaxis.type, figure.layout.yaxis.title.text) == ("date", "Density (per day)")
    trace, h = curve(figure), bwcore.select(NUMBERS, "silverman").h
    x = as_days(trace.x)
    assert trace.y == pytest.approx(norm.pdf(x[:, None], NUMBERS, h).mean(axis=1), abs=1e-4)
    top = int(np.argmax(trace.y))
    assert trace.customdata[top] == f"{pd.Timestamp(round(x[top]), unit='D'):%d %b %Y}".lstrip("0")
    assert trace.hovertemplate.endswith("days<br>%{y:.3g} per day at %{customdata}<extra></extra>")

    for step in json.loads(figure.to_json())["layout"]["sliders"][0]["steps"][1::12]:
        change, words, _ = step["args"]
        h = float(re.search(r"h = ([\d.]+) days", words["annotations[0].text"])[1])
        assert float(step["value"]) == pytest.approx(h * 864e11, rel=2e-3)
        y = np.frombuffer(base64.b64decode(change["y"][0]["bdata"]), change["y"][0]["dtype"])
        x = as_days(change["x"][0])
        assert y == pytest.approx(norm.pdf(x[:, None], NUMBERS, h).mean(axis=1), abs=2e-4)


@pytest.mark.parametrize(
    ("values", "title", "middle"),
    [
        (pd.to_timedelta(14_400 + 1200 * Z, "s"), "x", "1970-01-01T0[34]:"),
        ([dt.time(12 + int(z // 1), int(z % 1 * 60)) for z in Z], "x", "1970-01-01T1[12]:"),
        (
            pd.to_datetime(1_720_000_800 + 600 * Z, unit="s", utc=True).tz_convert("Europe/Oslo"),
            "x (UTC+02:00)",
            "2024-07-03T1(1:5|2:0)",
        ),
    ],
)
def test_clock_axes_show_the_time_on_the_wall(values, title, middle):
    figure = bwcore.plot(values, "panels", methods="silverman")
    trace = curve(figure)
    assert (figure.layout.xaxis.type, figure.layout.xaxis.title.text) == ("date", title)
    assert re.match(middle, trace.x[np.argmax(trace.y)])
    assert figure.layout.yaxis.title.text == "Density (per minute)"
    assert np.trapezoid(trace.y, 1440 * as_days(trace.x)) == pytest.approx(1, abs=2e-3)


@pytest.mark.parametrize(
    ("values", "measure"),
    [
        (pd.to_timedelta(600 * Z, "s"), "minute"),  # A clock has no negative times.
        (pd.to_timedelta(40 + 9 * Z, "D"), "day"),
        (np.datetime64("2024-04-30", "ns") + (4e6 * Z).astype("m8[ns]"), "millisecond"),
    ],
)
def test_what_no_clock_can_show_is_counted_in_a_named_measure(values, measure):
    figure = bwcore.plot(values, "panels", methods="silverman")
    assert figure.layout.xaxis.title.text.startswith(f"x ({measure}s")
    assert figure.layout.yaxis.title.text == f"Density (per {measure})"
    assert np.trapezoid(curve(figure).y, curve(figure).x) == pytest.approx(1, abs=2e-3)


def test_a_log_axis_of_durations_has_round_ticks():
    figure = bwcore.plot(
        Sample(pd.to_timedelta(300 * np.exp(1.3 * Z), "s"), log=True), "panels", methods="sj"
    )
    ticks = dict(zip(figure.layout.xaxis.ticktext, figure.layout.xaxis.tickvals, strict=True))
    assert [ticks[text] for text in ("10 s", "1 min", "1 hour")] == pytest.approx([1 / 6, 1, 60])
    trace = curve(figure, "sj")
    assert 2 < trace.x[np.argmax(trace.y)] < 10


def test_a_box_reads_what_it_shows_and_any_other_unit():
    rulers = Analysis(IN_NS).rulers
    for text in ("1.5", "1.5 days", "36 h", rulers.lengths.typed(1.5 * 864e11)):
        assert rulers.lengths.read(text) == pytest.approx(1.5 * 864e11)
    for text in ("2.4", "2.4 per day", "0.1 per hour"):
        assert rulers.frequencies.read(text) == pytest.approx(2.4 / 864e11)
    for ruler, text in (
        (rulers.lengths, "2 per day"),
        (rulers.frequencies, "2 days"),
        (rulers.lengths, "4:15"),
    ):
        with pytest.raises(DataError, match="a number and its unit"):
            ruler.read(text)


def test_a_date_in_1900_does_not_coarsen_the_curve_in_view():
    numbers = np.append(NUMBERS, -25567)
    trace, h = (
        curve(bwcore.plot(numbers, "panels", methods="silverman")),
        bwcore.select(numbers, "silverman").h,
    )
    at = np.linspace(19810, 19880, 50)
    assert np.interp(at, trace.x, trace.y) == pytest.approx(
        norm.pdf(at[:, None], numbers, h).mean(1), abs=1e-4
    )


def test_the_report_holds_no_bare_count_of_ticks():
    page = report_html(
        Analysis(IN_NS), Origin.of("onsets", prepare(NUMBERS, Request("x"))), with_values=False
    )
    page = page[page.index("<body>") :]
    prose = unescape(re.sub(r"(?s)<(script|details)\b.*?</\1>|<[^>]*>|bandwidth-values\S*", " ", page))
    labels = re.findall(
        r'"(?:text|name|hovertemplate|annotations\[0\]\.text)":"([^"]*)"', page[: page.index("<script>")]
    )
    assert "h (days)" in prose
    assert len(labels) > 100
    assert not [text for text in (*prose.splitlines(), *labels) if RAW.search(re.sub(r"\d\.\d+", "", text))]
