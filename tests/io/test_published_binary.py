"""Spreadsheets and Parquet as other programs write them."""

import decimal
import io
import json
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt

import bwcore
from bwcore.errors import DataError
from bwcore.io import limits
from bwcore.io.request import Request, prepare
from tests.io.files import parquet, workbook, zipped
from tests.io.reading import said, table_of, values_of

X = [10.3, 9.7, 0.7, 12.1, 8.4, 11.6]


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def merged_xlsx(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(workbook(data=rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    return saved(book)


def sites_xlsx():
    rows = [[], [None, "Survey"], [None, "site", "x"], *([None, "AB"[k // 3], x] for k, x in enumerate(X))]
    return merged_xlsx(rows, "B2:C2", "B4:B6", "B7:B9")


def sites_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    sheet.write(0, 0, "site")
    for row, cell in enumerate(["x", *X]):
        sheet.write(row, 1, cell)
    sheet.write_merge(1, 3, 0, 0, "A")
    sheet.write_merge(4, 6, 0, 0, "B")
    return saved(book)


def sites_ods():
    def word(text, rows=1):
        span = f'table:number-rows-spanned="{rows}"'
        return (
            f'<table:table-cell office:value-type="string" {span}><text:p>{text}</text:p></table:table-cell>'
        )

    rows = [word("site") + word("x")] + [
        ("<table:covered-table-cell/>" if k % 3 else word("AB"[k // 3], 3))
        + f'<table:table-cell office:value-type="float" office:value="{x}"/>'
        for k, x in enumerate(X)
    ]
    spaces = (
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {' '.join(spaces)}><office:body><office:spreadsheet>"
        '<table:table table:name="a">'
        + "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        + "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<a/>"}, zipfile.ZIP_STORED
    )


@pytest.mark.parametrize("make", [sites_xlsx, sites_xls, sites_ods])
def test_a_merged_cell_labels_all_its_rows(make):
    table = table_of(make())
    assert table.labels("site").tolist() == list("AAABBB")
    assert table.numbers("x").values.tolist() == X
    assert "merged cell" in said(table)


def test_merging_never_doubles_a_record():
    rows = [["x", "y"], [1.5, 7], [], [2.5], [4.5, 9]]
    table = table_of(merged_xlsx(rows, "A2:A3", "B2:B3", "A4:B4"))
    assert table.preview() == {"x": ["1.5", "2.5", "4.5"], "y": ["7", "", "9"]}


def test_a_hidden_sheet_is_read_only_with_a_note():
    book = openpyxl.load_workbook(io.BytesIO(workbook(cover=[["Read me"]], raw=[["x"], *zip(X)])))
    book["raw"].sheet_state = "hidden"
    assert "hidden sheet “raw”" in said(table_of(saved(book)))
    assert "hidden" not in said(table_of(saved(book), sheet="raw"))


@pytest.mark.parametrize("first", [12345678901, 2**53, 2**63 + 1])
def test_long_ids_keep_their_digits(first):
    ids = [first, first + 1] * 3
    for content in (
        parquet(x=X, g=pa.array(ids, pa.uint64())),
        parquet(x=X, g=[decimal.Decimal(one) for one in ids]),
        json.dumps({"x": X, "g": ids}),
    ):
        assert table_of(content).labels("g").tolist() == list(map(str, ids))


def encoded(encoding, **columns):
    buffer = io.BytesIO()
    pq.write_table(
        pa.table(columns), buffer, use_dictionary=False, column_encoding=encoding, row_group_size=4000
    )
    return buffer.getvalue()


@pytest.mark.parametrize("text", ["DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY", "PLAIN"])
def test_parquet_encodings(text):
    table = table_of(encoded({"g": text, "x": "BYTE_STREAM_SPLIT"}, x=X, g=list("ababab")))
    assert (table.numbers("x").values.tolist(), table.labels("g").tolist()) == (X, list("ababab"))


def test_delta_encoded_text_is_measured_too(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    with pytest.raises(DataError, match="unpacks"):
        table_of(encoded({"g": "DELTA_BYTE_ARRAY"}, g=["a" * 1000] * 500))


def test_lists_and_maps_do_not_spoil_their_neighbours():
    pairs = pa.array([[("k", "v")]] * 6, pa.map_(pa.string(), pa.string()))
    table = table_of(parquet(tags=[["a"]] * 6, x=X, pairs=pairs, p=[{"tags": ["a"], "y": x} for x in X]))
    assert table.numbers("x").values.tolist() == table.numbers("p.y").values.tolist() == X
    assert list(table.other_columns) == ["tags", "pairs", "p.tags"]


@pytest.mark.parametrize("kind", [np.float16, np.float32])
def test_a_short_float_is_its_shortest_decimal(kind):
    content = parquet(x=pa.array(np.array([*X, np.nan], kind), from_pandas=True))
    assert values_of(content) == X
    assert prepare(table_of(content), Request(aside=(10.3,), bounds=(0.7, None))).sample.n == 5


def test_weights_that_underflow_count_as_zero():
    x = np.random.default_rng(0).normal(0, 30, 2000)
    weights = np.exp(-(x**2) / 2)
    assert weights[weights > 0].min() < 1e-320
    zeroed = np.where(weights > 1e-140, weights, 0)
    assert (
        bwcore.select(bwcore.Sample(x, weights=weights)).h
        == bwcore.select(bwcore.Sample(x, weights=zeroed)).h
    )


def test_every_column_that_is_not_offered_has_a_reason():
    table = table_of("g,note,x,gone\na,lost,1.5,\nb,2,2.5,\nc,torn,4,\n")
    assert table.other_columns == {
        "g": "holds text, such as “a”",
        "note": "holds more text than numbers, such as “lost”",
        "gone": "has no values",
    }
    with pytest.raises(
        DataError, match="“g” holds text, such as “a”; “lead” holds only values beyond a limit"
    ):
        _ = table_of("g,lead\na,<1\nb,<2\n").default_column
