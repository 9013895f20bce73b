import numpy as np
import pytest

from bwcore.study import measured
from bwcore.study.measured import Measured

STATISTICS = {
    "mean": lambda x, y: measured.mean(x),
    "sd": lambda x, y: measured.standard_deviation(x),
    "rms": lambda x, y: measured.root_mean_square(x),
    "ratio": lambda x, y: measured.ratio_of_means(x + y, x),
    "share": lambda x, y: measured.share(x > 2),
    "difference": lambda x, y: measured.paired_excess(x + y, x),
    "slope": lambda x, y: measured.log_slope([10, 1000], [measured.mean(x), measured.mean(y)])[0],
}


@pytest.mark.parametrize("name", STATISTICS)
def test_the_stated_error_is_the_spread_over_repeated_studies(name):
    draws = np.random.default_rng(0).gamma(3, size=(600, 2, 300))
    value, error = np.array([STATISTICS[name](x, y) for x, y in draws]).T
    assert error.mean() == pytest.approx(value.std(), rel=0.1)


def test_values():
    x = np.array([1.0, 2.0, 6.0])
    assert measured.standard_deviation(x).value == pytest.approx(np.std(x, ddof=1))
    assert measured.ratio_of_means(2 * x, x) == (2, 0)
    slope, intercept = measured.log_slope([4, 16, 64], [Measured(3 / n**0.5, 0) for n in (4, 16, 64)])
    assert (slope.value, intercept) == pytest.approx((-0.5, np.log(3)))
    assert measured.share([False] * 99) == (0, 0.005)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.47712, 0.0041, "0.477 ± 0.004"),
        (-0.47712, 0.012, "−0.477 ± 0.012"),
        (1234.5, 56, "1234 ± 56"),
        (3.21e-9, 4e-11, "(3.21 ± 0.04)e−9"),
        (1.0, 1e-9, "1.0000 ± 0.0001"),
        (1.118, 0, "1.12"),
        (0.5, np.nan, "0.5"),
        (np.nan, np.nan, "–"),
    ],
)
def test_digits_follow_the_error(value, error, text):
    assert str(Measured(value, error)) == text
