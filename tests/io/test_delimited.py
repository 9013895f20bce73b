"""Delimited text: separators, encodings, and what surrounds the table."""

import numpy as np
import pytest

from bwcore import DataError
from bwcore.io import AmbiguityError, Overrides, cutting, read_pasted
from tests.io.reading import lines, numbers_of, said, table_of, values_of

MASS = [63.32, 58.5, 55.06, 57.0, 53.2, 71.25]
NAMES = ["ann", "bo", "cy", "di", "ed", "flo"]
CLEAN = lines("mass,name", *(f"{m},{n}" for m, n in zip(MASS, NAMES, strict=True)))
HEADER, _, ROWS = CLEAN.partition("\n")
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

SAME_TABLE = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " "),
    "aligned": "  " + CLEAN.replace(",", "   \t ").replace("\n", " \n  "),
    "comma and space": CLEAN.replace(",", ", "),
    "space before quotes": CLEAN.replace(",", ', "').replace("\n", '"\n'),
    "all quoted": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "sep line": "sep=;\n" + EUROPEAN,
    "unusual sep line": "sep=^\r\n" + CLEAN.replace(",", "^"),
    "decimal commas": EUROPEAN,
    "decimal commas and tabs": EUROPEAN.replace(";", "\t"),
    "decimal commas and spaces": EUROPEAN.replace(";", " "),
    "quoted decimal commas": lines("mass,name", *(f'"{r}'.replace(";", '",') for r in EUROPEAN.split()[1:])),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no final newline": CLEAN.strip(),
    "title": "Athletes\n" + CLEAN,
    "title with commas": "Athletes, Canberra, 1991\n\n" + CLEAN,
    "title with two cells": "Athletes, all sports\n\n" + CLEAN,
    "title with commas over semicolons": "Athletes, Canberra, 1991\n" + EUROPEAN,
    "padded title": "Athletes,\n,\n" + CLEAN,
    "year as title": "2024\n" + CLEAN,
    "export details": "Exported,2024-01-05\nRows,6\n\n" + CLEAN,
    "comments above": "# run 12, gain 3.5\n# 2024\n" + CLEAN,
    "comment inside": CLEAN.replace("57.0", "# checked, 12\n57.0"),
    "commented header": "# " + CLEAN,
    "commented header and spaces": "# " + CLEAN.replace(",", " "),
    "units row": f"{HEADER}\nkg,\n{ROWS}",
    "bracketed units row": f"{HEADER}\n[kg],[-]\n{ROWS}",
    "group row": f"body,person\n{CLEAN}",
    "empty rows": "\n\n" + CLEAN.replace("\n", "\n\n").replace("57.0", "  \n,\n57.0"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator on rows": HEADER + "\n" + ROWS.replace("\n", ",\n"),
    "total": CLEAN + "358.33,Total\n",
    "statistics": CLEAN + "\n59.72,Mean\n71.25,Max\n",
    "footnotes": CLEAN + "\nSource: a survey, 1991\nRows,6\n",
    "row count": CLEAN + "(6 rows)\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "markdown": lines(
        "| mass | name |", "|---:|:---|", *(f"| {r} |".replace(",", " | ") for r in ROWS.split())
    ),
}


@pytest.mark.parametrize("text", SAME_TABLE.values(), ids=SAME_TABLE)
def test_gives_the_clean_table(text):
    table = table_of(text)
    assert table.columns == ("mass", "name")
    assert table.numbers(table.default_column).values.tolist() == MASS
    assert table.labels("name").tolist() == NAMES


@pytest.mark.parametrize("text", SAME_TABLE.values(), ids=SAME_TABLE)
def test_the_reported_separator_and_layout_read_the_same(text):
    settings = table_of(text).settings
    assert values_of(text, separator=settings.separator, layout=settings.layout) == MASS


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[(e, "Größe µ 身長") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("cp1252", "Größe (°C)"),
        ("cp1252", "Prix en €"),
        ("cp1251", "Масса тела спортсмена"),
        ("cp932", "選手の体重（キログラム）"),
        ("gbk", "运动员的体重和身高测量结果"),
        ("cp949", "선수의 몸무게 측정 결과"),
    ],
)
def test_encodings(encoding, name):
    numbers = numbers_of(CLEAN.replace("mass", name).encode(encoding))
    assert (numbers.column, numbers.values.tolist()) == (name, MASS)


