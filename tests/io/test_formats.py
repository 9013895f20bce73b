"""Spreadsheets, Parquet, JSON and compressed files."""

import bz2
import datetime
import decimal
import gzip
import io
import json
import lzma
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from bwcore import DataError
from bwcore.io import read_table
from tests.io.files import old_workbook, parquet, workbook, zipped
from tests.io.reading import numbers_of, said, table_of, values_of

X = [1.234, -2.5, 1e-7, 12345.678]
FRAME = pd.DataFrame({"id": [1, 2, 3, 4], "g": list("abab"), "x": X})
CSV = FRAME.to_csv(index=False).encode()


def saved(write, **options):
    buffer = io.BytesIO()
    write(buffer, **options)
    return buffer.getvalue()


FORMATS = {
    "gzip": lambda: gzip.compress(CSV),
    "gzip in two parts": lambda: gzip.compress(CSV[:20]) + gzip.compress(CSV[20:]),
    "gzipped utf-16": lambda: gzip.compress(CSV.decode().encode("utf-16")),
    "bzip2": lambda: bz2.compress(CSV),
    "xz": lambda: lzma.compress(CSV),
    "zip": lambda: zipped({"data.csv": CSV, "__MACOSX/._data.csv": b"x"}),
    "xlsx": lambda: saved(FRAME.to_excel, engine="openpyxl"),
    "xls": lambda: old_workbook([list(FRAME), *FRAME.to_numpy().tolist()]),
    "ods": lambda: saved(FRAME.to_excel, engine="odf", index=False),
    "parquet": lambda: saved(FRAME.to_parquet),
    "categorical parquet": lambda: saved(FRAME.astype({"g": "category", "id": "category"}).to_parquet),
    "json lines": lambda: FRAME.to_json(orient="records", lines=True),
    "json in a fence": lambda: f"```json\n// today\n{FRAME.to_json()}\n```",
    "json arrays": lambda: json.dumps(FRAME.to_dict("list")),
    "json rows": lambda: json.dumps([list(FRAME), *FRAME.to_numpy().tolist()]),
    "json in an envelope": lambda: json.dumps({"ok": True, "tags": ["a"], "rows": FRAME.to_dict("records")}),
    **{
        f"json {orient}": lambda orient=orient: FRAME.to_json(orient=orient)
        for orient in ("records", "columns", "index", "split", "table")
    },
}


@pytest.mark.parametrize("make", FORMATS.values(), ids=FORMATS)
def test_gives_the_clean_table(make):
    table = table_of(make())
    assert table.default_column == "x"
    assert table.numbers("x").values.tolist() == X
    assert table.labels("g").tolist() == list("abab")
    assert table.labels("id").tolist() == list("1234")


def test_paths_and_streams(tmp_path):
    path = tmp_path / "misnamed.xlsx"
    path.write_bytes(CSV)
    for source in (path, str(path), io.BytesIO(CSV)):
        assert read_table(source).numbers("x").values.tolist() == X


def test_sheets():
    data = workbook(
        Empty=[], About=[["Made in", 2024]], A=[["x"], *[[k / 2] for k in range(6)]], B=[["y"], [7.5], [9.5]]
    )
    table = table_of(data)
    assert (table.sheets, table.settings.sheet) == (("Empty", "About", "A", "B"), "A")
    assert "also has “Empty”, “About”, “B”" in said(table)
    assert values_of(data, sheet="B") == [7.5, 9.5]
    with pytest.raises(DataError, match=r"no sheet “C”. The sheets are “Empty”"):
        table_of(data, sheet="C")
    with pytest.raises(DataError, match="“Empty” is empty"):
        table_of(data, sheet="Empty")


