"""Columns of dates, times of day and durations. Python's datetime gives the right values."""

import datetime as dt
import json
import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from bwcore.errors import DataError
from bwcore.io import AmbiguityError, Overrides, read_pasted
from bwcore.io.request import Request, prepare
from bwcore.io.row_filter import parse_where
from tests.io.files import parquet, workbook
from tests.io.reading import lines, numbers_of, said, table_of, values_of

EPOCH = dt.datetime(1970, 1, 1)
MOMENTS = [
    dt.datetime(1965, 1, 1) + dt.timedelta(seconds=int(second))
    for second in np.random.default_rng(0).integers(0, 60 * 365 * 86400, 40)
]
SECONDS = [(moment - EPOCH).total_seconds() for moment in MOMENTS]
DAYS = [(moment - EPOCH).days for moment in MOMENTS]
DATE_FORMS = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%m/%d/%y", "%d-%b-%y"]
DATE_FORMS += ["%d %B %Y", "%b %d, %Y", "%A, %B %d, %Y", "%d%b%Y", "%G-W%V-%u"]
MOMENT_FORMS = ["%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M:%S %p", "%Y%m%dT%H%M%S"]
MOMENT_FORMS += ["%a, %d %b %Y %H:%M:%S +0000", "%a %b %d %H:%M:%S %Y", "%d/%b/%Y:%H:%M:%S +0000"]


def column(*cells, name="x"):
    return lines(name, *(f'"{cell}"' for cell in cells))


def day(text):
    return (dt.datetime.fromisoformat(text) - EPOCH).days


@pytest.mark.parametrize("form", DATE_FORMS + MOMENT_FORMS)
def test_each_form_in_each_layout(form):
    cells = [moment.strftime(form) for moment in MOMENTS]
    expected = (DAYS, "days") if form in DATE_FORMS else (SECONDS, "seconds")
    layouts = [
        lines(*cells),
        lines("start time", *cells),
        ", ".join(cells),
        " ".join(cells),
        json.dumps(cells),
    ]
    for text in [*layouts, lines("who\twhen", *(f"Al\t{cell}" for cell in cells))]:
        numbers = numbers_of(text)
        assert (numbers.values.tolist(), numbers.unit) == expected, text[:80]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("4:15:04", "3:43:28.5"), [15304, 13408.5]),
        (("12:05 AM", "12:30 pm", "4 PM"), [300, 45000, 57600]),
        (("59:58", "1:00:03"), [3598, 3603]),
        (("1:58.25", "2:01.5"), [118.25, 121.5]),
        (("1h 30m", "2h 5m 3s", "45m"), [5400, 7503, 2700]),
        (("PT1H30M", "P1DT2S"), [5400, 86402]),
        (("3 days 04:00:00", "-1 days +23:00:00"), [273600, -3600]),
        (("2024-03", "2023-12"), [day("2024-03-01"), day("2023-12-01")]),
        (("2024Q2", "2023Q1"), [day("2024-04-01"), day("2023-01-01")]),
        (("3. März 2024", "1 août 2023"), [day("2024-03-03"), day("2023-08-01")]),
        (("1970-01-01T03:00+02:00", "1970-01-01T03:00-05:30"), [3600, 30600]),
    ],
)
def test_other_notations(cells, expected):
    assert values_of(column(*cells)) == expected


def test_a_comma_after_a_time_is_a_decimal_mark_only_where_it_separates_nothing():
    assert values_of("who;t\nAl;1:02:03,4\nBo;1:05:00,25\n") == [3723.4, 3900.25]
    assert values_of("t\n1:02:03,4\n1:05:00,25\n") == [3723.4, 3900.25]
    assert values_of("t,x\n1:02:03,4\n1:05:00,25\n") == [4, 25]
    assert values_of("day time x\n2024-01-05 12:30 -3\n2024-01-06 12:30 -7\n") == [-3, -7]


@pytest.mark.parametrize(
    ("cells", "option", "answers"),
    [
        (
            ("03/04/2024", "01/02/2024"),
            "dates",
            {"day-first": day("2024-04-03"), "month-first": day("2024-03-04")},
        ),
        (("4:15", "5:20"), "clock", {"time-of-day": 15300, "hours": 15300, "minutes": 255}),
        (("34:15", "5:20"), "clock", {"hours": 123300, "minutes": 2055}),
    ],
)
def test_what_can_be_read_two_ways_is_asked(cells, option, answers):
    with pytest.raises(AmbiguityError) as raised:
        numbers_of(column(*cells))
    question = pickle.loads(pickle.dumps(raised.value))
    assert question.option == option
    answered = {
        choice.value: numbers_of(column(*cells), **{option: choice.value}) for choice in question.choices
    }
    assert {value: numbers.values[0] for value, numbers in answered.items()} == answers
    assert all(f"“{cells[0]}” is" in said(numbers) for numbers in answered.values())