def test_a_guessed_code_page_is_called_a_guess_and_can_be_overridden():
    data = CLEAN.replace("mass", "tělo").encode("cp1250")
    assert "a guess" in said(table_of(data))
    assert table_of(data, encoding="cp1250").columns[0] == "tělo"


def test_legacy_currency_signs_and_spaces():
    assert values_of("prix\n1\xa0234,5 €\n17,25 €\n".encode("cp1252")) == [1234.5, 17.25]


def test_a_stray_byte_does_not_spoil_utf8():
    table = table_of("größe,ort\n1.5,Köln\n2.5,".encode() + "Zürich\n".encode("cp1252"))
    assert (table.columns[0], table.labels("ort").tolist()) == ("größe", ["Köln", "Zürich"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x\n1,5\n2,25\n", [1.5, 2.25]),
        ("body mass\n1,5\n2,25\n", [1.5, 2.25]),
        ("Survey, 2024\nx\n1,5\n2,25\n3,5\n4,5\n", [1.5, 2.25, 3.5, 4.5]),
        ("x\n1,5\nNA\n-2,25\n", [1.5, -2.25]),
        ("1,5\n2\n3,25\n", [1.5, 2, 3.25]),
        ("1,5\n2,05\n", [1.5, 2.05]),
        ("x\n1,234.5\n12,345.25\n", [1234.5, 12345.25]),
        ("x\n$1,234.50\n$12.25\n", [1234.5, 12.25]),
        ("x\n1.234,5 €\n12,25 €\n", [1234.5, 12.25]),
        ("x\n1 234,5\n2 345,5\n", [1234.5, 2345.5]),
        ("net pay\n1 234\n987\n", [1234, 987]),
        ("body mass\n12 kg\n14.5 kg\n", [12, 14.5]),
        ("x\n12 %\n14,5 %\n", [12, 14.5]),
        ("1.5\n2.5\n", [1.5, 2.5]),
        ("NA\n1.5\n2.5\n", [1.5, 2.5]),
        ("a,b\n1,5\n7,25\n", [1, 7]),
        ("a b\n1.5 234\n7.5 250\n", [1.5, 7.5]),
        ("1.5,7\n2.5,8\n", [1.5, 2.5]),
        ("1,5;7\n2,5;8\n", [1.5, 2.5]),
        ("x\twhere\n1.5\t12.3456,45.6789\n2.5\t12.3457,45.6788\n", [1.5, 2.5]),
        ("Station 12\n2024\n\ntemp\n1.5\n2.5\n3.5\n", [1.5, 2.5, 3.5]),
        ("3\nx\n1.5\n2.5\n3.5\n", [1.5, 2.5, 3.5]),
        ("x\n1.2M\n3.4M\n950K\n5M\n6M\n7M\n", [1.2, 3.4, 5, 6, 7]),
        ("1,\n2,\n7\n", [1, 2, 7]),
        ('"body\nmass\n",g\n1.5,a\n2.5,b\n', [1.5, 2.5]),
        ('Survey, final\n63,5 "ann lee"\n58,25 bo\n55,5 cy\n', [63.5, 58.25, 55.5]),
        ("My first survey\n1 735\n2 320\n3 325\n4 NA\n5 392\n6 524\n7 450\n", [735, 320, 325, 392, 524, 450]),
        ("x,tags\n1.5,a;b\n2.5,c;d\n", [1.5, 2.5]),
        ("street,x\nFlat 12345 Road,1.5\nFlat 23456 Lane,2.5\n", [1.5, 2.5]),
        ("when,x\n2024-01-05 12:30,1.5\n2024-01-06 13:30,2.5\n", [1.5, 2.5]),
        ("when,x\n5 Jan 2024,15\n6 Jan 2024,25\n", [15, 25]),
        ('"x" "y"\n"1" 3.6 79\n"2" 1.8 54\n"3" 3.3 74\n', [3.6, 1.8, 3.3]),
        ("      x   y\nann   3.6  79\nbo    1.8  54\n", [3.6, 1.8]),
        ("country,2019,2020\nFR,1.5,2.5\nDE,3.5,4.5\n", [1.5, 3.5]),
        (",0\n0,1.5\n1,2.5\n2,0.5\n", [1.5, 2.5, 0.5]),
        ("0,1\n1.5,2.5\n3.5,4.5\n", [1.5, 3.5]),
        ("sample,Na\na,1.5\nb,2.5\n", [1.5, 2.5]),
        ("x\n1.5\n2.5\n3.5\nTotal\n7.5\n", [1.5, 2.5, 3.5]),
        ("name,x\nann,1.5\nbo,2.5\nMax,3.5\n", [1.5, 2.5, 3.5]),
        ("rating,x\nAverage,1.5\nGood,2.5\nAverage,3.5\n", [1.5, 2.5, 3.5]),
        ("Site:,4\nRun:,2\nname,x\nann,1.5\nbo,2.5\ncy,3.5\n", [1.5, 2.5, 3.5]),
        ("name,x\nann,1.5\nbo,oops\ncy,3.5\ndi,4.5\n", [1.5, 3.5, 4.5]),
        ("x\n1.5\noops\n3.5\n4.5\n", [1.5, 3.5, 4.5]),
        ("drink,x\n" + "iced tea,1.5\n" * 12 + "7 up,2.5\n", [1.5] * 12 + [2.5]),
    ],
)
def test_reads(text, expected):
    assert values_of(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("1.5,2,-3.25", "1.5, 2, -3.25,", "1.5 2 -3.25", "1.5\t2\t-3.25", "1,5;2;-3,25", "1,5 2 -3,25"),
        *("1,5, 2,0, -3,25", "1.5, 2 -3.25", "x\n1.5,2,-3.25", "x,1.5,2,-3.25", '"1,5","2","-3,25"'),
        *("[1.5, 2, -3.25]", "[ 1.5  2.\n -3.25]", "x <- c(1.5, 2,\n -3.25)", "array([1.5, 2., -3.25])"),
        *("[1]  1.50  2.00\n[3] -3.25", "[1.5, nan, 2, None, -3.25]", "(1.5, 2, -3.25)"),
    ],
)
def test_values_along_a_line(text):
    table = read_pasted(text)
    values = table.numbers(table.default_column).values
    assert values[~np.isnan(values)].tolist() == [1.5, 2, -3.25]