def test_an_untidy_sheet():
    day = datetime.date(2024, 1, 5)
    cells = [1.234, "2,5", None, True, day, " 7 ", 8, 9]
    rows = [[], [None, "Survey"], [], [None, "when", "x"], *[[None, day, cell] for cell in cells]]
    data = workbook(Data=[*rows, [None, "Total", 27.734]])
    numbers = numbers_of(data)
    np.testing.assert_array_equal(numbers.values, [1.234, 2.5, np.nan, np.nan, np.nan, 7, 8, 9])
    assert "not a number (row 8: “True”; row 9: “2024-01-05”)" in said(numbers)
    assert values_of(data, "when") == [19727] * 8


def test_a_stored_number_does_not_depend_on_the_decimal_mark():
    assert values_of(workbook(A=[["x"], [1.234], ["2.500"]]), decimal=",") == [1.234, 2500]


def test_a_sheet_with_one_row_of_values():
    numbers = numbers_of(workbook(A=[["mass", 1.5, 2.5, 4]]))
    assert (numbers.column, numbers.values.tolist()) == ("mass", [1.5, 2.5, 4])


def test_parquet_types():
    table = table_of(
        parquet(
            when=pa.array([1, 2, 3], pa.timestamp("s")),
            flag=[True, False, True],
            nested=[[1], [2], [3]],
            blob=[b"\xff", b"\xfe", b"\0"],
            single=pa.array([0.5, None, float("inf")], pa.float32()),
            exact=[decimal.Decimal("0.1"), decimal.Decimal("1.234"), None],
            text=["1,5", None, "2,5"],
            wait=pa.array([10, 25, 30], pa.duration("ms")),
            point=[{"x": 1.5}, {"x": 2.5}, None],
        )
    )
    assert table.numeric_columns == ("single", "exact", "text", "point.x")
    assert [group.reason for group in table.numbers("single").left_out] == ["empty", "infinite"]
    np.testing.assert_array_equal(table.numbers("exact").values, [0.1, 1.234, np.nan])
    np.testing.assert_array_equal(table.numbers("text").values, [1.5, np.nan, 2.5])
    assert table.numbers("wait").values.tolist() == [0.01, 0.025, 0.03]
    assert table.numbers("when").values.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    "text",
    [
        *(
            "[1.5, null, 2]",
            '["1,5", "2"]',
            "[1.5, true, NaN, 2]",
            '{"x": [1.5, 2], "y": [1]}',
            "[[1.5], [2]]",
        ),
        *('[{"a": {"x": 1.5}}, {}, {"a": {"x": 2}}]', '{"ann": 1.5, "bo": 2}', "[[1.5, 2]]"),
    ],
)
def test_json_shapes(text):
    assert values_of(text) == [1.5, 2]


def test_json_with_two_tables():
    text = '{"a": [{"x": 1.5}, {"x": 2}], "b": [{"x": 3}, {"x": 5}, {"x": 8}]}'
    assert table_of(text).sheets == ("a", "b")
    assert (values_of(text), values_of(text, sheet="a")) == ([3, 5, 8], [1.5, 2])


def test_text_that_only_starts_like_another_format():
    assert values_of("[mm]\n1.5\n2\n") == values_of("PAR1,PAR2\n1.5,1\n2,2\n") == [1.5, 2]


def test_a_zip_of_several_files_is_refused():
    with pytest.raises(DataError, match="several files"):
        table_of(zipped({"a.csv": CSV, "b.csv": CSV}, zipfile.ZIP_STORED))


def test_error_cells_are_not_called_merely_empty():
    column = [["x"], [1.5], ["#DIV/0!"], [2.5], [4.0]]
    assert "from row 3 on. Errors such as #DIV/0!" in said(table_of(workbook(data=column)))
    numbers = numbers_of(workbook(data=[[*row, "a"] for row in column]))
    assert "1 cell of “x”: empty, or an error such as #DIV/0! (row 3)" in said(numbers)


def test_json_keeps_a_column_whose_name_is_repeated_or_absent():
    table = read_table(b'{"columns": ["a", "a"], "data": [[1, 5, 9], [2, 6, 8]]}')
    assert table.preview() == {"a": ["1", "2"], "a (2)": ["5", "6"], "column 3": ["9", "8"]}