def test_a_column_that_mixes_the_orders_is_asked_about():
    with pytest.raises(AmbiguityError):
        numbers_of(column("13/04/2024", "04/13/2024", "01/02/2024"))


def test_cells_that_do_not_fit_are_counted_and_shown():
    good = [f"2023-02-{number}" for number in range(10, 25)]
    numbers = numbers_of(column("2023-02-29", "NA", "soon", "05/03/2023", *good))
    assert numbers.n == 15
    assert [(group.reason, group.count) for group in numbers.left_out] == [
        ("not a date like the rest", 3),
        ("marked as missing", 1),
    ]
    assert "line 2: “2023-02-29”" in said(numbers)


@pytest.mark.parametrize(
    "cells",
    [("1.2.10", "1.3.11"), ("2:1", "0:3"), ("2010-11", "2011-12"), ("Mar 12 11:03:45", "Mar 13 10:03:45")],
)
def test_versions_scores_and_seasons_are_no_times(cells):
    table = table_of(column(*cells))
    assert not table.time_columns and "x" in table.other_columns


def test_a_measurement_is_the_default_before_a_time_and_a_time_before_an_id():
    rows = [f"{at},2024-01-{at + 10},{at * at % 7}.5" for at in range(1, 9)]
    assert table_of(lines("id,when,x", *rows)).default_column == "x"
    assert table_of(lines("id,when", *(row.rpartition(",")[0] for row in rows))).default_column == "when"


def test_serial_dates_are_pointed_out():
    assert "spreadsheet's dates" in said(numbers_of("Order date\n45413\n45420\n"))
    assert not numbers_of("salary\n45413\n45420\n").notes


def test_a_mean_below_durations_is_no_value():
    rows = [f"runner {name},3:1{at}:00" for at, name in enumerate("abcdef")]
    assert len(values_of(lines("who,finish", *rows, "Average,3:12:30"))) == 6


def test_a_guess_between_durations_and_times_of_day_is_said_and_can_be_undone():
    early = column("4:15:04", "3:43:28")
    assert [note.kind for note in numbers_of(early).notes] == ["as_durations"]
    assert [note.kind for note in numbers_of(column("14:15:04", "9:43:28")).notes] == ["as_times_of_day"]
    assert prepare(table_of(early, clock="time-of-day"), Request()).units.kind == "time of day"


def test_the_types_of_a_spreadsheet():
    late = [dt.timedelta(hours=14, minutes=5), dt.timedelta(hours=15)]
    rows = zip([one.date() for one in MOMENTS], MOMENTS, [dt.time(14, 5), dt.time(15)], late, strict=False)
    table = table_of(workbook(About=[["Made", 2024]], Data=[["a", "b", "c", "d"], *rows]))
    found = [prepare(table, Request(name)) for name in "abcd"]
    assert [one.units.kind for one in found] == ["date", "date-time", "time of day", "duration"]
    assert [one.values.tolist() for one in found] == [DAYS[:2], SECONDS[:2], [50700, 54000], [50700, 54000]]


def test_the_types_of_parquet():
    table = table_of(
        parquet(
            date=pa.array([3, None, 5], pa.date32()),
            zoned=pa.array([1500, None, 2500], pa.timestamp("ms", "Asia/Tokyo")),
            clock=pa.array([60, None, 120], pa.time32("s")),
        )
    )
    found = [prepare(table, Request(name)) for name in table.time_columns]
    assert [one.sample.values.tolist() for one in found] == [[3, 5], [1.5, 2.5], [60, 120]]
    assert found[1].units.exact(0) == "1 Jan 1970 09:00 UTC+09:00"
    months = pd.DataFrame({"month": pd.PeriodIndex(["2002-04", None, "1969-12"], freq="M")})
    assert values_of(months.to_parquet()) == [day("2002-04-01"), day("1969-12-01")]


def test_rows_that_a_filter_drops_still_settle_the_order():
    table = read_pasted("when,g\n03/04/2024,a\n05/04/2024,a\n25/04/2024,b")
    kept = prepare(table, Request("when", where=parse_where(table, ["g=a"])))
    assert kept.values.tolist() == [day("2024-04-03"), day("2024-04-05")]
    assert parse_where(table, ["when=2024-04-03"]) == (("when", ("03/04/2024",)),)


def test_times_are_no_weights_and_an_unknown_order_is_refused():
    with pytest.raises(DataError, match="cannot be counts or weights"):
        prepare(read_pasted("x,w\n1.5,2024-01-05\n2.5,2024-01-07"), Request(weights="w"))
    with pytest.raises(DataError, match="day-first, month-first"):
        Overrides(dates="dmy")