def test_a_line_of_values_is_not_one_grouped_number():
    assert values_of("100 250 300") == values_of("100,250,300") == [100, 250, 300]


def test_a_long_line():
    x = np.random.default_rng(0).normal(size=30_000).tolist()
    assert values_of(",".join(map(repr, x))) == values_of(" ".join(map(repr, x))) == x


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        ("170,65\n181,82\n165,58\n", "separator", [[170.65, 181.82, 165.58], [170, 181, 165]]),
        ("mass, kg\n70,5\n81\n65,5\n", "separator", [[70.5, 81, 65.5], [70, 81, 65]]),
        ("mass, kg\n70,5\n81,2\n", "separator", [[70.5, 81.2], [70, 81]]),
        ("12 345\n17 250\n", "separator", [[12345, 17250], [12, 17]]),
        ("1, 2,3, 4", "separator", [[1, 2.3, 4], [1, 2, 3, 4]]),
        ("1.5 2.5 3.5\n4.5 5.5 6.5\n7.5\n", "layout", [[1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5], [1.5, 4.5]]),
        ("x\n1,234\n2,500\n", "decimal", [[1234, 2500], [1.234, 2.5]]),
        ("x;y\n1.234;a\n2.500;b\n", "decimal", [[1.234, 2.5], [1234, 2500]]),
    ],
)
def test_asks_and_takes_either_answer(text, option, readings):
    with pytest.raises(AmbiguityError) as caught:
        values_of(text)
    question = caught.value
    assert question.option == option
    answers = [vars(question.answer(Overrides(), choice)) for choice in question.choices]
    assert [values_of(text, **answer) for answer in answers] == readings


def test_a_block_can_be_pooled():
    assert values_of("1.5 2\n3 4.5\n", layout="list") == [1.5, 2, 3, 4.5]


