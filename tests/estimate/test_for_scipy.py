"""`bw_method` in SciPy, seaborn, pandas and Matplotlib. What they draw is checked against sums of kernels."""

import pickle

import matplotlib
import numpy as np
import pandas as pd
import pytest
import seaborn as sns
from matplotlib import pyplot as plt
from scipy.stats import gaussian_kde, norm

import bwcore
from bwcore import DataError, Sample, bw_method, select
from tests.data import column

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("error:The selector:UserWarning")

RNG = np.random.default_rng(0)
X = np.r_[RNG.normal(0, 1, 200), RNG.normal(5, 0.3, 100)]
WEIGHTS = RNG.uniform(0.2, 3, 300)
FRAME = pd.DataFrame(
    [
        {"x": scale * x, "w": RNG.uniform(0.2, 3), "hue": hue, "facet": facet}
        for hue, facet, scale in [("a", "p", 1), ("b", "p", 7), ("a", "q", 0.2), ("b", "q", 3)]
        for x in RNG.choice(X, 120, replace=False)
    ]
)
TIED = np.repeat(X[:40], 5)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def kernel_sum(at, x, h, weights=None):
    return np.average(norm.pdf(np.asarray(at)[:, None], np.asarray(x), h), axis=1, weights=weights)


def assert_draws(line, x, h, weights=None):
    at, height = line.get_xydata().T
    np.testing.assert_allclose(height, kernel_sum(at, x, h, weights), rtol=1e-8, atol=1e-14)


def kernel_sd(*args, **kwargs):
    return gaussian_kde(*args, **kwargs).covariance.item() ** 0.5


@pytest.mark.parametrize("weights", [None, WEIGHTS], ids=["plain", "weighted"])
@pytest.mark.parametrize("method", ["auto", "sj", "cv", "dpi:stages=3"])
def test_scipy(method, weights):
    h, at = select(Sample(X, weights=weights), method).h, np.linspace(-3, 6, 50)
    drawn = gaussian_kde(X, bw_method(method), weights)(at)
    np.testing.assert_allclose(drawn, kernel_sum(at, X, h, weights), rtol=1e-10)


def test_the_default_and_the_options_are_those_of_select():
    assert kernel_sd(X, bw_method()) == pytest.approx(select(X).h, rel=1e-14)
    assert kernel_sd(X, bw_method("dpi", stages=5)) == pytest.approx(select(X, "dpi", stages=5).h, rel=1e-14)


@pytest.mark.parametrize("weight", [None, 1, 0.1, 1e9])
@pytest.mark.parametrize(
    "x",
    [
        column("sample_data/old_faithful.csv", "waiting_min").astype(int),
        column("sample_data/old_faithful.csv", "eruption_min"),
        TIED,
        X.astype(np.float32),
        np.random.default_rng(1).normal(size=60_000).round(1),
    ],
    ids=["whole", "heaped", "copied", "float32", "large"],
)
def test_equal_weights_count_as_none(x, weight):
    weights = None if weight is None else np.full(len(x), weight)
    assert kernel_sd(x, bw_method(), weights) == pytest.approx(select(x).h, rel=1e-14)


def test_a_weight_of_zero_removes_its_row():
    kept = np.arange(300) % 3 > 0
    assert kernel_sd(X, bw_method(), kept) == pytest.approx(select(X[kept]).h, rel=1e-14)


@pytest.mark.parametrize("weights", [None, "w"])
@pytest.mark.parametrize("common_grid", [False, True])
def test_each_hue_of_each_facet_has_its_own_bandwidth(weights, common_grid):
    grid = sns.displot(
        FRAME, x="x", hue="hue", col="facet", weights=weights, kind="kde", palette={"a": "r", "b": "b"},
        common_norm=False, common_grid=common_grid, bw_method=bw_method("sj"),
    )  # fmt: skip
    for (hue, facet), rows in FRAME.groupby(["hue", "facet"]):
        colour = {"a": "r", "b": "b"}[hue]
        lines = grid.axes_dict[facet].lines
        (line,) = [one for one in lines if matplotlib.colors.same_color(one.get_color(), colour)]
        own = rows.get(weights)
        assert_draws(line, rows.x, select(Sample(rows.x, weights=own), "sj").h, own)


