import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import stats

from bwcore import DataError, Sample, kde, select
from bwcore.groups import MOST_GROUPS, fit, from_columns, smoothing, split
from bwcore.io import read_table
from bwcore.io.label_columns import grouping_columns
from tests.data import column, rows

MASS = column("sample_data/athletes.csv", "lean_body_mass_kg")
SEX = np.array([row["sex"] for row in rows("sample_data/athletes.csv")])
X = np.random.default_rng(0).gamma(3, size=120)
THIRDS = np.arange(120) % 3


def labels_of(groups):
    return [group.label for group in groups.members]


def test_each_group_has_the_bandwidth_of_its_own_rows():
    groups = split(MASS, SEX)
    assert [(group.label, group.n) for group in groups.members] == [("female", 100), ("male", 102)]
    alone = [select(MASS[sex == SEX], "sj").h for sex in ("female", "male")]
    assert smoothing(groups, "sj", "own").h == pytest.approx(alone)
    assert smoothing(groups, "sj").h == pytest.approx([select(MASS, "sj").h] * 2)
    average = smoothing(groups, "sj", "average").shared
    assert average == pytest.approx(stats.gmean(alone, weights=[100, 102]))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"counts": 1 + THIRDS},
        {"weights": X**2},
        {"bounds": (0, None)},
        {"log": True},
        {"relative": True, "bounds": (0, None)},
    ],
)
def test_curves_scaled_by_share_sum_to_the_whole(options):
    groups, at = split(X, THIRDS, **options), np.linspace(0.01, 10, 200)
    parts = sum(group.share * kde(group.sample, 0.4)(at) for group in groups.members)
    assert parts == pytest.approx(kde(groups.whole, 0.4)(at), rel=1e-6, abs=1e-12)


def test_dividing_by_the_mean_removes_the_scale():
    weights = np.tile(1 + X, 2)
    groups = split(np.append(X, 50 * X), np.repeat(["a", "b"], 120), weights=weights, relative=True)
    a, b = groups.members
    assert b.mean == pytest.approx(50 * np.average(X, weights=1 + X))
    assert a.sample.values == pytest.approx(b.sample.values)
    with pytest.raises(DataError, match="0 or more"):
        split(X - 3, THIRDS, relative=True)
    with pytest.raises(DataError, match="No group has two different values"):
        split([1, 2, 2], "abb", relative=True)


def test_a_step_is_divided_with_its_group():
    group = split(np.rint(X), THIRDS, resolution=1, relative=True).members[0]
    assert group.sample.step == pytest.approx(1 / group.mean)


@pytest.mark.parametrize("relative", [False, True])
def test_groups_with_no_density_are_marked_and_the_rest_carry_on(relative):
    x, by = [*X, 4, 0, 0, np.nan], [*"a" * 120, "one", "same", "same", "void"]
    groups = split(x, by, relative=relative)
    problems = [None, "It has only one value, 4.", "All its values are 0.", "It has no values."]
    assert [group.problem for group in groups.members] == problems
    assert [group.n for group in groups.members] == [120, 1, 2, 0]
    for sharing in ("whole", "average", "own"):
        assert np.isfinite(smoothing(groups, "sj", sharing).h).tolist() == [True, False, False, False]


@pytest.mark.parametrize(
    "ordered",
    [
        ["-3", "2", "2.5", "10", "NA", "(blank)"],
        ["Jan", "feb", "September", "Dec"],
        ["Mon", "Tue", "Fri"],
        ["Mon", "Tues", "Thurs", "Fri"],
        ["apple", "Site 2", "site 10"],
    ],
)
def test_order(ordered):
    assert labels_of(split(X, np.resize(ordered[::-1], 120))) == ordered


def test_missing_labels_form_one_group():
    assert labels_of(split(X, [None, "", float("nan"), pd.NA, 1.0, " 1"] * 20)) == ["1", "(blank)"]
    assert labels_of(split(X, np.where(THIRDS == 0, np.nan, THIRDS))) == ["1", "2", "(blank)"]


def test_columns_of_unequal_length_keep_their_order():
    groups = from_columns({"z": X, "a": X[:40] + 1})
    assert [(group.label, group.share) for group in groups.members] == [("z", 0.75), ("a", 0.25)]
    assert from_columns({"z": X, "a": -X}, counts=1 + THIRDS).whole.n == 480