def test_header_row_can_be_set():
    assert table_of("0\n1.5\n2.5\n", header_row=1).columns == ("0",)
    assert values_of("a,b\n1.5,2\nc,d\n3.5,4\n", "c", header_row=3) == [3.5]
    assert numbers_of("x\n1.5\n2.5\n", header_row=0).left_out[0].examples == ((1, "x"),)


def test_says_how_it_read():
    table = table_of(("Athletes\n\n" + EUROPEAN + "358,33;Total\n").encode("utf-16"))
    assert table.settings == Overrides(encoding="utf-16", separator=";", header_row=3, layout="columns")
    for phrase in (
        "UTF-16",
        "semicolons",
        "“Athletes”",
        "header is on line 3",
        "6 rows",
        "line 10: “358,33 Total”",
    ):
        assert phrase in said(table)
    assert table.preview(2) == {"mass": ["63,32", "58,5"], "name": ["ann", "bo"]}


def test_a_spoilt_first_value_is_not_the_header():
    for text in ("x\n<0.5\n1.5\n2.5\n", "x,g\noops,a\n1.5,a\n2.5,a\n", "x\nNA\n1.5\n2.5\n"):
        numbers = numbers_of(text)
        assert (numbers.column, numbers.n, numbers.left_out[0].examples[0][0]) == ("x", 2, 2)


def test_ragged_rows_keep_their_places():
    text = lines("x,y,note", "1.5,10,a", "", "2.5", "3,5,30,b", "4.5,40,c, and more", "5.5,50,d")
    x, y = numbers_of(text, "x"), numbers_of(text, "y")
    np.testing.assert_array_equal(x.values, [1.5, 2.5, np.nan, 4.5, 5.5])
    np.testing.assert_array_equal(y.values, [10, np.nan, np.nan, 40, 50])
    assert [(group.reason, group.examples) for group in y.left_out] == [
        ("empty", ((4, ""),)),
        ("in a row with the wrong number of cells", ((5, "5"),)),
    ]


def test_decimal_commas_that_split_every_row_are_refused():
    with pytest.raises(DataError, match="do not have 2 cells; the first is line 2"):
        table_of("a,b\n7,5,2,5\n3,5,4,5\n5,5,6,5\n")
    with pytest.raises(DataError, match="do not have 2 cells"):
        table_of("a,b\n1,5,x\n3,5,y\n6,5,z\n")


def test_line_numbers_count_the_lines_inside_a_cell():
    numbers = numbers_of('x,note\n1.5,"two\nlines"\noops,b\n2.5,c\n3.5,d\n')
    assert numbers.left_out[0].examples == ((4, "oops"),)


@pytest.mark.parametrize("before", [1, 3000])
@pytest.mark.parametrize("rest", ['2.5,"open\n3.5,c\n', '2.5,"open', '2.5,"open\n3.5,"c"\n4.5,d\n'])
def test_an_open_quote_does_not_swallow_rows(before, rest):
    with pytest.raises(DataError, match=f"Line {before + 2:,} has a quotation mark"):
        table_of("x,note\n" + "1.5,a\n" * before + rest)


def test_inch_marks_are_not_quotes():
    assert values_of('x,note\n1.5,5" pipe\n2.5,b\n3.5,6" pipe\n') == [1.5, 2.5, 3.5]


def test_a_cut_last_line_is_pointed_out():
    assert "cut short" in said(table_of(CLEAN + "61.2"))


def test_subtotals_inside_the_table_are_pointed_out():
    assert "Line 4 is labelled “Total”" in said(table_of("g,x\na,1.5\nb,2\nTotal,3.5\nc,4\n"))


def test_names_are_unique_and_never_blank():
    table = table_of("x,x,,x (2), y \n1.5,2.5,3.5,4.5,5.5\n1,2,3,4,5\n")
    assert table.columns == ("x", "x (3)", "column 3", "x (2)", "y")
    assert [table.find(name) for name in ("x (3)", "Y", "3")] == ["x (3)", "y", "column 3"]
    with pytest.raises(DataError, match=r"no column “z”. The columns are “x”"):
        table.find("z")


def test_labels_join_the_two_ways_of_writing_an_accent():
    assert table_of("x,g\n1,é\n2,e\u0301\n5,\n").labels("g").tolist() == ["é", "é", ""]


