"""A filter gives what a file of those rows alone would, except that cells read as in the whole file."""

import json

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore.cli import main
from bwcore.common.resources import SAMPLE_DATA
from bwcore.errors import DataError
from bwcore.io import read_table
from bwcore.io.request import Request, prepare
from bwcore.io.row_filter import parse_where
from tests.io.reading import lines

ATHLETES = SAMPLE_DATA / "athletes.csv"
ROWS = [
    "x,kind,year,a=b,code",
    "1.5,cat,2007,p=q,007",
    "2.5,cat,2007.0,p=q,007",
    "4.5,cat,2008,r,7",
    "8.5,Dog,2008,r,7",
    "9.5,Dog,2007,r,12345678901234567",
    "11.5,,2009,r,12345678901234567",
    "12.5,,2009,r,12345678901234568",
]


def kept(rows, *conditions, **options):
    table = read_table(lines(*rows).encode())
    return prepare(table, Request("x", where=parse_where(table, conditions), **options))


@pytest.mark.parametrize(
    ("conditions", "values"),
    [
        (["kind=cat"], [1.5, 2.5, 4.5]),
        (["KIND = dog"], [8.5, 9.5]),
        (["kind="], [11.5, 12.5]),
        (["year=2007"], [1.5, 2.5, 9.5]),
        (["3=2008.0"], [4.5, 8.5]),
        (["kind=cat", "year=2007"], [1.5, 2.5]),
        (["year=2008", "kind=cat", "year=2007"], [1.5, 2.5, 4.5]),
        (["a=b=p=q"], [1.5, 2.5]),
        (["code=007"], [1.5, 2.5]),
        (["code=7"], [4.5, 8.5]),
        (["code=12345678901234567"], [9.5, 11.5]),
    ],
)
def test_the_rows_that_are_kept(conditions, values):
    assert kept(ROWS, *conditions).values.tolist() == values


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        (["kind"], "COLUMN=VALUE.*“x”, “kind”"),
        (["sort=cat"], "no column “sort”.*“x”, “kind”"),
        (["kind=cat", "kind=cow"], "“cow” in “kind”, which holds “cat”, “Dog”, “.blank.”"),
        (["kind=Dog", "year=2009"], "no rows where.*is “Dog”, “year” holds “2007”, “2008”"),
        (["kind=Dog", "year=2008"], "“x”, in the rows where “kind” is “Dog” and “year” is “2008”"),
    ],
)
def test_a_filter_that_cannot_work_says_what_there_is(conditions, message):
    with pytest.raises(DataError, match=message):
        kept(ROWS, *conditions)


def test_a_condition_with_two_readings_is_refused():
    with pytest.raises(DataError, match="position"):
        kept(["x,a,a=b", "1.5,b=c,c", "2.5,b=c,d"], "a=b=c")


def test_what_is_counted_concerns_the_kept_rows():
    rows = ["x,g", "0,b", "lost,b", "0,b", "7.5,b", "0,a", "1.5,a", "lost,a", "2.5,a", "4.5,a"]
    found = kept(rows, "g=a", aside=(0.0,))
    assert (found.left_out, found.aside[0].share, found.sample.n) == (1, 0.25, 3)
    assert "Left out 1 cell of “x”" in str(found.notes[0]) and "line 8" in str(found.notes[0])


def test_clusters_are_not_offered_where_each_subject_is_left_with_one_row():
    rng = np.random.default_rng(0)
    levels = enumerate(rng.normal(size=60))
    rows = ["x,id,visit", *(f"{at + rng.normal() / 9},{who},{n}" for who, at in levels for n in range(4))]
    assert kept(rows).offered_clusters == "id"
    assert kept(rows, "visit=2").offered_clusters is None


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        (["x\tg", "1.250\ta", "2.500\ta", "1.000.000\tb", "3.000.000\tb"], [1250, 2500]),
        (["x;g", "1,250;a", "2,500;a", "0,5;b", "3,25;b"], [1.25, 2.5]),
        (["x\tg", "1,250\ta", "2,500\ta", *(f"{n}\tb" for n in range(300, 900, 90))], [1250, 2500]),
        (["x,g", "1.5,a", "2.5,a", "red,b", "blue,b", "red,b"], [1.5, 2.5]),
    ],
)
def test_the_other_rows_still_settle_the_decimal_mark_and_never_get_in_the_way(rows, values):
    assert kept(rows, "g=a").values.tolist() == values


def test_the_commands_use_the_filter_and_name_it(capsys, tmp_path):
    frame = pd.read_csv(ATHLETES).query("sex == 'female' and sport in ('Row', 'Netball')")
    flags = [str(ATHLETES), "--where", "sex=female", "--where", "sport=Row", "--where", "sport=Netball"]
    for more in ([], ["--by", "sport"]):
        assert main(["select", *flags, "--method", "sj", "--json", *more]) == 0
        printed = json.loads(capsys.readouterr().out)
        assert printed["where"] == {"sex": ["female"], "sport": ["Row", "Netball"]}
        assert printed["selectors"]["sj"]["h"] == bwcore.select(frame.lean_body_mass_kg, "sj").h
    assert {one["label"]: one["n"] for one in printed["groups"]} == frame.sport.value_counts().to_dict()
    named = "rows where “sex” is “female” and “sport” is “Row” or “Netball”"
    report = tmp_path / "report.html"
    for command in (["select", "--by", "sport"], ["kde"], ["report", "--output", str(report)]):
        assert main([*command, *flags]) == 0
        assert f"{len(frame)} values from the {named}" in " ".join("".join(capsys.readouterr()).split())
    assert f"Only the {named} were used." in report.read_text(encoding="utf-8")