def test_refusals_name_the_cause():
    many = np.arange(5000)
    with pytest.raises(DataError, match=f"5,000 groups, and the limit is {MOST_GROUPS}"):
        split(many, many)
    with pytest.raises(DataError, match="120 values but 3 labels"):
        split(X, "abc")
    with pytest.raises(DataError, match="one column"):
        split(X, np.ones((120, 2)))
    with pytest.raises(DataError, match="sharing"):
        smoothing(split(X, THIRDS), sharing="each")


@pytest.mark.parametrize("log", [False, True])
def test_fits_match_scipy(log):
    sample, rows, at = Sample(X, counts=1 + THIRDS, log=log), np.repeat(X, 1 + THIRDS), np.linspace(-1, 9, 41)
    assert fit(sample, "normal").pdf(at) == pytest.approx(stats.norm.pdf(at, *stats.norm.fit(rows)))
    assert fit(sample, "lognormal").pdf(at) == pytest.approx(
        stats.lognorm.pdf(at, *stats.lognorm.fit(rows, floc=0))
    )


def test_a_lognormal_needs_positive_values():
    with pytest.raises(DataError, match="above 0"):
        fit(Sample(X - 3), "lognormal")


def test_columns_of_labels_are_suggested_text_first():
    lines = [f"{at},{2000 + at % 4},{x},{'ab'[at % 2]},same" for at, x in enumerate(X)]
    table = read_table("\n".join(["id,year,x,arm,constant", *lines]).encode())
    assert grouping_columns(table, ["x"]) == ("arm", "year")


def test_a_column_with_very_many_labels_is_suggested_last():
    lines = [f"c{at % 100},k{at % 5},{2000 + at % 4},{at}" for at in range(400)]
    table = read_table("\n".join(["country,continent,year,x", *lines]).encode())
    assert grouping_columns(table, ["x"]) == ("continent", "year", "country")


@pytest.mark.parametrize("kind", ["datetime64[D]", "timedelta64[D]"])
def test_missing_times_are_blank(kind):
    times = np.where(THIRDS == 0, np.array("NaT", kind), THIRDS.astype(kind))
    assert labels_of(split(X, times))[2:] == ["(blank)"]


def test_masked_labels_are_blank():
    assert labels_of(split(X, np.ma.masked_equal(THIRDS, 1))) == ["0", "2", "(blank)"]


def test_nanosecond_times_keep_their_last_digits():
    ticks = np.rint(100 * X).astype(np.int64)
    times = np.ma.masked_where(np.arange(120) == 0, ticks + 1_700_000_000_000_000_000)
    expected = [ticks[1:][THIRDS[1:] == third].std(ddof=1) for third in range(3)]
    for groups in (split(times, THIRDS), from_columns({str(k): times[k::3] for k in range(3)})):
        assert [group.sample.sd for group in groups.members] == pytest.approx(expected)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_data_frame_gives_a_group_for_each_column(frame):
    columns = {"a": np.arange(300.0), "b": np.arange(300.0) ** 2}
    found = from_columns(frame(columns)).members
    assert [(one.label, one.n, one.median) for one in found] == [("a", 300, 149.5), ("b", 300, 22350.5)]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (np.ones((5, 2)), "data frame or a dict"),
        (pd.DataFrame({"x": [1, 2], "kind": ["a", "b"]}), "Column “kind”: The values must be real numbers"),
        (pd.DataFrame([[1, 2], [3, 4]], columns=["x", "x"]), "same name"),
    ],
)
def test_what_is_no_table_of_numbers_is_refused(columns, cause):
    with pytest.raises(DataError, match=cause):
        from_columns(columns)


def test_a_fit_takes_plain_values():
    assert (fit([1, 2, 3, 6], "normal").mean, fit(np.exp([1, 3]), "lognormal").sd) == pytest.approx((3, 1))


def test_a_group_without_a_bandwidth_has_no_say_in_the_average():
    groups = split(np.append(X, np.full(60, 2.0)), np.repeat(["a", "b", "constant"], [40, 80, 60]))
    alone = [select(part, "sj").h for part in (X[:40], X[40:])]
    assert smoothing(groups, "sj", "average").shared == pytest.approx(stats.gmean(alone, weights=[40, 80]))