@pytest.mark.parametrize("seed", range(30))
def test_random_tables_come_back_exactly(seed):
    rng = np.random.default_rng(seed)
    x = (rng.normal(size=(40, rng.integers(1, 4))) * 10.0 ** rng.integers(-8, 12)).tolist()
    separator, mark = [(",", "."), (";", "."), (";", ","), ("\t", ","), (" ", "."), ("|", ",")][seed % 6]
    rows = [separator.join(repr(value).replace(".", mark) for value in row) for row in x]
    header = [separator.join("abc"[: len(x[0])])] * (seed % 5 > 0)
    table = table_of(lines(*["A title", ""] * (seed % 4 == 1), *header, *rows))
    assert np.transpose([table.numbers(name).values for name in table.columns]).tolist() == x


@pytest.mark.parametrize("batch", [2, 1000])
def test_both_readers_place_odd_rows_alike(monkeypatch, batch):
    monkeypatch.setattr(cutting, "_BATCH", batch)
    text = lines(
        "x,y,note", '1.5,1,"a\nb"', "2.5", '"3.5",oops,"c\n\nd",e', "", "4.5,4", "5.5,5,f", "6.5,6,g"
    )
    assert values_of(text, "x") == [1.5, 2.5, 3.5, 4.5, 5.5, 6.5]
    assert [group.examples for group in numbers_of(text, "y").left_out] == [((4, ""),), ((5, "oops"),)]
    assert "empty line, from line 8" in said(table_of(text))


def test_a_second_table_is_not_mixed_into_the_first():
    text = CLEAN + "\nHeights\nheight,name\n170,ann\n182,bo\n"
    assert values_of(text) == MASS
    assert "Another table starts on line 10" in said(table_of(text))
    assert values_of(text, header_row=10) == [170, 182]
    assert values_of(CLEAN + "\n" + CLEAN) == MASS * 2


def test_an_empty_first_cell_is_counted():
    assert "Skipped 1 empty line, from line 2" in said(table_of("x\n\n1.5\n2.5\n"))


def test_aligned_names_may_hold_spaces():
    assert table_of("body mass   height\n63.5   170\n58.1   160\n").columns == ("body mass", "height")


def test_a_first_row_with_a_cell_too_many_is_counted():
    numbers = numbers_of("name age\nann lee 31\nbo 45\ncy 22\ndi 50\n")
    assert (numbers.column, numbers.n, numbers.left_out[0].count) == ("age", 3, 1)


def test_mixed_units_are_refused():
    with pytest.raises(DataError, match="mixes units or suffixes, such as “12 kg”, “14 lb”"):
        values_of("x\n12 kg\n14 lb\n15 kg\n")


def test_a_block_without_a_header_says_that_it_could_be_a_list():
    assert "set the layout to a list" in said(table_of("1.5 2\n3 4.5\n"))


def test_full_width_commas():
    assert read_pasted("1.5，2.5，4").numbers("1").values.tolist() == [1.5, 2.5, 4]


def test_decimal_commas_after_row_numbers_are_not_taken_for_row_names():
    rows = [f"{at},{mass}".replace(".", ",") for at, mass in enumerate(MASS, 1)]
    with pytest.raises(DataError, match="do not have 2 cells"):
        table_of(lines("id,x", *rows))
    assert values_of(lines('"a","b"', '"1",7,20', '"2",5,31', '"3",9,12'), "b") == [20, 31, 12]


def test_a_censored_first_value_is_counted_and_names_nothing():
    numbers = numbers_of(lines("<0.5", *MASS))
    assert numbers.column == "column 1"
    assert numbers.left_out[0].examples == ((1, "<0.5"),)


def test_a_zero_that_may_be_a_name_is_pointed_out():
    assert "The 0 on line 1 was read as a value" in said(table_of(lines(0, *MASS)))
    assert not table_of(lines(0, 3, 1, 4, 1.5)).notes
    assert values_of(lines(0, *MASS), header_row=1) == MASS


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_a_title_directly_above_a_table_with_no_header(separator):
    text = lines("Body mass of athletes", *(f"{mass}{separator}{mass + 0.5}" for mass in MASS))
    assert values_of(text, "column 1") == MASS
    assert table_of(text).notes[0].kind == "skipped"
