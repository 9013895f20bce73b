"""Files that are too large, damaged, or not data."""

import gzip
import io
import tracemalloc

import numpy as np
import pyarrow as pa
import pytest

from bwcore import DataError
from bwcore.io import Overrides, limits, read_pasted, read_table
from tests.io.files import parquet, workbook, zipped
from tests.io.reading import lines, table_of, values_of

X = np.random.default_rng(0).normal(size=60).round(4).tolist()
CSV = lines("x,g", *(f"{x},a" for x in X)).encode()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n\n,,\n", "empty"),
        (b"\xef\xbb\xbf", "empty"),
        (b"x,y\n", "nothing below the header"),
        (b"name\nann\nbo\n", "No column holds numbers: “name” holds text"),
        (b"x\nNA\nNA\n", "has no values"),
        (b"x\n1e999\n", "infinite"),
        (np.random.default_rng(0).bytes(5000), "binary"),
        (np.arange(100.0).tobytes(), "binary"),
        (CSV * 200 + bytes(4096), "damaged"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"\x89PNG\r\n", "image"),
        (b"<!DOCTYPE html>\n<p>\n404\n", "HTML"),
        (CSV.decode().encode("utf-16")[:-1], "cut short"),
        (gzip.compress(CSV)[:-9], "gzip file is damaged"),
        (workbook(A=[[1]])[:-200], "damaged"),
        (zipped({"xl/workbook.xml": "<"}), "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (parquet(x=X)[:-20], "Parquet file is damaged"),
        (b'[{"x": 1}, {"x"', "JSON is damaged or cut short at line 1"),
        (b"[1.5, 2.5, 3.", "JSON is damaged"),
        (b"[" * 100_000, "nested too deeply"),
        (b"[]", "no list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_names_the_cause(content, cause):
    with pytest.raises(DataError, match=cause):
        values_of(content)


@pytest.mark.parametrize(
    "overrides",
    [{"separator": ";;"}, {"decimal": ";"}, {"header_row": -1}, {"header_row": 900}, {"layout": "rows"}]
    + [{"encoding": name} for name in ("klingon", "hex", "utf-32")],
)
def test_bad_overrides(overrides):
    with pytest.raises(DataError):
        table_of(CSV, **overrides)


def test_absent_files(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(DataError, match="Cannot read"):
            read_table(path)
    with pytest.raises(DataError, match="no text"):
        read_pasted(" \n")


def peak_while_refusing(source, cause):
    tracemalloc.start()
    try:
        with pytest.raises(DataError, match=cause):
            read_table(source)
        return tracemalloc.get_traced_memory()[1] / limits.MEGABYTE
    finally:
        tracemalloc.stop()


def test_a_large_file_is_refused_unread(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert peak_while_refusing(path, "200 MB") < 1


@pytest.mark.parametrize(
    ("unit", "cause"), [(b"11", "1 GB"), (b"1\n", "50 million"), (b"1,", "50 million"), (b"\0\0", "binary")]
)
def test_a_small_gzip_that_unpacks_to_too_much(monkeypatch, unit, cause):
    # A quarter of the real limits, to keep the test short.
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MAX_UNPACKED_BYTES // 4)
    monkeypatch.setattr(limits, "MAX_VALUES", limits.MAX_VALUES // 4)
    assert peak_while_refusing(gzip.compress(unit * 2**22) * 40, cause) < 100


def test_a_workbook_that_unpacks_to_too_much(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 5000)
    with pytest.raises(DataError, match="unpacks to more"):
        table_of(workbook(A=[[x] for x in X]))


@pytest.mark.parametrize("corner", ["XFD1048576", "CQ1048576"])
def test_a_sheet_with_a_cell_in_the_far_corner(corner):
    with pytest.raises(DataError, match="50 million values"):
        table_of(workbook(A={"A1": 1, corner: 2}))


def test_parquet_that_repeats_a_long_text():
    text = pa.DictionaryArray.from_arrays(np.zeros(20_000, dtype=np.int32), ["a" * 100_000])
    with pytest.raises(DataError, match="1 GB"):
        table_of(parquet(text=text))


@pytest.mark.parametrize(
    "make",
    [
        lambda: CSV,
        lambda: " ".join(map(str, X)),
        lambda: str(X),
        lambda: parquet(x=X),
        lambda: workbook(A=[X]),
    ],
)
def test_the_limit_on_values_holds_in_every_format(monkeypatch, make):
    monkeypatch.setattr(limits, "MAX_VALUES", 50)
    with pytest.raises(DataError, match="million values"):
        table_of(make())


def test_too_many_columns():
    with pytest.raises(DataError, match="20,000 columns"):
        table_of(lines(*[",".join(["1.5"] * 20_000)] * 3))


def read_all(data, overrides=None):
    table = read_table(data, overrides)
    for name in (table.default_column, *table.numeric_columns):
        numbers = table.numbers(name)
        assert len(numbers.values) == len(table.labels(name)) == table.n_rows
        assert numbers.n == np.isfinite(numbers.values).sum() > 0


def test_any_text_is_read_consistently_or_refused():
    rng = np.random.default_rng(0)
    pieces = [
        *'123450,,,;;\t  \n\n\n\n.."-#[](){}$%|x\0é',
        "1.5",
        "2,5",
        "NA",
        "Total",
        "\r",
        "sep=",
        "```",
        "e9",
    ]
    read = 0
    for _ in range(400):
        text = "".join(pieces[at] for at in rng.integers(len(pieces), size=rng.integers(1, 40)))
        try:
            read_all(text.encode(), Overrides(layout=[None, None, "list", "columns"][rng.integers(4)]))
            read += 1
        except DataError as error:
            assert "\n" not in str(error)
    assert read > 20


@pytest.mark.parametrize(
    "data", [gzip.compress(CSV), zipped({"a.csv": CSV}), parquet(x=X)], ids=["gz", "zip", "pq"]
)
def test_damage_anywhere_is_refused_or_harmless_to_the_reader(data):
    refused = 0
    for at in range(4, len(data), 7):
        try:
            read_all(data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :])
        except DataError:
            refused += 1
    assert refused > 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16"])
def test_a_file_open_in_text_mode_keeps_its_encoding(tmp_path, encoding):
    (path := tmp_path / "a.csv").write_text("вес\n1.5\n4\n", encoding=encoding)
    with open(path, encoding=encoding.removesuffix("-sig")) as file:
        table = read_table(file)
    assert table.numbers("вес").values.tolist() == [1.5, 4]
    assert "UTF-8" not in table.how[0]


@pytest.mark.parametrize("wrap", [bytearray, memoryview, lambda data: io.StringIO(data.decode())])
def test_other_holders_of_the_same_content(wrap):
    assert read_table(wrap(CSV)).numbers("x").values.tolist() == X


def _closed():
    with io.StringIO("x\n1\n2\n") as file:
        return file


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: read_table(None), "not from NoneType"),
        (lambda: read_table(3), "not from int"),
        (lambda: read_table(np.arange(3.0)), "straight to Sample"),
        (lambda: read_table(CSV.decode()), "use read_pasted"),
        (lambda: read_table("a\0b"), "Cannot read"),
        (lambda: read_table(_closed()), "closed file"),
        (lambda: read_table(io.BufferedWriter(io.BytesIO())), "cannot be read"),
        (lambda: read_table(io.TextIOWrapper(io.BytesIO(workbook(A=[[1]])), "utf-8")), 'mode "rb"'),
        (lambda: read_table(io.TextIOWrapper(io.BytesIO(gzip.compress(CSV)), "latin-1")), "binary"),
        (lambda: read_table(CSV, {"decimal": ","}), "not dict"),
        (lambda: read_pasted(CSV), "not bytes"),
        (lambda: Overrides(sheet=0), "sheet must be"),
        (lambda: Overrides(separator=9), "separator must be"),
        (lambda: Overrides(header_row="2"), "header row"),
        (lambda: Overrides(header_row=True), "header row"),
        (lambda: read_table(CSV).numbers(0), "as a str"),
        (lambda: read_table(CSV).preview("3"), "whole number"),
    ],
)
def test_an_argument_of_the_wrong_kind(call, cause):
    with pytest.raises(DataError, match=cause):
        call()