def test_seaborn_drops_missing_values_and_multiplies_by_bw_adjust():
    (line,) = sns.kdeplot(x=np.r_[X, np.nan], bw_method=bw_method("sj"), bw_adjust=2).lines
    assert_draws(line, X, 2 * select(X, "sj").h)


def test_seaborn_on_a_log_scale():
    x = np.exp(X)
    at, height = sns.kdeplot(x=x, bw_method=bw_method("sj"), log_scale=True).lines[0].get_xydata().T
    h = select(Sample(x, log=True), "sj").h / np.log(10)
    np.testing.assert_allclose(height, kernel_sum(np.log10(at), np.log10(x), h), rtol=1e-6)


def test_a_pandas_series_and_each_column_of_a_frame():
    assert_draws(pd.Series([*X, np.nan]).plot.kde(bw_method=bw_method("sj")).lines[0], X, select(X, "sj").h)
    frame = pd.DataFrame({"a": X, "b": np.exp(X / 4)})
    for line, name in zip(frame.plot.kde(bw_method=bw_method()).lines, frame, strict=True):
        assert_draws(line, frame[name], select(frame[name]).h)


@pytest.mark.skipif(pd.__version__ < "3", reason="pandas takes weights from 3.0 on")
def test_pandas_with_weights():
    (line,) = pd.Series(X).plot.kde(bw_method=bw_method("sj"), weights=WEIGHTS).lines
    assert_draws(line, X, select(Sample(X, weights=WEIGHTS), "sj").h, WEIGHTS)


def test_the_estimator_of_matplotlibs_violins():
    drawn = matplotlib.mlab.GaussianKDE(X, bw_method("sj"))(X)
    np.testing.assert_allclose(drawn, kernel_sum(X, X, select(X, "sj").h), rtol=1e-10)


def test_it_can_be_set_again_and_pickled():
    copy = pickle.loads(pickle.dumps(bw_method("dpi", stages=3)))
    assert repr(copy) == "bw_method('dpi:stages=3')"
    estimator = gaussian_kde(X, 3.0)
    for _ in range(2):
        estimator.set_bandwidth(copy)
        assert estimator.covariance.item() == pytest.approx(select(X, "dpi:stages=3").h ** 2, rel=1e-14)


def test_a_failure_on_one_hue_stops_the_plot_and_says_which():
    frame = pd.DataFrame({"x": np.r_[X, TIED], "hue": np.repeat(["fine", "tied"], [300, 200])})
    with pytest.raises(DataError, match="'mlcv' has no bandwidth for the 200 values from") as caught:
        sns.kdeplot(frame, x="x", hue="hue", bw_method=bw_method("mlcv"))
    assert str(select(TIED, "mlcv").notes[0]) in str(caught.value)


@pytest.mark.parametrize(
    "draw",
    [
        lambda x, method: gaussian_kde(x, method),
        lambda x, method: sns.kdeplot(x=x, bw_method=method),
        lambda x, method: pd.Series(x).plot.kde(bw_method=method),
    ],
    ids=["scipy", "seaborn", "pandas"],
)
def test_a_doubt_is_a_warning_at_the_users_line(draw):
    with pytest.warns(UserWarning, match="doubtful h = .* for the 301 values .* inflates") as caught:
        draw(np.r_[X, 9999], bw_method("normal"))
    assert {one.filename for one in caught if one.category is UserWarning} == {__file__}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bw_method("silvermann"), "Did you mean 'silverman'"),
        (lambda: bw_method("dpi", stage=3), "no option 'stage'"),
        (lambda: gaussian_kde(X, bwcore.bw_method), "with the parentheses"),
        (lambda: bw_method()(X), "use bwcore.select"),
        (lambda: gaussian_kde([X, WEIGHTS], bw_method()), "2 dimensions"),
        (lambda: sns.kdeplot(x=X, y=WEIGHTS, bw_method=bw_method()), "2 dimensions"),
        (lambda: gaussian_kde(np.r_[X, np.nan], bw_method()), "missing or infinite"),
        (lambda: gaussian_kde(X, bw_method(), WEIGHTS - 1), "not negative"),
        (lambda: gaussian_kde([2, 2, 2], bw_method()), "no spread"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(DataError, match=message):
        call()
