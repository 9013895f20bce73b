"""Text in the layouts of statistics offices, survey tools, weather services, banks and instruments."""

import numpy as np
import pytest

from bwcore import DataError
from bwcore.io import AmbiguityError, Overrides
from tests.io.reading import lines, numbers_of, said, table_of, values_of

X = np.random.default_rng(1).normal(15, 4, 24).round(1).tolist()
QUESTION = '"One says:\n\n""It is 21.5 or 22 in here.""\n\nHow warm is it, would you say?"'


def rows(pattern):
    """A line for each of X. Besides x and its position i, a pattern has a day d and a code k."""
    return [pattern.format(x=x, i=i, d=i % 12 + 1, k=i * 7 % 11) for i, x in enumerate(X)]


# The lines above the data, the pattern of a row, and the name of the column that holds X.
LAYOUTS = {
    "questions and import IDs": (
        [
            "Start,Q1,Q2",
            "Start Date,How warm?,How many?",
            '"{""Id"":""s""}","{""Id"":""1""}","{""Id"":""2""}"',
        ],
        "a{i},{x},{k}",
        "Q1",
    ),
    "questions over many lines": (
        ["Who," + ",".join(f"Q{k}" for k in range(400)), "Who is it," + ",".join([QUESTION] * 400)],
        "a{i},{x}" + "," * 399,
        "Q0",
    ),
    "descriptions": (["GEO,NAME,B19E,", "Geography,Area name,Median income,"], 'g{i},"A, B",{x},', "B19E"),
    "answers under questions": (["Who,Warmth,Rate,", ",Response,Tea,Coffee"], "a{i},{x},{k},{d}", "Warmth"),
    "tickers": (["Price,Close,Volume", "Ticker,ABC,ABC"], "a{i},{x},{k}00", "Close"),
    "formats": (["# Peaks", "#", "agency\tsite_no\tpeak", "5s\t15s\t8n"], "A\t0012\t{x}", "peak"),
    "formats under two names": (["agency\tpeak", "5s\t8n"], "A\t{x}", "peak"),
    "a logger": (
        ["TOA5,Hill,CR1000,12345,Std.32,met.CR1", "TS,RECORD,Air,RH", "TS,RN,Deg C,%", ",,Avg,Smp"],
        "t{i},{i},{x},{k}",
        "Air",
    ),
    "a buoy": (["#YY MM DD mm WSPD", "#yr mo dy mn m/s"], "2024 1{k} {d} {k}0 {x}", "WSPD"),
    "a station": (
        ["Hilltown", "Lat 51.7 Lon -1.2, 63 metres", "yyyy mm tmax rain sun", "   degC mm hours"],
        "2001 {d} {x} {k}.5 {k}#",
        "tmax",
    ),
    "a position above the table": (["lat,lon,height", "52.5,13.4,38", "", "time,air"], "t{i},{x}", "air"),
    "details above no header": (
        ["LOCATION,Hilltown,52.3,4.8", "COMMENTS,none"],
        "1999,{d},{x},{k}",
        "column 3",
    ),
    "longer details": (
        ["SITE,Hill,1.5,2.5,3.5", "DEPTHS,3,.5", "PERIODS,1,1,Data"],
        "1999,{d},{x}",
        "column 3",
    ),
    "comments that name nothing": (
        ["# Garden station", "# It was moved after the flood", "#", "#   decimal monthly", "#   date"],
        "1990 {d} {x} {k}.5",
        "column 3",
    ),
    "names in the last comment": (["# STN LON LAT", "#", "# STN,TG,RH", "#"], "260,{x},{k}", "TG"),
    "a count above no header": (["Rows,24", "Run,4"], "a{i},{x},{k}", "column 2"),
    "a title as wide as the names": (["Exported by,Ann,today", "g,x,k"], "a{i},{x},{k}", "x"),
    "numbers as names": (["time,400,410"], "{i},{x},{k}.5", "400"),
    "a calendar": (["Year,Month,Day,Hour,Air"], "2020,1,{d},{k},{x}", "Air"),
    "a short calendar": (["YEAR,MO,DY,T2M"], "2020,{k},{d},{x}", "T2M"),
    "invoices of several lines": (["Supplier,Transaction No.,Amount"], "S,50{k:02}00,{x}", "Amount"),
}


