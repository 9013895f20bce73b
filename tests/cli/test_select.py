import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest

import bwcore
from bwcore.cli import main
from tests.io.files import workbook
from tests.io.reading import lines

DATA = Path(__file__).parents[2] / "sample_data"
FAITHFUL = DATA / "old_faithful.csv"
X = np.random.default_rng(0).gamma(3, size=200)


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs `bwcore select` on a path, or on content through standard input."""

    def call(source, *flags):
        if not isinstance(source, Path):
            content = source.encode() if isinstance(source, str) else source
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        status = main(["select", str(source) if isinstance(source, Path) else "-", *flags])
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def result(run):
    def call(source, *flags):
        status, out, err = run(source, "--json", *flags)
        assert (status, err) == (0, "")
        return json.loads(out)

    return call


@pytest.fixture
def sj(result):
    return lambda source, *flags: result(source, "--method", "sj", *flags)["selectors"]["sj"]["h"]


def test_the_shape_of_the_json(result):
    found = result(FAITHFUL, "--method", "silverman", "--method", "normal")
    assert list(found) == ["n", "column", "notes", "selectors", "modes"]
    assert (found["n"], found["column"]) == (272, "eruption_min")
    assert list(found["selectors"]) == ["silverman", "normal"]
    # R's bw.nrd0(faithful$eruptions)
    assert found["selectors"]["silverman"]["h"] == pytest.approx(0.3347770, rel=1e-6)
    assert list(found["selectors"]["silverman"]) == ["h", "status", "notes"]


def test_it_states_the_count_of_modes(run, result):
    modes = result(FAITHFUL, "--method", "sj")["modes"]
    assert (modes["count"], modes["at"]) == (2, pytest.approx([1.9, 4.4], abs=0.15))
    assert modes["notes"] == ["This assumes that the rows are independent."]
    assert "Two modes, near 1.9 and 4." in run(FAITHFUL)[1]


def test_by_default_it_runs_the_selectors_of_compare(result):
    expected = bwcore.compare(X)
    found = result(lines(*X))["selectors"]
    assert list(found) == list(expected)
    for name, selection in expected.items():
        assert found[name]["h"] == (None if selection.status == "failed" else selection.h)
        assert found[name]["status"] == selection.status


def test_a_failed_selector_is_null_and_the_others_carry_on(result):
    found = result(lines(*X), "--method", "sj:interval=50..60", "--method", "sj")["selectors"]
    failed = found["sj:interval=50..60"]
    assert (failed["h"], failed["status"], len(failed["notes"])) == (None, "failed", 1)
    assert found["sj"]["h"] > 0


def test_selector_options(result):
    found = result(lines(*X), "--method", "dpi:stages=5,scale=sd")["selectors"]["dpi:stages=5,scale=sd"]
    assert found["h"] == bwcore.select(X, "dpi", stages=5, scale="sd").h != bwcore.select(X, "dpi").h


@pytest.mark.parametrize(
    ("flags", "settings"),
    [
        (["--lower", "0"], {"bounds": (0, None)}),
        (["--lower", "-1", "--upper", "15"], {"bounds": (-1, 15)}),
        (["--log"], {"log": True}),
        (["--resolution", "1"], {"resolution": 1}),
    ],
)
def test_settings_reach_the_sample(sj, flags, settings):
    assert sj(lines(*X), *flags) == bwcore.select(bwcore.Sample(X, **settings), "sj").h != sj(lines(*X))


def test_rounding_can_be_ignored(sj):
    x = X.round()
    unrounded = bwcore.select(bwcore.Sample(x, resolution=None), "sj").h
    assert sj(lines(*x), "--resolution", "none") == unrounded != sj(lines(*x), "--resolution", "auto")


def test_counts_equal_repeated_rows(result, sj):
    stamps = DATA / "stamps.csv"
    values, counts = np.loadtxt(stamps, delimiter=",", skiprows=1, unpack=True)
    assert sj(stamps, "--counts", "count") == pytest.approx(sj(lines(*values.repeat(counts.astype(int)))))
    counted = result(stamps, "--counts", "count", "--method", "normal")
    assert counted["n"] == 486
    assert "--counts" not in str(counted["notes"])


def test_a_table_of_counts_says_how_it_was_taken_and_how_to_change_that(result, run):
    stamps, flags = DATA / "stamps.csv", ("--method", "normal")
    applied, ignored = result(stamps, *flags), result(stamps, "--no-counts", *flags)
    assert (applied["n"], ignored["n"], result(stamps, "--weights", "count", *flags)["n"]) == (486, 62, 62)
    assert "“count”" in applied["notes"][0] and "--no-counts" in applied["notes"][0]
    assert "--no-counts" in run(stamps, *flags)[1]
    trials = result("dose,dead,n\n1,2,20\n2,5,20\n4,9,25\n8,17,20\n", *flags)
    assert trials["n"] == 4 and "“n”" in trials["notes"][0] and "--counts" in trials["notes"][0]


def test_weights_stay_with_their_rows(sj):
    weights = np.random.default_rng(1).uniform(size=len(X))
    text = lines("w,x", "0.5,NA", "NA,7.5", "0,99", *(f"{w},{x}" for w, x in zip(weights, X, strict=True)))
    assert sj(text, "--weights", "w") == pytest.approx(
        bwcore.select(bwcore.Sample(X, weights=weights), "sj").h
    )


def test_excluded_values_are_set_aside_with_their_share(result, sj):
    text = lines("x", *[0] * 49, *X, -999)
    flags = ["--exclude", "0", "--exclude", "-999", "--exclude", "5"]
    assert sj(text, *flags) == sj(lines(*X))
    assert result(text, "--method", "normal", *flags)["notes"][:3] == [
        "Set aside 49 values equal to 0: 19.6% of the data.",
        "Set aside 1 value equal to −999: 0.4% of the data.",
        "No value equals 5, so none was set aside.",
    ]


def test_the_share_set_aside_follows_the_counts(result):
    found = result("x,n\n0,6\n1.5,1\n2.5,3\n", "--counts", "n", "--exclude", "0", "--method", "normal")
    assert (found["n"], found["notes"][0]) == (4, "Set aside 6 values equal to 0: 60% of the data.")


def test_another_kernel_adds_its_width(result):
    found = result(FAITHFUL, "--method", "normal", "--kernel", "epanechnikov")["selectors"]["normal"]
    assert found["width"] / found["h"] == pytest.approx((30 * np.sqrt(np.pi)) ** 0.2)


def test_reading_flags(result):
    text = "тест^1\nвес^y\n1.500^1\n2.250^2\n4.000^5\n".encode("cp1251")
    flags = ["--encoding", "cp1251", "--separator", "^", "--decimal", "comma", "--header-row", "2"]
    found = result(text, "--method", "normal", *flags)
    assert found["column"] == "вес"
    assert found["selectors"]["normal"]["h"] == bwcore.select([1500, 2250, 4000], "normal").h
    assert result("1.5 2\n3 4.5\n", "--layout", "list", "--method", "normal")["n"] == 4
    book = workbook(A=[["a"], *[[x] for x in X[:9]]], B=[["b", "c"], [1.5, 2], [3, 7]])
    assert result(book, "--sheet", "B", "--column", "2", "--method", "normal")["column"] == "c"


@pytest.mark.parametrize(
    ("source", "flags", "cause"),
    [
        ("", [], "empty"),
        ("x\n5\n", [], "only one value"),
        ("x\n5\nNA\n", [], "Left out 1 cell"),
        ("x\n5\n5\n5\n", [], "the same"),
        ("x\na\nb\n", [], "No column holds numbers"),
        (DATA / "absent.csv", [], "Cannot read"),
        ("x\n1,234\n2,500\n", [], "--decimal point (1,234 is 1234) or --decimal comma (1,234 is 1.234)"),
        ("170,65\n181,82\n", [], "--separator none (170,65 is one number) or --separator comma"),
        ("1.5 2 3\n4 5\n", [], "--layout list"),
        (FAITHFUL, ["--column", "z"], "The columns are “eruption_min”, “waiting_min”"),
        (FAITHFUL, ["--method", "sjj"], "no selector"),
        (FAITHFUL, ["--method", "dpi:depth=2"], "no option"),
        (FAITHFUL, ["--method", "dpi:stages=many"], "whole number"),
        (FAITHFUL, ["--method", "dpi:stages"], "name:option=value"),
        (FAITHFUL, ["--method", "sj:interval=3"], "LOW..HIGH"),
        (FAITHFUL, ["--counts", "eruption_min"], "whole numbers"),
        (FAITHFUL, ["--lower", "2"], "below the lower bound"),
        (FAITHFUL, ["--resolution", "0"], "resolution"),
        (FAITHFUL, ["--decimal", "dash"], "decimal mark"),
        ("x\n0\n1.5\n4\n", ["--log"], "above 0"),
        ("x\n0\n0\n4\n", ["--exclude", "0"], "Set aside 2 values"),
    ],
)
def test_unusable_input_gets_one_line_and_status_2(run, source, flags, cause):
    status, out, err = run(source, *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_the_table(run):
    status, out, _ = run(FAITHFUL, "--method", "silverman", "--method", "normal", "--kernel", "uniform")
    assert status == 0
    assert out.startswith("old_faithful.csv, “eruption_min”: 272 values\nText in UTF-8.")
    assert (
        lines(
            "method     selector               h  half-width  status",
            "silverman  Silverman         0.3348      0.5825  ok",
            "normal     Normal reference  0.3940      0.6856  ok",
        )
        in out
    )


def test_a_file_cannot_drive_the_terminal(run):
    text = lines("\x1b[2Jx\u202e", *X, "\x1b]0;title\x07")
    for flags in ([], ["--json"], ["--column", "absent"]):
        _, out, err = run(text, "--method", "normal", *flags)
        assert "[2Jx" in out + err
        assert not {"\x1b", "\x07", "\u202e"} & set(out + err)


def test_the_recommendation_heads_the_table(run):
    best = bwcore.select(X)
    _, out, _ = run(lines(*X))
    heading, table = out.split("\nmethod ")
    assert f"Recommended: h = {best.h:#.4g}" in heading
    assert all(str(note) in " ".join(heading.split()) for note in best.notes)
    assert "\nsj " in table