@pytest.mark.parametrize(("above", "pattern", "name"), LAYOUTS.values(), ids=LAYOUTS)
def test_the_default_column_holds_the_values_and_nothing_else(above, pattern, name):
    table = table_of(lines(*above, *rows(pattern)))
    assert table.default_column == name
    assert table.numbers(name).values.tolist() == X
    assert len(above) == 1 or "Skipped line" in said(table)


def test_a_name_over_several_columns_is_completed_from_below():
    table = table_of(lines("Who,Rate,,Age", ",Tea,Coffee,Response", *rows("a{i},{k},{d},{x}")))
    assert table.columns == ("Who", "Rate Tea", "Rate Coffee", "Age")


@pytest.mark.parametrize("title", ["Athletes,Canberra,June\n", ",body,", "who,body,body"])
def test_a_title_or_a_row_of_groups_is_not_the_first_of_a_stack(title):
    assert table_of(lines(title, "name,mass,height", *rows("a{i},{x},{k}"))).columns == (
        "name",
        "mass",
        "height",
    )


@pytest.mark.parametrize("row", ["a,lost,3", "a,lost,lost", "z,<0.5,<0.5"])
def test_a_spoilt_first_row_is_not_part_of_the_header(row):
    numbers = numbers_of(lines("g,x,k", row, *rows("a,{x},{k}")), "x")
    assert (numbers.n, numbers.left_out[0].examples[0][0]) == (len(X), 2)


def test_numbers_as_names_are_pointed_out():
    assert "were read as names" in said(table_of(lines("lost,7.5", *rows("{k},{x}"))))


def test_a_remark_after_a_row_between_blanks_moves_nothing():
    assert values_of(lines("k x", *rows("{k} {x}"), "3 9.5 Provisional"), "x") == [*X, 9.5]


@pytest.mark.parametrize(
    "text",
    [
        lines("who,x,k", *rows("a{i},{x},{k},{d}")),
        lines('"who","x","k"', *rows('"a{i}",{x},{k},{d}')),
        lines("who\tx\tk", *rows("a{k}\t{x}\t{k}\t{d}")),
        lines("id,x,k", *rows("{i},{x},{k},{d}")),
        lines("dose x k", *rows("{i}0 {x} {k} {d}")),
    ],
)
def test_a_header_that_is_one_name_short_is_asked_about(text):
    with pytest.raises(AmbiguityError, match="3 names, but the rows have 4 cells") as caught:
        table_of(text)
    first, last = (vars(caught.value.answer(Overrides(), choice)) for choice in caught.value.choices)
    assert values_of(text, "x", **last) == X
    assert values_of(text, "x", **first) == [i * 7 % 11 for i in range(len(X))]


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ('"x" "k"', '"car {i}" {x} {k}'),
        ('"x","k"', '"{i}5",{x},{k}'),
        ("x\tk", "{i}\t{x}\t{k}"),
        ("     x k", "a{i} {x} {k}"),
    ],
)
def test_row_names_that_can_be_nothing_else(header, pattern):
    text = lines(header, *rows(pattern))
    assert values_of(text, "x") == X
    assert "taken for the row's name" in said(table_of(text))


def test_the_unnamed_column_is_checked():
    with pytest.raises(DataError, match="'first' or 'last'"):
        Overrides(unnamed="middle")


@pytest.mark.parametrize("flag", [" p", " e", " bp", " s", "*", "**", "#", " †", " [p]", "(r)", "E", " J"])
@pytest.mark.parametrize("every", [2, 5])
def test_flags_are_counted_and_their_numbers_kept(flag, every):
    cells = [f"R{i}\t{x}{flag * (i % every == 0)}" for i, x in enumerate(X)]
    numbers = numbers_of(lines("geo\t2019 ", *cells, "Y\t: c", "Z\t:"), "2019")
    assert numbers.values[:-2].tolist() == X
    assert [(group.reason, group.count) for group in numbers.left_out] == [("marked as missing", 2)]
    assert f"Read {len(X[::every])} numbers of “2019” without the flag" in said(numbers)


def test_a_column_may_be_flagged_throughout():
    assert values_of(lines("g,x", "a,1.5 p", "b,2.5 e", "c,4 p")) == [1.5, 2.5, 4]


@pytest.mark.parametrize("odd", [("£4", "45 p"), ("2 h", "30 s"), ("1.2b",), ("12 CR",), ("5 k",), ("12e",)])
def test_a_unit_is_no_flag(odd):
    values = values_of(lines("g,x", *rows("a,{x}"), *(f"b,{cell}" for cell in odd)))
    assert values == X + [4] * ("£4" in odd)
